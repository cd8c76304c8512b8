// The parts that all kinds of chart share: axes, grid, legend and labels.
import type { ReactElement, SVGProps } from "react";
import { CartesianGrid, ReferenceLine, XAxis, YAxis } from "recharts";
import type { ChartMark, Tick } from "../layout/chart-data.ts";
import { type FittedChart, type LegendItem, SLANT_DEGREES, symbolWidth, TICK_LINE_HEIGHT } from "./fitted.ts";
import { Targets, TINT_OPACITY } from "./guides.tsx";
import { CHART_TRAITS } from "./traits.ts";
import { axisId, valueScale } from "./value-scale.ts";

export interface ChartProps {
  readonly chart: FittedChart;
  /** Adds tooltips. */
  readonly interactive: boolean;
}

/** One category, with the mark of each series. */
export interface CategoryRow {
  readonly x: number;
  readonly index: number;
  readonly marks: readonly (ChartMark | undefined)[];
}

export function buildRows({ series }: FittedChart): CategoryRow[] {
  return (series[0]?.marks ?? []).map(({ x }, index) => ({ x, index, marks: series.map(({ marks }) => marks[index]) }));
}

/** What every Recharts chart is given. An axis takes the place of the margin on its side. */
export function surfaceProps({ width, height, margin, yTicks }: FittedChart): {
  width: number;
  height: number;
  margin: FittedChart["margin"];
  accessibilityLayer: false;
} {
  return {
    width,
    height,
    margin: yTicks.length > 0 ? { ...margin, left: 0, bottom: 0 } : margin,
    accessibilityLayer: false,
  };
}

/** Text that is centred on `y`. */
export function Label({
  chart,
  children,
  y = 0,
  ...props
}: { chart: FittedChart } & SVGProps<SVGTextElement>): ReactElement {
  return (
    <text fontSize={chart.fontSize} fill={chart.ink.muted} y={Number(y) + chart.fontSize * 0.36} {...props}>
      {children}
    </text>
  );
}

function drawSymbol(item: LegendItem): ReactElement {
  const { x, y, color, symbol, dashes } = item;
  const width = symbolWidth(item);
  if (symbol === "line") {
    const stroke = { stroke: color, strokeWidth: dashes ? 0.9 : 1.3, strokeDasharray: dashes?.join(" ") };
    return <line x1={x} x2={x + width} y1={y} y2={y} {...stroke} />;
  }
  const tint = symbol && { fillOpacity: TINT_OPACITY };
  const outline = symbol === "outline" && { stroke: color, strokeWidth: 0.8, x: x + 0.4, width: width - 0.8 };
  return <rect x={x} y={y - 3.5} width={width} height={7} rx={1} fill={color} {...tint} {...outline} />;
}

export function Legend({ chart }: { chart: FittedChart }): ReactElement {
  return (
    <g>
      {chart.legend.map((item) => (
        <g key={`${item.x} ${item.y}`}>
          {drawSymbol(item)}
          <Label chart={chart} x={item.x + symbolWidth(item) + 4} y={item.y} fill={chart.ink.text}>
            {item.text}
          </Label>
          {item.value && (
            <Label chart={chart} x={chart.width - 1} y={item.y} textAnchor="end" fill={chart.ink.text}>
              {item.value}
            </Label>
          )}
        </g>
      ))}
    </g>
  );
}

interface TickProps {
  x?: number | string;
  y?: number | string;
  payload?: { value: unknown };
}

function axisProps(ticks: readonly Tick[], categories: boolean, dataKey: string | undefined) {
  const positions = ticks.map(({ at }) => at);
  const common = { interval: 0, tickLine: false, tickSize: 0, tickMargin: 0, ...(dataKey && { dataKey }) } as const;
  if (categories) return { ...common, type: "category" } as const;
  const domain = [Math.min(...positions), Math.max(...positions)];
  return {
    ...common,
    type: "number",
    domain,
    ticks: positions.filter((_, index) => ticks[index]?.text),
    allowDataOverflow: false,
  } as const;
}

/** Recharts only scales by this axis. Its labels stand in the margin that was measured for them. */
function SecondAxis({ chart }: { chart: FittedChart }): ReactElement | undefined {
  const { secondAxis, width, height, margin, fontSize } = chart;
  if (!secondAxis) return undefined;
  const scale = valueScale(chart, "second");
  const x = width - fontSize * 0.6;
  const y = (margin.top + height - margin.bottom) / 2;
  return (
    <>
      <YAxis {...axisProps(scale.ticks, false, undefined)} yAxisId={axisId("second")} orientation="right" hide />
      {secondAxis.ticks.map(({ at, text }) => (
        <Label key={at} chart={chart} x={width - margin.right + 5} y={scale.position(at)}>
          {text}
        </Label>
      ))}
      {secondAxis.label && (
        <Label chart={chart} x={x} y={y} textAnchor="middle" transform={`rotate(90 ${x} ${y})`}>
          {secondAxis.label}
        </Label>
      )}
    </>
  );
}

/** The grid, the axes with their titles, the targets and the legend. */
export function Axes({
  chart,
  categories,
  yKey,
}: {
  chart: FittedChart;
  categories: boolean;
  yKey?: string;
}): ReactElement {
  const { horizontal, margin, ink, fontSize, width, height, slanted, xTicks } = chart;
  const scale = valueScale(chart);
  // The dots of a scatter chart are read from their marks as they are.
  const yTicks = yKey ? chart.yTicks : scale.ticks;
  const { fullGrid = false, zeroLine } = CHART_TRAITS[chart.kind];
  const xAxis = axisProps(xTicks, categories, "x");
  const yAxis = axisProps(yTicks, false, yKey);
  const bottomAxis = horizontal ? yAxis : xAxis;
  const leftAxis = horizontal ? xAxis : yAxis;
  const bottomTitle = horizontal ? chart.yLabel : chart.xLabel;
  const leftTitle = horizontal ? chart.xLabel : chart.yLabel;
  const origin = horizontal ? { x: 0 } : { y: 0 };
  const textAt = (ticks: readonly Tick[], { payload }: TickProps) =>
    ticks.find(({ at }) => at === payload?.value)?.text;
  const drawBottomTick = (tick: TickProps) => {
    const left = Number(tick.x);
    const top = Number(tick.y) + 4 + fontSize / 2;
    const rotation = slanted
      ? ({ textAnchor: "end", transform: `rotate(${-SLANT_DEGREES} ${left} ${top})` } as const)
      : undefined;
    const lines = textAt(horizontal ? yTicks : xTicks, tick)?.split("\n") ?? [];
    return (
      <g>
        {lines.map((line, index) => (
          <Label
            key={index}
            chart={chart}
            x={left}
            y={top + index * fontSize * TICK_LINE_HEIGHT}
            textAnchor="middle"
            {...rotation}
          >
            {line}
          </Label>
        ))}
      </g>
    );
  };
  const drawLeftTick = (tick: TickProps) => (
    <Label chart={chart} x={Number(tick.x) - 5} y={tick.y} textAnchor="end" fill={horizontal ? ink.text : ink.muted}>
      {textAt(horizontal ? xTicks : yTicks, tick)}
    </Label>
  );
  const middle = margin.top + (height - margin.top - margin.bottom) / 2;
  return (
    <>
      {!(chart.dataLabels && categories) && (
        <CartesianGrid
          horizontal={!horizontal}
          vertical={horizontal || fullGrid}
          stroke={ink.rule}
          strokeWidth={0.4}
          syncWithTicks
        />
      )}
      <XAxis {...bottomAxis} height={margin.bottom} axisLine={false} tick={drawBottomTick} />
      <YAxis {...leftAxis} width={margin.left} axisLine={false} tick={drawLeftTick} />
      <SecondAxis chart={chart} />
      <Targets chart={chart} />
      {zeroLine && !scale.beyond(0) && <ReferenceLine {...origin} stroke={ink.muted} strokeWidth={0.6} />}
      {bottomTitle && (
        <Label
          chart={chart}
          x={(margin.left + width - margin.right) / 2}
          y={height - fontSize * 0.7}
          textAnchor="middle"
        >
          {bottomTitle}
        </Label>
      )}
      {leftTitle && (
        <Label
          chart={chart}
          x={fontSize * 0.6}
          y={middle}
          textAnchor="middle"
          transform={`rotate(-90 ${fontSize * 0.6} ${middle})`}
        >
          {leftTitle}
        </Label>
      )}
      <Legend chart={chart} />
    </>
  );
}
