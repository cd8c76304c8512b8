// Bar charts with any lines among their bars, waterfalls and Gantt charts, as Recharts elements.
import type { ReactElement } from "react";
import { Bar, BarChart, type BarShapeProps, ComposedChart } from "recharts";
import { type ChartMark, type Extent, markExtents } from "../layout/chart-data.ts";
import type { FittedChart } from "./fitted.ts";
import { Axes, buildRows, type CategoryRow, type ChartProps, Label, surfaceProps } from "./frame.tsx";
import { BeyondArrow, TINT_OPACITY } from "./guides.tsx";
import { drawLine } from "./line.tsx";
import { ChartTooltip } from "./tooltip.tsx";
import { axisId, type ValueScale, valueScale } from "./value-scale.ts";

interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** How far from its end a bar is broken, in points. */
const BREAK_INSET = 10;

/** Dark text on a light colour, and light on a dark one. */
function contrastingColor(color: string): string {
  const channel = (start: number) => Number.parseInt(color.slice(start, start + 2), 16);
  const brightness = 0.3 * channel(1) + 0.59 * channel(3) + 0.11 * channel(5);
  return brightness > 135 ? "#000000" : "#ffffff";
}

function drawRectangle(
  { horizontal }: FittedChart,
  { step }: ChartMark,
  box: Box,
  color: string,
  keepVisible: boolean,
): ReactElement {
  const least = horizontal ? { width: Math.max(1, box.width) } : { height: Math.max(0.6, box.height) };
  // A fall is hollow, so that it differs from a rise in more than colour.
  const hollow = step === "fall" && { fillOpacity: TINT_OPACITY, stroke: color, strokeWidth: 0.8 };
  return <rect {...box} {...(keepVisible && least)} fill={color} {...hollow} />;
}

/** Where the label of a bar goes when it is not inside it. */
function placeOutside(chart: FittedChart, { from = 0, y: value }: ChartMark, { x, y, width, height }: Box) {
  const { horizontal, fontSize, margin } = chart;
  // A negative bar's label goes on the other side of the axis, where there is room for it.
  if (horizontal) return { x: x + width + 3, y: y + height / 2 };
  // Above a step that hangs just below zero, the zero line would strike the label through.
  const hangs = Math.max(from, value ?? 0) < 0;
  const isBelow = hangs && y + height + fontSize * 1.4 <= chart.height - margin.bottom;
  return {
    x: x + width / 2,
    y: isBelow ? y + height + fontSize * 0.8 : y - fontSize * 0.8,
    textAnchor: "middle",
  } as const;
}

function drawValue(chart: FittedChart, mark: ChartMark, box: Box, color: string): ReactElement | false {
  const { stacked, fontSize } = chart;
  const { x, y, width, height } = box;
  const fitsInside = height >= fontSize && width >= mark.text.length * fontSize * 0.6;
  if (stacked && !fitsInside) return false;
  // A line and its labels tend to run along the tops of the bars, so theirs go to the foot.
  const isAtFoot = !stacked && fitsInside && chart.series.some(({ kind }) => kind === "line");
  const fromBottom = isAtFoot ? Math.min(height / 2, fontSize * 0.8) : height / 2;
  const inside = {
    x: x + width / 2,
    y: y + height - fromBottom,
    textAnchor: "middle",
    fill: contrastingColor(color),
  } as const;
  const place = stacked || isAtFoot ? inside : placeOutside(chart, mark, box);
  return (
    <Label chart={chart} fill={chart.ink.text} pointerEvents="none" {...place}>
      {mark.text}
    </Label>
  );
}

/** Joins a bar of a waterfall to the next, at the running total. */
function drawConnector(chart: FittedChart, { x, y, width, height }: Box, level: number): ReactElement {
  const { margin, xTicks } = chart;
  const length = chart.horizontal
    ? chart.height - margin.top - margin.bottom
    : chart.width - margin.left - margin.right;
  const pitch = length / xTicks.length;
  const ends = chart.horizontal
    ? { x1: level, x2: level, y1: y + height, y2: y + pitch }
    : { x1: x + width, x2: x + pitch, y1: level, y2: level };
  return <line {...ends} stroke={chart.ink.muted} strokeWidth={0.6} />;
}

/** A slanted gap near each end of a bar that the axis cuts off, and an arrow if its value lies beyond the axis. */
function drawCuts(chart: FittedChart, box: Box, extent: Extent, scale: ValueScale, color: string): ReactElement {
  const { horizontal } = chart;
  const { x, y, width, height } = box;
  const hasRoom = (horizontal ? width : height) > BREAK_INSET + 4;
  const gaps = extent
    .filter((value) => hasRoom && scale.beyond(value))
    .map((value) => {
      const edge = scale.heldPosition(value);
      const inset = BREAK_INSET * scale.beyond(value);
      return horizontal
        ? `M${edge - inset - 1.5} ${y - 0.5}l3 ${height + 1}`
        : `M${x - 0.5} ${edge + inset + 1.5}l${width + 1} -3`;
    });
  const direction = scale.beyond(extent[1]);
  const end = scale.heldPosition(extent[1]);
  const tip = horizontal ? { x: end, y: y + height / 2 } : { x: x + width / 2, y: end };
  return (
    <>
      {gaps.length > 0 && <path d={gaps.join("")} stroke="#ffffff" strokeWidth={2} pointerEvents="none" />}
      {direction !== 0 && <BeyondArrow chart={chart} {...tip} direction={direction} color={color} />}
    </>
  );
}

function drawBars(
  { chart, interactive }: ChartProps,
  series: number,
  extents: readonly (Extent | null)[],
): ReactElement {
  const { marks = [], axis, color: seriesColor = "" } = chart.series[series] ?? {};
  const scale = valueScale(chart, axis);
  const valueAt = ({ index }: CategoryRow) => {
    const extent = extents[index];
    if (!extent) return null;
    return marks[index]?.from === undefined ? scale.size(extent) : extent.map(scale.plotted);
  };
  const drawBar = (bar: BarShapeProps) => {
    const { index } = bar.payload as CategoryRow;
    const mark = marks[index];
    const extent = extents[index];
    if (!mark || !extent) return <g />;
    // Recharts gives a negative value a negative size, which SVG does not allow.
    const box = {
      x: Math.min(bar.x, bar.x + bar.width),
      y: Math.min(bar.y, bar.y + bar.height),
      width: Math.abs(bar.width),
      height: Math.abs(bar.height),
    };
    const color = mark.color ?? seriesColor;
    // No length would look like no data for a task, a step, or a bar that ends just where its axis starts.
    const startsOffAxis = scale.beyond(extent[0]) !== 0 && scale.beyond(extent[1]) === 0;
    const rectangle = drawRectangle(chart, mark, box, color, mark.from !== undefined || startsOffAxis);
    const isConnected = mark.step && index < marks.length - 1 && !scale.beyond(extent[1]);
    return (
      <g>
        {mark.link ? (
          <a href={mark.link} aria-label={`${mark.name}: ${mark.text}`} target={interactive ? undefined : "_blank"}>
            {rectangle}
          </a>
        ) : (
          rectangle
        )}
        {isConnected && drawConnector(chart, box, scale.position(extent[1]))}
        {drawCuts(chart, box, extent, scale, color)}
        {chart.dataLabels && drawValue(chart, mark, box, color)}
      </g>
    );
  };
  return (
    <Bar
      key={series}
      dataKey={valueAt}
      yAxisId={axisId(axis)}
      stackId={chart.stacked ? (axis ?? "first") : undefined}
      isAnimationActive={false}
      shape={drawBar}
    />
  );
}

/** Grouped, stacked or horizontal bars. Those of a Gantt chart or a waterfall each have a start. */
export function BarPlot(props: ChartProps): ReactElement {
  const { chart } = props;
  // Only a BarChart shades the whole category under the pointer.
  const Surface = chart.series.some(({ kind }) => kind === "line") ? ComposedChart : BarChart;
  return (
    <Surface
      {...surfaceProps(chart)}
      data={buildRows(chart)}
      layout={chart.horizontal ? "vertical" : "horizontal"}
      stackOffset="sign"
      barCategoryGap={chart.xTicks.length > 60 ? 0 : "16%"}
      barGap={chart.xTicks.length > 30 ? 0 : 1}
      maxBarSize={56}
    >
      <Axes chart={chart} categories />
      {markExtents(chart.series, chart.stacked).map((extents, series) =>
        chart.series[series]?.kind === "line" ? drawLine(props, series, extents) : drawBars(props, series, extents),
      )}
      <ChartTooltip {...props} />
    </Surface>
  );
}
