// Decides the widths of a grid's columns. An `auto` column is sized to its content, much as in a CSS table.

import type { Run } from "../compute/run.ts";
import type { ComputedStyle } from "../define/computed-style.ts";
import type { GridColumns, GridRule } from "../define/design/model.ts";
import { fixedWidth, type Track } from "../define/length.ts";
import type { Cell, Grid, Text } from "./band.ts";
import { total } from "./lengths.ts";
import { type IntrinsicWidth, leastWidth, solveWidths } from "./solve-widths.ts";
import type { TypeContext } from "./type/paragraph.ts";
import { styledTextWidths } from "./type/text-widths.ts";
import { longestWordWidth, splitParagraphs } from "./type/wrap.ts";

/** What is needed of a layout's context to measure content. */
type MeasureContext = TypeContext & { readonly run: Run };

/** A chart has no width of its own, so it asks for these. */
const CHART_WIDTH = 240;
const SPARKLINE_WIDTH = 60;

/** A longer word, such as an address on the web, is no ordinary one, and may be broken. In ems. */
const MAX_WORD_WIDTH = 18;
/** A share of the page that is narrower than this may not hold a word. */
const NARROW_SHARE = 90;
/** In characters. No column is wider than the page, so the end of a long text makes no difference. */
const MEASURED_LENGTH = { text: 2000, paragraph: 400 };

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
    const widths = splitParagraphs(content.text.slice(0, MEASURED_LENGTH.text)).map((paragraph) =>
      typeface.width(paragraph.slice(0, MEASURED_LENGTH.paragraph).trimEnd()),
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
    for (const piece of text.slice(0, MEASURED_LENGTH.text).split(" ")) {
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
    return solveWidths({ ...columns, tracks }, shownNeeds, available / scale).map((width) => width * scale);
  }

  /** The width of each column, in points. */
  resolve(columns: GridColumns, available: number): number[] {
    const solved = this.#solved.get(columns);
    if (solved?.available === available) return solved.widths;
    const widths = solveWidths(columns, this.#getNeeds(columns), available);
    this.#solved.set(columns, { available, widths });
    return widths;
  }
}
