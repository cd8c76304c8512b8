// How the kinds of chart differ in drawing. The rest of this folder asks this table, so a new kind must fill in a row.
import type { ChartKind } from "../layout/chart-data.ts";

export interface ChartTraits {
  /** What surrounds the plot: two axes under a legend, a legend beside a circle, or nothing. */
  readonly frame: "axes" | "radial" | "none";
  /** Each category has a band of the axis, which its series share, and not a point on it. */
  readonly banded?: boolean;
  /** Its categories are phrases, which are wrapped rather than slanted if they can be. */
  readonly wrapsLabels?: boolean;
  /** Draws a line where the value is 0. */
  readonly zeroLine?: boolean;
  /** Draws grid lines for both axes, and not only for the values. */
  readonly fullGrid?: boolean;
  /** Which points of a line get a dot: all of them while they are few, or the last. */
  readonly dots?: "few" | "last";
  /** Fills the area under a line. */
  readonly filled?: boolean;
  /** The hole in a circle, as a share of its radius. */
  readonly hole?: number;
}

export const CHART_TRAITS: Readonly<Record<ChartKind, ChartTraits>> = {
  bar: { frame: "axes", banded: true, zeroLine: true },
  waterfall: { frame: "axes", banded: true, zeroLine: true, wrapsLabels: true },
  gantt: { frame: "axes" },
  line: { frame: "axes", zeroLine: true, dots: "few" },
  area: { frame: "axes", zeroLine: true, filled: true },
  scatter: { frame: "axes", zeroLine: true, fullGrid: true },
  sparkline: { frame: "none", dots: "last" },
  pie: { frame: "radial" },
  donut: { frame: "radial", hole: 0.6 },
};
