// The options of `.groupBy` whose types depend on the report's fields.
import type { InferInput } from "valibot";
import type { FormatChoice } from "./elements.ts";
import type { groupSchema } from "./group-schema.ts";
import type { DateRange } from "./param.ts";
import type { Period } from "./period-schema.ts";
import type { ColumnName, NumberFieldName, ParamsContext, Shape } from "./shape.ts";
import type { Input, NumberCallback } from "./variables.ts";

interface NumberFigure<S extends Shape> {
  /** Sorts by the sum of a field or a callback. */
  sum?: NumberFieldName<S> | NumberCallback<S>;
  /** Sorts by the average of a field or a callback. */
  average?: NumberFieldName<S> | NumberCallback<S>;
  /** Sorts by the median of a field or a callback. */
  median?: NumberFieldName<S> | NumberCallback<S>;
}

interface ValueFigure<S extends Shape> {
  /** Sorts by how many different values a field or a callback has. */
  countDistinct?: Input<S>;
  /** Sorts by the least value of a field or a callback. */
  min?: Input<S>;
  /** Sorts by the greatest value of a field or a callback. */
  max?: Input<S>;
  /** Sorts by the first value of a field or a callback that is not null. */
  first?: Input<S>;
  /** Sorts by the last value of a field or a callback that is not null. */
  last?: Input<S>;
}

interface CountFigure<S extends Shape> {
  /** Sorts by how many values are not null, or with `true` by the number of rows. */
  count: Input<S> | true;
}

interface VariableFigure {
  /** Sorts by one of the report's variables, computed over each group's rows alone. */
  variable: string;
}

type GroupFigure<S extends Shape> = NumberFigure<S> | ValueFigure<S> | CountFigure<S> | VariableFigure;

interface BurstOptions<S extends Shape> {
  /** The field with the email addresses that each group's file is mailed to. */
  to: ColumnName<S>;
}

export interface GroupOptions<S extends Shape>
  extends Omit<
    InferInput<typeof groupSchema>,
    "by" | "period" | "format" | "burst" | "orderBy" | "top" | "includeEmpty"
  > {
  /**
   * Sorts the groups by a figure of their rows, such as `{ sum: "total" }`. Ties go by the key. Default: by the key.
   */
  orderBy?: GroupFigure<S>;
  /** Keeps so many groups, and gathers the rest into one that comes last. Default: all are kept. */
  top?: number | ((context: ParamsContext<S["params"]>) => number | undefined);
  /**
   * Also prints the periods without rows: with `true` those between the run's first and last, and with a function that
   * gives a range all of that range. Default: false.
   */
  includeEmpty?: boolean | ((context: ParamsContext<S["params"]>) => Pick<DateRange, "from" | "to"> | undefined);
  /** How the key is shown. Default: as suits its kind or period. */
  // biome-ignore lint/suspicious/noExplicitAny: the key's type depends on other options
  format?: FormatChoice<any, S["row"]>;
  /** For the outermost group: lets a run be split into a file for each group. Default: false. */
  burst?: boolean | BurstOptions<S>;
}

export interface By<Key> {
  /** What gives the key: a field, or a function that makes SQL of the row. Default: the field with the group's name. */
  by: Key;
}

export interface ByPeriod {
  /** Groups dates by period in the run's time zone. The key is its first day. */
  period: Period;
}
