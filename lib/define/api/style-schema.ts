// The properties of a `style` and of a `theme`. Font names and the logo are checked later, against the project.
import * as v from "valibot";
import { quote } from "../../errors/hints.ts";
import { choice, optionsOf, parsedBy } from "../../schema/options.ts";
import { parse } from "../../schema/parse.ts";
import { parseColor } from "../../value/color.ts";
import { type Length, lengthSchema, parseLength, parseSides } from "../length.ts";

/** `#rgb`, `#rrggbb`, `#rrggbbaa` or a CSS colour name. */
export type Color = string;

/** `true` is a hairline in the theme's rule colour, and `false` is none. */
export type Border = boolean | Length | { width?: Length; color?: Color };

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
    fontFamily: v.optional(v.string()),
    fontSize: v.optional(fontSizeSchema),
    fontWeight: v.optional(choice(["normal", "medium", "semibold", "bold"], "font weight")),
    fontStyle: v.optional(choice(["normal", "italic"], "font style")),
    /** A multiple of the font size. */
    lineHeight: v.optional(lineHeightSchema),
    color: v.optional(colorSchema),
    /** Default: `right` for numbers and the column headers above them, else `start`. */
    textAlign: v.optional(choice(["start", "end", "left", "right", "center", "justify"], "alignment")),
    /** Default: `top`. */
    verticalAlign: v.optional(choice(["top", "middle", "bottom"], "vertical alignment")),
    /** `auto` divides words at the ends of lines, by the rules of the text's locale. Default: `manual`. */
    hyphens: v.optional(choice(["auto", "manual"], "kind of hyphenation")),
    /** Turns text clockwise, in degrees: at -90 it reads upwards. Default: 0. */
    rotate: v.optional(rotateSchema),
    background: v.optional(colorSchema),
    border: v.optional(borderSchema),
    borderTop: v.optional(borderSchema),
    borderBottom: v.optional(borderSchema),
    borderStart: v.optional(borderSchema),
    borderEnd: v.optional(borderSchema),
    padding: v.optional(parsedBy(parseSides)),
  },
  "style property",
);

const stripeSchema = parsedBy((color: Color | false) => (color === false ? undefined : parseColor(color)));

export const themeSchema = optionsOf({
  /** Default: `Inter`. */
  fontFamily: v.optional(v.string(), "Inter"),
  /** Default: 9. Titles and headers scale with it. */
  fontSize: v.optional(fontSizeSchema, 9),
  /** Default: 1.3. */
  lineHeight: v.optional(lineHeightSchema, 1.3),
  /** Body text. */
  color: v.optional(colorSchema, "#1a211d"),
  /** Group headers, and the rule below the column headers. */
  accent: v.optional(colorSchema, "#1c6b45"),
  /** Column headers, page headers and page footers. */
  muted: v.optional(colorSchema, "#5a665f"),
  /** Hairlines. */
  rule: v.optional(colorSchema, "#c3cec7"),
  /** Behind every second detail row; `false` for none. */
  stripe: v.optional(stripeSchema, "#f0f6f1"),
  /** An image file in the project, shown by `b.logo()` and in the title that `.table` makes. */
  logo: v.optional(v.string()),
});

/** Text properties pass from a band or a container to what it holds. Background, borders and padding do not. */
export interface Style extends v.InferInput<typeof styleSchema> {}

export interface Theme extends v.InferInput<typeof themeSchema> {}
