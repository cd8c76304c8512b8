// Line charts, area charts and sparklines, as Recharts elements.
import type { ReactElement } from "react";
import { Area, ComposedChart, Line, XAxis, YAxis } from "recharts";
import { type ChartMark, type Extent, markExtents } from "../layout/chart-data.ts";
import type { FittedChart } from "./fitted.ts";
import { Axes, buildRows, type CategoryRow, type ChartProps, Label, surfaceProps } from "./frame.tsx";
import { BeyondArrow } from "./guides.tsx";
import { ChartTooltip } from "./tooltip.tsx";
import { CHART_TRAITS } from "./traits.ts";
import { axisId, type ValueScale, valueScale } from "./value-scale.ts";

const MAX_DOTS = 36;

/** The parts of a line that lie within the plot. They keep their true slope up to the edge. */
function clipLine(points: readonly { x: number | null }[], marks: readonly ChartMark[], scale: ValueScale): string {
  const segments = marks.slice(1).map(({ y: to }, index) => {
    const from = marks[index]?.y ?? null;
    if (from === null || to === null || scale.beyond(from) * scale.beyond(to) > 0) return "";
    const left = points[index]?.x ?? 0;
    const right = points[index + 1]?.x ?? 0;
    const rise = scale.position(to) - scale.position(from);
    const pointAt = (value: number, x: number) => {
      const y = scale.heldPosition(value);
      return `${rise ? left + ((right - left) * (y - scale.position(from))) / rise : x} ${y}`;
    };
    return `M${pointAt(from, left)}L${pointAt(to, right)}`;
  });
  return segments.join("");
}

/** Draws the dots that the kind of chart asks for, and always one at a point between two gaps, which no line would show. */
function createDotRenderer(chart: FittedChart, series: number, extents: readonly (Extent | null)[] = []) {
  const { marks = [], color, kind, axis } = chart.series[series] ?? {};
  const scale = valueScale(chart, axis);
  const hasValue = (index: number) => typeof marks[index]?.y === "number";
  const { dots } = CHART_TRAITS[kind ?? chart.kind];
  const hasDot = (index: number) => {
    if (dots === "few" && marks.length <= MAX_DOTS) return true;
    if (dots === "last" && index === marks.length - 1) return true;
    return !hasValue(index - 1) && !hasValue(index + 1);
  };
  const radius = dots === "last" ? 1.3 : 1.8;
  return ({ cx = 0, cy = 0, index }: { cx?: number; cy?: number; index: number }) => {
    if (!hasValue(index)) return <g key={index} />;
    const direction = scale.beyond(extents[index]?.[1] ?? 0);
    const text = marks[index]?.text ?? "";
    const { fontSize } = chart;
    const width = text.length * fontSize * 0.6 + 2;
    return (
      <g key={index}>
        {direction !== 0 && <BeyondArrow chart={chart} x={cx} y={cy} direction={direction} color={color} />}
        {direction === 0 && hasDot(index) && <circle cx={cx} cy={cy} r={radius} fill={color} />}
        {/* Among bars, a label needs a ground of its own to be read. */}
        {chart.dataLabels && kind && (
          <rect
            x={cx - width / 2}
            y={cy - fontSize * 1.55}
            width={width}
            height={fontSize * 1.1}
            rx={1}
            fill="#ffffff"
          />
        )}
        {chart.dataLabels && (
          <Label chart={chart} x={cx} y={cy - fontSize} textAnchor="middle" fill={chart.ink.text}>
            {text}
          </Label>
        )}
      </g>
    );
  };
}

/** One series as a line or an area. `extents` are those of its marks. */
export function drawLine(
  { chart, interactive }: ChartProps,
  series: number,
  extents: readonly (Extent | null)[] = [],
): ReactElement {
  const { color, marks = [], axis } = chart.series[series] ?? {};
  const scale = valueScale(chart, axis);
  const { filled } = CHART_TRAITS[chart.kind];
  const common = {
    dataKey: ({ index }: CategoryRow) => (extents[index] ? scale.size(extents[index]) : null),
    yAxisId: axisId(axis),
    stroke: color,
    strokeWidth: marks.length > 200 ? 0.6 : 1.3,
    dot: createDotRenderer(chart, series, extents),
    activeDot: interactive && { r: 2.5, strokeWidth: 0 },
    isAnimationActive: false,
  };
  if (filled) {
    const stackId = chart.stacked ? (axis ?? "first") : undefined;
    return <Area key={series} {...common} fill={color} fillOpacity={chart.stacked ? 0.75 : 0.2} stackId={stackId} />;
  }
  if (!marks.some(({ y }) => y !== null && scale.beyond(y))) return <Line key={series} {...common} />;
  const drawClipped = ({ points = [] }: { points?: readonly { x: number | null }[] }) => (
    <path
      d={clipLine(points, marks, scale)}
      fill="none"
      stroke={color}
      strokeWidth={common.strokeWidth}
      strokeLinecap="round"
    />
  );
  return <Line key={series} {...common} shape={drawClipped} />;
}

export function LinePlot(props: ChartProps): ReactElement {
  const { chart } = props;
  return (
    <ComposedChart {...surfaceProps(chart)} data={buildRows(chart)} stackOffset="sign">
      <Axes chart={chart} categories={false} />
      {markExtents(chart.series, chart.stacked).map((extents, series) => drawLine(props, series, extents))}
      <ChartTooltip {...props} />
    </ComposedChart>
  );
}

export function Sparkline(props: ChartProps): ReactElement {
  const { chart } = props;
  return (
    <ComposedChart {...surfaceProps(chart)} data={buildRows(chart)}>
      <XAxis hide type="number" dataKey="x" domain={["dataMin", "dataMax"]} />
      <YAxis hide domain={["dataMin", "dataMax"]} />
      <Line
        dataKey={({ marks }: CategoryRow) => marks[0]?.y ?? null}
        stroke={chart.series[0]?.color}
        strokeWidth={0.8}
        dot={createDotRenderer(chart, 0)}
        activeDot={props.interactive && { r: 1.5, strokeWidth: 0 }}
        isAnimationActive={false}
      />
      <ChartTooltip {...props} />
    </ComposedChart>
  );
}
