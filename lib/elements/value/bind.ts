// The binding that fields, expressions, variables and group keys share: each shows one formatted value.
import type { Element } from "../../define/api/elements.ts";
import { type BindContext, parseOptions } from "../../define/design/element-definition.ts";
import type { ContentRule } from "../../define/design/model.ts";
import { VALUE_OPTIONS } from "../../define/design/schema.ts";
import { bindValue } from "../../define/design/values.ts";

export function bindValueCell(element: Element, context: BindContext): ContentRule {
  parseOptions(VALUE_OPTIONS, element, context);
  return { kind: "value", shown: bindValue(element, context) };
}
