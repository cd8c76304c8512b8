// The options of each kind of chart, as its author sees them.
import type { CellOptions, Element } from "../../define/api/elements.ts";
import type { Link } from "../../define/api/link.ts";
import type { Context, FieldName, Shape } from "../../define/api/shape.ts";
import type { Color, Length } from "../../define/api/style.ts";
import type { AxisName } from "../../layout/chart-data.ts";
import type { AnyFormat, DimensionOption, Figures } from "../pivot/options.ts";

interface Framed<S extends Shape> extends CellOptions<S> {
  /** A label above it, which may have placeholders. */
  title?: string;
  /** A label below it. */
  caption?: string;
  /**
   * How tall it is, up to three quarters of the page. Default: 170 points, or 210 for a waterfall; horizontal bars take
   * what they need, and a sparkline one line.
   */
  height?: Length;
  /** A description for readers who cannot see it. Default: its figures, in words. */
  alt?: string;
  /**
   * The colours of the series, or of a pie's slices, in turn. Default: the theme's accent for one, and else a palette
   * that colour-blind readers can tell apart.
   */
  colors?: readonly Color[];
  /** Whether a legend names the colours. Default: for a pie, and when there are several series. */
  legend?: boolean;
}

interface Plotted<S extends Shape> extends Framed<S> {
  /** The categories: a field, `{ by, period }`, or one of the report's groups. */
  x: DimensionOption<S>;
  /** A field to sum for each category, or figures by their names: `{ Sales: b.sum("net") }`. */
  y: Figures<S>;
  /** Prints each value at its mark, where there is room. Default: false, except for a pie. */
  dataLabels?: boolean;
}

interface TargetDisplay {
  /** Names it in the legend, before its value. Default: "Target". */
  label?: string;
  /** The axis that the target is measured on. Default: `first`. */
  axis?: AxisName;
  /** The colour of the line or the band. Default: that of the text for a line, and grey for the first band. */
  color?: Color;
}

interface TargetLine {
  /** Draws a line at a number, or at an element's value over all the chart's rows. */
  value: number | Element;
}

interface TargetBand {
  /** Shades a band that starts at a number, or at an element's value over all the chart's rows. */
  from: number | Element;
  /** Where the band ends. */
  to: number | Element;
}

export type TargetOptions = TargetDisplay & (TargetLine | TargetBand);

interface ValueAxis<S extends Shape> {
  /** Names the axis of values. */
  yLabel?: string;
  /** How the ticks of the axis are written. Default: as the first figure is, with as few decimals as will do. */
  axisFormat?: AnyFormat<S>;
  /** Where the axis starts. Values below it are marked, and listed under the chart. Default: zero, or below the lowest. */
  axisMin?: number;
  /** Where the axis ends. Values above it are marked, and listed under the chart. Default: above the highest. */
  axisMax?: number;
  /** Lines and bands to measure the figures against. */
  targets?: readonly TargetOptions[];
}

interface SeriesOptions {
  /** The axis that the figure is measured on. The second stands on the right. Default: `first`. */
  axis?: AxisName;
}

interface BarSeriesOptions extends SeriesOptions {
  /** Draws the figure as bars, or as a line over the others. Default: `bar`. */
  kind?: "bar" | "line";
}

interface SecondAxisOptions<S extends Shape> {
  /** Names the second axis. Default: no name. */
  label?: string;
  /** How its ticks are written. Default: as its first figure is, with as few decimals as will do. */
  format?: AnyFormat<S>;
  /** Where it starts. Default: zero, or below the lowest value. */
  min?: number;
  /** Where it ends. Default: above the highest value. */
  max?: number;
}

interface WithAxis<S extends Shape, Series = SeriesOptions> extends Plotted<S>, ValueAxis<S> {
  /** Makes a series of each value of a field or a group. It needs a single figure in `y`. */
  split?: DimensionOption<S>;
  /** How to draw some of the figures, by their names in `y`. */
  series?: Readonly<Record<string, Series>>;
  /** The name, format and ends of the axis on the right. `series` puts figures on it. */
  secondAxis?: SecondAxisOptions<S>;
}

interface Stackable {
  /** Piles the series on each other. `percent` draws each value as its share of its stack. Default: false. */
  stacked?: boolean | "percent";
}

interface WaterfallOptions<S extends Shape> extends Framed<S>, ValueAxis<S> {
  /** Makes a step of each value that it has. Without it, each figure is a step. */
  x?: DimensionOption<S>;
  /** How far each step rises or, below zero, falls. */
  y: Figures<S>;
  /** The figures to take away, such as costs that are stored as positive amounts. Only without `x`. */
  subtract?: readonly string[];
  /** Bars of the running total, each by its name, with the step that it follows: `{ "Gross profit": "Materials" }`. */
  subtotals?: Readonly<Record<string, string>>;
  /** Draws the first step as a total, such as an opening balance. Default: false. */
  opening?: boolean;
  /** The name of the closing bar, or false for none. Default: "Total". */
  total?: string | false;
  /** Lays the bars on their sides, which suits long names. Default: false. */
  horizontal?: boolean;
  /** Prints each value at its bar, where there is room. Default: true. */
  dataLabels?: boolean;
}

interface Ranked {
  /** The most categories to draw. The smallest of the rest become "Other". Default: 8 for a pie, else 20. */
  categories?: number;
}

export interface BarKeys {
  /** The category of the bar: its value of the chart's `x`. */
  x: unknown;
  /** The series of the bar: its value of the chart's `split`, or null without one. */
  split: unknown;
}

interface BarOptions<S extends Shape> extends WithAxis<S, BarSeriesOptions>, Stackable, Ranked {
  /** Lays the bars on their sides, which suits long names. Default: false. */
  horizontal?: boolean;
  /** Puts the largest category first. Default: false. */
  sort?: boolean;
  /** Where a bar leads, on screen: an address, or the result of `drill`. */
  link?: (context: Context<S> & BarKeys) => Link;
}

interface ScatterOptions<S extends Shape> extends Framed<S> {
  /** The number, date or duration that places each dot across. */
  x: DimensionOption<S>;
  /** The number, date or duration that places each dot upwards. */
  y: DimensionOption<S>;
  /** Colours the dots by its values. Default: one colour. */
  split?: DimensionOption<S>;
}

interface GanttOptions<S extends Shape> extends Framed<S> {
  /** Names each bar. */
  task: DimensionOption<S>;
  /** The date or time at which each bar starts. */
  start: DimensionOption<S>;
  /** The date or time at which each bar ends. A date includes all of that day. */
  end: DimensionOption<S>;
  /** Colours the bars by its values. Default: one colour. */
  split?: DimensionOption<S>;
}

interface SparklineList<S extends Shape> {
  /** In place of `x` and `y`: a field that holds a list of numbers, or a callback that gives one. */
  values: FieldName<S> | ((context: Context<S>) => readonly unknown[] | null);
}

export interface ChartOptions<S extends Shape> {
  /** Bars for each category, side by side or stacked. */
  bar: BarOptions<S>;
  /** A line for each figure, over categories, numbers or dates. */
  line: WithAxis<S>;
  /** Lines with the space below them filled. */
  area: WithAxis<S> & Stackable;
  /** Steps that each start where the last one ended. `colors` are those of rises, falls and totals. */
  waterfall: WaterfallOptions<S>;
  /** The shares of one figure, largest first. */
  pie: Plotted<S> & Ranked;
  /** A pie with a hole. */
  donut: Plotted<S> & Ranked;
  /** A dot for each pair of values. */
  scatter: ScatterOptions<S>;
  /** A bar for each task, from its start to its end. */
  gantt: GanttOptions<S>;
  /** A line as high as a line of text: over the band's rows, or over a list of numbers. */
  sparkline: Pick<Framed<S>, keyof CellOptions<S> | "height" | "alt" | "colors"> &
    (Pick<Plotted<S>, "x" | "y"> | SparklineList<S>);
}
