// Turns computed styles into the inline CSS that mail programs keep: pixels, left and right, and opaque colours.

import type { ComputedStyle, Stroke } from "../../define/computed-style.ts";
import { isBold, opaque } from "../plain-style.ts";

/** A mail cannot bring its fonts along. */
export const FONT_CSS = "font-family:Helvetica,Arial,sans-serif;";

/** At this scale 9 point text is 13 pixels, and a portrait page fits a mail program's window. */
const PIXELS_PER_POINT = 1.4;

export function toPixels(points: number): number {
  return Math.round(points * PIXELS_PER_POINT);
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Not every mail program keeps `white-space`, so line breaks and indents are spelt out. */
export function textToHtml(text: string): string {
  return escapeHtml(text)
    .replace(/^ +/gm, (spaces) => "&nbsp;".repeat(spaces.length))
    .replace(/\r?\n/g, "<br>");
}

export function styleAttribute(css: string): string {
  return css && ` style="${css}"`;
}

export function strokeCss({ width, color }: Stroke): string {
  return `${Math.max(1, toPixels(width))}px solid ${opaque(color)}`;
}

/** Only what differs from the inherited style, since every byte counts towards the size of the mail. */
export function textCss(style: ComputedStyle, inherited?: ComputedStyle): string {
  let css = "";
  if (style.size !== inherited?.size) css += `font-size:${toPixels(style.size)}px;`;
  if (style.color !== inherited?.color) css += `color:${opaque(style.color)};`;
  if (!inherited || isBold(style) !== isBold(inherited)) css += `font-weight:${isBold(style) ? "bold" : "normal"};`;
  if (style.italic !== (inherited?.italic ?? false)) css += `font-style:${style.italic ? "italic" : "normal"};`;
  return css;
}

export function paddingCss(style: ComputedStyle, rightToLeft: boolean): string {
  const { paddingTop, paddingBottom, paddingStart, paddingEnd } = style;
  const [left, right] = rightToLeft ? [paddingEnd, paddingStart] : [paddingStart, paddingEnd];
  const sides = [paddingTop, right, paddingBottom, left].map(toPixels);
  if (sides.every((side) => side === 0)) return "";
  const isSymmetric = sides[0] === sides[2] && sides[1] === sides[3];
  return `padding:${sides.slice(0, isSymmetric ? 2 : 4).join("px ")}px;`;
}

/** The background and the borders. */
export function decorationCss(style: ComputedStyle, rightToLeft: boolean): string {
  const { background, borderTop: top, borderBottom: bottom, borderStart, borderEnd } = style;
  const [left, right] = rightToLeft ? [borderEnd, borderStart] : [borderStart, borderEnd];
  const borders = Object.entries({ top, right, bottom, left }).map(([side, stroke]) =>
    stroke ? `border-${side}:${strokeCss(stroke)};` : "",
  );
  return (background ? `background:${opaque(background)};` : "") + borders.join("");
}
