// Turns the styles that authors write into patches, and lays patches over each other to give a cell's computed style.
import { weakMemo } from "../cache/memo.ts";
import { quote, suggest } from "../errors/hints.ts";
import { parse } from "../schema/parse.ts";
import type { Style } from "./api/style.ts";
import { type ParsedBorder, styleSchema } from "./api/style-schema.ts";

export interface Stroke {
  readonly width: number;
  readonly color: string;
}

export type Align = "start" | "end" | "center" | "justify";

interface InheritedStyle {
  readonly family: string;
  readonly size: number;
  readonly weight: number;
  readonly italic: boolean;
  readonly lineHeight: number;
  readonly color: string;
  /** Null leaves it to the content. */
  readonly align: Align | null;
  readonly verticalAlign: "top" | "middle" | "bottom";
  readonly hyphenate?: boolean;
  /** Clockwise, in degrees. */
  readonly rotate?: 0 | 90 | -90;
}

interface BoxStyle {
  readonly background: string | null;
  readonly borderTop: Stroke | null;
  readonly borderBottom: Stroke | null;
  readonly borderStart: Stroke | null;
  readonly borderEnd: Stroke | null;
  readonly paddingTop: number;
  readonly paddingBottom: number;
  readonly paddingStart: number;
  readonly paddingEnd: number;
}

/** A style with everything decided. Equal styles are mostly the same object, so they serve as cache keys. */
export interface ComputedStyle extends InheritedStyle, BoxStyle {}

export type StylePatch = Partial<ComputedStyle>;

export const NO_BOX: BoxStyle = {
  background: null,
  borderTop: null,
  borderBottom: null,
  borderStart: null,
  borderEnd: null,
  paddingTop: 0,
  paddingBottom: 0,
  paddingStart: 0,
  paddingEnd: 0,
};

const patches = weakMemo((style: ComputedStyle) =>
  weakMemo((patch: StylePatch): ComputedStyle => ({ ...style, ...patch })),
);
const textOnly = weakMemo((style: ComputedStyle): ComputedStyle => ({ ...style, ...NO_BOX }));

export function applyPatch(style: ComputedStyle, patch: StylePatch): ComputedStyle {
  return patches(style)(patch);
}

/** The style of something inside `parent`: it inherits the text properties alone. */
export function inheritStyle(parent: ComputedStyle, patch: StylePatch): ComputedStyle {
  return applyPatch(textOnly(parent), patch);
}

export interface StyleContext {
  readonly families: readonly string[];
  readonly rightToLeft: boolean;
  /** The colour of a border that names none. */
  readonly rule: string;
}

const WEIGHTS = { normal: 400, medium: 500, semibold: 600, bold: 700 } as const;
export const HAIRLINE = 0.5;

export function checkFamily(family: string, families: readonly string[]): string {
  const found = families.find((known) => known.toLowerCase() === String(family).toLowerCase());
  if (found) return found;
  throw new Error(
    `no font is named ${quote(family)}.${suggest(family, families)} To add one, put its files in fonts/.`,
  );
}

function toStroke(border: ParsedBorder | undefined, { rule }: StyleContext): Stroke | null | undefined {
  if (!border) return undefined;
  const { width = HAIRLINE, color = rule } = border;
  return width === 0 ? null : { width, color };
}

export function toLogicalAlign(
  align: Style["textAlign"],
  { rightToLeft }: Pick<StyleContext, "rightToLeft">,
): Align | undefined {
  if (align === "left") return rightToLeft ? "end" : "start";
  if (align === "right") return rightToLeft ? "start" : "end";
  return align;
}

/** Throws for the first fault. The patch has keys only for what the style sets. */
export function parseStyle(written: Style, context: StyleContext): StylePatch {
  const style = parse(styleSchema, written);
  const patch: StylePatch = {
    family: style.fontFamily === undefined ? undefined : checkFamily(style.fontFamily, context.families),
    size: style.fontSize,
    weight: style.fontWeight && WEIGHTS[style.fontWeight],
    italic: style.fontStyle && style.fontStyle === "italic",
    lineHeight: style.lineHeight,
    color: style.color,
    align: toLogicalAlign(style.textAlign, context),
    verticalAlign: style.verticalAlign,
    hyphenate: style.hyphens && style.hyphens === "auto",
    rotate: style.rotate,
    background: style.background,
    borderTop: toStroke(style.borderTop ?? style.border, context),
    borderBottom: toStroke(style.borderBottom ?? style.border, context),
    borderStart: toStroke(style.borderStart ?? style.border, context),
    borderEnd: toStroke(style.borderEnd ?? style.border, context),
    paddingTop: style.padding?.top,
    paddingBottom: style.padding?.bottom,
    paddingStart: style.padding?.start,
    paddingEnd: style.padding?.end,
  };
  return Object.fromEntries(Object.entries(patch).filter(([, value]) => value !== undefined));
}
