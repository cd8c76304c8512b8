// The columns that the builder's `.table` takes.
import type { ValueOptions } from "./elements.ts";
import type { FieldName, FieldValue, NumberFieldName, Shape, VariableName } from "./shape.ts";
import type { ColumnWidth, Style } from "./style.ts";

type CountTotal = "count" | "countDistinct" | "min" | "max";
export type Total = CountTotal | "sum" | "average" | "median";

export interface TableColumn<S extends Shape, Value = unknown, Totals = Total>
  extends Pick<ValueOptions<S, Value>, "format" | "ifNull" | "style" | "link"> {
  /** Default: the field's name, in words. */
  header?: string;
  /** Default: `auto`. */
  width?: ColumnWidth;
  align?: Style["textAlign"];
  /** Adds subtotals and a grand total. */
  total?: Totals;
  /** With `total: "sum"`: adds up the lines as `format` rounds them, so that the column adds up as printed. */
  roundLines?: boolean;
}

export type TableColumns<S extends Shape> = {
  [Name in FieldName<S>]?: TableColumn<S, FieldValue<S, Name>, Name extends NumberFieldName<S> ? Total : CountTotal>;
} & { [Name in Exclude<VariableName<S>, FieldName<S>>]?: TableColumn<S, S["vars"][Name], never> };

/** What `.table` takes after its columns. */
export type TableOptions = Record<string, never>;

/** The arguments of a call of `.table`, as they were written. */
export interface TableSpec {
  /** Undefined for a table of every field. */
  readonly columns: Readonly<Record<string, TableColumn<Shape>>> | undefined;
  readonly options: TableOptions;
}
