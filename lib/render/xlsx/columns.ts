// Decides the widths of a sheet's columns, and which of them each cell of a band takes.

import type { Design } from "../../define/design/model.ts";
import type { Band, Cell, Grid } from "../../layout/band.ts";
import { isBody } from "../../layout/band-sequence.ts";
import { ColumnWidths } from "../../layout/column-widths.ts";
import type { LayoutContext } from "../../layout/context.ts";
import { total } from "../../layout/lengths.ts";
import { imageFrameSize, maxImageHeight } from "../../layout/paper/measure.ts";
import { type FlatCell, type FlatGrid, flatten, leastColumns, toOffsets, withoutHiddenRows } from "./flatten.ts";
import { indentSteps } from "./styles.ts";
import { BODY_SIZE, CHARACTER_WIDTH, columnWidth } from "./text-size.ts";

/** Widths come from this many bands at the start. */
export const SAMPLED_BANDS = 1000;
/** A longer text wraps. */
export const MAX_UNWRAPPED_LENGTH = 55;
/** In characters: what a chart asks of a table's column, and what one step of indent takes. */
const SPARKLINE_LENGTH = 12;
const CHART_LENGTH = 45;
export const INDENT_LENGTH = 1.5;
/** A digit, with its share of the separators between thousands. */
const CHARACTERS_PER_DIGIT = 1.3;

/** Text runs on into the empty cells that it spans, so one that is aligned to the end is put in the last of them. */
export function valueColumn({ cell, column, span }: FlatCell): number {
  return cell.align === "end" ? column + span - 1 : column;
}

const isContainer = ({ content }: Cell) => content.kind === "grid";

function hasTable({ table, cells }: Grid): boolean {
  return table !== undefined || cells.some(({ content }) => content.kind === "grid" && hasTable(content.grid));
}

/** Whether the report's rows have no headings but may stand around a subreport's table, as an invoice's totals do. */
function isForm({ bands, subreports }: Design): boolean {
  return subreports.length > 0 && !bands.some(({ kind }) => kind === "columnHeader" || kind === "detailHeader");
}

/** How many columns a band of the body needs, if it holds a table with more than the report's own; else 0. */
function countWideTableColumns({ rule, grid }: Band, { columns }: Design): number {
  if (!isBody(rule) || !hasTable(grid)) return 0;
  const count = total(leastColumns(grid));
  return count > columns.tracks.length ? count : 0;
}

function needsRoom({ content }: Cell): boolean {
  if (content.kind === "grid") return content.grid.cells.some(needsRoom);
  if (content.kind === "text") return content.text.length > MAX_UNWRAPPED_LENGTH || content.text.includes("\n");
  return content.kind === "image" || content.kind === "chart";
}

/** A stretch of the page, in points, and the sheet's columns that stand for it, up to but without `to`. */
interface Region {
  readonly left: number;
  readonly width: number;
  readonly from: number;
  readonly to: number;
}

function findLongestLine(text: string): number {
  if (!text.includes("\n")) return text.length;
  return text.split("\n").reduce((most, line) => Math.max(most, line.length), 0);
}

/** How a band's cells are measured. */
interface Sizing {
  readonly isSpread: boolean;
  /** Each number is taken to have so many more. */
  readonly extraDigits: number;
}

/** Adds the narrowest columns until there are `count`. */
function addColumns(widths: number[], count: number): void {
  while (widths.length < count) widths.push(columnWidth(0));
}

export class SheetColumns {
  /** In characters. */
  readonly widths: number[] = [];
  /** A sheet's points for each point on paper. */
  readonly scale: number;
  readonly #layout: LayoutContext;
  /** The columns' edges as fractions of their whole width. They are fixed before any band is spread. */
  readonly #edges: readonly number[];
  /** Whether the sheet has been made as wide as the page. */
  #fillsPage = false;
  /** In a form: the columns of the widest table among its rows, over which those rows are spread. Else 0. */
  #formColumns = 0;
  /** The widths on paper of a form's rows. They are measured once, so that the rows line up with each other. */
  readonly #formWidths: ColumnWidths;

  constructor(sample: Iterable<Band>, layout: LayoutContext) {
    const { design, rows } = layout.run;
    this.#layout = layout;
    this.#formWidths = new ColumnWidths(layout);
    this.scale = BODY_SIZE / design.report.theme.base.size;
    // A total after the sample can be far wider than any row, and Excel shows a number that does not fit as ####.
    const digitsForTotals = Math.ceil(Math.log10(rows.length + 1) * CHARACTERS_PER_DIGIT);
    const widthsForTotals: number[] = [];
    // Whether these are spread may depend on the bands after them.
    const mayBeSpread: Band[] = [];
    let fillsPage = false;
    let sampled = 0;
    for (const band of isForm(design) ? this.#measureForm(sample) : sample) {
      const flat = flatten(band.grid);
      const isSpread = this.isSpread(band);
      if (isSpread) {
        fillsPage = true;
        for (const widths of [this.widths, widthsForTotals]) addColumns(widths, flat.columns);
      } else {
        this.#widen(this.widths, flat, band, { isSpread: false, extraDigits: 0 });
        this.#widen(widthsForTotals, flat, band, { isSpread: false, extraDigits: digitsForTotals });
      }
      if (isSpread || !band.rule.tabular) mayBeSpread.push(band);
      sampled++;
    }
    const goesOn = sampled === SAMPLED_BANDS;
    if (goesOn) this.widths = widthsForTotals;
    addColumns(this.widths, this.#formColumns);
    if (fillsPage) this.#fillPage();
    const whole = this.room(0, this.widths.length);
    this.#edges = toOffsets(this.widths).map((edge) => edge / whole);
    const asSpread = { isSpread: true, extraDigits: goesOn ? digitsForTotals : 0 };
    for (const band of mayBeSpread)
      if (this.isSpread(band)) this.#widen(this.widths, this.spread(band), band, asSpread);
  }

  /** Goes over the whole sample, since a form's table may come after some of its rows. Returns the same bands. */
  #measureForm(sample: Iterable<Band>): Band[] {
    const bands = [...sample];
    for (const band of bands) {
      this.#formColumns = Math.max(this.#formColumns, countWideTableColumns(band, this.#layout.run.design));
      if (band.rule.tabular) this.#formWidths.observe(band.grid);
    }
    return bands;
  }

  /**
   * Whether a band is laid over the sheet's width as it is over the page's. One with drawings or running text is, and
   * then so are those with containers but no table, so that they line up with it. The rows of a form are spread
   * over the columns of its table, so that a total stands under its amounts.
   */
  isSpread(band: Band): boolean {
    const { rule, grid } = band;
    if (rule.tabular) return this.#formColumns > 0 && countWideTableColumns(band, this.#layout.run.design) === 0;
    if (grid.cells.some(needsRoom)) return true;
    return this.#fillsPage && grid.cells.some(isContainer) && !hasTable(grid);
  }

  /** The width of some columns, in characters. */
  room(column: number, span: number): number {
    let room = 0;
    for (let index = column; index < column + span; index++) room += this.widths[index] ?? columnWidth(0);
    return room;
  }

  /** A band's cells, each in the columns that are nearest to its place on paper. */
  spread({ rule, grid }: Band): FlatGrid {
    const flat = withoutHiddenRows(flatten(grid));
    const count = rule.tabular ? this.#formColumns : this.widths.length;
    if (flat.columns > count) return flat;
    const paperWidths = rule.tabular ? this.#formWidths : new ColumnWidths(this.#layout);
    if (!rule.tabular) paperWidths.observe(grid);
    const page = { left: 0, width: this.#layout.run.design.report.paper.innerWidth, from: 0, to: count };
    const regions = new Map(this.#divide(grid, page, paperWidths));
    const cells = flat.cells.map((each) => {
      const { from, to } = regions.get(each.cell) as Region;
      return { ...each, column: from, span: to - from };
    });
    return { ...flat, cells, columns: count };
  }

  /** Shares out a region among a grid's cells. All of its rows get the same edges, so figures stay under their headings. */
  *#divide(grid: Grid, region: Region, paperWidths: ColumnWidths): Generator<[Cell, Region]> {
    const { gutter } = grid.columns;
    const { innerWidth } = this.#layout.run.design.report.paper;
    const widths = paperWidths.resolve(grid.columns, region.width);
    const lefts = toOffsets(widths.map((width) => width + gutter)).map((offset) => region.left + offset);
    const least = leastColumns(grid);
    let stillNeeded = total(least);
    const edges = [region.from];
    for (const [index, count] of least.entries()) {
      stillNeeded -= count;
      const nearest = stillNeeded === 0 ? region.to : this.#nearestEdge((lefts[index + 1] ?? 0) / innerWidth);
      edges.push(Math.min(region.to - stillNeeded, Math.max((edges[index] ?? 0) + count, nearest)));
    }
    for (const cell of grid.cells) {
      const end = cell.column + cell.span;
      const left = lefts[cell.column] ?? 0;
      const own = {
        left,
        width: (lefts[end] ?? 0) - gutter - left,
        from: edges[cell.column] ?? 0,
        to: edges[end] ?? 0,
      };
      if (cell.content.kind === "grid") yield* this.#divide(cell.content.grid, own, paperWidths);
      else yield [cell, own];
    }
  }

  #nearestEdge(fraction: number): number {
    const distances = this.#edges.map((edge) => Math.abs(edge - fraction));
    return distances.indexOf(Math.min(...distances));
  }

  /** Widens the narrowest columns until the sheet is as wide as the page. */
  #fillPage(): void {
    this.#fillsPage = true;
    const page = (this.#layout.run.design.report.paper.innerWidth * this.scale) / CHARACTER_WIDTH;
    while (this.widths.length > 0 && this.room(0, this.widths.length) < page) {
      const narrowest = Math.min(...this.widths);
      this.widths[this.widths.indexOf(narrowest)] = narrowest + 1;
    }
  }

  #widen(widths: number[], { cells }: FlatGrid, band: Band, sizing: Sizing): void {
    for (const flatCell of cells) {
      const column = valueColumn(flatCell);
      addColumns(widths, column + 1);
      const needed = columnWidth(this.#neededLength(flatCell, band, sizing));
      widths[column] = Math.max(widths[column] ?? 0, needed);
    }
  }

  /** How many characters a cell needs its column to hold. */
  #neededLength({ cell, span, nested }: FlatCell, { rule }: Band, { isSpread, extraDigits }: Sizing): number {
    const { content, style, align } = cell;
    switch (content.kind) {
      case "text": {
        if (style.rotate) return 0;
        const staysInColumn = !isSpread && span === 1 && (rule.tabular || nested) && rule.kind !== "title";
        if (!content.numeric && !staysInColumn) return 0;
        const longestLine = findLongestLine(content.text);
        const length = content.numeric ? longestLine + extraDigits : longestLine;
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
