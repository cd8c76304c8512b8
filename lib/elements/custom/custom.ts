// `b.custom`: shapes that the author's function draws for each row, shown as an SVG image.
import * as v from "valibot";
import type { Element, ElementOptions } from "../../define/api/elements.ts";
import type { Context, PerRow, Shape } from "../../define/api/shape.ts";
import type { Length } from "../../define/api/style.ts";
import { type ElementDefinition, parseOptions } from "../../define/design/element-definition.ts";
import type { Callback } from "../../define/design/model.ts";
import { CELL_ENTRIES, deferred, LENGTH, LINK } from "../../define/design/schema.ts";
import { POINTS_PER_PIXEL } from "../../define/picture.ts";
import { type EntriesFor, optionsOf } from "../../schema/options.ts";
import { bindImage } from "../image/bind.ts";
import { checkShapes } from "./shapes.ts";
import { type Svg, svgMarkup } from "./svg.ts";

export interface CustomOptions<S extends Shape> extends ElementOptions<S> {
  /** The width of the drawing. */
  width: Length;
  /** The height of the drawing. */
  height: Length;
  /** A description for readers who cannot see it. Without one, it counts as decoration. */
  alt?: PerRow<S, string>;
}

/** What a custom element is drawn on. It is measured in points, from its top left corner. */
export interface Canvas {
  /** The width to draw in, in points. */
  readonly width: number;
  /** The height to draw in, in points. */
  readonly height: number;
  /** The theme's colours, so that a drawing matches its report. */
  readonly colors: {
    /** The colour of body text. */
    readonly text: string;
    /** The colour of group headers and links. */
    readonly accent: string;
    /** The colour of column headers. */
    readonly muted: string;
    /** The colour of hairlines. */
    readonly rule: string;
  };
}

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    custom: { draw: (context: Context<Shape>, canvas: Canvas) => unknown };
  }
  interface ElementFactory<S extends Shape> {
    /** Shapes of your own, made with the `svg` tag. Null leaves the cell empty. */
    custom(draw: (context: Context<S>, canvas: Canvas) => Svg | null, options: CustomOptions<S>): Element;
  }
}

const OPTIONS = optionsOf({
  ...CELL_ENTRIES,
  width: v.optional(LENGTH),
  height: v.optional(LENGTH),
  alt: deferred<PerRow<Shape, string>>(),
  link: LINK,
} satisfies EntriesFor<CustomOptions<Shape>>);

/** The bytes of an SVG file with what the author's function returned, or null if it drew nothing. */
function toSvgFile(drawn: unknown, { width, height }: Canvas): Uint8Array | null {
  if (drawn === null) return null;
  const markup = svgMarkup(drawn);
  if (markup === undefined) throw new Error("its function must return svg`…` or null.");
  checkShapes(markup);
  const size = `width="${width / POINTS_PER_PIXEL}" height="${height / POINTS_PER_PIXEL}"`;
  return Buffer.from(
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}">${markup}</svg>`,
  );
}

export const custom: ElementDefinition<"custom"> = {
  methods: { custom: (draw, options) => ({ kind: "custom", draw, options: options ?? {} }) },
  bind(element, context) {
    const { draw } = element;
    if (typeof draw !== "function") throw new Error("it needs a function that returns svg`…`.");
    const { width, height, alt } = parseOptions(OPTIONS, element, context);
    if (width === undefined || height === undefined) throw new Error("it needs a width and a height.");
    const { base, accent, muted, rule } = context.binder.report.theme;
    const canvas: Canvas = { width, height, colors: { text: base.color, accent, muted, rule } };
    const compute: Callback = (rowContext) => toSvgFile(draw(rowContext, canvas), canvas);
    return bindImage({ from: "callback", compute }, { width, height, alt }, context.binder);
  },
};
