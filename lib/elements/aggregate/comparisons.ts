// Resolves `b.rank`, `b.previous`, `b.change`, `b.runningShare` and `b.movingAverage` to the values that they read.
import { listTellingAxes } from "../../compute/calendar.ts";
import type { Element, ValueOptions } from "../../define/api/elements.ts";
import type { Shape } from "../../define/api/shape.ts";
import { findCurrencyField } from "../../define/design/currency-split.ts";
import {
  type BindContext,
  getDefinition,
  isElement,
  type ResolvedValue,
} from "../../define/design/element-definition.ts";
import { type FigureRef, type Neighbours, REPORT, type Series, type ValueRef } from "../../define/design/model.ts";
import { resolveValue } from "../../define/design/values.ts";
import { resolveFormat } from "../../format/spec.ts";
import { isNumericKind } from "../../value/kind.ts";
import { bindDimension } from "../pivot/bind.ts";
import type { AnyComparisonOptions, ComparisonName } from "./comparison-options.ts";

/** What a band's comparisons are about: a row, a line of a tree, a crosstab's cell, or a depth of groups. */
type Subject = Series["subject"] | "cell";

interface Comparison {
  readonly subject: Subject;
  /** The compared figure, of a row, or of whatever totals it is read with. */
  readonly figure: ResolvedValue;
  readonly options: AnyComparisonOptions;
  readonly context: BindContext;
}

const BLANK: ValueRef = { from: "callback", compute: () => null };

function findSubject({ band, binder, inPivot }: BindContext): Subject {
  if (inPivot) return "cell";
  if (band.extent === "page") throw new Error("a page cannot be compared. It belongs in a detail or a group's band.");
  if (band.kind !== "detail") return band.extent;
  return binder.report.tree ? "branch" : "row";
}

function resolveFigure(of: unknown, where: unknown, subject: Subject, context: BindContext): ResolvedValue {
  const { binder } = context;
  const isOwnElement = isElement(of, binder);
  if (isOwnElement && where) throw new Error("give where to the aggregate that is compared.");
  const element = isOwnElement ? of : binder.factory.sum(of as never, { where: where as never });
  if (subject !== "row" && getDefinition(element, binder).singleRow)
    throw new Error("it compares many rows at once. Give it a field's name, an aggregate or a variable.");
  const { ref, kind, format } = resolveValue(element, { ...context, inPivot: true });
  if (kind && !isNumericKind(kind)) throw new Error(`it compares numbers, and this is of kind ${kind}.`);
  const isOfRow = subject === "row" && ref.from === "measure" && ref.over === "cell";
  if (isOfRow && binder.measures[ref.index]?.method.startsWith("count")) throw new Error("a single row has no count.");
  return {
    ref: isOfRow ? { from: "input", index: ref.index } : ref,
    kind: kind ?? "decimal",
    format: (element.options as ValueOptions<Shape>).format ?? format,
  };
}

/** The figure of the subject itself. */
function ownValue(value: ValueRef, subject: Subject): ValueRef {
  return subject === "row" || subject === "cell" ? value : { from: "inScope", value, over: subject };
}

/** The rows or groups that the subject is compared with. */
function findScope({ subject, options: { over }, context }: Comparison): number {
  const isAmongSiblings = subject === "cell" || subject === "branch";
  if (over !== undefined && isAmongSiblings)
    throw new Error("here it is compared with its siblings, and takes no over.");
  const enclosing = typeof subject === "number" ? subject - 1 : (context.band.extent as number);
  const scope = over === undefined ? enclosing : context.binder.extent(over);
  if (scope === "page" || scope > enclosing) throw new Error("over must be the report, or a group further out.");
  return scope;
}

function toFigureRef({ figure: { ref }, context: { binder, diagnostics } }: Comparison): FigureRef {
  if (ref.from === "variable") return { variable: ref.index };
  if (ref.from === "input" || (ref.from === "measure" && ref.over === "cell")) return { measure: ref.index };
  if (ref.from === "field")
    return { measure: binder.measure("sum", binder.fields?.[ref.index]?.name, {}, diagnostics.name) };
  throw new Error("here it needs a field, a callback, an aggregate or a variable. Make other figures with v.derived.");
}

/** A value that takes a pass over all the rows, groups or cells. */
function addSeries(method: Series["method"], comparison: Comparison): ValueRef {
  const { subject, figure, options, context } = comparison;
  const { binder, diagnostics } = context;
  const computed = { method, ascending: options.order === "asc", count: options.count ?? 1 };
  const over = findScope(comparison);
  if (subject === "cell") return { from: "alongAxis", value: figure.ref, along: options.along ?? "rows", ...computed };
  const format = options.format ?? figure.format;
  const isAmount = method === "previous" || method === "movingAverage";
  if (isAmount && format && findCurrencyField(resolveFormat(format, binder.report.formats)))
    throw new Error(
      "earlier rows may be in another currency. Compare groups, whose totals are kept apart by currency.",
    );
  binder.series.push({ place: diagnostics.name, subject, figure: toFigureRef(comparison), over, ...computed });
  return { from: "series", index: binder.series.length - 1 };
}

/** Periods are looked up among totals of their own, in which a week is whole though two months share it. */
function addCalendar(level: number, context: BindContext): Neighbours {
  const { binder, diagnostics } = context;
  const { groups } = binder.report;
  const levels = listTellingAxes(groups.slice(0, level + 1));
  let pivot = binder.calendarPivots.get(level);
  if (pivot === undefined) {
    const dimensions = levels.map((each) => bindDimension({ group: groups[each]?.name } as never, context));
    const sets = [[...dimensions.keys()]];
    pivot = binder.pivots.push({ place: diagnostics.name, dimensions, sets, measured: true, extent: REPORT }) - 1;
    binder.calendarPivots.set(level, pivot);
  }
  return { kind: "calendar", levels, pivot };
}

/** Undefined for rows and branches, whose earlier values come from a series. */
function findNeighbours(comparison: Comparison): Neighbours | undefined {
  const { subject, options, context } = comparison;
  const over = findScope(comparison);
  if (subject === "cell") return { kind: "axis", along: options.along };
  const groups = typeof subject === "number" ? context.binder.report.groups.slice(0, subject + 1) : [];
  if (options.yearBefore && !groups.some(({ period }) => period))
    throw new Error("yearBefore needs the band of a group that is a period, or is inside one.");
  if (typeof subject !== "number") return undefined;
  if (!options.yearBefore && !groups.at(-1)?.period) return { kind: "siblings", level: subject, over };
  if (options.over !== undefined) throw new Error("periods are compared by the calendar, and take no over.");
  return addCalendar(subject, context);
}

function resolvePrevious(comparison: Comparison): ValueRef {
  const { figure, options } = comparison;
  const among = findNeighbours(comparison);
  if (!among) return addSeries("previous", comparison);
  return { from: "earlier", value: figure.ref, among, steps: 1, yearBefore: options.yearBefore ?? false };
}

function resolveChange(comparison: Comparison): ResolvedValue {
  const { subject, figure, options, context } = comparison;
  const { against, difference = false, yearBefore, over, along } = options;
  if (against !== undefined && (yearBefore || over || along))
    throw new Error("against takes the place of the previous figure, so yearBefore, over and along do not apply.");
  // `where` narrows a field on both sides. An aggregate has its own.
  const where = isElement(against, context.binder) ? undefined : options.where;
  const base =
    against === undefined
      ? resolvePrevious(comparison)
      : ownValue(resolveFigure(against, where, subject, context).ref, subject);
  const ref: ValueRef = { from: "change", value: ownValue(figure.ref, subject), base, difference };
  return { ref, kind: "decimal", format: difference ? figure.format : "percent" };
}

function resolveRunningShare(comparison: Comparison): ValueRef {
  const { subject, figure } = comparison;
  const part = addSeries("runningSum", comparison);
  const { measure } = toFigureRef(comparison) as { measure: number };
  if (part.from === "alongAxis") return { from: "share", part, whole: { ...part, atEnd: true } };
  const over = subject === "branch" ? (comparison.context.band.extent as number) : findScope(comparison);
  if (figure.ref.from === "variable") throw new Error("a running share is of a field or a callback.");
  return { from: "share", part, whole: { from: "measure", index: measure, over } };
}

function resolveMovingAverage(comparison: Comparison): ValueRef {
  const { subject, figure, options } = comparison;
  const among = findNeighbours(comparison);
  if (!among) return addSeries("movingAverage", comparison);
  const earlier = Array.from(
    { length: (options.count ?? 1) - 1 },
    (_, index): ValueRef => ({ from: "earlier", value: figure.ref, among, steps: index + 1, yearBefore: false }),
  );
  return { from: "average", values: [ownValue(figure.ref, subject), ...earlier] };
}

export function resolveComparison(
  method: ComparisonName,
  { input, options: given }: Element<"aggregate">,
  context: BindContext,
): ResolvedValue {
  const options: AnyComparisonOptions = given;
  const subject = findSubject(context);
  const figure = resolveFigure(input, options.where, subject, context);
  const comparison = { subject, figure, options, context };
  if (options.along && subject !== "cell") throw new Error("along is for the figures of a crosstab.");
  const needsOthers = options.against === undefined;
  if (needsOthers && subject === "cell" && !context.hasAxes)
    throw new Error("a chart's figure can be compared only against another figure.");
  if (needsOthers && subject === REPORT) {
    // A table prints its columns' elements in its summary too.
    if (context.binder.report.table) return { ref: BLANK, kind: "decimal" };
    throw new Error(
      "the whole report has nothing before it. Use it in a detail or a group's band, or use b.change with against.",
    );
  }
  switch (method) {
    case "rank":
      return { ref: addSeries("rank", comparison), kind: "integer" };
    case "previous":
      return { ...figure, ref: resolvePrevious(comparison) };
    case "change":
      return resolveChange(comparison);
    case "runningShare":
      return { ref: resolveRunningShare(comparison), kind: "decimal", format: "percent" };
    case "movingAverage":
      return { ref: resolveMovingAverage(comparison), kind: "decimal", format: figure.format };
  }
}
