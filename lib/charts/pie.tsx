// Pie charts and donut charts, as Recharts elements.
import type { ReactElement } from "react";
import { Pie, PieChart, type PieLabelRenderProps } from "recharts";
import { type ChartProps, Label, Legend, surfaceProps } from "./frame.tsx";
import { ChartTooltip } from "./tooltip.tsx";
import { CHART_TRAITS } from "./traits.ts";

/** The values stand in the legend. Without one, they stand around the slices that are large enough. */
export function PiePlot(props: ChartProps): ReactElement {
  const { chart } = props;
  const marks = chart.series[0]?.marks ?? [];
  const labelsAround = chart.dataLabels && chart.legend.length === 0;
  const radius = labelsAround ? 70 : 100;
  const { hole } = CHART_TRAITS[chart.kind];
  const label = ({ x, y, textAnchor, index, percent = 0 }: PieLabelRenderProps) =>
    percent > 0.04 && (
      <Label
        chart={chart}
        x={x}
        y={y}
        textAnchor={textAnchor}
        fill={chart.ink.text}
      >{`${marks[index]?.name}: ${marks[index]?.text}`}</Label>
    );
  return (
    <PieChart {...surfaceProps(chart)}>
      <Pie
        data={marks.map(({ name, text, y, color }) => ({ name, text, size: y, fill: color }))}
        dataKey="size"
        startAngle={90}
        endAngle={-270}
        outerRadius={`${radius}%`}
        innerRadius={hole ? `${radius * hole}%` : 0}
        stroke="#ffffff"
        strokeWidth={marks.length > 1 ? 1 : 0}
        label={labelsAround && label}
        labelLine={false}
        rootTabIndex={-1}
        isAnimationActive={false}
      />
      <Legend chart={chart} />
      <ChartTooltip {...props} />
    </PieChart>
  );
}
