// `b.empty`: a cell with nothing in it, which can still have a span and a style.
import type { Element, ElementOptions } from "../../define/api/elements.ts";
import type { Shape } from "../../define/api/shape.ts";
import { type ElementDefinition, parseOptions } from "../../define/design/element-definition.ts";
import { ELEMENT_OPTIONS } from "../../define/design/schema.ts";

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    empty: object;
  }
  interface ElementFactory<S extends Shape> {
    /** A cell with nothing in it. Unlike `null`, it can have a span and a style. */
    empty(options?: ElementOptions<S>): Element;
  }
}

export const empty: ElementDefinition<"empty"> = {
  methods: { empty: (options = {}) => ({ kind: "empty", options }) },
  bind(element, context) {
    parseOptions(ELEMENT_OPTIONS, element, context);
    return { kind: "empty", height: 0 };
  },
};
