// `b.crosstab`: a table of totals, by groups that run down and groups that run across.
import * as v from "valibot";
import type { CellOptions, Element } from "../../define/api/elements.ts";
import type { Link } from "../../define/api/link.ts";
import type { Shape } from "../../define/api/shape.ts";
import { type BindContext, type ElementDefinition, parseOptions } from "../../define/design/element-definition.ts";
import { CELL_ENTRIES, deferred, OPTIONAL_FLAG } from "../../define/design/schema.ts";
import { callback, type EntriesFor, optionsOf, parsedBy } from "../../schema/options.ts";
import { parse } from "../../schema/parse.ts";
import { addPivot, bindDimension, bindFigures } from "../pivot/bind.ts";
import type { DimensionOption, Figures } from "../pivot/options.ts";
import type { CrosstabRule } from "./cells.ts";
import { layOutCrosstab } from "./layout.ts";

interface FigureKeys {
  /** The keys of the figure's row, outermost first. A subtotal has fewer, and the grand total none. */
  rows: readonly unknown[];
  /** The keys of the figure's column, outermost first. A subtotal has fewer, and the grand total none. */
  columns: readonly unknown[];
}

interface GrandTotals {
  /** Shows the row of totals at the foot. Default: true. */
  row?: boolean;
  /** Shows the column of totals at the end. Default: true. */
  column?: boolean;
}

export interface CrosstabOptions<S extends Shape> extends CellOptions<S> {
  /** What the rows are grouped by, outermost first. */
  rows: readonly DimensionOption<S>[];
  /** What the columns are grouped by, outermost first. Without any, each figure has one column. */
  columns?: readonly DimensionOption<S>[];
  /** A field to sum in each cell, or figures by their names: `{ Sales: b.sum("net") }`. */
  values: Figures<S>;
  /** Where a figure leads: an address, or the result of `drill`. */
  figureLink?: (keys: FigureKeys) => Link;
  /** Which grand totals to show. Default: both. */
  totals?: GrandTotals;
}

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    crosstab: object;
  }
  interface ElementFactory<S extends Shape> {
    /** Totals of the rows of the band's own scope, by row and column groups. */
    crosstab(options: CrosstabOptions<S>): Element;
  }
}

const TOTALS = optionsOf({ row: OPTIONAL_FLAG, column: OPTIONAL_FLAG }, "total");

const OPTIONS = optionsOf({
  ...CELL_ENTRIES,
  rows: deferred<readonly DimensionOption<Shape>[]>(),
  columns: deferred<readonly DimensionOption<Shape>[]>(),
  values: deferred<Figures<Shape>>(),
  figureLink: v.optional(callback<NonNullable<CrosstabOptions<Shape>["figureLink"]>>()),
  totals: v.optional(parsedBy((totals: unknown) => parse(TOTALS, totals))),
} satisfies EntriesFor<CrosstabOptions<Shape>>);

/** The indexes from `start` on, for each length from none to `count`. */
function prefixes(start: number, count: number): number[][] {
  return Array.from({ length: count + 1 }, (_, length) => Array.from({ length }, (_, index) => start + index));
}

function bindCrosstab(element: Element<"crosstab">, context: BindContext): CrosstabRule {
  const { rows, columns = [], values, totals, figureLink } = parseOptions(OPTIONS, element, context);
  if (!rows?.length) throw new Error("a crosstab needs rows, as a list with at least one entry.");
  if (columns.length === 0 && totals?.column === false)
    throw new Error("without columns, the total column is the only one, so it cannot be left out.");
  const dimensions = [...rows, ...columns].map((dimension) => bindDimension(dimension, context));
  // Each depth of the rows is totalled against each depth of the columns, which gives the subtotals.
  const sets = prefixes(0, rows.length).flatMap((down) =>
    prefixes(rows.length, columns.length).map((across) => [...down, ...across]),
  );
  return {
    pivot: addPivot({ dimensions, sets, measured: true }, context),
    rowDepth: rows.length,
    figures: bindFigures(values, { ...context, hasAxes: true }),
    totalRow: totals?.row ?? true,
    totalColumn: totals?.column ?? true,
    figureLink,
    available: context.available,
  };
}

export const crosstab: ElementDefinition<"crosstab"> = {
  methods: { crosstab: (options) => ({ kind: "crosstab", options: options ?? {} }) },
  // It mostly stands in a title or a summary, whose large and bold type is not meant for it.
  defaultStyle: ({ report }) => ({ size: report.theme.base.size, weight: 400, color: report.theme.base.color }),
  bind(element, context) {
    const rule = bindCrosstab(element, context);
    return { kind: "dynamic", layOut: (fill, style, place) => layOutCrosstab(rule, fill, style, place) };
  },
};
