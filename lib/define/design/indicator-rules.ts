// The data bar, colour scale and trend mark of a cell, with their options checked.
import type { TrendOptions } from "../api/indicators.ts";

export interface ScaleRule {
  /** The depth of the group within which values share a scale, or `REPORT`. */
  readonly level: number;
  readonly min: number | undefined;
  readonly max: number | undefined;
  /** The measures that give the least and the greatest value, where the run can compute those as it reads the rows. */
  readonly measures: readonly [min: number, max: number] | undefined;
}

export interface DataBarRule extends ScaleRule {
  readonly color: string | undefined;
  readonly negativeColor: string | undefined;
}

export interface ColorScaleRule extends ScaleRule {
  readonly colors: readonly string[] | undefined;
  readonly midpoint: number | undefined;
}

export interface Indicators {
  readonly dataBar: DataBarRule | undefined;
  readonly colorScale: ColorScaleRule | undefined;
  readonly trend: Required<TrendOptions> | undefined;
}
