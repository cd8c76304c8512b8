// The types that a chart passes through: its bound options, and the plot that is made from those and the run's totals.
import type { Link } from "../../define/api/link.ts";
import type { Context, Shape } from "../../define/api/shape.ts";
import type { CurrencySplit, DisplayValue, ValueRef } from "../../define/design/model.ts";
import type { AxisName, ChartData, ChartKind, Series } from "../../layout/chart-data.ts";
import type { Figure } from "../pivot/bind.ts";
import type { BarKeys } from "./options.ts";

export interface AxisRule {
  /** How its ticks are formatted, if the author said. */
  readonly format: DisplayValue | undefined;
  /** The format of the values on it: that of its first figure, or of shares. */
  readonly values: DisplayValue;
  readonly label: string | undefined;
  readonly min: number | undefined;
  readonly max: number | undefined;
}

export interface TargetRule {
  readonly name: string;
  /** One for a line, two for a band. Each is read through `ref`, and written as `shown` says. */
  readonly values: readonly { readonly ref: ValueRef; readonly shown: DisplayValue }[];
  readonly axis: AxisName;
  readonly color: string | undefined;
}

export interface WaterfallRule {
  /** Each with the step that it follows. */
  readonly subtotals: readonly { readonly name: string; readonly after: string }[];
  /** The figures to take away, by the names that the author gave them. */
  readonly subtract: readonly string[];
  /** The names that the author gave the figures, before translation. */
  readonly figureKeys: readonly string[];
  readonly opening: boolean;
  readonly total: string | undefined;
}

export interface ChartRule {
  readonly kind: ChartKind;
  readonly pivot: number;
  /** For a sparkline that has its numbers in a list, and no pivot. */
  readonly list: ValueRef | undefined;
  readonly figures: readonly Figure[];
  readonly height: number | undefined;
  readonly alt: string | undefined;
  readonly colors: readonly string[] | undefined;
  /** The axes that figures are measured against. */
  readonly axes: Readonly<Partial<Record<AxisName, AxisRule>>>;
  /** For each figure, how it is drawn. */
  readonly placements: readonly Pick<Series, "kind" | "axis">[];
  readonly targets: readonly TargetRule[];
  /** Set for a 100% stack: the format of its shares. */
  readonly shares: DisplayValue | undefined;
  readonly waterfall: WaterfallRule | undefined;
  /** Set if the currency of a figure, or of the axis, depends on the row. It covers all the figures. */
  readonly currencySplit: CurrencySplit | undefined;
  readonly legend: boolean | undefined;
  readonly dataLabels: boolean;
  readonly stacked: boolean;
  readonly horizontal: boolean;
  readonly sort: boolean;
  readonly categories: number;
  readonly link: ((context: Context<Shape> & BarKeys) => Link) | undefined;
}

/** The part of a chart's data that each kind works out in its own way. */
export interface Plot
  extends Pick<
    ChartData,
    "series" | "xTicks" | "yTicks" | "ordered" | "xLabel" | "yLabel" | "legend" | "secondAxis" | "targets"
  > {
  /** Sentences that tell the reader what was thinned out, gathered or left out. */
  readonly notes: readonly string[];
  /** Set if it is one of several plots, each of one currency. */
  readonly currency?: string;
}

export function isRound(kind: ChartKind): boolean {
  return kind === "pie" || kind === "donut";
}
