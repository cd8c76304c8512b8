import type { ReactElement } from "react";
import { Pie, PieChart, type PieLabelRenderProps } from "recharts";
import { type ChartProps, Legend, surfaceOf, Tips, Words } from "./frame.tsx";

/** The values stand in the legend. Without one, they stand around the slices that are large enough. */
export function Slices(props: ChartProps): ReactElement {
  const { chart } = props;
  const marks = chart.series[0]?.marks ?? [];
  const around = chart.dataLabels && chart.legend.length === 0;
  const radius = around ? 70 : 100;
  const label = ({ x, y, textAnchor, index, percent = 0 }: PieLabelRenderProps) =>
    percent > 0.04 && (
      <Words
        chart={chart}
        x={x}
        y={y}
        textAnchor={textAnchor}
        fill={chart.ink.text}
      >{`${marks[index]?.name}: ${marks[index]?.text}`}</Words>
    );
  return (
    <PieChart {...surfaceOf(chart)}>
      <Pie
        data={marks.map(({ name, text, y, color }) => ({ name, text, size: y, fill: color }))}
        dataKey="size"
        startAngle={90}
        endAngle={-270}
        outerRadius={`${radius}%`}
        innerRadius={chart.kind === "donut" ? `${radius * 0.6}%` : 0}
        stroke="#ffffff"
        strokeWidth={marks.length > 1 ? 1 : 0}
        label={around && label}
        labelLine={false}
        rootTabIndex={-1}
        isAnimationActive={false}
      />
      <Legend chart={chart} />
      <Tips {...props} />
    </PieChart>
  );
}
