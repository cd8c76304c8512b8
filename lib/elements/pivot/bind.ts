// Binds the dimensions and figures of a chart or crosstab, and asks the run for the pivot that totals the one by the other.

import * as v from "valibot";
import type { Element } from "../../define/api/elements.ts";
import { periodSchema } from "../../define/api/period-schema.ts";
import type { RowContext, Scope, Shape } from "../../define/api/shape.ts";
import {
  type BindContext,
  getDefinition,
  isElement,
  type ResolvedValue,
} from "../../define/design/element-definition.ts";
import type { Pivot } from "../../define/design/model.ts";
import { type Dimension, type DisplayValue, findMeasure } from "../../define/design/model.ts";
import { deferred, OPTIONAL_FLAG, OPTIONAL_TEXT, VALUE_ENTRIES } from "../../define/design/schema.ts";
import { bindFormat, bindValue, defaultKeyFormat, resolveGroupKey } from "../../define/design/values.ts";
import { humanize } from "../../define/humanize.ts";
import { quote } from "../../errors/hints.ts";
import { choice, type EntriesFor, optionsOf, parsedBy } from "../../schema/options.ts";
import { parse } from "../../schema/parse.ts";
import { isTemporalKind } from "../../value/kind.ts";
import { isFiscal, requireFiscalYear } from "../../value/period.ts";
import type { DimensionOption } from "./options.ts";

/** A value that is read for each cell of a pivot. */
export interface Figure {
  readonly name: string;
  readonly shown: DisplayValue;
  /** Whether its value for several cells together is the sum of its values for each. */
  readonly additive: boolean;
}

const ORDER = choice(["asc", "desc", "query"], "order");

const DISPLAY_ENTRIES = {
  order: v.optional(parsedBy((order: Dimension["order"]) => (typeof order === "string" ? parse(ORDER, order) : order))),
  format: VALUE_ENTRIES.format,
  label: OPTIONAL_TEXT,
};

const VALUE_DIMENSION = optionsOf({
  ...DISPLAY_ENTRIES,
  by: deferred<string | ((context: RowContext<Shape>) => unknown)>(),
  period: v.optional(periodSchema),
} satisfies EntriesFor<Extract<DimensionOption<Shape>, { by: unknown }>>);

const GROUP_DIMENSION = optionsOf({
  ...DISPLAY_ENTRIES,
  group: v.string(),
} satisfies EntriesFor<Extract<DimensionOption<Shape>, { group: unknown }>>);

const COMPUTING_OPTIONS = ["where", "along", "order", "yearBefore", "difference", "against", "count"];

/** A figure has no cell of its own, so it takes only the options that are about its value. */
const FIGURE_OPTIONS = optionsOf({
  format: VALUE_ENTRIES.format,
  ifNull: VALUE_ENTRIES.ifNull,
  locale: VALUE_ENTRIES.locale,
  timeZone: VALUE_ENTRIES.timeZone,
  over: deferred<Scope<Shape>>(),
  roundLines: OPTIONAL_FLAG,
  population: OPTIONAL_FLAG,
  fraction: deferred<number>(),
  // Each aggregate and comparison checks which of these it takes.
  ...Object.fromEntries(COMPUTING_OPTIONS.map((name) => [name, deferred<unknown>()])),
});

function bindGroupDimension(given: object, context: BindContext): Dimension {
  const { binder } = context;
  const { group, order, format, label } = parse(GROUP_DIMENSION, given);
  const level = binder.groupLevel(group);
  return {
    input: { key: level },
    period: undefined,
    step: binder.report.groups[level]?.period,
    // The database has sorted a group's keys already.
    order: order ?? "query",
    shown: bindFormat(resolveGroupKey(binder, level), { format }, context),
    name: binder.translate(label ?? humanize(group)),
    labelled: label !== undefined,
  };
}

function bindValueDimension(given: object, context: BindContext, isQuantity: boolean): Dimension {
  const { binder } = context;
  const { by, period, order, format, label } = parse(VALUE_DIMENSION, given);
  const input = typeof by === "function" ? { compute: by } : { field: binder.field(by).index };
  const fieldKind = typeof by === "function" ? undefined : binder.field(by).kind;
  if (period && fieldKind && !isTemporalKind(fieldKind))
    throw new Error(`a period needs a date, and this is of kind ${fieldKind}.`);
  if (period && isFiscal(period)) requireFiscalYear(binder.conventions);
  const kind = period ? "date" : fieldKind;
  // Its values are shown as a group's keys are, though it is the key of no group.
  const value: ResolvedValue = {
    ref: { from: "key", index: -1 },
    kind,
    format: isQuantity ? undefined : defaultKeyFormat(kind, period),
  };
  return {
    input,
    period,
    step: period,
    order,
    shown: bindFormat(value, { format }, context),
    name: binder.translate(label ?? (typeof by === "string" ? humanize(by) : "")),
    labelled: label !== undefined,
  };
}

/** `isQuantity` says that its values are amounts, as on a scatter chart, rather than names. */
export function bindDimension(
  given: DimensionOption<Shape> | undefined,
  context: BindContext,
  isQuantity = false,
): Dimension {
  if (given === undefined) throw new Error("it is missing.");
  const options: { by?: unknown; group?: unknown } = typeof given === "string" ? { by: given } : given;
  if (options.group !== undefined) return bindGroupDimension(options, context);
  return bindValueDimension(options, context, isQuantity);
}

function bindFigure(name: string, element: Element, context: BindContext): Figure {
  const { binder, diagnostics } = context;
  parse(FIGURE_OPTIONS, element.options ?? {});
  if (isElement(element, binder) && getDefinition(element, binder).singleRow)
    throw new Error(`${quote(name)} must be an aggregate, a variable or an expression, since it stands for many rows.`);
  const shown = bindValue(element, { ...context, inPivot: true, diagnostics: diagnostics.at(quote(name)) });
  const method = findMeasure(shown.ref, binder)?.method;
  const additive = shown.ref.from === "share" || method === "sum" || method === "count";
  return { name: binder.translate(name), shown, additive };
}

export function bindFigures(
  given: string | Readonly<Record<string, Element>> | undefined,
  context: BindContext,
): Figure[] {
  if (typeof given === "string")
    return [bindFigure(humanize(given), context.binder.factory.sum(given as never), context)];
  const named = Object.entries(given ?? {});
  if (named.length === 0) throw new Error("give a field to sum, or figures by their names.");
  return named.map(([name, element]) => bindFigure(name, element, context));
}

/** Asks the run to group the band's rows by the dimensions, once for each set of them. Returns the pivot's index. */
export function addPivot(
  { dimensions, sets, measured }: Pick<Pivot, "dimensions" | "sets" | "measured">,
  { binder, band, diagnostics }: BindContext,
): number {
  if (band.extent === "page")
    throw new Error("it cannot stand in a page or column band, whose rows are not known until the pages are.");
  binder.pivots.push({ place: diagnostics.name, dimensions, sets, measured, extent: band.extent });
  return binder.pivots.length - 1;
}
