// Draws a chart of any kind, by picking the component for it.
import type { ReactElement } from "react";
import type { ChartKind } from "../layout/chart-data.ts";
import { BarPlot } from "./bar.tsx";
import type { ChartProps } from "./frame.tsx";
import { LinePlot, Sparkline } from "./line.tsx";
import { PiePlot } from "./pie.tsx";
import { ScatterPlot } from "./scatter.tsx";

const COMPONENTS: Readonly<Record<ChartKind, (props: ChartProps) => ReactElement>> = {
  bar: BarPlot,
  gantt: BarPlot,
  waterfall: BarPlot,
  line: LinePlot,
  area: LinePlot,
  sparkline: Sparkline,
  pie: PiePlot,
  donut: PiePlot,
  scatter: ScatterPlot,
};

/** The same component draws in the reader's browser and, for paper, in a child process. */
export function Chart(props: ChartProps): ReactElement {
  const Component = COMPONENTS[props.chart.kind];
  return <Component {...props} />;
}
