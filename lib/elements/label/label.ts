// `b.label` and `b.link`: a translated text, whose placeholders show values.
import type { Element } from "../../define/api/elements.ts";
import type { Link } from "../../define/api/link.ts";
import type { PerRow, Shape } from "../../define/api/shape.ts";
import { type BindContext, type ElementDefinition, parseOptions } from "../../define/design/element-definition.ts";
import type { DynamicContent } from "../../define/design/model.ts";
import { quote } from "../../errors/hints.ts";
import { beginsRightToLeft } from "../../format/direction.ts";
import { blockText } from "../../layout/rich-text.ts";
import { BoundText, insertValues } from "./bound-text.ts";
import { LABEL_OPTIONS, type LabelOptions } from "./schema.ts";

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    label: { text: string };
  }
  interface ElementFactory<S extends Shape> {
    /** Fixed text, translated if a message file has it. `{name}` shows a field, variable, group key or parameter. */
    label(text: string, options?: LabelOptions<S>): Element;
    /** A label that links to an address. */
    link(text: string, address: PerRow<S, Link>, options?: LabelOptions<S>): Element;
  }
}

function bindLabel(element: Element<"label">, context: BindContext): DynamicContent {
  const options = parseOptions(LABEL_OPTIONS, element, context);
  const boundText = new BoundText(String(element.text), options, context);
  const { locale } = options;
  return {
    kind: "dynamic",
    layOut(fill, style) {
      const plain = boundText.writePlain(fill.evaluator);
      if (plain !== undefined) return locale ? { ...fill.text(plain), locale } : fill.text(plain);
      const { text, values } = boundText.writeWithStandIns(fill, style);
      const runs = insertValues([{ text }], values);
      const rightToLeft = beginsRightToLeft(blockText({ runs })) ?? fill.evaluator.run.design.rightToLeft;
      return { ...fill.richText([{ runs, rightToLeft, listLevel: 0 }]), locale };
    },
  };
}

export const label: ElementDefinition<"label"> = {
  methods: {
    label: (text, options = {}) => ({ kind: "label", text, options }),
    link: (text, link, options) => ({ kind: "label", text, options: { ...options, link } }),
  },
  describe: ({ text }) => (typeof text === "string" ? quote(text) : "label"),
  bind: bindLabel,
};
