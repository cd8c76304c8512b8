// Gathers a page's lines of text into strips: lines of one style, one below another at even distances, as in a column.
// Typst sets a strip as one text, which is more than twice as quick as placing each of its lines.
import { round } from "./geometry.ts";
import type { Mark, Segment } from "./page-marks.ts";

export interface PlacedLine {
  /** The index of its text style. */
  readonly style: number;
  /** 0, 1 or 2, for aligned to the left, the centre or the right of the page. `x` moves it from there. */
  readonly side: number;
  readonly x: number;
  /** Its baseline. */
  readonly y: number;
  readonly text: string;
}

/** Latin, Greek and Cyrillic with their punctuation. The shape of other scripts can depend on the line before. */
const PLAIN_TEXT = /^[\x20-\x7e\xa0-\u052f\u2010-\u2027\u202f\u20a0-\u20bf\u2212]*$/;
/** In points. */
const TOLERANCE = 0.005;
/** Lines that are closer than this could not be told apart by their baselines afterwards. */
const MIN_STEP = 1;

class Strip implements Segment {
  readonly marks: Mark[];
  readonly y: number;
  step = 0;
  readonly #first: PlacedLine;
  #text: string;

  constructor(line: PlacedLine, mark: Mark) {
    this.marks = [mark];
    this.y = line.y;
    this.#first = line;
    this.#text = line.text;
  }

  /** Says whether the line is where the strip's next one must be. */
  add({ y, text }: PlacedLine, mark: Mark): boolean {
    const step = this.step || y - this.y;
    if (step < MIN_STEP || Math.abs(this.y + step * this.marks.length - y) > TOLERANCE) return false;
    this.step = step;
    this.marks.push(mark);
    this.#text += `\n${text}`;
    return true;
  }

  toJSON(): unknown[] {
    const { style, side, x } = this.#first;
    return [style, side, round(x), round(this.y), Math.round(this.step * 1e4) / 1e4, this.#text];
  }
}

export class StripFinder {
  /** The latest strip of each style and place across the page. */
  readonly #open = new Map<number, Strip>();

  /** Returns the strip that the line begins; undefined if it goes on an earlier one. */
  add(line: PlacedLine, mark: Mark): Segment | undefined {
    if (!PLAIN_TEXT.test(line.text)) return new Strip(line, mark);
    // One number for the style, the side and the place, since a text as the key would be built for every line.
    const key = (line.style * 3 + line.side) * 1e8 + Math.round(line.x * 100);
    if (this.#open.get(key)?.add(line, mark)) return undefined;
    const strip = new Strip(line, mark);
    this.#open.set(key, strip);
    return strip;
  }
}
