// Places values along a chart's axes. Nothing is drawn beyond an axis' ends, since charts on paper are not clipped.
import type { AxisName, Extent, Tick } from "../layout/chart-data.ts";
import type { FittedChart } from "./fitted.ts";

export interface ValueScale {
  /** The ticks as Recharts gets them. Its bars and stacks grow from zero, so zero stands for the axis' nearest value. */
  readonly ticks: readonly Tick[];
  /** A value as Recharts gets it, held within the axis. */
  plotted(value: number): number;
  /** How much of an extent lies within the axis. */
  size(extent: Extent): number;
  /** Where a value lies in the picture, in points, even if that is outside the plot. */
  position(value: number): number;
  /** The same, held within the plot. */
  heldPosition(value: number): number;
  /** 1 above the axis' end, -1 below its start, else 0. */
  beyond(value: number): number;
}

export function valueScale(chart: FittedChart, axis: AxisName = "first"): ValueScale {
  const { margin, width, height, horizontal } = chart;
  const ticks = axis === "first" ? chart.yTicks : (chart.secondAxis?.ticks ?? []);
  const low = ticks[0]?.at ?? Number.NEGATIVE_INFINITY;
  const high = ticks.at(-1)?.at ?? Number.POSITIVE_INFINITY;
  const start = horizontal ? margin.left : height - margin.bottom;
  const end = horizontal ? width - margin.right : margin.top;
  const hold = (value: number) => Math.min(high, Math.max(low, value));
  const base = hold(0);
  const position = (value: number) => start + ((value - low) / (high - low)) * (end - start);
  return {
    ticks: ticks.map(({ at, text }) => ({ at: at - base, text })),
    plotted: (value) => hold(value) - base,
    size: ([from, to]) => hold(to) - hold(from),
    position,
    heldPosition: (value) => position(hold(value)),
    // A stack's end is a sum of floats, which may miss an end that it reaches exactly.
    beyond: (value) => (Math.abs(value - hold(value)) > (high - low) * 1e-12 ? Math.sign(value - hold(value)) : 0),
  };
}

/** The id of a series' axis in Recharts, whose default axis is 0. */
export function axisId(axis: AxisName | undefined): string | number {
  return axis === "second" ? axis : 0;
}
