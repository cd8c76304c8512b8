// Shares a width out among a grid's columns, given what their content asks for.

import type { GridColumns } from "../define/design/model.ts";
import { fixedWidth } from "../define/length.ts";
import { EPSILON, total } from "./lengths.ts";

/** What an `auto` column's content asks for, padding included. */
export interface IntrinsicWidth {
  /** The width at which nothing wraps. */
  natural: number;
  /** The width of its widest number, which cannot wrap. */
  figure: number;
  /** The width of its longest word. */
  word: number;
}

/** The least that a flexible column is squeezed to before numbers have to shrink. */
const MIN_FLEXIBLE_WIDTH = 36;

/** How much spare room each `auto` column gets before the text columns take the rest. */
const AUTO_SLACK = 16;

export const leastWidth = ({ figure, word }: IntrinsicWidth): number => Math.max(figure, word);

/** Divides room by shares. A column whose share is less than its least width gets that, at the cost of the others. */
function divide(room: number, shares: readonly number[], least: readonly number[]): number[] {
  const widths = shares.map((share) => share && (room * share) / total(shares));
  const short = shares.findIndex((share, index) => share > 0 && (widths[index] as number) < (least[index] as number));
  if (short < 0) return widths;
  const width = least[short] as number;
  return divide(Math.max(0, room - width), shares.with(short, 0), least).with(short, width);
}

/** Gives each column what it needs; if there is too little room, the widest texts wrap first. */
function squeeze(needs: readonly IntrinsicWidth[], room: number): number[] {
  const capped = (cap: number) => needs.map((need) => Math.max(leastWidth(need), Math.min(need.natural, cap)));
  let low = 0;
  let high = Math.max(room, MIN_FLEXIBLE_WIDTH);
  if (total(capped(high)) <= room) return capped(high);
  while (high - low > EPSILON) {
    const middle = (low + high) / 2;
    if (total(capped(middle)) <= room) low = middle;
    else high = middle;
  }
  const widths = capped(low);
  return widths.map((width) => width * Math.min(1, room / total(widths)));
}

/** Shares out the spare room: a little to every column, and the rest to those without numbers. */
function stretch(widths: readonly number[], needs: readonly IntrinsicWidth[], room: number): number[] {
  const slack = Math.min(AUTO_SLACK, (room - total(widths)) / widths.length);
  const texts = widths.map((width, index) => (needs[index]?.figure ? 0 : width));
  const weights = total(texts) > 0 ? texts : widths.map(() => 1);
  const spare = room - total(widths) - slack * widths.length;
  return widths.map((width, index) => width + slack + (spare * (weights[index] ?? 0)) / total(weights));
}

export function solveWidths(
  { tracks, gutter }: GridColumns,
  needs: readonly IntrinsicWidth[],
  available: number,
): number[] {
  const room = Math.max(1, available - gutter * (tracks.length - 1));
  const fixed = tracks.map((track) => fixedWidth(track, room));
  const free = Math.max(0, room - total(fixed));
  const shares = tracks.map(({ unit, size }) => (unit === "fr" ? size : 0));
  const least = needs.map(leastWidth);
  const autoNeeds = needs.filter((_, index) => tracks[index]?.unit === "auto");
  const spare = Math.max(0, free - total(autoNeeds.map(leastWidth)));
  // The `auto` columns leave some room for the flexible ones, but give up none that a word or a number needs.
  const wanted = Math.min(free / 2, spare, MIN_FLEXIBLE_WIDTH * shares.filter(Boolean).length);
  const reserved = Math.max(wanted, Math.min(spare, total(least.filter((_, index) => shares[index]))));
  let autos = squeeze(autoNeeds, free - reserved);
  if (total(shares) === 0) autos = stretch(autos, autoNeeds, free);
  const divided = divide(free - total(autos), shares, least);
  const widths = tracks.map(({ unit }, index) => {
    if (unit === "auto") return autos.shift() ?? 0;
    return (unit === "fr" ? divided[index] : fixed[index]) ?? 0;
  });
  // A container in an auto column can get less than its fixed columns add up to.
  return widths.map((width) => width * Math.min(1, room / total(widths)));
}
