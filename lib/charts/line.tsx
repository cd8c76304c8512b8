import type { ReactElement } from "react";
import { Area, ComposedChart, Line, XAxis, YAxis } from "recharts";
import type { FittedChart } from "./fitted.ts";
import { Axes, type ChartProps, type Row, rowsOf, surfaceOf, Tips, Words } from "./frame.tsx";

const valueAt =
  (series: number) =>
  ({ marks }: Row) =>
    marks[series]?.y ?? null;

/** A dot at each point while they are few, and always at one that stands alone, which no line would show. */
function dotsOf(chart: FittedChart, series: number) {
  const { marks = [], color } = chart.series[series] ?? {};
  const drawn = (index: number) => typeof marks[index]?.y === "number";
  return ({ cx, cy, index }: { cx?: number; cy?: number; index: number }) => {
    const wanted =
      chart.kind === "sparkline" ? index === marks.length - 1 : chart.kind === "line" && marks.length <= 36;
    return (
      <g key={index}>
        {drawn(index) && (wanted || !(drawn(index - 1) || drawn(index + 1))) && (
          <circle cx={cx} cy={cy} r={chart.kind === "sparkline" ? 1.3 : 1.8} fill={color} />
        )}
        {drawn(index) && chart.dataLabels && (
          <Words chart={chart} x={cx} y={(cy ?? 0) - chart.fontSize} textAnchor="middle" fill={chart.ink.text}>
            {marks[index]?.text}
          </Words>
        )}
      </g>
    );
  };
}

export function Lines(props: ChartProps): ReactElement {
  const { chart } = props;
  return (
    <ComposedChart {...surfaceOf(chart)} data={rowsOf(chart)} stackOffset="sign">
      <Axes chart={chart} categories={false} />
      {chart.series.map(({ color, marks }, series) => {
        const common = {
          dataKey: valueAt(series),
          stroke: color,
          strokeWidth: marks.length > 200 ? 0.6 : 1.3,
          dot: dotsOf(chart, series),
          activeDot: props.live && { r: 2.5, strokeWidth: 0 },
          isAnimationActive: false,
        };
        return chart.kind === "area" ? (
          <Area
            key={series}
            {...common}
            fill={color}
            fillOpacity={chart.stacked ? 0.75 : 0.2}
            stackId={chart.stacked ? "all" : undefined}
          />
        ) : (
          <Line key={series} {...common} />
        );
      })}
      <Tips {...props} />
    </ComposedChart>
  );
}

export function Sparkline(props: ChartProps): ReactElement {
  const { chart } = props;
  return (
    <ComposedChart {...surfaceOf(chart)} data={rowsOf(chart)}>
      <XAxis hide type="number" dataKey="x" domain={["dataMin", "dataMax"]} />
      <YAxis hide domain={["dataMin", "dataMax"]} />
      <Line
        dataKey={valueAt(0)}
        stroke={chart.series[0]?.color}
        strokeWidth={0.8}
        dot={dotsOf(chart, 0)}
        activeDot={props.live && { r: 1.5, strokeWidth: 0 }}
        isAnimationActive={false}
      />
      <Tips {...props} />
    </ComposedChart>
  );
}
