// `b.expression`: a value that the author's function computes.
import type { Element, ValueOptions } from "../../define/api/elements.ts";
import type { Context, Shape } from "../../define/api/shape.ts";
import { describeCall, type ElementDefinition } from "../../define/design/element-definition.ts";
import type { Callback } from "../../define/design/model.ts";
import { bindValueCell } from "./bind.ts";

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    expression: { compute: Callback };
  }
  interface ElementFactory<S extends Shape> {
    /** A value that your function computes from the row, the variables or the page. */
    expression<Value>(compute: (context: Context<S>) => Value, options?: ValueOptions<S, NoInfer<Value>>): Element;
  }
}

export const expression: ElementDefinition<"expression"> = {
  methods: { expression: (compute, options = {}) => ({ kind: "expression", compute, options }) },
  describe: ({ compute }) => describeCall("expression", compute),
  bind: bindValueCell,
  resolveValue({ compute }) {
    if (typeof compute !== "function") throw new Error("an expression is a function.");
    return { ref: { from: "callback", compute } };
  },
};
