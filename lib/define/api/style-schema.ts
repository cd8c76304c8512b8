// The properties of a `style` and of a `theme`. Font names and the logo are checked later, against the project.
import * as v from "valibot";
import { quote } from "../../errors/hints.ts";
import { choice, optionsOf, parsedBy } from "../../schema/options.ts";
import { parse } from "../../schema/parse.ts";
import { parseColor } from "../../value/color.ts";
import { type Length, lengthSchema, parseLength, parseSides } from "../length.ts";

/** `#rgb`, `#rrggbb`, `#rrggbbaa` or a CSS colour name. */
export type Color = string;

interface BorderOptions {
  /** The thickness of the line. Default: a hairline, of 0.5 points. */
  width?: Length;
  /** The colour of the line. Default: the theme's `rule`. */
  color?: Color;
}

/** `true` is a hairline in the theme's rule colour, and `false` is none. */
export type Border = boolean | Length | BorderOptions;

/** A border whose width is in points. What is undefined takes its default. */
export interface ParsedBorder {
  readonly width?: number;
  readonly color?: string;
}

const colorSchema = parsedBy<Color, string>(parseColor);

const fontSizeSchema = parsedBy((size: Length) => {
  const points = parseLength(size);
  if (points < 1 || points > 400) throw new Error(`a font size must be from 1 to 400 points, not ${quote(size)}.`);
  return points;
});

const lineHeightSchema = parsedBy((height: number) => {
  if (height >= 0.8 && height <= 5) return height;
  throw new Error(`lineHeight is a multiple of the font size from 0.8 to 5, not ${quote(height)}.`);
});

const rotateSchema = parsedBy((degrees: 0 | 90 | -90) => {
  if ([0, 90, -90].includes(degrees)) return degrees;
  throw new Error(`rotate is 90, -90 or 0, not ${quote(degrees)}.`);
});

const strokeSchema = optionsOf({ width: v.optional(lengthSchema), color: v.optional(colorSchema) }, "border option");

const borderSchema = parsedBy((border: Border): ParsedBorder => {
  if (typeof border === "boolean") return border ? {} : { width: 0 };
  return typeof border === "object" ? parse(strokeSchema, border) : { width: parseLength(border) };
});

export const styleSchema = optionsOf(
  {
    /** The name of a font that Greenbar has, or that is in the project's `fonts/`. Default: inherited. */
    fontFamily: v.optional(v.string()),
    /** The size of the text, from 1 to 400 points. Default: inherited. */
    fontSize: v.optional(fontSizeSchema),
    /** How heavy the text is. Default: inherited. */
    fontWeight: v.optional(choice(["normal", "medium", "semibold", "bold"], "font weight")),
    /** Upright or italic text. Default: inherited. */
    fontStyle: v.optional(choice(["normal", "italic"], "font style")),
    /** The distance between lines, as a multiple of the font size from 0.8 to 5. Default: inherited. */
    lineHeight: v.optional(lineHeightSchema),
    /** The colour of the text: `#rgb`, `#rrggbb`, `#rrggbbaa` or a CSS name. Default: inherited. */
    color: v.optional(colorSchema),
    /**
     * Where the content stands across its cell. `start` and `end` follow the locale's direction. Default: `right` for
     * numbers and the column headers above them, else `start`.
     */
    textAlign: v.optional(choice(["start", "end", "left", "right", "center", "justify"], "alignment")),
    /** Where the content stands in a cell that is taller. Default: `top`, or in a column header `bottom`. */
    verticalAlign: v.optional(choice(["top", "middle", "bottom"], "vertical alignment")),
    /** `auto` divides words at the ends of lines, by the rules of the text's locale. Default: `manual`. */
    hyphens: v.optional(choice(["auto", "manual"], "kind of hyphenation")),
    /** Turns text clockwise, in degrees: at -90 it reads upwards. Default: 0. */
    rotate: v.optional(rotateSchema),
    /** The colour that fills the cell or the band. Default: none. */
    background: v.optional(colorSchema),
    /** A line on all four sides: `true` for a hairline, a width, or `{ width, color }`. `false` removes one. */
    border: v.optional(borderSchema),
    /** The line above. Default: as `border`. */
    borderTop: v.optional(borderSchema),
    /** The line below. Default: as `border`. */
    borderBottom: v.optional(borderSchema),
    /** The line on the left, or on the right in a right-to-left locale. Default: as `border`. */
    borderStart: v.optional(borderSchema),
    /** The line on the right, or on the left in a right-to-left locale. Default: as `border`. */
    borderEnd: v.optional(borderSchema),
    /** The space inside the border. Default for most cells: 2 points above and below, and 4 at the sides. */
    padding: v.optional(parsedBy(parseSides)),
  },
  "style property",
);

const stripeSchema = parsedBy((color: Color | false) => (color === false ? undefined : parseColor(color)));

export const themeSchema = optionsOf({
  /** The font of all text: one that Greenbar has, or one in the project's `fonts/`. Default: `Inter`. */
  fontFamily: v.optional(v.string(), "Inter"),
  /** The size of body text. Titles and headers scale with it. Default: 9 points. */
  fontSize: v.optional(fontSizeSchema, 9),
  /** The distance between lines, as a multiple of the font size. Default: 1.3. */
  lineHeight: v.optional(lineHeightSchema, 1.3),
  /** The colour of body text. Default: `#1a211d`, nearly black. */
  color: v.optional(colorSchema, "#1a211d"),
  /** The colour of group headers, links, and the rule below the column headers. Default: `#1c6b45`, a green. */
  accent: v.optional(colorSchema, "#1c6b45"),
  /** The colour of column headers, page headers and page footers. Default: `#5a665f`, a grey. */
  muted: v.optional(colorSchema, "#5a665f"),
  /** The colour of hairlines. Default: `#c3cec7`, a light grey. */
  rule: v.optional(colorSchema, "#c3cec7"),
  /** The colour behind every second detail row, or `false` for none. Default: `#f0f6f1`, a faint green. */
  stripe: v.optional(stripeSchema, "#f0f6f1"),
  /** An image file in the project, shown by `b.logo()` and in the title that `.table` makes. */
  logo: v.optional(v.string()),
});

/**
 * How a band or an element looks. Text properties pass from a band or a container to what it holds; background, borders
 * and padding do not.
 */
export interface Style extends v.InferInput<typeof styleSchema> {}

/** The font and colours from which a report's bands get their default styles. */
export interface Theme extends v.InferInput<typeof themeSchema> {}
