// `b.field`: a field of the current row.
import type { Element, ValueOptions } from "../../define/api/elements.ts";
import type { FieldName, FieldValue, Shape } from "../../define/api/shape.ts";
import type { ElementDefinition } from "../../define/design/element-definition.ts";
import { quote } from "../../errors/hints.ts";
import { bindValueCell } from "./bind.ts";

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    field: { name: string };
  }
  interface ElementFactory<S extends Shape> {
    /** A field of the current row. One inside a nested selection is written with a dot: `customer.name`. */
    field<Name extends FieldName<S>>(name: Name, options?: ValueOptions<S, FieldValue<S, Name>>): Element;
  }
}

export const field: ElementDefinition<"field"> = {
  methods: { field: (name, options = {}) => ({ kind: "field", name, options }) },
  singleRow: true,
  describe: ({ name }) => (typeof name === "string" ? quote(name) : "field"),
  bind: bindValueCell,
  resolveValue({ name }, { binder }) {
    const { index, kind } = binder.field(name);
    return { ref: { from: "field", index }, kind };
  },
};
