// Builds the cells and grids of content that has no element for each cell, such as a crosstab or a subreport.
import type { Align, ComputedStyle } from "../define/computed-style.ts";
import type { CellPosition, GridColumns } from "../define/design/model.ts";
import { parseColumns } from "../define/length.ts";
import type { Cell, Content } from "./band.ts";

export const NO_CONTENT: Content = { kind: "empty", height: 0 };
const ONE_COLUMN: GridColumns = { tracks: parseColumns(1), gutter: 0 };

/** A cell that layout makes itself, rather than from an element. */
export function createCell(
  { column = 0, row = 0, span = 1, rowSpan = 1 }: Partial<CellPosition>,
  place: string,
  style: ComputedStyle,
  content: Content,
  align: Align = "start",
): Cell {
  return { column, row, span, rowSpan, place, style, align, content, link: undefined, paged: false };
}

/** Contents below each other, each with the style of its cell. */
export function stackContents(
  contents: readonly (readonly [Content, ComputedStyle])[],
  place: string,
  rowGutter = 0,
): Extract<Content, { kind: "grid" }> {
  const cells = contents.map(([content, style], row) => createCell({ row }, place, style, content));
  return { kind: "grid", grid: { columns: ONE_COLUMN, rows: cells.length, rowGutter, table: undefined, cells } };
}
