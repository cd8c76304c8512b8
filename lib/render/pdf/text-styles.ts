// Collects the text styles of a chunk of pages, as options of Typst's `text`, with the fonts that they need.
import type { ComputedStyle } from "../../define/computed-style.ts";
import type { Text } from "../../layout/band.ts";
import type { LayoutContext } from "../../layout/context.ts";
import { textContent } from "../../layout/text.ts";
import type { FaceFile } from "../../layout/type/face.ts";
import type { TextLine } from "../../layout/type/wrap.ts";
import { Interner } from "../interner.ts";
import { fontAlias } from "./font-alias.ts";

type TextStyle = Record<string, unknown>;

export class TextStyles {
  readonly fonts: Set<FaceFile> = new Set();
  /** The characters that no font has. */
  readonly missing: Set<string> = new Set();
  readonly #layout: LayoutContext;
  readonly #styles = new Interner<TextStyle>();
  /** A shortcut for lines in one font that are neither shrunk nor justified, which is nearly all of them. */
  readonly #plainIndexes = new Map<ComputedStyle, number[]>();

  constructor(layout: LayoutContext) {
    this.#layout = layout;
    // Style 0 is the body text's. The template sets it for the whole page, and such lines need no call of their own.
    const { report, rightToLeft } = layout.run.design;
    this.indexForText(report.theme.base, "", rightToLeft);
  }

  /** The index of the style for a line of a cell. `spacing` is added to each space, in points. */
  indexForLine(
    style: ComputedStyle,
    { numeric, rightToLeft }: Text,
    { text, scale }: TextLine,
    spacing: number,
  ): number {
    const { files, missing } = this.#layout.typeface(style, numeric).coverage(text);
    for (const character of missing) this.missing.add(character);
    const isPlain = files.length === 1 && scale === 1 && spacing === 0;
    const plainIndexes = isPlain ? (this.#plainIndexes.get(style) ?? []) : undefined;
    const variant = Number(numeric) + 2 * Number(rightToLeft);
    if (plainIndexes?.[variant] !== undefined) return plainIndexes[variant];

    for (const file of files) this.fonts.add(file);
    const textStyle = {
      font: files.map(fontAlias),
      size: Math.max(0.001, Math.floor(style.size * scale * 1000) / 1000),
      fill: style.color,
      dir: rightToLeft ? "rtl" : "ltr",
      "number-width": numeric ? "tabular" : "proportional",
      spacing: Math.floor(spacing * 1000) / 1000,
    };
    const index = this.#styles.intern(JSON.stringify(textStyle), textStyle);
    if (plainIndexes) {
      plainIndexes[variant] = index;
      this.#plainIndexes.set(style, plainIndexes);
    }
    return index;
  }

  /** The index of the style for a text that is in no cell, such as a watermark. */
  indexForText(style: ComputedStyle, text: string, rightToLeft: boolean): number {
    return this.indexForLine(style, textContent(text, false, rightToLeft), { text, scale: 1, wrapped: false }, 0);
  }

  /** The body text's style, and how each style differs from it. */
  toData(): { base: TextStyle; styles: TextStyle[] } {
    const [base = {}] = this.#styles.items;
    const differences = (style: TextStyle) =>
      Object.fromEntries(Object.entries(style).filter(([key, value]) => String(value) !== String(base[key])));
    return { base, styles: this.#styles.items.map(differences) };
  }
}
