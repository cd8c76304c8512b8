// `b.line`: a rule across its cell, or down it.
import * as v from "valibot";
import type { Element, ElementOptions } from "../../define/api/elements.ts";
import type { Shape } from "../../define/api/shape.ts";
import type { Color, Length } from "../../define/api/style.ts";
import { HAIRLINE } from "../../define/computed-style.ts";
import { type ElementDefinition, parseOptions } from "../../define/design/element-definition.ts";
import { CELL_ENTRIES, COLOR, LENGTH, LINK, OPTIONAL_FLAG } from "../../define/design/schema.ts";
import { CELL_PADDING } from "../../define/theme.ts";
import { type EntriesFor, optionsOf } from "../../schema/options.ts";

export interface LineOptions<S extends Shape> extends ElementOptions<S> {
  /** How thick the line is. Default: a hairline, of 0.5 points. */
  thickness?: Length;
  /** The colour of the line. Default: the theme's `rule`. */
  color?: Color;
  /** Draws it down its cell, in place of across. Default: false. */
  vertical?: boolean;
}

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    line: object;
  }
  interface ElementFactory<S extends Shape> {
    /** A straight line through the middle of its cell. */
    line(options?: LineOptions<S>): Element;
  }
}

const OPTIONS = optionsOf({
  ...CELL_ENTRIES,
  thickness: v.optional(LENGTH),
  color: v.optional(COLOR),
  vertical: OPTIONAL_FLAG,
  link: LINK,
} satisfies EntriesFor<LineOptions<Shape>>);

export const line: ElementDefinition<"line"> = {
  methods: { line: (options = {}) => ({ kind: "line", options }) },
  defaultStyle: () => ({ ...CELL_PADDING, paddingStart: 0, paddingEnd: 0, verticalAlign: "middle" }),
  bind(element, context) {
    const { rule } = context.binder.report.theme;
    const { thickness = HAIRLINE, color = rule, vertical = false } = parseOptions(OPTIONS, element, context);
    return { kind: "line", stroke: { width: thickness, color }, vertical };
  },
};
