// The methods of `b` that compare a row, a group or a crosstab's cell with others, and their options.
import * as v from "valibot";
import type { Element, ValueOptions } from "../../define/api/elements.ts";
import type { NumberFieldName, Scope, Shape } from "../../define/api/shape.ts";
import type { NumberCallback, Where } from "../../define/api/variables.ts";
import { deferred, LINK, OPTIONAL_FLAG, VALUE_ENTRIES } from "../../define/design/schema.ts";
import { callback, choice, type EntriesFor, wholeNumberFrom } from "../../schema/options.ts";

/** A field or a callback to sum, an aggregate such as `b.average("net")`, or a variable. */
export type Compared<S extends Shape> = NumberFieldName<S> | NumberCallback<S> | Element;

export interface ComparisonOptions<S extends Shape> extends ValueOptions<S> {
  /** The rows or groups that it is compared with. Default: those of the group that it is in. */
  over?: Exclude<Scope<S>, "page">;
  /** Sums only these rows. */
  where?: Where<S>;
  /**
   * In a crosstab: the axis whose cells are compared. Default: `rows` for a rank or a running share; else the axis of
   * periods, or `columns`.
   */
  along?: "rows" | "columns";
}

export interface RankOptions<S extends Shape> extends ComparisonOptions<S> {
  /** `desc` gives the highest figure the rank 1, and `asc` the lowest. Default: `desc`. */
  order?: "asc" | "desc";
}

export interface PreviousOptions<S extends Shape> extends ComparisonOptions<S> {
  /** Takes the same period a year before, in place of the period before. Default: false. */
  yearBefore?: boolean;
}

export interface ChangeOptions<S extends Shape> extends PreviousOptions<S> {
  /** Shows the difference, in place of a percentage. Default: false. */
  difference?: boolean;
  /** Another figure of the same rows, such as a budget, in place of the previous one. */
  against?: Compared<S>;
}

declare module "../../define/api/elements.ts" {
  interface ElementFactory<S extends Shape> {
    /** The place of this row or group among its siblings. Equal figures share a rank. */
    rank(of: Compared<S>, options?: RankOptions<S>): Element;
    /** The figure of the row or group before this one. For a period, that of the calendar's period before. */
    previous(of: Compared<S>, options?: PreviousOptions<S>): Element;
    /** The change from the previous figure, as a percentage of its size. From zero or null it is blank. */
    change(of: Compared<S>, options?: ChangeOptions<S>): Element;
    /** The share of this row or group together with all before it, as a percentage. */
    runningShare(of: NumberFieldName<S> | NumberCallback<S>, options?: ComparisonOptions<S>): Element;
    /** The average of the last `count` rows, groups or periods, this one included. */
    movingAverage(of: Compared<S>, count: number, options?: ComparisonOptions<S>): Element;
  }
}

export type ComparisonName = "rank" | "previous" | "change" | "runningShare" | "movingAverage";

/** All that any comparison can be given. `movingAverage` puts its `count` among them. */
export type AnyComparisonOptions = RankOptions<Shape> & ChangeOptions<Shape> & { count?: number };

const ENTRIES = {
  ...VALUE_ENTRIES,
  link: LINK,
  over: deferred<ComparisonOptions<Shape>["over"]>(),
  where: v.optional(callback<Where<Shape>>()),
  along: v.optional(choice(["rows", "columns"], "axis")),
} satisfies EntriesFor<ComparisonOptions<Shape>>;

export const COMPARISON_ENTRIES: Readonly<Record<ComparisonName, v.ObjectEntries>> = {
  rank: { ...ENTRIES, order: v.optional(choice(["asc", "desc"], "order")) },
  previous: { ...ENTRIES, yearBefore: OPTIONAL_FLAG },
  change: { ...ENTRIES, yearBefore: OPTIONAL_FLAG, difference: OPTIONAL_FLAG, against: deferred<Compared<Shape>>() },
  runningShare: ENTRIES,
  movingAverage: { ...ENTRIES, count: wholeNumberFrom(1, "count") },
};

export function isComparison(method: string): method is ComparisonName {
  return Object.hasOwn(COMPARISON_ENTRIES, method);
}
