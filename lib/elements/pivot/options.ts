// The options with which charts and crosstabs say what to group rows by, and what to total.

import type { Element, FormatChoice } from "../../define/api/elements.ts";
import type { Period } from "../../define/api/period-schema.ts";
import type { FieldName, GroupName, NumberFieldName, RowContext, Shape } from "../../define/api/shape.ts";

// biome-ignore lint/suspicious/noExplicitAny: the key's type depends on other options
export type AnyFormat<S extends Shape> = FormatChoice<any, S["row"]>;

interface DimensionDisplay<S extends Shape> {
  /** Default: dates and numbers ascend; text is sorted in a crosstab, and keeps the query's order in a chart. */
  order?: "asc" | "desc" | "query" | readonly string[];
  format?: AnyFormat<S>;
  /** Names it in a crosstab's corner, or along a chart's axis. */
  label?: string;
}

/** What rows are grouped by: a field, a computed value, or one of the report's groups. */
export type DimensionOption<S extends Shape> =
  | FieldName<S>
  | (DimensionDisplay<S> & { by: FieldName<S> | ((context: RowContext<S>) => unknown); period?: Period })
  | (DimensionDisplay<S> & { group: GroupName<S> });

/** A field to sum, or figures by their names: `{ Sales: b.sum("net"), Margin: b.variable("margin") }`. */
export type Figures<S extends Shape> = NumberFieldName<S> | Readonly<Record<string, Element>>;
