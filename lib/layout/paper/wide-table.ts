// Fits a report's table that is too wide even with its text wrapped: it is set smaller, and then over further pages.

import { memo, weakMemo } from "../../cache/memo.ts";
import { applyPatch, type ComputedStyle } from "../../define/computed-style.ts";
import type { Design, GridColumns } from "../../define/design/model.ts";
import { tableWidth } from "../../define/flow.ts";
import type { Band, Cell, Grid } from "../band.ts";
import type { ColumnWidths } from "../column-widths.ts";
import { EPSILON, total } from "../lengths.ts";

/** The columns of a table that are printed together. All pages of one panel come before those of the next. */
export interface Panel {
  readonly index: number;
  /** Which of the table's columns it has, in order. */
  readonly shown: readonly number[];
  readonly columns: GridColumns;
  /** Of its type and padding. */
  readonly scale: number;
}

/** The smallest type that a table is set in, in points. */
const READABLE_SIZE = 6.5;
/** The leading columns, which every panel repeats, take no more of the page than this. */
const MAX_LEADING_SHARE = 0.45;
const MAX_LEADING_COLUMNS = 3;
const SCALE_STEP = 0.02;

/** The columns that say which row it is: those up to the first of text, such as a number and a name. */
function findLeadingColumns(least: readonly number[], hasFigures: readonly boolean[], room: number): number[] {
  const firstText = hasFigures.indexOf(false);
  const wanted = firstText >= 0 && firstText < MAX_LEADING_COLUMNS ? firstText + 1 : 1;
  const leading = Array.from({ length: wanted }, (_, column) => column);
  while (total(least.slice(0, leading.length)) > room * MAX_LEADING_SHARE) leading.pop();
  return leading;
}

function divideColumns(least: readonly number[], leading: readonly number[], room: number): number[][] {
  const leadingWidth = total(least.slice(0, leading.length));
  const panels: number[][] = [];
  let used = Number.POSITIVE_INFINITY;
  for (let column = leading.length; column < least.length; column++) {
    const width = least[column] as number;
    if (used + width > room) {
      panels.push([...leading]);
      used = leadingWidth;
    }
    panels.at(-1)?.push(column);
    used += width;
  }
  return panels;
}

/** Undefined if the table fits as it is. Else the fewest panels, in the largest type that needs no more of them. */
export function planPanels(design: Design, widths: ColumnWidths): Panel[] | undefined {
  const room = tableWidth(design.report);
  const { least, hasFigures } = widths.findLeast(design.columns, room);
  if (total(least) <= room + EPSILON) return undefined;
  const minScale = Math.min(1, READABLE_SIZE / design.report.theme.base.size);
  const leading = findLeadingColumns(least, hasFigures, room / minScale);
  const divideAt = (scale: number) => divideColumns(least, leading, room / scale);
  const fewest = divideAt(minScale).length;
  let scale = 1;
  while (scale > minScale && divideAt(scale).length > fewest) scale = Math.max(minScale, scale - SCALE_STEP);
  return divideAt(scale).map((shown, index) => {
    const sizes = widths.resolvePart(design.columns, shown, room, scale);
    const tracks = sizes.map((size) => ({ unit: "pt" as const, size }));
    return { index, shown, scale, columns: { tracks, gutter: design.columns.gutter } };
  });
}

const scaleStyle = memo((scale: number) =>
  weakMemo((style: ComputedStyle) =>
    applyPatch(style, {
      size: style.size * scale,
      paddingStart: style.paddingStart * scale,
      paddingEnd: style.paddingEnd * scale,
    }),
  ),
);

function scaleCell(cell: Cell, scale: number): Cell {
  const { content } = cell;
  const style = scaleStyle(scale)(cell.style);
  if (content.kind !== "grid") return { ...cell, style };
  const cells = content.grid.cells.map((inner) => scaleCell(inner, scale));
  return { ...cell, style, content: { kind: "grid", grid: { ...content.grid, cells } } };
}

function cutGrid(grid: Grid, { shown, columns, scale }: Panel): Grid {
  const cells = grid.cells.flatMap((cell) => {
    const covered = shown.filter((column) => column >= cell.column && column < cell.column + cell.span);
    if (covered.length === 0) return [];
    return { ...scaleCell(cell, scale), column: shown.indexOf(covered[0] as number), span: covered.length };
  });
  return { ...grid, columns, cells };
}

/** Whether a band outside the table says what a later panel's page is about. Charts and notes print only once. */
function isContext({ rule }: Band, { bands }: Design): boolean {
  if (rule.kind === "title") return rule === bands.find(({ kind }) => kind === "title");
  return rule.kind.startsWith("page") || rule.kind === "groupHeader";
}

/** A band as a panel shows it; undefined if the panel leaves it out. */
export function cutToPanel(band: Band, panel: Panel, design: Design): Band | undefined {
  if (band.rule.tabular) return { ...band, grid: cutGrid(band.grid, panel) };
  return panel.index === 0 || isContext(band, design) ? band : undefined;
}
