// The options with which charts and crosstabs say what to group rows by, and what to total.
import type { Element, FormatChoice } from "../../define/api/elements.ts";
import type { Period } from "../../define/api/period-schema.ts";
import type { FieldName, InGroup, NumberFieldName, RowContext, Shape } from "../../define/api/shape.ts";

// biome-ignore lint/suspicious/noExplicitAny: the key's type depends on other options
export type AnyFormat<S extends Shape> = FormatChoice<any, S["row"]>;

interface DimensionDisplay<S extends Shape> {
  /**
   * The order of its values: `query` is that of the rows, and a list puts those first. Default: dates and numbers
   * ascend; text is sorted in a crosstab, and keeps the query's order in a chart.
   */
  order?: "asc" | "desc" | "query" | readonly string[];
  /** How its values are written. Default: as suits their kind or period. */
  format?: AnyFormat<S>;
  /** Names it in a crosstab's corner, or along a chart's axis. */
  label?: string;
}

interface ByValue<S extends Shape> {
  /** The field, or the function of the row, whose values the rows are grouped by. */
  by: FieldName<S> | ((context: RowContext<S>) => unknown);
  /** Groups dates by period, in the run's time zone. Default: each value stands alone. */
  period?: Period;
}

/** What rows are grouped by: a field, a computed value, or one of the report's groups. */
export type DimensionOption<S extends Shape> =
  FieldName<S> | (DimensionDisplay<S> & ByValue<S>) | (DimensionDisplay<S> & InGroup<S>);

/** A field to sum, or figures by their names: `{ Sales: b.sum("net"), Margin: b.variable("margin") }`. */
export type Figures<S extends Shape> = NumberFieldName<S> | Readonly<Record<string, Element>>;
