// Breaks one block of rich text into lines, and measures the parts of each. Lengths are in points.

import type { ComputedStyle } from "../../define/computed-style.ts";
import { graphemes } from "../../format/text.ts";
import { EPSILON } from "../lengths.ts";
import { blockText, runStyle, type TextBlock, type TextRun } from "../rich-text.ts";
import { findLevels } from "./bidi.ts";
import type { Hyphenator } from "./hyphenate.ts";
import type { Typeface } from "./typeface.ts";
import { SOFT_HYPHEN, splitAtBreaks, withoutSoftHyphens } from "./wrap.ts";

/** What is needed to set text. */
export interface TypeContext {
  typeface(style: ComputedStyle, tabular: boolean): Typeface;
  readonly hyphenate?: Hyphenator;
}

/** A stretch of a line in one style and one direction. */
export interface LinePart {
  readonly text: string;
  readonly run: TextRun;
  readonly style: ComputedStyle;
  /** Odd if it runs right to left. */
  readonly level: number;
  readonly width: number;
}

/** A line, as offsets into its paragraph's text. */
export interface LineRange {
  readonly start: number;
  readonly end: number;
  /** Whether the line ends because it is full. */
  readonly wrapped: boolean;
}

const NEARLY_FULL = 0.9;

/** Every kind of line break becomes a line feed. Other control characters have no glyph, and become spaces. */
function cleanText(text: string): string {
  return text
    .toWellFormed()
    .replace(/\r\n|[\r\v\f\u0085\u2028\u2029]/g, "\n")
    .replace(/[^\P{Cc}\n]/gu, " ");
}

export class Paragraph {
  readonly #context: TypeContext;
  readonly #text: string;
  readonly #runs: readonly TextRun[];
  readonly #styles: readonly ComputedStyle[];
  /** For each UTF-16 unit of the text: the index of its run, and its level of direction. */
  readonly #runIndexes: Uint32Array;
  readonly #levels: Uint8Array;

  constructor(block: TextBlock, style: ComputedStyle, context: TypeContext) {
    const { hyphenate = (text) => text } = context;
    this.#context = context;
    this.#runs = block.runs.map((run) => ({ ...run, text: hyphenate(cleanText(run.text)) }));
    this.#styles = block.runs.map((run) => runStyle(style, block, run));
    this.#text = blockText({ runs: this.#runs }).trimEnd();
    this.#levels = findLevels(this.#text, block.rightToLeft);
    this.#runIndexes = new Uint32Array(this.#text.length);
    let start = 0;
    for (const [index, { text }] of this.#runs.entries()) {
      this.#runIndexes.fill(index, start, start + text.length);
      start += text.length;
    }
  }

  /** In reading order. `ending` is added to the last. */
  #split(start: number, end: number, ending = ""): LinePart[] {
    const parts: LinePart[] = [];
    for (let from = start; from < end; ) {
      const index = this.#runIndexes[from] as number;
      const level = this.#levels[from] as number;
      let to = from + 1;
      while (to < end && this.#runIndexes[to] === index && this.#levels[to] === level) to++;
      const text = withoutSoftHyphens(this.#text.slice(from, to)) + (to === end ? ending : "");
      const style = this.#styles[index] as ComputedStyle;
      const width = this.#context.typeface(style, false).width(text) * style.size;
      parts.push({ text, run: this.#runs[index] as TextRun, style, level, width });
      from = to;
    }
    return parts;
  }

  /** The parts of a line: without the spaces at its end, and with a hyphen if it ends within a word. */
  parts({ start, end, wrapped }: LineRange, ending?: string): LinePart[] {
    const text = this.#text.slice(start, end);
    const hyphen = wrapped && text.endsWith(SOFT_HYPHEN) ? "-" : "";
    return this.#split(start, start + text.trimEnd().length, ending ?? hyphen);
  }

  #lineWidth(start: number, end: number, ending?: string): number {
    return totalWidth(this.parts({ start, end, wrapped: true }, ending));
  }

  /** The offsets at which a line may end. A word that is wider than the room may end after any letter. */
  *#breaks(room: number): Generator<number> {
    let end = 0;
    for (const piece of splitAtBreaks(this.#text)) {
      const word = piece.trimEnd();
      const pieceEnd = end + piece.length;
      if (this.#lineWidth(end, pieceEnd) > room + EPSILON) {
        for (const letter of graphemes(word).slice(0, -1)) {
          end += letter.length;
          yield end;
        }
      }
      end = pieceEnd;
      yield end;
    }
  }

  wrap(room: number): LineRange[] {
    const lines: LineRange[] = [];
    let start = 0;
    let end = 0;
    let used = 0;
    const finish = (wrapped: boolean) => {
      lines.push({ start, end, wrapped });
      start = end;
      used = 0;
    };
    for (const next of this.#breaks(room)) {
      // Kerning reaches across pieces, so a line that is nearly full is measured as a whole.
      const isNearlyFull = used + this.#lineWidth(end, next) > room * NEARLY_FULL;
      const isFull = isNearlyFull && this.#lineWidth(start, next) > room + EPSILON;
      if (end > start && isFull) finish(true);
      used += totalWidth(this.#split(end, next));
      end = next;
      if (this.#text[end - 1] === "\n") finish(false);
    }
    finish(false);
    return lines;
  }

  /** The parts of as much of a line as fits with an ellipsis after it. A number goes whole or not at all. */
  shorten({ start, end }: LineRange, room: number): LinePart[] {
    let text = this.#text.slice(start, end).trimEnd();
    while (text && this.#lineWidth(start, start + text.length, "…") > room)
      text = text.replace(/[\p{N}.,]+$|.\p{M}*$/su, "");
    return this.parts({ start, end: start + text.length, wrapped: false }, "…");
  }

  /** The width of the widest piece that no line may break within. */
  longestWord(): number {
    let start = 0;
    let widest = 0;
    for (const end of this.#breaks(Number.POSITIVE_INFINITY)) {
      widest = Math.max(widest, this.#lineWidth(start, end));
      start = end;
    }
    return widest;
  }
}

export function totalWidth(parts: readonly LinePart[]): number {
  return parts.reduce((sum, { width }) => sum + width, 0);
}
