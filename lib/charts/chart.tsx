import type { ReactElement } from "react";
import { Bars } from "./bar.tsx";
import type { ChartProps } from "./frame.tsx";
import { Lines, Sparkline } from "./line.tsx";
import { Slices } from "./pie.tsx";
import { Dots } from "./scatter.tsx";

const COMPONENTS = {
  bar: Bars,
  gantt: Bars,
  line: Lines,
  area: Lines,
  sparkline: Sparkline,
  pie: Slices,
  donut: Slices,
  scatter: Dots,
};

/** The same component draws in the reader's browser and, for paper, in a child process. */
export function Chart(props: ChartProps): ReactElement {
  const Component = COMPONENTS[props.chart.kind];
  return <Component {...props} />;
}
