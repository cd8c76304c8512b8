// Spreads a band's nested grids over the plain rows and columns of a worksheet.

import type { Cell, Grid } from "../../layout/band.ts";
import { total } from "../../layout/lengths.ts";

/** A cell that is not a container, at its place among the sheet's rows and columns. */
export interface FlatCell {
  readonly cell: Cell;
  readonly row: number;
  readonly column: number;
  readonly span: number;
  readonly rowSpan: number;
  /** Whether it was inside a container. */
  readonly nested: boolean;
}

export interface FlatGrid {
  readonly cells: readonly FlatCell[];
  readonly rows: number;
  readonly columns: number;
  /** The rows at which a subreport starts a page. */
  readonly pageStarts?: readonly number[];
}

/** Where each of some sizes starts when they are laid end to end, and then where the last one ends. */
export function toOffsets(sizes: readonly number[]): number[] {
  const offsets = [0];
  for (const size of sizes) offsets.push((offsets.at(-1) ?? 0) + size);
  return offsets;
}

function findPageStarts(rowBreaks: Grid["rowBreaks"]): number[] | undefined {
  return rowBreaks && [...rowBreaks].flatMap(([row, kind]) => (kind === "avoid" ? [] : row));
}

/** How many of the sheet's columns each of a grid's own needs at least. */
export function leastColumns({ cells, columns }: Grid): number[] {
  const widths = new Array<number>(columns.tracks.length).fill(1);
  for (const { content, column, span } of cells) {
    if (content.kind !== "grid") continue;
    const inner = total(leastColumns(content.grid));
    widths[column] = Math.max(widths[column] ?? 1, inner - span + 1);
  }
  return widths;
}

/** A container takes as many rows and columns as it has, and moves its neighbours on. */
export function flatten(grid: Grid, nested = false): FlatGrid {
  const { cells, rows, columns, rowBreaks } = grid;
  const columnCount = columns.tracks.length;
  if (cells.every(({ content }) => content.kind !== "grid")) {
    return {
      cells: cells.map((cell) => ({
        cell,
        row: cell.row,
        column: cell.column,
        span: cell.span,
        rowSpan: cell.rowSpan,
        nested,
      })),
      rows,
      columns: columnCount,
      pageStarts: findPageStarts(rowBreaks),
    };
  }

  const heights = new Array<number>(rows).fill(1);
  const innerGrids = cells.map(({ content, row, rowSpan }) => {
    const inner = content.kind === "grid" ? flatten(content.grid, true) : undefined;
    heights[row] = Math.max(heights[row] ?? 1, (inner?.rows ?? 1) - rowSpan + 1);
    return inner;
  });
  const tops = toOffsets(heights);
  const lefts = toOffsets(leastColumns(grid));
  const pageStarts = findPageStarts(rowBreaks)?.map((row) => tops[row] ?? 0) ?? [];
  const flatCells = cells.flatMap((cell, index): FlatCell[] => {
    const row = tops[cell.row] ?? 0;
    const column = lefts[cell.column] ?? 0;
    const inner = innerGrids[index];
    const rowSpan = (tops[cell.row + cell.rowSpan] ?? 0) - row;
    if (inner) {
      for (const start of inner.pageStarts ?? []) pageStarts.push(row + start);
      return inner.cells.map((each) => ({
        ...each,
        row: row + each.row,
        column: column + each.column,
        // A container's last cells have the room that its taller neighbours leave below it.
        rowSpan: each.row + each.rowSpan === inner.rows ? rowSpan - each.row : each.rowSpan,
      }));
    }
    const end = lefts[cell.column + cell.span] ?? 0;
    return [{ cell, row, column, span: end - column, rowSpan, nested }];
  });
  flatCells.sort((a, b) => a.row - b.row || a.column - b.column);
  return { cells: flatCells, rows: tops.at(-1) ?? 0, columns: lefts.at(-1) ?? 0, pageStarts };
}

/** A container's hidden cells take no room on paper, and so get no rows. */
export function withoutHiddenRows(flat: FlatGrid): FlatGrid {
  const shown = new Array<number>(flat.rows).fill(0);
  for (const { cell, row, nested } of flat.cells) {
    const isHidden = nested && cell.content.kind === "empty" && cell.content.height === 0;
    if (!isHidden) shown[row] = 1;
  }
  if (!shown.includes(0)) return flat;
  const tops = toOffsets(shown);
  const top = (row: number) => tops[row] ?? 0;
  const cells = flat.cells
    .filter(({ row }) => shown[row])
    .map((each) => ({ ...each, row: top(each.row), rowSpan: top(each.row + each.rowSpan) - top(each.row) }));
  return { cells, rows: top(flat.rows), columns: flat.columns, pageStarts: flat.pageStarts?.map(top) };
}
