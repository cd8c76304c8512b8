// A report's bands as the rows of a worksheet: what the screen shows, with numbers and dates as values.
// No cells are merged, so that the rows can be sorted and copied.
import type { Run } from "../../compute/run.ts";
import type { Band, Content } from "../../layout/band.ts";
import { isBody } from "../../layout/band-sequence.ts";
import type { ChartKind } from "../../layout/chart-data.ts";
import { layoutSheet } from "../../layout/sheet.ts";
import type { RenderContext } from "../renderer.ts";
import { type FlatCell, flatten } from "./flatten.ts";
import { type CellValue, CodeBudget } from "./format-codes.ts";
import type { Styles } from "./styles.ts";
import { Subtotals } from "./subtotals.ts";
import { toCellValue } from "./values.ts";
import { columnWidth, type SheetCell, type SheetRow, type Table } from "./worksheet.ts";

/** Excel's own limit. */
const MAX_OUTLINE_LEVEL = 7;
/** Widths come from this many bands at the start. */
const SAMPLED_BANDS = 1000;
/** A frozen part that is taller than this would leave no room to scroll. */
const MAX_FROZEN_ROWS = 8;
/** A longer text in a column of the table wraps. */
const MAX_UNWRAPPED_LENGTH = 55;

/** Charts are not drawn, so their descriptions stand in. A sparkline's would crowd every row of its table. */
const SHOWS_ALT_TEXT: Readonly<Record<ChartKind, boolean>> = {
  bar: true,
  gantt: true,
  waterfall: true,
  line: true,
  area: true,
  scatter: true,
  pie: true,
  donut: true,
  sparkline: false,
};

function contentValue(content: Content, run: Run, budget: CodeBudget): CellValue {
  switch (content.kind) {
    case "text":
      return toCellValue(content, run, budget);
    case "chart":
      return SHOWS_ALT_TEXT[content.data.kind] ? content.data.alt : "";
    case "image":
    case "line":
      // The workbook has no drawing layer, which these would need.
      return "";
    case "grid":
      // `flatten` has put its cells in its place.
      return "";
    case "empty":
      return "";
    default:
      return content satisfies never;
  }
}

/** Text runs on into the empty cells that it spans, so one that is aligned to the end is put in the last of them. */
function valueColumn({ cell, column, span }: FlatCell): number {
  return cell.align === "end" ? column + span - 1 : column;
}

function shouldWrap(value: CellValue, { span, nested }: FlatCell, band: Band): boolean {
  if (typeof value !== "string") return false;
  if (value.includes("\n")) return true;
  return value.length > MAX_UNWRAPPED_LENGTH && span === 1 && band.rule.tabular && !nested;
}

function outlineLevel({ rule, position }: Band, groupCount: number): number {
  if (!isBody(rule)) return 0;
  const isDetail = rule.kind.startsWith("detail");
  const level = isDetail ? groupCount + (position?.treeLine?.depth ?? 0) : rule.level;
  return Math.min(MAX_OUTLINE_LEVEL, level);
}

function findOutlineDepth({ design, treeLines = [] }: Run): number {
  let deepest = 0;
  for (const line of treeLines) deepest = Math.max(deepest, line.depth);
  return Math.min(MAX_OUTLINE_LEVEL, design.keys.length + deepest);
}

/** How many characters a cell needs its column to hold. */
function neededLength(
  { cell: { content, style }, span, nested }: FlatCell,
  { rule }: Band,
  extraDigits: number,
): number {
  switch (content.kind) {
    case "text": {
      if (style.rotate) return 0;
      const staysInColumn = span === 1 && (rule.tabular || nested) && rule.kind !== "title";
      if (!content.numeric && !staysInColumn) return 0;
      const longestLine = content.text.split("\n").reduce((most, line) => Math.max(most, line.length), 0);
      return content.numeric ? longestLine + extraDigits : longestLine;
    }
    case "chart":
      // Its description runs on into the cells beside it.
      return 0;
    case "image":
    case "line":
    case "grid":
    case "empty":
      // Nothing is written for these.
      return 0;
    default:
      return content satisfies never;
  }
}

function measureColumns(sample: readonly Band[], run: Run): number[] {
  // A total can be far wider than any row, and Excel shows a number that does not fit as ####.
  const extraDigits = sample.length < SAMPLED_BANDS ? 0 : Math.ceil(Math.log10(run.rows.length) * 1.3);
  const baseSize = run.design.report.theme.base.size;
  const widths: number[] = [];
  for (const band of sample) {
    for (const flatCell of flatten(band.grid).cells) {
      const column = valueColumn(flatCell);
      const length = (neededLength(flatCell, band, extraDigits) * flatCell.cell.style.size) / baseSize;
      widths[column] = Math.max(widths[column] ?? 0, columnWidth(length));
    }
  }
  return Array.from(widths, (width) => width ?? columnWidth(0));
}

/** Takes the first bands. `for…of` would close the iterator, which goes on after them. */
function takeSample(sheet: Iterator<Band | undefined>): Band[] {
  const sample: Band[] = [];
  while (sample.length < SAMPLED_BANDS) {
    const next = sheet.next();
    if (next.done) break;
    if (next.value) sample.push(next.value);
  }
  return sample;
}

const isColumnHeader = ({ rule }: Band) => rule.kind === "columnHeader";

export function buildReportTable(context: RenderContext, styles: Styles): Table {
  const { run } = context;
  const subtotals = new Subtotals(run);
  const budget = new CodeBudget();

  /** Adds one cell of the sheet for each column that a cell of the band spans. */
  function addCells(cells: SheetCell[], flatCell: FlatCell, band: Band): void {
    const { content, style, align, link } = flatCell.cell;
    const value = contentValue(content, run, budget);
    const wraps = shouldWrap(value, flatCell, band);
    const target = valueColumn(flatCell);
    for (let column = flatCell.column; column < flatCell.column + flatCell.span; column++) {
      const code = column === target && typeof value !== "string" ? value.code : "General";
      const styleIndex = styles.indexFor(style, band.style, align, code, wraps);
      if (column === target) {
        // The fields and totals inside a container or a subreport are not the report's columns.
        const source = content.kind === "text" && !flatCell.nested ? content.value : undefined;
        cells.push({ column, styleIndex, value, link, onWrite: subtotals.track(band, column, source, value) });
      } else {
        cells.push({ column, styleIndex, value: undefined });
      }
    }
  }

  function buildRows(band: Band): SheetRow[] {
    const outline = outlineLevel(band, run.design.keys.length);
    const flat = flatten(band.grid);
    const rows = Array.from({ length: flat.rows }, () => ({ cells: [] as SheetCell[], outline }));
    for (const flatCell of flat.cells) {
      const row = rows[flatCell.row];
      if (row) addCells(row.cells, flatCell, band);
    }
    return rows;
  }

  const sheet = layoutSheet(context);
  const sample = takeSample(sheet);
  const headBands = sample.slice(0, sample.findLastIndex(isColumnHeader) + 1);
  const head = headBands.flatMap(buildRows);
  function* bodyRows(): Generator<SheetRow | undefined> {
    for (const band of sample.slice(headBands.length)) yield* buildRows(band);
    for (const band of sheet) {
      if (band) yield* buildRows(band);
      else yield undefined;
    }
  }
  return {
    widths: measureColumns(sample, run),
    head,
    repeatedRows: headBands.filter(isColumnHeader).reduce((sum, { grid }) => sum + flatten(grid).rows, 0),
    frozen: head.length <= MAX_FROZEN_ROWS,
    outlineDepth: findOutlineDepth(run),
    parentsAbove: run.treeLines !== undefined,
    filtered: false,
    rows: bodyRows(),
  };
}
