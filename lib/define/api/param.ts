// `param.text()` and the other kinds of parameter, with the types of their options and values.
import type { SQL } from "drizzle-orm";
import { withOrigins } from "../origin.ts";
import type { QueryContext } from "./database.ts";
import type { Select } from "./shape.ts";
import type { SqlFile } from "./sql-file.ts";
import type { RowScope } from "./user.ts";

export type ParamKind = "text" | "integer" | "decimal" | "boolean" | "date" | "dateTime" | "dateRange" | "choice";

/** Whole days, as `YYYY-MM-DD`. Use it with `within`, or compare a column with `>= from` and `< until`. */
export interface DateRange {
  /** The first day. */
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

type OptionsQuery<Params> = (context: QueryContext<Params>) => Select & { _: { result: { value: unknown }[] } };

interface ParamOptions<Written> {
  /** What the form and `b.parameters` call it. Default: the parameter's name, in words. */
  label?: string;
  /** A hint below its field in the form. */
  description?: string;
  /** Lets it be left blank, and it is then undefined. Default: false, so it needs a value or a default. */
  optional?: boolean;
  /** Takes several values, and gives an array. In a URL its key is repeated. Default: false. */
  list?: boolean;
  /** The value when none is given, or for a list the values. A date may be relative, such as `today`. */
  default?: Written | readonly Written[];
}

interface Bounded<Written> {
  /** The least or earliest value that is accepted. Default: no bound. */
  min?: Written;
  /** The greatest or latest value that is accepted. Default: no bound. */
  max?: Written;
}

interface LabelledOption<Value> {
  /** What the query and the callbacks get when this option is chosen. */
  value: Value;
  /** What the form and the report show for it. */
  label: string;
}

interface OptionColumns {
  /** The `value` that the options' query selects, as SQL. */
  value: SQL;
  /** The `label` that the options' query selects, as SQL. */
  label: SQL;
}

interface Offered<Value, Params> {
  /** The only values allowed: a list, or a select or SQL file of `value` and perhaps `label`, which may use earlier parameters. */
  options?: readonly (Value | LabelledOption<Value>)[] | OptionsQuery<Params> | SqlFile;
  /** The source that the options are selected from. Default: the report's. */
  source?: string;
  /** The options that a user may see. A scoped report must give one; `() => true` says that all may see all. */
  scope?: RowScope<Record<string, SQL> & OptionColumns>;
}

interface TextOptions<Params> extends ParamOptions<string>, Offered<string, Params> {
  /** The fewest characters that are accepted. */
  minLength?: number;
  /** The most characters that are accepted. Default: as `limits.parameterCharacters` says. */
  maxLength?: number;
  /** A regular expression that the whole value must match. */
  pattern?: RegExp;
}

type DateText = RelativeDate | (string & {});

interface WrittenRange {
  /** The first day: `YYYY-MM-DD`, or a name such as `start-of-year`. */
  from: DateText;
  /** The last day that is included: `YYYY-MM-DD`, or a name such as `today`. */
  to: DateText;
}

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

/**
 * Makes a misspelt option a compile error, which inference would otherwise let through.
 * `Given` alone has no comments, so `Allowed` is added for an editor to take them from.
 */
type Exactly<Given, Allowed> = Given & Allowed & { [Key in Exclude<keyof Given, keyof Allowed>]: never };

type Make<Value, Allowed> = <const Given extends Allowed = Allowed>(
  options?: Exactly<Given, Allowed>,
) => Typed<Value, Given>;

type ChoiceOptions<Params> = ParamOptions<string> &
  Offered<string, Params> &
  Required<Pick<Offered<string, Params>, "options">>;

export interface ParamFactory<Params = object> {
  /** Any text, or with `options` one of those. */
  text: Make<string, TextOptions<Params>>;
  /** A whole number, which the reader types as their locale writes it. */
  integer: Make<number, ParamOptions<number> & Bounded<number> & Offered<number, Params>>;
  /** An exact number. It reaches the query as a string, which is how Drizzle takes a `numeric`. */
  decimal: Make<string, ParamOptions<string | number> & Bounded<string | number> & Offered<string, Params>>;
  /** Yes or no. */
  boolean: Make<boolean, Omit<ParamOptions<boolean>, "list">>;
  /** A day. It reaches the query as `YYYY-MM-DD`. */
  date: Make<string, ParamOptions<DateText> & Bounded<DateText> & Offered<string, Params>>;
  /** A day and a time. It reaches the query in ISO 8601, with the offset of the run's time zone. */
  dateTime: Make<string, ParamOptions<DateText | "now"> & Bounded<DateText | "now">>;
  /** A range of whole days, such as `last-month`. Use it in a query with `within`. */
  dateRange: Make<DateRange, ParamOptions<RelativeRange | WrittenRange> & Bounded<DateText>>;
  /** One of its `options`. Given a list, its type is the union of their values. */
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
