// Turns computed styles into CSS, and collects it in a style sheet with one class for each distinct set of declarations.
import { weakMemo } from "../../cache/memo.ts";
import type { ComputedStyle, Stroke } from "../../define/computed-style.ts";
import type { FaceFile } from "../../layout/type/face.ts";

/** A point on paper is 1.5 pixels on screen, so that 9 point text reads comfortably. */
export const SCREEN_SCALE = 1.5;
const PIXELS_PER_REM = 16;

/** A length in points, as a CSS length on screen. */
export function cssLength(points: number): string {
  return points === 0 ? "0" : `${Number(((points * SCREEN_SCALE) / PIXELS_PER_REM).toFixed(4))}rem`;
}

/** A font's name in CSS. The prefix keeps it apart from the reader's own fonts, and nothing in it can be read as syntax. */
function cssFamily(family: string): string {
  return `"Greenbar ${family.replace(/[^\p{L}\p{N} -]/gu, "_")}"`;
}

export function fontFaceCss({ family, weight, italic }: FaceFile, url: string): string {
  return `@font-face{font-family:${cssFamily(family)};font-weight:${weight};font-style:${italic ? "italic" : "normal"};font-display:swap;src:url("${url}")}`;
}

export function strokeCss({ width, color }: Stroke): string {
  return `${Math.max(1, Math.round(width * SCREEN_SCALE))}px solid ${color}`;
}

export function textCss(
  { family, size, weight, italic, lineHeight, color }: ComputedStyle,
  fallbacks: readonly string[],
): string {
  const families = [...new Set([family, ...fallbacks])].map(cssFamily).join();
  return `font-family:${families},system-ui,sans-serif;font-size:${cssLength(size)};font-weight:${weight};font-style:${italic ? "italic" : "normal"};line-height:${lineHeight};color:${color};`;
}

export function paddingCss({ paddingTop, paddingBottom, paddingStart, paddingEnd }: ComputedStyle): string {
  return `padding-block:${cssLength(paddingTop)} ${cssLength(paddingBottom)};padding-inline:${cssLength(paddingStart)} ${cssLength(paddingEnd)};`;
}

/** The background and the borders. */
export function decorationCss({ background, borderTop, borderBottom, borderStart, borderEnd }: ComputedStyle): string {
  const sides = { top: borderTop, bottom: borderBottom, "inline-start": borderStart, "inline-end": borderEnd };
  const borders = Object.entries(sides).map(([side, stroke]) => (stroke ? `border-${side}:${strokeCss(stroke)};` : ""));
  return (background ? `background:${background};` : "") + borders.join("");
}

const BASE_CSS = `.gb-sheet{position:relative;font-variant-ligatures:none;font-synthesis:none;text-rendering:geometricPrecision;print-color-adjust:exact}
.gb-sheet,.gb-sheet *{box-sizing:border-box}
.gb-sheet table{width:100%;border-collapse:collapse}
.gb-sheet :where(td,th){padding:0;vertical-align:top}
.gb-sheet :where(a){color:inherit;text-underline-offset:.15em}
.gb-sheet :where(h2){margin:0;font:inherit}
.gb-sheet img{display:inline-block;vertical-align:top;max-width:100%}
.gb-chart{width:0;margin-right:auto;scale:${SCREEN_SCALE};transform-origin:0 0;font-weight:400;font-style:normal;white-space:normal;text-align:left}
.gb-chart svg{display:block}
.gb-watermark{position:absolute;inset:0;max-height:60rem;display:grid;place-items:center;overflow:hidden;pointer-events:none}
.gb-watermark::before{content:attr(data-text);font-size:6rem;font-weight:700;white-space:nowrap;color:#0000001a;rotate:-30deg}
`;

/** Gives each distinct set of declarations a class, so that a long report repeats none. */
export class StyleSheet {
  readonly #classes = new Map<string, string>();
  readonly #classesByStyle = weakMemo((_: ComputedStyle) => new Map<string, string | undefined>());
  readonly #prefix: string;

  /** Sheets that share a page need a prefix each. */
  constructor(prefix = "gb") {
    this.#prefix = prefix;
  }

  classFor(declarations: string): string | undefined {
    if (!declarations) return undefined;
    if (!this.#classes.has(declarations))
      this.#classes.set(declarations, `${this.#prefix}${this.#classes.size.toString(36)}`);
    return this.#classes.get(declarations);
  }

  /** For declarations that follow from a style and a variant. Writing them out for each cell would take much of a page's time. */
  classForStyle(style: ComputedStyle, variant: string, declarations: () => string): string | undefined {
    const known = this.#classesByStyle(style);
    if (!known.has(variant)) known.set(variant, this.classFor(declarations()));
    return known.get(variant);
  }

  toString(): string {
    return BASE_CSS + Array.from(this.#classes, ([declarations, name]) => `.${name}{${declarations}}`).join("\n");
  }
}
