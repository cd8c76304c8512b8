// `param.text()` and the other kinds of parameter, with the types of their options and values.
import type { SQL } from "drizzle-orm";
import { withOrigins } from "../origin.ts";
import type { Database } from "./database.ts";
import type { Select } from "./shape.ts";
import type { SqlFile } from "./sql-file.ts";
import type { RowScope, User } from "./user.ts";

export type ParamKind = "text" | "integer" | "decimal" | "boolean" | "date" | "dateTime" | "dateRange" | "choice";

/** Whole days, as `YYYY-MM-DD`. Use it with `within`, or compare a column with `>= from` and `< until`. */
export interface DateRange {
  readonly from: string;
  /** The last day that is included. */
  readonly to: string;
  /** The day after `to`. */
  readonly until: string;
}

/** The fiscal ones need a `fiscalYear` on the report or the project. */
type LongPeriod = "month" | "quarter" | "year" | "fiscal-quarter" | "fiscal-year";

export type RelativeRange =
  "today" | "yesterday" | `${"this" | "last"}-${"week" | LongPeriod}` | `${LongPeriod}-to-date` | `last-${number}-days`;

export type RelativeDate = "today" | "yesterday" | `${"start" | "end"}-of-${"" | "last-"}${"week" | LongPeriod}`;

type OptionsQuery<Params> = (context: {
  db: Database;
  params: Params;
  user: User;
}) => Select & { _: { result: { value: unknown }[] } };

interface ParamOptions<Written> {
  /** Default: the parameter's name, in words. */
  label?: string;
  /** A hint below the field. */
  description?: string;
  /** A parameter is required unless it is optional or has a default. */
  optional?: boolean;
  /** Takes several values. In a URL its key is repeated. */
  list?: boolean;
  default?: Written | readonly Written[];
}

interface Bounded<Written> {
  min?: Written;
  max?: Written;
}

interface Offered<Value, Params> {
  /** The only values allowed: a list, or a select or SQL file of `value` and perhaps `label`, which may use earlier parameters. */
  options?: readonly (Value | { value: Value; label: string })[] | OptionsQuery<Params> | SqlFile;
  /** The source that the options are selected from. Default: the report's. */
  source?: string;
  /** The options that a user may see. A scoped report must give one; `() => true` says that all may see all. */
  scope?: RowScope<Record<string, SQL> & { value: SQL; label: SQL }>;
}

interface TextOptions<Params> extends ParamOptions<string>, Offered<string, Params> {
  minLength?: number;
  maxLength?: number;
  /** The whole value must match. */
  pattern?: RegExp;
}

type DateText = RelativeDate | (string & {});

/** Everything that any kind of parameter can be given. */
export type AnyParamOptions = ParamOptions<unknown> &
  Bounded<unknown> &
  Offered<unknown, object> &
  Omit<TextOptions<object>, "default" | "options">;

export interface Param<Value = unknown> {
  readonly kind: ParamKind;
  readonly options: object;
  /** For the compiler only. */
  readonly value?: [Value];
}

type Typed<Value, Options> = Param<
  (Options extends { list: true } ? Value[] : Value) | (Options extends { optional: true } ? undefined : never)
>;

type Chosen<Options> = Options extends { options: readonly (infer Option)[] }
  ? Option extends { value: infer Value }
    ? Value
    : Option
  : string;

/** Makes a misspelt option a compile error, which inference would otherwise let through. */
type Exactly<Given, Allowed> = Given & { [Key in Exclude<keyof Given, keyof Allowed>]: never };

type Make<Value, Allowed> = <const Given extends Allowed = Allowed>(
  options?: Exactly<Given, Allowed>,
) => Typed<Value, Given>;

type ChoiceOptions<Params> = ParamOptions<string> & Offered<string, Params> & { options: unknown };

export interface ParamFactory<Params = object> {
  text: Make<string, TextOptions<Params>>;
  integer: Make<number, ParamOptions<number> & Bounded<number> & Offered<number, Params>>;
  /** Reaches the query as a string, which is how Drizzle takes a `numeric`. */
  decimal: Make<string, ParamOptions<string | number> & Bounded<string | number> & Offered<string, Params>>;
  boolean: Make<boolean, Omit<ParamOptions<boolean>, "list">>;
  /** Reaches the query as `YYYY-MM-DD`. */
  date: Make<string, ParamOptions<DateText> & Bounded<DateText> & Offered<string, Params>>;
  /** Reaches the query in ISO 8601, with the offset of the run's time zone. */
  dateTime: Make<string, ParamOptions<DateText | "now"> & Bounded<DateText | "now">>;
  dateRange: Make<DateRange, ParamOptions<RelativeRange | { from: DateText; to: DateText }> & Bounded<DateText>>;
  choice<const Given extends ChoiceOptions<Params>>(
    options: Exactly<Given, ChoiceOptions<Params>>,
  ): Typed<Chosen<Given>, Given>;
}

export type ValuesOf<Params> = { [Name in keyof Params]: Params[Name] extends Param<infer Value> ? Value : never };

const make =
  (kind: ParamKind) =>
  (options: object = {}): Param<never> => ({ kind, options });

/** The kinds of parameter that a report can ask for. */
export const param: ParamFactory = withOrigins({
  text: make("text"),
  integer: make("integer"),
  decimal: make("decimal"),
  boolean: make("boolean"),
  date: make("date"),
  dateTime: make("dateTime"),
  dateRange: make("dateRange"),
  choice: make("choice"),
});
