// Decides the widths of a grid's columns. An `auto` column is sized to its content, much as in a CSS table.

import type { Run } from "../compute/run.ts";
import type { ComputedStyle } from "../define/computed-style.ts";
import type { GridColumns, GridRule } from "../define/design/model.ts";
import { fixedWidth, type Track } from "../define/length.ts";
import type { Cell, Grid, Text } from "./band.ts";
import type { TypeContext } from "./type/paragraph.ts";
import { styledTextWidths } from "./type/text-widths.ts";
import { longestWordWidth, splitParagraphs } from "./type/wrap.ts";

/** What is needed of a layout's context to measure content. */
type MeasureContext = TypeContext & { readonly run: Run };

/** What an `auto` column's content asks for, padding included. */
interface IntrinsicWidth {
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
/** A chart has no width of its own, so it asks for these. */
const CHART_WIDTH = 240;
const SPARKLINE_WIDTH = 60;

/** A longer word, such as an address on the web, is no ordinary one, and may be broken. In ems. */
const MAX_WORD_WIDTH = 18;
/** A share of the page that is narrower than this may not hold a word. */
const NARROW_SHARE = 90;

const leastWidth = ({ figure, word }: IntrinsicWidth) => Math.max(figure, word);
const total = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0);

export function hasAutoColumns({ columns, cells }: GridRule): boolean {
  return (
    columns.tracks.some(({ unit }) => unit === "auto") ||
    cells.some(
      ({ content }) =>
        (content.kind === "dynamic" && content.hasAutoColumns) ||
        (content.kind === "grid" && hasAutoColumns(content.grid)),
    )
  );
}

export function hasNarrowShares({ tracks }: GridColumns, room: number): boolean {
  const free = room - total(tracks.map((track) => fixedWidth(track, room)));
  const shares = tracks.filter(({ unit }) => unit === "fr").map(({ size }) => size);
  return shares.some((share) => (free * share) / total(shares) < NARROW_SHARE);
}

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
  while (high - low > 0.01) {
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

function solve({ tracks, gutter }: GridColumns, needs: readonly IntrinsicWidth[], available: number): number[] {
  const room = Math.max(1, available - gutter * (tracks.length - 1));
  const fixed = tracks.map((track) => fixedWidth(track, room));
  const free = Math.max(0, room - total(fixed));
  const shares = tracks.map(({ unit, size }) => (unit === "fr" ? size : 0));
  const least = needs.map(leastWidth);
  const autoNeeds = needs.filter((_, index) => tracks[index]?.unit === "auto");
  const spare = Math.max(0, free - total(autoNeeds.map(leastWidth)));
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

/** Pass every grid with `auto` columns to `observe` before calling `resolve`. */
export class ColumnWidths {
  readonly #layout: MeasureContext;
  readonly #allowance: number;
  readonly #needs = new WeakMap<GridColumns, IntrinsicWidth[]>();
  readonly #solved = new WeakMap<GridColumns, { available: number; widths: number[] }>();

  /** `allowance` is added to each text, in points. */
  constructor(layout: MeasureContext, allowance = 0) {
    this.#layout = layout;
    this.#allowance = allowance;
  }

  #getNeeds(columns: GridColumns): IntrinsicWidth[] {
    const needs = this.#needs.get(columns) ?? columns.tracks.map(() => ({ natural: 0, figure: 0, word: 0 }));
    this.#needs.set(columns, needs);
    return needs;
  }

  /** The content's width, or any smaller one if that is sure not to exceed `known`. */
  #contentWidth({ content, style }: Cell, known: number): number {
    switch (content.kind) {
      case "text":
        return this.#textWidth(content, style, known);
      case "grid":
        return this.#gridWidth(content.grid);
      case "image":
        return content.width ?? content.picture.width * (content.height ? content.height / content.picture.height : 1);
      case "chart":
        return content.data.kind === "sparkline" ? SPARKLINE_WIDTH : CHART_WIDTH;
      case "line":
        return content.stroke.width;
      case "empty":
        return 0;
    }
  }

  #gridWidth({ columns }: Grid): number {
    const widths = this.#getNeeds(columns).map(({ natural }, index) =>
      columns.tracks[index]?.unit === "pt" ? columns.tracks[index].size : natural,
    );
    return total(widths) + columns.gutter * (widths.length - 1);
  }

  #textWidth(content: Text, style: ComputedStyle, known: number): number {
    const styled = styledTextWidths(content, style, this.#layout);
    if (styled) return styled.natural;
    const typeface = this.#layout.typeface(style, content.numeric);
    const bound = typeface.maxWidth(content.text);
    if (bound !== undefined && (content.numeric || bound * style.size <= known)) return bound * style.size;
    // No column is wider than the page, so the end of a long text makes no difference.
    const widths = splitParagraphs(content.text.slice(0, 2000)).map((paragraph) =>
      typeface.width(paragraph.slice(0, 400).trimEnd()),
    );
    return Math.max(...widths) * style.size;
  }

  /** The width of a text's longest word, or any smaller one if that is sure not to exceed `known`. */
  #wordWidth(content: Text, style: ComputedStyle, known: number): number {
    const styled = styledTextWidths(content, style, this.#layout);
    if (styled) return Math.min(styled.least, MAX_WORD_WIDTH * style.size);
    const { text } = content;
    const knownEms = known / style.size;
    if (knownEms >= MAX_WORD_WIDTH) return 0;
    const typeface = this.#layout.typeface(style, false);
    const fits = (piece: string) => (typeface.maxWidth(piece) ?? Number.POSITIVE_INFINITY) <= knownEms;
    if (fits(text)) return 0;
    let widest = 0;
    for (const piece of text.slice(0, 2000).split(" ")) {
      const width = fits(piece) ? 0 : longestWordWidth(piece, typeface);
      if (width <= MAX_WORD_WIDTH) widest = Math.max(widest, width);
    }
    return widest * style.size;
  }

  observe({ columns, cells }: Grid, nested = false): void {
    const needs = this.#getNeeds(columns);
    for (const cell of cells) {
      if (cell.content.kind === "grid") this.observe(cell.content.grid, true);
      const need = needs[cell.column];
      const unit = columns.tracks[cell.column]?.unit;
      // All columns of a nested grid count, since together they are the width of the cell around it.
      const sizedByContent = nested || unit === "auto";
      if (!need || cell.span > 1 || cell.at || (!sizedByContent && unit !== "fr")) continue;
      const text = cell.content.kind === "text" ? cell.content : undefined;
      const padding = cell.style.paddingStart + cell.style.paddingEnd + (text ? this.#allowance : 0);
      const figure = text?.numeric;
      if (text && !figure) {
        const word = this.#wordWidth(text, cell.style, need.word - padding);
        if (word > 0) need.word = Math.max(need.word, word + padding);
      }
      if (!sizedByContent && !figure) continue;
      const fillsPage = need.natural >= this.#layout.run.design.report.paper.innerWidth;
      const width = fillsPage && !figure ? 0 : this.#contentWidth(cell, need.natural - padding) + padding;
      need.natural = Math.max(need.natural, width);
      if (figure) need.figure = Math.max(need.figure, width);
    }
  }

  /** The width that each column needs so that no word is broken and no number shrunk, and whether it has numbers. */
  findLeast(columns: GridColumns, available: number): { least: number[]; hasFigures: boolean[] } {
    const needs = this.#getNeeds(columns);
    // One outsize number is set smaller by itself, rather than making the whole table so.
    const least = columns.tracks.map(
      (track, index) =>
        fixedWidth(track, available) || Math.min(available / 2, leastWidth(needs[index] as IntrinsicWidth)),
    );
    return { least, hasFigures: needs.map(({ figure }) => figure > 0) };
  }

  /** The widths of some of the columns, when they have all the room and their type is scaled. */
  resolvePart(columns: GridColumns, shown: readonly number[], available: number, scale: number): number[] {
    const needs = this.#getNeeds(columns);
    const tracks = shown.map((index) => {
      const track = columns.tracks[index] as Track;
      return track.unit === "%" ? { unit: "pt" as const, size: fixedWidth(track, available) } : track;
    });
    const shownNeeds = shown.map((index) => needs[index] as IntrinsicWidth);
    return solve({ ...columns, tracks }, shownNeeds, available / scale).map((width) => width * scale);
  }

  /** The width of each column, in points. */
  resolve(columns: GridColumns, available: number): number[] {
    const solved = this.#solved.get(columns);
    if (solved?.available === available) return solved.widths;
    const widths = solve(columns, this.#getNeeds(columns), available);
    this.#solved.set(columns, { available, widths });
    return widths;
  }
}
