import type { Period } from "./builder.ts";
import type { Link } from "./drill.ts";
import type { Element, ElementOptions, FormatChoice } from "./elements.ts";
import type { Context, FieldName, GroupName, NumberFieldName, RowContext, Shape } from "./shape.ts";
import type { Color, Length } from "./style.ts";

// biome-ignore lint/suspicious/noExplicitAny: the key's type depends on other options
type AnyFormat<S extends Shape> = FormatChoice<any, S["row"]>;

interface DimensionOptions<S extends Shape> {
  /** Default: dates and numbers ascend; text is sorted in a crosstab, and keeps the query's order in a chart. */
  order?: "asc" | "desc" | "query" | readonly string[];
  format?: AnyFormat<S>;
  /** Names it in a crosstab's corner, or along a chart's axis. */
  label?: string;
}

/** What rows are sorted into: a field, a computed value, or one of the report's groups. */
export type Dimension<S extends Shape> =
  | FieldName<S>
  | (DimensionOptions<S> & { by: FieldName<S> | ((context: RowContext<S>) => unknown); period?: Period })
  | (DimensionOptions<S> & { group: GroupName<S> });

/** A field to sum, or figures by their names: `{ Sales: b.sum("net"), Margin: b.variable("margin") }`. */
export type Figures<S extends Shape> = NumberFieldName<S> | Readonly<Record<string, Element>>;

export interface CrosstabOptions<S extends Shape> extends Omit<ElementOptions<S>, "link"> {
  /** Outermost first. */
  rows: readonly Dimension<S>[];
  columns: readonly Dimension<S>[];
  values: Figures<S>;
  /** Which grand totals to show: a row at the foot, a column at the end. Default: both. */
  totals?: { row?: boolean; column?: boolean };
}

interface Framed<S extends Shape> extends Omit<ElementOptions<S>, "link"> {
  /** A label above it, which may have placeholders. */
  title?: string;
  /** A label below it. */
  caption?: string;
  /** Default: 170 points; a Gantt chart takes what its tasks need. */
  height?: Length;
  /** For readers who cannot see it. Default: its figures, in words. */
  alt?: string;
  /** Default: a palette that colour-blind readers can tell apart. */
  colors?: readonly Color[];
  /** Default: shown when there are several series. */
  legend?: boolean;
}

interface Plotted<S extends Shape> extends Framed<S> {
  x: Dimension<S>;
  y: Figures<S>;
  /** Prints each value at its mark, where there is room. Default: false, except for a pie. */
  dataLabels?: boolean;
}

interface WithAxis<S extends Shape> extends Plotted<S> {
  /** Makes a series of each value that it has. */
  split?: Dimension<S>;
  /** Names the axis of values. */
  yLabel?: string;
  /** Default: the first figure's format, with as few decimals as will do. */
  axisFormat?: AnyFormat<S>;
}

interface Ranked {
  /** The most categories to draw. The smallest of the rest become "Other". Default: 8 for a pie, else 20. */
  categories?: number;
}

export interface ChartOptions<S extends Shape> {
  bar: WithAxis<S> &
    Ranked & {
      stacked?: boolean;
      horizontal?: boolean;
      /** Puts the largest first. */
      sort?: boolean;
      /** Where a bar leads, on screen. `x` and `split` are its keys. */
      link?: (context: Context<S> & { x: unknown; split: unknown }) => Link;
    };
  line: WithAxis<S>;
  area: WithAxis<S> & { stacked?: boolean };
  pie: Plotted<S> & Ranked;
  donut: Plotted<S> & Ranked;
  scatter: Framed<S> & { x: Dimension<S>; y: Dimension<S>; split?: Dimension<S> };
  gantt: Framed<S> & { task: Dimension<S>; start: Dimension<S>; end: Dimension<S>; split?: Dimension<S> };
  /** A line as high as a line of text: over the band's rows, or over a list of numbers. */
  sparkline: Pick<Framed<S>, keyof Omit<ElementOptions<S>, "link"> | "height" | "alt" | "colors"> &
    (
      | { x: Dimension<S>; y: Figures<S> }
      | { values: FieldName<S> | ((context: Context<S>) => readonly unknown[] | null) }
    );
}

export type ChartKind = keyof ChartOptions<Shape>;
