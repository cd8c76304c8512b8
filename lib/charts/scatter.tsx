import type { ReactElement } from "react";
import { Scatter, ScatterChart } from "recharts";
import { Axes, type ChartProps, surfaceOf, Tips } from "./frame.tsx";

export function Dots(props: ChartProps): ReactElement {
  const { chart } = props;
  const radius = chart.series.reduce((count, { marks }) => count + marks.length, 0) > 300 ? 1.2 : 2.2;
  return (
    <ScatterChart {...surfaceOf(chart)}>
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
      <Tips {...props} />
    </ScatterChart>
  );
}
