// Estimates the room that text takes in a sheet. The reader's fonts are unknown here, so it errs on the roomy side.
import type { ComputedStyle } from "../../define/computed-style.ts";
import type { Text } from "../../layout/band.ts";
import { blockText, runStyle } from "../../layout/rich-text.ts";

/** In points: the size of the body text, the height of one of its lines, and Excel's unit of column width. */
export const BODY_SIZE = 11;
export const LINE_HEIGHT = 15;
export const CHARACTER_WIDTH = 5.25;
/** In characters. */
const MIN_COLUMN_WIDTH = 6;
const MAX_COLUMN_WIDTH = 60;

/** Chinese, Japanese and Korean characters are as wide as two digits. */
const WIDE = /[\u1100-\u11ff\u2e80-\ud7af\uff00-\uff60]/g;
const CAPITAL = /[\p{Lu}\d]/gu;
/** In digits: the width of a small letter and of a space, and what a wide character and a capital add to the former. */
const WIDTHS = { letter: 0.92, space: 0.5, wide: 1.1, capital: 0.2 };
/** As a multiple of the regular width. */
const BOLD_WIDTH = 1.05;

/** A sheet has no medium weight. It is set in bold, so that it still stands out. */
export function isBoldInSheet({ weight }: ComputedStyle): boolean {
  return weight >= 500;
}

/** In digits, which are wider than most small letters. */
function textWidth(text: string): number {
  const wide = text.match(WIDE)?.length ?? 0;
  const capitals = text.match(CAPITAL)?.length ?? 0;
  return WIDTHS.letter * text.length + WIDTHS.wide * wide + WIDTHS.capital * capitals;
}

function countLines(text: string, room: number): number {
  let lines = 0;
  for (const paragraph of text.split("\n")) {
    let used = 0;
    lines++;
    for (const word of paragraph.split(" ")) {
      const width = textWidth(word);
      if (used > 0 && used + width > room) {
        lines++;
        used = 0;
      }
      const breaks = Math.max(0, Math.ceil(width / room) - 1);
      lines += breaks;
      used += width - breaks * room + WIDTHS.space;
    }
  }
  return lines;
}

/** In points, when it wraps in `room` characters. `baseSize` is that of the report's body text. */
export function wrappedHeight({ text, blocks }: Text, style: ComputedStyle, room: number, baseSize: number): number {
  const heightAt = (part: string, partStyle: ComputedStyle) => {
    const scale = partStyle.size / baseSize;
    const characters = Math.max(1, (room - 1) / scale / (isBoldInSheet(partStyle) ? BOLD_WIDTH : 1));
    return countLines(part, characters) * LINE_HEIGHT * scale;
  };
  if (!blocks) return heightAt(text, style);
  let height = 0;
  for (const block of blocks) {
    const styles = block.runs.map((run) => runStyle(style, block, run));
    const largest = styles.reduce((most, each) => (each.size > most.size ? each : most), runStyle(style, block));
    height += heightAt("--".repeat(block.listLevel) + blockText(block), largest);
  }
  return height;
}

/** A column width in characters that suits a text of a length. */
export function columnWidth(length: number): number {
  return Math.min(MAX_COLUMN_WIDTH, Math.max(MIN_COLUMN_WIDTH, length * 1.1 + 2));
}
