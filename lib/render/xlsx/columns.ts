// Decides the widths of a sheet's columns, and which of them each cell of a band takes.
import type { Band, Cell, Grid } from "../../layout/band.ts";
import { ColumnWidths } from "../../layout/column-widths.ts";
import type { LayoutContext } from "../../layout/context.ts";
import { imageFrameSize, maxImageHeight } from "../../layout/paper/measure.ts";
import { type FlatCell, type FlatGrid, flatten, toOffsets, withoutHiddenRows } from "./flatten.ts";
import { indentSteps } from "./styles.ts";
import { BODY_SIZE, CHARACTER_WIDTH } from "./text-size.ts";
import { columnWidth } from "./worksheet.ts";

/** Widths come from this many bands at the start. */
export const SAMPLED_BANDS = 1000;
/** A longer text wraps. */
export const MAX_UNWRAPPED_LENGTH = 55;
/** In characters: what a chart asks of a table's column, and what one step of indent takes. */
const SPARKLINE_LENGTH = 12;
const CHART_LENGTH = 45;
export const INDENT_LENGTH = 1.5;

/** Text runs on into the empty cells that it spans, so one that is aligned to the end is put in the last of them. */
export function valueColumn({ cell, column, span }: FlatCell): number {
  return cell.align === "end" ? column + span - 1 : column;
}

function needsRoom({ content }: Cell): boolean {
  if (content.kind === "grid") return content.grid.cells.some(needsRoom);
  if (content.kind === "text") return content.text.length > MAX_UNWRAPPED_LENGTH || content.text.includes("\n");
  return content.kind === "image" || content.kind === "chart";
}

/** Where each cell starts and ends on paper, as fractions of the width inside the margins. */
function locateCells(grid: Grid, layout: LayoutContext): Map<Cell, readonly [number, number]> {
  const { innerWidth } = layout.run.design.report.paper;
  const widths = new ColumnWidths(layout);
  const extents = new Map<Cell, readonly [number, number]>();
  function visit({ columns, cells }: Grid, left: number, width: number): void {
    const edges = toOffsets(widths.resolve(columns, width).map((each) => each + columns.gutter));
    for (const cell of cells) {
      const start = left + (edges[cell.column] ?? 0);
      const end = left + (edges[cell.column + cell.span] ?? 0) - columns.gutter;
      if (cell.content.kind === "grid") visit(cell.content.grid, start, end - start);
      else extents.set(cell, [start / innerWidth, end / innerWidth]);
    }
  }
  widths.observe(grid);
  visit(grid, 0, innerWidth);
  return extents;
}

/** Each row is spread by itself, so a lower cell may come to lie under a tall one. Merged ranges must not overlap. */
function endAboveOthers(tall: FlatCell, cells: readonly FlatCell[]): FlatCell {
  if (tall.rowSpan === 1) return tall;
  const below = cells.find(
    ({ row, column, span }) => row > tall.row && column < tall.column + tall.span && column + span > tall.column,
  );
  return below ? { ...tall, rowSpan: Math.min(tall.rowSpan, below.row - tall.row) } : tall;
}

export class SheetColumns {
  /** In characters. */
  readonly widths: number[] = [];
  /** A sheet's points for each point on paper. */
  readonly scale: number;
  readonly #layout: LayoutContext;
  readonly #extraDigits: number;
  /** The columns' edges as fractions of their whole width. They are fixed before any band is spread. */
  readonly #edges: readonly number[];

  constructor(sample: readonly Band[], layout: LayoutContext) {
    const { design, rows } = layout.run;
    this.#layout = layout;
    this.scale = BODY_SIZE / design.report.theme.base.size;
    // A total can be far wider than any row, and Excel shows a number that does not fit as ####.
    this.#extraDigits = sample.length < SAMPLED_BANDS ? 0 : Math.ceil(Math.log10(rows.length) * 1.3);

    const spread = new Set(sample.filter((band) => this.isSpread(band)));
    for (const band of sample) {
      const flat = flatten(band.grid);
      if (!spread.has(band)) this.#widenFor(flat, band, false);
      else while (this.widths.length < flat.columns) this.widths.push(columnWidth(0));
    }
    if (spread.size > 0) this.#fillPage();
    const whole = this.room(0, this.widths.length);
    this.#edges = toOffsets(this.widths).map((edge) => edge / whole);
    for (const band of spread) this.#widenFor(this.spread(band), band, true);
  }

  /** Whether a band is laid over the sheet's width as it is over the page's, because it has drawings or running text. */
  isSpread({ rule, grid }: Band): boolean {
    return !rule.tabular && grid.cells.some(needsRoom);
  }

  /** The width of some columns, in characters. */
  room(column: number, span: number): number {
    let room = 0;
    for (let index = column; index < column + span; index++) room += this.widths[index] ?? columnWidth(0);
    return room;
  }

  /** A band's cells, each in the columns that are nearest to its place on paper. */
  spread({ grid }: Band): FlatGrid {
    const flat = withoutHiddenRows(flatten(grid));
    const count = this.widths.length;
    if (flat.columns > count) return flat;
    const extents = locateCells(grid, this.#layout);
    const cells: FlatCell[] = [];
    const rows = Array.from({ length: flat.rows }, (): FlatCell[] => []);
    for (const flatCell of flat.cells) rows[flatCell.row]?.push(flatCell);
    for (const row of rows) {
      let free = 0;
      for (const [index, flatCell] of row.entries()) {
        const [left, right] = extents.get(flatCell.cell) ?? [0, 1];
        // Each of the cells after it needs a column too.
        const limit = count - (row.length - index - 1);
        const column = Math.min(limit - 1, Math.max(free, this.#nearestEdge(left)));
        free = Math.min(limit, Math.max(column + 1, this.#nearestEdge(right)));
        cells.push({ ...flatCell, column, span: free - column });
      }
    }
    return { ...flat, cells: cells.map((each) => endAboveOthers(each, cells)), columns: count };
  }

  #nearestEdge(fraction: number): number {
    const distances = this.#edges.map((edge) => Math.abs(edge - fraction));
    return distances.indexOf(Math.min(...distances));
  }

  /** Widens the narrowest columns until the sheet is as wide as the page. */
  #fillPage(): void {
    const page = (this.#layout.run.design.report.paper.innerWidth * this.scale) / CHARACTER_WIDTH;
    while (this.widths.length > 0 && this.room(0, this.widths.length) < page) {
      const narrowest = Math.min(...this.widths);
      this.widths[this.widths.indexOf(narrowest)] = narrowest + 1;
    }
  }

  #widenFor({ cells }: FlatGrid, band: Band, isSpread: boolean): void {
    for (const flatCell of cells) {
      const column = valueColumn(flatCell);
      while (this.widths.length <= column) this.widths.push(columnWidth(0));
      const needed = columnWidth(this.#neededLength(flatCell, band, isSpread));
      this.widths[column] = Math.max(this.widths[column] ?? 0, needed);
    }
  }

  /** How many characters a cell needs its column to hold. */
  #neededLength({ cell, span, nested }: FlatCell, { rule }: Band, isSpread: boolean): number {
    const { content, style, align } = cell;
    switch (content.kind) {
      case "text": {
        if (style.rotate) return 0;
        const staysInColumn = !isSpread && span === 1 && (rule.tabular || nested) && rule.kind !== "title";
        if (!content.numeric && !staysInColumn) return 0;
        const longestLine = content.text.split("\n").reduce((most, line) => Math.max(most, line.length), 0);
        const length = content.numeric ? longestLine + this.#extraDigits : longestLine;
        return (length * style.size * this.scale) / BODY_SIZE + indentSteps(style, align) * INDENT_LENGTH;
      }
      case "chart":
        if (isSpread || span > 1) return 0;
        return content.data.kind === "sparkline" ? SPARKLINE_LENGTH : CHART_LENGTH;
      case "image": {
        if (isSpread || span > 1) return 0;
        const room = (CHART_LENGTH * CHARACTER_WIDTH) / this.scale;
        return (imageFrameSize(content, room, maxImageHeight(this.#layout)).width * this.scale) / CHARACTER_WIDTH;
      }
      case "line":
      case "grid":
      case "empty":
        return 0;
    }
  }
}
