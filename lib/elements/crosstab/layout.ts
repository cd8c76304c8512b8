// Lays out a crosstab: measures its columns, and on paper splits those that do not fit over further tables.
import { type ComputedStyle, inheritStyle } from "../../define/computed-style.ts";
import type { Cell, Content, Grid } from "../../layout/band.ts";
import { NO_CONTENT, stackContents } from "../../layout/compose.ts";
import type { LayoutContext } from "../../layout/context.ts";
import type { FillContext } from "../../layout/fill-context.ts";
import { CrosstabCells, type CrosstabRule } from "./cells.ts";

/** A heading may wrap rather than widen its column past this. */
const MAX_HEADING_WIDTH = 90;
/** The most spare room that a column of figures is given. */
const MAX_EXTRA_WIDTH = 24;
/** The part of the width that the row headings keep, however many columns there are. */
const ROW_HEADING_FRACTION = 0.35;

/** A grid here holds the amounts of several currencies, one below the other. */
function measureContent({ content, style }: Cell, layout: LayoutContext): number {
  if (content.kind === "grid") return Math.max(...content.grid.cells.map((line) => measureContent(line, layout)));
  return content.kind === "text" ? layout.typeface(style, content.numeric).width(content.text) * style.size : 0;
}

function measureCell(cell: Cell, layout: LayoutContext): number {
  return measureContent(cell, layout) + cell.style.paddingStart + cell.style.paddingEnd + 2;
}

/** The width that each column needs, starting with that of the row headings. */
function measureColumns(cells: CrosstabCells, layout: LayoutContext): number[] {
  const widths = Array.from({ length: cells.columns.length + 1 }, (_, column) =>
    cells.body.reduce((widest, row) => Math.max(widest, measureCell(row[column] as Cell, layout)), 0),
  );
  for (const heading of cells.headings(cells.columns).flat()) {
    const widthPerColumn = Math.min(MAX_HEADING_WIDTH, measureCell(heading, layout) / heading.span);
    for (let column = heading.column; column < heading.column + heading.span; column++)
      widths[column] = Math.max(widths[column] ?? 0, widthPerColumn);
  }
  return widths;
}

/** A table of the row headings and the columns of figures from `from` up to `to`. */
function buildTable(
  cells: CrosstabCells,
  from: number,
  to: number,
  widths: readonly number[],
  rule: CrosstabRule,
): Grid {
  const headings = cells.headings(cells.columns.slice(from, to));
  const body = cells.body.map((row) =>
    [row[0] as Cell, ...row.slice(from + 1, to + 1)].map((cell, column) => ({ ...cell, column })),
  );
  const rows = [...headings, ...body];
  return {
    columns: { tracks: widths.map((size) => ({ unit: "pt", size })), gutter: 0 },
    rows: rows.length,
    rowGutter: 0,
    cells: rows.flatMap((rowCells, row) => rowCells.map((cell) => ({ ...cell, row }))),
    table: { header: headings.length, footer: Number(rule.totalRow), rowHeaders: true },
  };
}

function splitIntoTables(cells: CrosstabCells, rule: CrosstabRule, { evaluator, layout }: FillContext): Grid[] {
  const { available, figures } = rule;
  const [naturalHeadingWidth = 0, ...widths] = measureColumns(cells, layout);
  const sumWidths = (from: number, to: number) => widths.slice(from, to).reduce((sum, width) => sum + width, 0);
  const headingRoom = Math.max(available * ROW_HEADING_FRACTION, available - sumWidths(0, widths.length));
  const headingWidth = Math.min(naturalHeadingWidth, headingRoom);
  const fits = (from: number, to: number) => headingWidth + sumWidths(from, to) <= available;

  const tables: Grid[] = [];
  let from = 0;
  while (from < widths.length) {
    // The figures of one key stay side by side if they can.
    const step = from % figures.length === 0 && fits(from, from + figures.length) ? figures.length : 1;
    let to = from + step;
    while (to < widths.length && (!evaluator.paged || fits(from, to + step))) to = Math.min(widths.length, to + step);
    const spare = Math.max(0, available - headingWidth - sumWidths(from, to));
    const extra = Math.min(MAX_EXTRA_WIDTH, spare / (to - from + 1));
    // Only the first table is stretched to the full width.
    const stretch = tables.length === 0 ? spare - extra * (to - from) : 0;
    const figureWidths = widths.slice(from, to).map((width) => width + extra);
    tables.push(buildTable(cells, from, to, [headingWidth + stretch, ...figureWidths], rule));
    from = to;
  }
  return tables;
}

export function layOutCrosstab(rule: CrosstabRule, fill: FillContext, style: ComputedStyle, place: string): Content {
  if (!fill.evaluator.position.runRow) return NO_CONTENT;
  const tables = splitIntoTables(new CrosstabCells(rule, fill, style, place), rule, fill);
  const tableStyle = inheritStyle(style, {});
  // A gap as tall as the page puts each further table on a new one.
  const gap = fill.layout.run.design.report.paper.innerHeight;
  return stackContents(
    tables.map((grid) => [{ kind: "grid", grid }, tableStyle]),
    place,
    gap,
  );
}
