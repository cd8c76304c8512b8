// The options that grids, stacks and tables share, and their schemas.
import * as v from "valibot";
import type { CellOptions } from "../../define/api/elements.ts";
import type { Shape } from "../../define/api/shape.ts";
import type { Border, Color, Columns, Length, Sides } from "../../define/api/style.ts";
import { CELL_ENTRIES, deferred, LENGTH } from "../../define/design/schema.ts";
import { type EntriesFor, optionsOf, parsedBy } from "../../schema/options.ts";
import { parse } from "../../schema/parse.ts";

interface Gutters {
  /** The space between columns. Default: 0. */
  column?: Length;
  /** The space between rows. Default: 0. */
  row?: Length;
}

export interface ContainerOptions<S extends Shape> extends CellOptions<S> {
  /** The space between cells: one length, or `{ column, row }`. Default: 0. */
  gutter?: Length | Gutters;
  /** The padding of each cell. Default: that of its element. */
  inset?: Sides;
  /** The background of each cell, or a function of its column and row, which count from 0. Default: none. */
  fill?: Color | ((column: number, row: number) => Color | undefined);
  /** The border of each cell. Default: none. */
  stroke?: Border;
}

export interface GridOptions<S extends Shape> extends ContainerOptions<S> {
  /**
   * A count of equal columns, or their widths: `"60pt 1fr auto"`. Default: as many as the cells need, which are equal
   * in a grid and `auto` in a table.
   */
  columns?: Columns;
}

const GUTTERS = optionsOf({ column: v.optional(LENGTH, 0), row: v.optional(LENGTH, 0) }, "gutter");

function parseGutter(gutter: ContainerOptions<Shape>["gutter"]) {
  return parse(GUTTERS, typeof gutter === "object" ? gutter : { column: gutter, row: gutter });
}

export const CONTAINER_ENTRIES = {
  ...CELL_ENTRIES,
  gutter: v.optional(parsedBy(parseGutter), 0),
  inset: deferred<Sides>(),
  fill: deferred<ContainerOptions<Shape>["fill"]>(),
  stroke: deferred<Border>(),
} satisfies EntriesFor<ContainerOptions<Shape>>;

export const GRID_OPTIONS = optionsOf({
  ...CONTAINER_ENTRIES,
  columns: deferred<Columns>(),
} satisfies EntriesFor<GridOptions<Shape>>);

export type ContainerSettings = Omit<v.InferOutput<typeof GRID_OPTIONS>, "columns">;
