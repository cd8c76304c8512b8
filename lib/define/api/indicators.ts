// The options by which a cell shows the size or the direction of its number: data bars, colour scales and trend marks.
import type { InGroup, Shape } from "./shape.ts";
import type { Color } from "./style.ts";

/** The ends of a scale. A value beyond one is drawn as that end. Durations count in days. */
export interface ScaleOptions<S extends Shape> {
  /** The rows, or in a group's band the groups, whose values share a scale. Default: `report`. */
  over?: "report" | InGroup<S>;
  /** Where the scale starts. Default: at the least value; a bar's scale also includes 0. */
  min?: number;
  /** Where the scale ends. Default: at the greatest value; a bar's scale also includes 0. */
  max?: number;
}

export interface DataBarOptions<S extends Shape> extends ScaleOptions<S> {
  /** The bar is a tint of this colour, so that the number stays readable. Default: the theme's accent. */
  color?: Color;
  /** The colour for values below 0. Default: red. */
  negativeColor?: Color;
}

export interface ColorScaleOptions<S extends Shape> extends ScaleOptions<S> {
  /** From low to high. Default: white to a tint of the accent; if there are values below 0, white at 0 and red below. */
  colors?: readonly [low: Color, high: Color] | readonly [low: Color, middle: Color, high: Color];
  /** The value that gets the middle one of three `colors`. Default: halfway. */
  midpoint?: number;
}

export interface TrendOptions {
  /** The direction that is green; the other is red. `neither` leaves the colour alone. Default: `up`. */
  good?: "up" | "down" | "neither";
}

export interface IndicatorOptions<S extends Shape> {
  /** Draws a bar behind the number, from 0 to its value. Default: false. */
  dataBar?: boolean | DataBarOptions<S>;
  /** Colours the cell by its value. The text turns black or white where it would be hard to read. Default: false. */
  colorScale?: boolean | ColorScaleOptions<S>;
  /** Puts ▲ before a number above 0 and ▼ before one below, and colours it. Default: false. */
  trend?: boolean | TrendOptions;
}
