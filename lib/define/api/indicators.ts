// The options by which a cell shows the size or the direction of its number: data bars, colour scales and trend marks.
import type { GroupName, Shape } from "./shape.ts";
import type { Color } from "./style.ts";

/** The ends of a scale. A value beyond one is drawn as that end. Durations count in days. */
export interface ScaleOptions<S extends Shape> {
  /** The rows, or in a group's band the groups, whose values share a scale. Default: `report`. */
  over?: "report" | { group: GroupName<S> };
  /** Default: the least value. A bar's scale also includes 0. */
  min?: number;
  /** Default: the greatest value. A bar's scale also includes 0. */
  max?: number;
}

export interface DataBarOptions<S extends Shape> extends ScaleOptions<S> {
  /** The bar is a tint of it, so that the number stays readable. Default: the theme's accent. */
  color?: Color;
  /** For values below 0. Default: red. */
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
  /** Draws a bar behind the number, from 0 to its value. */
  dataBar?: boolean | DataBarOptions<S>;
  /** Colours the cell by its value. The text turns black or white where it would be hard to read. */
  colorScale?: boolean | ColorScaleOptions<S>;
  /** Puts ▲ before a number above 0 and ▼ before one below, and colours it. */
  trend?: boolean | TrendOptions;
}
