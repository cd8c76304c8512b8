// The types by which the compiler follows a report's fields, parameters, groups and variables from call to call.
import type { Column, SQL, SQLWrapper, Table } from "drizzle-orm";
import type { Decimal } from "../../value/decimal.ts";
import type { MemberLeaves } from "./members.ts";
import type { User } from "./user.ts";

/** A finished Drizzle select. */
export interface Select extends SQLWrapper {
  readonly _: { readonly selection: unknown; readonly result: unknown[] };
}

type Numeric = { _: { columnType: `${"PgNumeric" | "MySqlDecimal" | "SQLiteNumeric"}${string}` } };
type Temporal = { _: { columnType: `${"Pg" | "MySql" | "SQLite"}${"Date" | "Time"}${string}` } };
type Duration = { _: { columnType: "PgInterval" } | { duration: true } };
/** Only the server can tell whether a custom type is a number, as `money` is. */
type Custom = { _: { columnType: `${"Pg" | "MySql" | "SQLite"}CustomColumn`; data: string } };
type Unwrap<Selected> = Selected extends Table ? Selected["_"]["columns"] : Selected;

type ValueOf<Selected, Value> = Selected extends Numeric
  ? Decimal | (Value & null)
  : Selected extends { _: { columnType: "PgArray"; baseColumn: Numeric } }
    ? Decimal[] | (Value & null)
    : Unwrap<Selected> extends SQLWrapper
      ? Value
      : Row<Unwrap<Selected>, NonNullable<Value>> | (Value & null);

type Row<Selection, Result> = {
  [Key in keyof Result]: Key extends keyof Selection ? ValueOf<Selection[Key], Result[Key]> : Result[Key];
} & {};

/** A row as callbacks see it: typed by Drizzle, except that `numeric` is a Decimal. */
export type RowOf<Query extends Select> = Row<Query["_"]["selection"], Query["_"]["result"][number]>;

/** Drizzle types `sum()` as a string, so only the server can tell whether a string expression is a number. */
type SortOf<Selected, Value> = Selected extends Temporal
  ? "other"
  : Selected extends Duration
    ? "duration"
    : unknown extends Value
      ? "number"
      : NonNullable<Value> extends number | bigint | Decimal
        ? "number"
        : Selected extends Custom
          ? "number"
          : Selected extends Column | { _: { text: true } }
            ? "other"
            : NonNullable<Value> extends string
              ? "number"
              : "other";

export interface Leaf {
  name: string;
  value: unknown;
  sort: "number" | "duration" | "other";
}

type Leaves<Selection, Result, Prefix extends string = "", Absent = never> = {
  [Key in keyof Result & keyof Selection & string]: Unwrap<Selection[Key]> extends SQLWrapper
    ?
        | { name: `${Prefix}${Key}`; value: Result[Key] | Absent; sort: SortOf<Selection[Key], Result[Key]> }
        | MemberLeaves<Selection[Key], `${Prefix}${Key}`>
    : Leaves<Unwrap<Selection[Key]>, NonNullable<Result[Key]>, `${Prefix}${Key}.`, Result[Key] & null>;
}[keyof Result & keyof Selection & string];

type Columns<Selection> = {
  [Key in keyof Selection]: Selection[Key] extends Column | SQL
    ? Selection[Key]
    : Selection[Key] extends SQL.Aliased<infer Value>
      ? SQL<Value>
      : Selection[Key] extends Table
        ? Selection[Key]["_"]["columns"]
        : Columns<Selection[Key]>;
} & {};

/** What the compiler knows about a report so far. */
export interface Shape {
  params: object;
  row: unknown;
  /** The row as SQL, for conditions and group keys. */
  columns: unknown;
  leaves: Leaf;
  /** The key of each group. */
  keys: object;
  vars: object;
}

export interface EmptyShape {
  params: object;
  row: unknown;
  columns: unknown;
  leaves: never;
  keys: object;
  vars: object;
}

export type With<S extends Shape, Changes extends Partial<Shape>> = {
  [Key in keyof Shape]: Key extends keyof Changes ? Changes[Key] & Shape[Key] : S[Key];
};

export interface QueryShape<Query extends Select> {
  row: RowOf<Query>;
  columns: Columns<Query["_"]["selection"]>;
  leaves: Leaves<Query["_"]["selection"], RowOf<Query>> & Leaf;
}

/** A field of the query. One inside a nested selection is written with a dot: `customer.name`. */
export type FieldName<S extends Shape> = S["leaves"]["name"];
/** A field that can be summed: a number or a duration. */
export type NumberFieldName<S extends Shape> = Extract<S["leaves"], { sort: "number" | "duration" }>["name"];
export type DurationFieldName<S extends Shape> = Extract<S["leaves"], { sort: "duration" }>["name"];
export type FieldValue<S extends Shape, Name> = Extract<S["leaves"], { name: Name }>["value"];
export type GroupName<S extends Shape> = keyof S["keys"] & string;
export type VariableName<S extends Shape> = keyof S["vars"] & string;

type ItemOf<Value> = NonNullable<Value> extends readonly (infer Item)[] ? Item : NonNullable<Value>;

/** A field made by `related.many` or `related.one`. */
export type RelatedFieldName<S extends Shape> = S["leaves"] extends infer Each
  ? Each extends Leaf
    ? ItemOf<Each["value"]> extends Record<string, unknown>
      ? Each["name"]
      : never
    : never
  : never;

type LeavesOfRow<Item, Selection> = {
  [Key in keyof Item & string]: {
    name: Key;
    value: Item[Key];
    sort: Key extends keyof Selection
      ? SortOf<Selection[Key], Item[Key]>
      : NonNullable<Item[Key]> extends number | bigint | Decimal
        ? "number"
        : "other";
  };
}[keyof Item & string];

/** What the select of a `related` field selects. */
type RelatedSelection<S extends Shape, Name> = Name extends keyof S["columns"]
  ? S["columns"][Name] extends { _: { related: infer Selection } }
    ? Selection
    : unknown
  : unknown;

export type OwnQueryShape<S extends Shape> = With<EmptyShape, { params: S["params"] }>;

export type RelatedShape<S extends Shape, Name> = With<
  OwnQueryShape<S>,
  {
    row: ItemOf<FieldValue<S, Name>>;
    leaves: LeavesOfRow<ItemOf<FieldValue<S, Name>>, RelatedSelection<S, Name>> & Leaf;
  }
>;

export interface InGroup<S extends Shape> {
  /** The name of one of the report's groups, as `.groupBy` was given it. */
  group: GroupName<S>;
}

/** The rows that a total covers. */
export type Scope<S extends Shape> = "report" | "page" | InGroup<S>;

/** What a callback can see that is called before any row is read. */
export interface ParamsContext<Params> {
  /** The values of the parameters, by name. An optional one that was left blank is undefined. */
  params: Params;
}

/** What a variable's callback can see. */
export interface RowContext<S extends Shape> extends ParamsContext<S["params"]> {
  /** The current row, by the names of the query's fields. A `numeric` is a `Decimal`. */
  row: S["row"];
  /** The running value of each variable at this row. */
  vars: S["vars"];
}

/** What an element's or a band's callback can see. */
export interface Context<S extends Shape> extends RowContext<S> {
  /** The key of each group that this row is in, by the group's name. */
  keys: S["keys"];
  /** Who the report is run for. */
  user: User;
  /** The finished value of each variable over the named group that this row is in, or over the whole report. */
  totals(group?: GroupName<S>): S["vars"];
  /** The number of this page, from 1. */
  page: number;
  /** The number of pages: of the report, or of a group that restarts its page numbers. */
  pages: number;
  /** True on paper. On screen the report is one sheet, which is page 1 of 1. */
  paged: boolean;
  /** The run's language tag. */
  locale: string;
  /** The IANA name of the run's time zone. */
  timeZone: string;
  /** When the run began. */
  now: Date;
}

/** A value, or a function that gives it for each row. */
export type PerRow<S extends Shape, Value> = Value | ((context: Context<S>) => Value);

/** A field that the source can sort and mask, which one of a related row is not. */
export type ColumnName<S extends Shape> = Exclude<S["leaves"], { member: true }>["name"];
