// `b.table`: a grid with a header and a footer, inside one cell.
import * as v from "valibot";
import type { Cells, Element } from "../../define/api/elements.ts";
import type { Shape } from "../../define/api/shape.ts";
import type { StylePatch } from "../../define/computed-style.ts";
import { type BindContext, type ElementDefinition, parseOptions } from "../../define/design/element-definition.ts";
import { alignAbove, autoColumns, bindGrid, columnsNeeded, type GridSpec } from "../../define/design/grid.ts";
import type { GridRule } from "../../define/design/model.ts";
import { deferred } from "../../define/design/schema.ts";
import { bandStyle, type ResolvedTheme } from "../../define/theme.ts";
import { type EntriesFor, optionsOf, unchecked } from "../../schema/options.ts";
import { parse } from "../../schema/parse.ts";
import { buildGridSpec } from "./grid-spec.ts";
import { GRID_OPTIONS, type GridOptions } from "./schema.ts";

export interface TableParts {
  /** The cells above the rows, which look like a column header. */
  header?: Cells;
  /** The cells of each row. */
  rows: readonly Cells[];
  /** The cells below the rows, which look like a subtotal. */
  footer?: Cells;
}

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    table: { parts: TableParts };
  }
  interface ElementFactory<S extends Shape> {
    /** A table of data. Its header is repeated if it goes on over a page break. */
    table(parts: TableParts, options?: GridOptions<S>): Element;
  }
}

const PARTS = optionsOf(
  {
    header: deferred<Cells>(),
    rows: v.array(unchecked<Cells>()),
    footer: deferred<Cells>(),
  } satisfies EntriesFor<TableParts>,
  "part of a table",
);

/** The header and the footer look like the bands that do the same job. */
function listStyle(list: number, listCount: number, theme: ResolvedTheme): StylePatch {
  if (list === 0) {
    const { paddingBottom: _, ...header } = bandStyle("columnHeader", 0, theme);
    return header;
  }
  return list === listCount - 1 ? bandStyle("detailFooter", 0, theme) : {};
}

function bindTable(element: Element<"table">, context: BindContext): GridRule {
  const { binder } = context;
  const options = parseOptions(GRID_OPTIONS, element, context);
  const { header, rows, footer } = parse(PARTS, element.parts);
  const lists = [header ?? [], ...rows, footer ?? []];
  const columns = options.columns ?? autoColumns(Math.max(...lists.map(columnsNeeded)));
  const spec = buildGridSpec(columns, lists, options, binder);
  const cellStyle: GridSpec["cellStyle"] = (position, list) => ({
    ...listStyle(list, lists.length, binder.report.theme),
    ...spec.cellStyle(position, list),
  });
  const { grid, listStarts } = bindGrid({ ...spec, cellStyle }, context);

  const headerRows = listStarts[1] ?? 0;
  const footerRows = footer ? grid.rows - (listStarts.at(-1) ?? 0) : 0;
  const body = grid.cells.filter(({ row }) => row >= headerRows);
  return {
    ...grid,
    cells: grid.cells.map((cell) => (cell.row < headerRows ? alignAbove(cell, body) : cell)),
    table: { header: headerRows, footer: footerRows },
  };
}

export const table: ElementDefinition<"table"> = {
  methods: { table: (parts, options = {}) => ({ kind: "table", parts, options }) },
  defaultStyle: () => ({}),
  bind: (element, context) => ({ kind: "grid", grid: bindTable(element, context) }),
};
