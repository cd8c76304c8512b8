// Scatter charts, as Recharts elements.
import type { ReactElement } from "react";
import { Scatter, ScatterChart } from "recharts";
import { Axes, type ChartProps, surfaceProps } from "./frame.tsx";
import { ChartTooltip } from "./tooltip.tsx";

export function ScatterPlot(props: ChartProps): ReactElement {
  const { chart } = props;
  const pointCount = chart.series.reduce((count, { marks }) => count + marks.length, 0);
  const radius = pointCount > 300 ? 1.2 : 2.2;
  return (
    <ScatterChart {...surfaceProps(chart)}>
      <Axes chart={chart} categories={false} yKey="y" />
      {chart.series.map(({ marks, color }, series) => (
        <Scatter
          key={series}
          data={[...marks]}
          isAnimationActive={false}
          shape={({ cx, cy }: { cx?: number; cy?: number }) => (
            <circle cx={cx} cy={cy} r={radius} fill={color} fillOpacity={0.8} />
          )}
        />
      ))}
      <ChartTooltip {...props} />
    </ScatterChart>
  );
}
