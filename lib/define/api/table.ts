// The columns that the builder's `.table` takes.
import type { Element, ElementFactory, ValueOptions } from "./elements.ts";
import type { IndicatorOptions } from "./indicators.ts";
import type { FieldName, FieldValue, GroupName, InGroup, NumberFieldName, Shape, VariableName } from "./shape.ts";
import type { ColumnWidth, Style } from "./style.ts";
import type { Input, NumberCallback, Where } from "./variables.ts";

type CountTotal = "count" | "countDistinct" | "min" | "max";
export type Total = CountTotal | "sum" | "average" | "median";

/** A band of a table: its detail rows, the line or the footer of a group, or the summary. */
export type TableBand<S extends Shape> = "detail" | "summary" | InGroup<S>;

/** The options of every kind of column. */
interface ColumnOptions<S extends Shape, Value = unknown>
  extends Pick<ValueOptions<S, Value>, "format" | "ifNull" | "style" | "link" | "hideRepeats">,
    IndicatorOptions<S> {
  /** The text above the column. Default: the column's name, in words. */
  header?: string;
  /** A header above its own, which spans the neighbouring columns that have the same one. In a list, the top one is first. */
  headerGroup?: string | readonly string[];
  /** A length, a percentage, a share of what is left such as `1fr`, or `auto` to suit the content. Default: `auto`. */
  width?: ColumnWidth;
  /** Aligns the column's header, values and totals. Default: `right` for numbers, else `start`. */
  align?: Style["textAlign"];
}

export interface TableColumn<S extends Shape, Value = unknown, Totals = Total> extends ColumnOptions<S, Value> {
  /** Adds subtotals and a grand total of this kind. Default: none. */
  total?: Totals;
  /**
   * With `total: "sum"`: adds up the lines as `format` rounds them, so that the column adds up as printed. Default:
   * false.
   */
  roundLines?: boolean;
  /** The rows that count. The others are blank in this column, and left out of its totals. */
  where?: Where<S>;
}

interface ValueColumn<S extends Shape, From, Totals> extends TableColumn<S, unknown, Totals> {
  /** A field, which may stand in several columns, or a function of the row. */
  value: From;
}

interface RatioColumn<S extends Shape, Name> extends ColumnOptions<S> {
  /** One column or field divided by another, as a percentage unless `format` says otherwise. It is blank where the divisor is 0. */
  ratio: readonly [dividend: Name | NumberFieldName<S>, divisor: Name | NumberFieldName<S>];
  /** Adds the ratio of the totals to each group's footer and to the summary. Default: true. */
  total?: boolean;
  /** In place of `total`: the only bands that show it. */
  showIn?: readonly TableBand<S>[];
}

interface ElementColumn<S extends Shape> extends ColumnOptions<S> {
  /** What fills the column's cells, such as `(b) => b.share("net")`. */
  element: (b: ElementFactory<S>) => Element;
  /** Puts it in each group's footer and in the summary too. Default: false. */
  total?: boolean;
  /** In place of `total`: the only bands that show it. */
  showIn?: readonly TableBand<S>[];
}

/** A column under a name of its own. `Name` is the names of the table's columns. */
export type ComputedColumn<S extends Shape, Name = string> =
  | ValueColumn<S, NumberFieldName<S> | NumberCallback<S>, Total>
  | ValueColumn<S, Input<S>, CountTotal>
  | RatioColumn<S, Name>
  | ElementColumn<S>;

type KnownName<S extends Shape> = FieldName<S> | VariableName<S> | GroupName<S>;

/** Where the fields are not declared, any name may be a field's or a computed column's. */
type KnownColumn<S extends Shape, Name> =
  string extends FieldName<S> ? TableColumn<S, FieldValue<S, FieldName<S>>> | ComputedColumn<S, Name> : unknown;

/** Columns by name. One whose name is no field, variable or group must say how it is computed. */
export type TableColumns<S extends Shape, Name extends string = never> = {
  [Field in FieldName<S>]?: TableColumn<S, FieldValue<S, Field>, Field extends NumberFieldName<S> ? Total : CountTotal>;
} & { [Variable in Exclude<VariableName<S>, FieldName<S>>]?: TableColumn<S, S["vars"][Variable], never> } & {
  [Group in Exclude<GroupName<S>, FieldName<S> | VariableName<S>>]?: ColumnOptions<S>;
} & { [Each in Name]: Each extends KnownName<S> ? KnownColumn<S, NoInfer<Name>> : ComputedColumn<S, NoInfer<Name>> };

/** What `.table` takes after its columns. */
export interface TableOptions {
  /** If false, each innermost group has one line, with its key and its totals, in place of its rows. Default: true. */
  details?: boolean;
}

/** A column of any kind, as it was written. */
export interface ColumnSpec extends TableColumn<Shape, unknown, Total | boolean> {
  value?: Input<Shape>;
  ratio?: readonly [string, string];
  element?: ElementColumn<Shape>["element"];
  showIn?: readonly ("detail" | "summary" | { group: string })[];
}

/** The arguments of a call of `.table`, as they were written. */
export interface TableSpec {
  /** Undefined for a table of every field. */
  readonly columns: Readonly<Record<string, ColumnSpec>> | undefined;
  readonly options: TableOptions;
}
