// A chart whose labels, legend and margins have been placed. It is plain JSON, for the browser or a child process to draw.
import type { ChartData, LegendEntry } from "../layout/chart-data.ts";

/** The angle of labels that do not fit side by side, in degrees. */
export const SLANT_DEGREES = 40;
/** The distance between the lines of a wrapped label, in font sizes. */
export const TICK_LINE_HEIGHT = 1.2;

/** How wide a legend's symbol is, in points. A line needs room to show its dashes. */
export function symbolWidth({ symbol }: LegendEntry): number {
  return symbol === "line" ? 14 : 7;
}

export interface LegendItem extends LegendEntry {
  readonly x: number;
  readonly y: number;
  /** A slice's value, which ends at the chart's edge. */
  readonly value?: string;
}

/**
 * A chart at one width, in points, with every label measured and placed. Recharts would measure with the browser,
 * which paper does not have; this way both get the same picture.
 */
export interface FittedChart extends Omit<ChartData, "legend"> {
  readonly width: number;
  readonly fontSize: number;
  /** The theme's colours for labels, axis labels and grid lines. */
  readonly ink: { readonly text: string; readonly muted: string; readonly rule: string };
  /** Around the plot. */
  readonly margin: { readonly top: number; readonly right: number; readonly bottom: number; readonly left: number };
  /** Whether the labels along the bottom are set at an angle. */
  readonly slanted: boolean;
  readonly legend: readonly LegendItem[];
}
