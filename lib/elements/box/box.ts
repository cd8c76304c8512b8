// `b.box`: an empty rectangle, drawn by its cell's border and background.
import * as v from "valibot";
import type { Element, ElementOptions } from "../../define/api/elements.ts";
import type { Shape } from "../../define/api/shape.ts";
import type { Length } from "../../define/api/style.ts";
import { parseStyle } from "../../define/computed-style.ts";
import { type ElementDefinition, parseOptions } from "../../define/design/element-definition.ts";
import { CELL_ENTRIES, LENGTH, LINK } from "../../define/design/schema.ts";
import { type EntriesFor, optionsOf } from "../../schema/options.ts";

export interface BoxOptions<S extends Shape> extends ElementOptions<S> {
  /** How tall the rectangle is. Default: one line of text. */
  height?: Length;
}

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    box: object;
  }
  interface ElementFactory<S extends Shape> {
    /** A rectangle, drawn by its style's border and background. Default: a hairline, one line high. */
    box(options?: BoxOptions<S>): Element;
  }
}

const OPTIONS = optionsOf({
  ...CELL_ENTRIES,
  height: v.optional(LENGTH),
  link: LINK,
} satisfies EntriesFor<BoxOptions<Shape>>);

export const box: ElementDefinition<"box"> = {
  methods: { box: (options = {}) => ({ kind: "box", options }) },
  defaultStyle: ({ styleContext }) => parseStyle({ border: true }, styleContext),
  bind(element, context) {
    const { base } = context.binder.report.theme;
    const { height = base.size * base.lineHeight } = parseOptions(OPTIONS, element, context);
    return { kind: "empty", height };
  },
};
