// `b.sum`, `b.count` and the other aggregates over a band's rows, with `b.share` and `b.zScore`, which are made from them.
// The comparisons are in files of their own.
import * as v from "valibot";
import type { Element, ValueOptions } from "../../define/api/elements.ts";
import type { NumberFieldName, Scope, Shape } from "../../define/api/shape.ts";
import type { DeviationOptions } from "../../define/api/variables.ts";
import {
  type AggregateName,
  aggregateMethods,
  type Input,
  type NumberCallback,
  type Where,
} from "../../define/api/variables.ts";
import {
  type BindContext,
  describeCall,
  type ElementDefinition,
  parseOptions,
  type ResolvedValue,
} from "../../define/design/element-definition.ts";
import { REPORT, type TotalScope, type ValueRef } from "../../define/design/model.ts";
import { aggregateEntries, deferred, LINK, OPTIONAL_FLAG, VALUE_ENTRIES } from "../../define/design/schema.ts";
import { bindValue, checkInsideGroup } from "../../define/design/values.ts";
import type { FormatOptions } from "../../format/spec.ts";
import { callback, type EntriesFor, optionsOf } from "../../schema/options.ts";
import { COMPARISON_ENTRIES, type ComparisonName, isComparison } from "./comparison-options.ts";
import { resolveComparison } from "./comparisons.ts";
import { addRoundedMeasure } from "./rounded-lines.ts";

export interface AggregateOptions<S extends Shape> extends ValueOptions<S> {
  /** The rows that it covers. Default: the band's own scope, which is its group, its page or the report. */
  over?: Scope<S>;
  /** Counts only these rows. */
  where?: Where<S>;
}

export interface SumOptions<S extends Shape> extends AggregateOptions<S> {
  /** Rounds each row's amount as `format` shows it, and adds those up. Default: only the sum is rounded. */
  roundLines?: boolean;
}

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    aggregate: { method: AggregateName | ComparisonName | "share" | "zScore"; input: unknown };
  }
  interface ElementFactory<S extends Shape> {
    /** The exact sum over the band's scope. Like every aggregate it is the finished figure, in a header too. */
    sum(of: NumberFieldName<S> | NumberCallback<S>, options?: SumOptions<S>): Element;
    /** The number of rows in the band's scope. */
    count(options?: AggregateOptions<S>): Element;
    /** The number of values that are not null, in the band's scope. */
    count(of: Input<S>, options?: AggregateOptions<S>): Element;
    /** The number of different values that are not null, in the band's scope. */
    countDistinct(of: Input<S>, options?: AggregateOptions<S>): Element;
    /** The average over the band's scope. Null is skipped. */
    average(of: NumberFieldName<S> | NumberCallback<S>, options?: AggregateOptions<S>): Element;
    /** The least value in the band's scope. */
    min(of: Input<S>, options?: AggregateOptions<S>): Element;
    /** The greatest value in the band's scope. */
    max(of: Input<S>, options?: AggregateOptions<S>): Element;
    /** The first value in the band's scope that is not null. */
    first(of: Input<S>, options?: AggregateOptions<S>): Element;
    /** The last value in the band's scope that is not null. */
    last(of: Input<S>, options?: AggregateOptions<S>): Element;
    /** The middle value in the band's scope, or halfway between the two in the middle. */
    median(of: NumberFieldName<S> | NumberCallback<S>, options?: AggregateOptions<S>): Element;
    /** The value below which a `fraction` of them lie, from 0 to 1. It interpolates, like `percentile_cont`. */
    percentile(of: NumberFieldName<S> | NumberCallback<S>, fraction: number, options?: AggregateOptions<S>): Element;
    /** The standard deviation over the band's scope: of a sample, unless `population` is set. */
    standardDeviation(
      of: NumberFieldName<S> | NumberCallback<S>,
      options?: AggregateOptions<S> & DeviationOptions,
    ): Element;
    /** This row's part of its group's sum, or this group's part of the enclosing one's, as a percentage. */
    share(of: NumberFieldName<S> | NumberCallback<S>, options?: AggregateOptions<S>): Element;
    /** How many standard deviations this row lies from its group's average. */
    zScore(of: NumberFieldName<S> | NumberCallback<S>, options?: AggregateOptions<S> & DeviationOptions): Element;
  }
}

type Aggregate = Element<"aggregate">;

const ENTRIES = {
  ...VALUE_ENTRIES,
  over: deferred<Scope<Shape>>(),
  where: v.optional(callback<Where<Shape>>()),
  link: LINK,
} satisfies EntriesFor<AggregateOptions<Shape>>;

const SUM_ENTRIES = { ...ENTRIES, roundLines: OPTIONAL_FLAG } satisfies EntriesFor<SumOptions<Shape>>;

const Z_SCORE_FORMAT: FormatOptions = { precision: 2 };

function create(method: Aggregate["method"], input: unknown, options: object = {}): Element {
  return { kind: "aggregate", method, input, options };
}

/** The rows that the `over` option names, if it is given. */
function givenExtent({ options }: Aggregate, context: BindContext): TotalScope | undefined {
  const { over }: AggregateOptions<Shape> = options;
  if (over === undefined) return undefined;
  const extent = context.binder.extent(over);
  if (extent !== "page") checkInsideGroup(extent, context);
  return extent;
}

type Extent = Extract<ValueRef, { from: "measure" }>["over"];

function defaultExtent({ band, binder, inPivot }: BindContext): Extent {
  if (inPivot) return "cell";
  return band.kind === "detail" && binder.report.tree ? "branch" : band.extent;
}

function isForOneRow({ band, binder, inPivot }: BindContext): boolean {
  return band.kind === "detail" && !inPivot && !binder.report.tree;
}

/** Asks the run to compute an aggregate of the element's input. */
function addMeasure(
  method: AggregateName,
  over: Extent,
  { input, options }: Aggregate,
  { binder, diagnostics }: BindContext,
): Extract<ValueRef, { from: "measure" }> {
  if (over === "page") binder.pageTotals = true;
  return { from: "measure", index: binder.measure(method, input, options, diagnostics.name), over };
}

/** What a share is a part of by default: the rows one level further out than its own. */
function enclosingExtent(context: BindContext): TotalScope {
  const { extent } = context.band;
  if (context.band.kind === "detail" || context.inPivot) return extent;
  return extent === "page" ? REPORT : Math.max(REPORT, extent - 1);
}

function resolveShare(element: Aggregate, context: BindContext): ResolvedValue {
  const whole = addMeasure("sum", givenExtent(element, context) ?? enclosingExtent(context), element, context);
  const part: ValueRef = isForOneRow(context)
    ? { from: "input", index: whole.index }
    : addMeasure("sum", defaultExtent(context), element, context);
  return { ref: { from: "share", part, whole }, kind: "decimal", format: "percent" };
}

function resolveZScore(element: Aggregate, context: BindContext): ResolvedValue {
  const extent = givenExtent(element, context) ?? defaultExtent(context);
  if (!isForOneRow(context)) throw new Error("a z-score belongs to a row, so it needs a detail band, and no tree.");
  const average = addMeasure("average", extent, element, context);
  const deviation = addMeasure("standardDeviation", extent, element, context);
  const value: ValueRef = { from: "input", index: average.index };
  return { ref: { from: "zScore", value, average, deviation }, kind: "decimal", format: Z_SCORE_FORMAT };
}

function listEntries({ method }: Aggregate): v.ObjectEntries {
  if (isComparison(method)) return COMPARISON_ENTRIES[method];
  return { ...(method === "sum" ? SUM_ENTRIES : ENTRIES), ...aggregateEntries(method) };
}

export const aggregate: ElementDefinition<"aggregate"> = {
  methods: {
    ...aggregateMethods(create),
    share: (input, options) => create("share", input, options),
    zScore: (input, options) => create("zScore", input, options),
    rank: (input, options) => create("rank", input, options),
    previous: (input, options) => create("previous", input, options),
    change: (input, options) => create("change", input, options),
    runningShare: (input, options) => create("runningShare", input, options),
    movingAverage: (input, count, options) => create("movingAverage", input, { ...options, count }),
  },
  describe: ({ method, input }) => describeCall(method, input),
  bind: (element, context) => ({ kind: "value", shown: bindValue(element, context) }),
  resolveValue(element, context) {
    parseOptions(optionsOf(listEntries(element)), element, context);
    if (isComparison(element.method)) return resolveComparison(element.method, element, context);
    if (element.method === "share") return resolveShare(element, context);
    if (element.method === "zScore") return resolveZScore(element, context);
    const ref = addMeasure(element.method, givenExtent(element, context) ?? defaultExtent(context), element, context);
    const { roundLines }: SumOptions<Shape> = element.options;
    const index = roundLines ? addRoundedMeasure(ref.index, element.options, context) : ref.index;
    return { ref: { ...ref, index }, kind: context.binder.measures[index]?.kind };
  },
};
