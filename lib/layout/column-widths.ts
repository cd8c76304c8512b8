// Decides the widths of a grid's columns. An `auto` column is sized to its content, much as in a CSS table.
import type { Run } from "../compute/run.ts";
import type { ComputedStyle } from "../define/computed-style.ts";
import type { GridColumns, GridRule } from "../define/design/model.ts";
import { fixedWidth } from "../define/length.ts";
import type { Cell, Grid, Text } from "./band.ts";
import type { Typeface } from "./type/typeface.ts";
import { splitParagraphs } from "./type/wrap.ts";

/** What is needed of a layout's context to measure content. */
interface MeasureContext {
  readonly run: Run;
  typeface(style: ComputedStyle, tabular: boolean): Typeface;
}

/** What an `auto` column's content asks for, padding included. */
interface IntrinsicWidth {
  /** The width at which nothing wraps. */
  natural: number;
  /** The width of its widest number, which cannot wrap. */
  figure: number;
}

/** The least that a flexible column is squeezed to before numbers have to shrink. */
const MIN_FLEXIBLE_WIDTH = 36;
/** How much spare room each `auto` column gets before the text columns take the rest. */
const AUTO_SLACK = 16;
/** A chart has no width of its own, so it asks for these. */
const CHART_WIDTH = 240;
const SPARKLINE_WIDTH = 60;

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

/** Gives each column what it needs; if there is too little room, the widest texts wrap first. */
function squeeze(needs: readonly IntrinsicWidth[], room: number): number[] {
  const capped = (cap: number) => needs.map(({ natural, figure }) => Math.max(figure, Math.min(natural, cap)));
  let low = MIN_FLEXIBLE_WIDTH;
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
    const needs = this.#needs.get(columns) ?? columns.tracks.map(() => ({ natural: 0, figure: 0 }));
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
      default:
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
    const typeface = this.#layout.typeface(style, content.numeric);
    const bound = typeface.maxWidth(content.text);
    if (bound !== undefined && (content.numeric || bound * style.size <= known)) return bound * style.size;
    // No column is wider than the page, so the end of a long text makes no difference.
    const widths = splitParagraphs(content.text.slice(0, 2000)).map((paragraph) =>
      typeface.width(paragraph.slice(0, 400).trimEnd()),
    );
    return Math.max(...widths) * style.size;
  }

  observe({ columns, cells }: Grid, nested = false): void {
    const needs = this.#getNeeds(columns);
    for (const cell of cells) {
      if (cell.content.kind === "grid") this.observe(cell.content.grid, true);
      const need = needs[cell.column];
      // All columns of a nested grid count, since together they are the width of the cell around it.
      const sizedByContent = nested || columns.tracks[cell.column]?.unit === "auto";
      if (!need || cell.span > 1 || !sizedByContent) continue;
      const text = cell.content.kind === "text" ? cell.content : undefined;
      const padding = cell.style.paddingStart + cell.style.paddingEnd + (text ? this.#allowance : 0);
      const fillsPage = need.natural >= this.#layout.run.design.report.paper.innerWidth;
      const figure = text?.numeric;
      const width = fillsPage && !figure ? 0 : this.#contentWidth(cell, need.natural - padding) + padding;
      need.natural = Math.max(need.natural, width);
      if (figure) need.figure = Math.max(need.figure, width);
    }
  }

  /** The width of each column, in points. */
  resolve(columns: GridColumns, available: number): number[] {
    const solved = this.#solved.get(columns);
    if (solved?.available === available) return solved.widths;
    const widths = this.#solve(columns, available);
    this.#solved.set(columns, { available, widths });
    return widths;
  }

  #solve(columns: GridColumns, available: number): number[] {
    const { tracks, gutter } = columns;
    const room = Math.max(1, available - gutter * (tracks.length - 1));
    const fixed = tracks.map((track) => fixedWidth(track, room));
    const free = Math.max(0, room - total(fixed));
    const shares = tracks.map(({ unit, size }) => (unit === "fr" ? size : 0));
    const needs = this.#getNeeds(columns).filter((_, index) => tracks[index]?.unit === "auto");
    const reserved = Math.min(free / 2, MIN_FLEXIBLE_WIDTH * shares.filter(Boolean).length);
    let autos = squeeze(needs, free - reserved);
    if (total(shares) === 0) autos = stretch(autos, needs, free);
    const rest = free - total(autos);
    const widths = tracks.map(({ unit }, index) => {
      if (unit === "auto") return autos.shift() ?? 0;
      if (unit === "fr") return (rest * (shares[index] ?? 0)) / total(shares);
      return fixed[index] ?? 0;
    });
    // A container in an auto column can get less than its fixed columns add up to.
    return widths.map((width) => width * Math.min(1, room / total(widths)));
  }
}
