import type { ReactElement, SVGProps } from "react";
import { CartesianGrid, ReferenceLine, Tooltip, XAxis, YAxis } from "recharts";
import type { ChartMark, Tick } from "../layout/parts/chart-data.ts";
import { type FittedChart, SLANT } from "./fitted.ts";

export interface ChartProps {
  readonly chart: FittedChart;
  /** Adds tooltips. */
  readonly live: boolean;
}

/** One category, with the mark of each series. */
export interface Row {
  readonly x: number;
  readonly marks: readonly (ChartMark | undefined)[];
}

export function rowsOf({ series }: FittedChart): Row[] {
  return (series[0]?.marks ?? []).map(({ x }, index) => ({ x, marks: series.map(({ marks }) => marks[index]) }));
}

/** What every Recharts chart is given. The axes take the margins that they stand in. */
export function surfaceOf({ width, height, margin, yTicks }: FittedChart): {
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
export function Words({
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

export function Legend({ chart }: { chart: FittedChart }): ReactElement {
  return (
    <g>
      {chart.legend.map(({ x, y, text, color, value }) => (
        <g key={`${x} ${y}`}>
          <rect x={x} y={y - 3.5} width={7} height={7} rx={1} fill={color} />
          <Words chart={chart} x={x + 11} y={y} fill={chart.ink.text}>
            {text}
          </Words>
          {value && (
            <Words chart={chart} x={chart.width - 1} y={y} textAnchor="end" fill={chart.ink.text}>
              {value}
            </Words>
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

function scaleOf(ticks: readonly Tick[], categories: boolean, dataKey: string | undefined) {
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

/** The grid, both axes and their titles. */
export function Axes({
  chart,
  categories,
  yKey,
}: {
  chart: FittedChart;
  categories: boolean;
  yKey?: string;
}): ReactElement {
  const { horizontal, margin, ink, fontSize, width, height, slanted, xTicks, yTicks } = chart;
  const [x, y] = [scaleOf(xTicks, categories, "x"), scaleOf(yTicks, false, yKey)];
  const [foot, side] = horizontal ? [y, x] : [x, y];
  const [footTitle, sideTitle] = horizontal ? [chart.yLabel, chart.xLabel] : [chart.xLabel, chart.yLabel];
  const textAt = (ticks: readonly Tick[], { payload }: TickProps) =>
    ticks.find(({ at }) => at === payload?.value)?.text;
  const footTick = (tick: TickProps) => {
    const [left, top] = [Number(tick.x), Number(tick.y) + 4 + fontSize / 2];
    const turned = slanted
      ? ({ textAnchor: "end", transform: `rotate(${-SLANT} ${left} ${top})` } as const)
      : undefined;
    return (
      <Words chart={chart} x={left} y={top} textAnchor="middle" {...turned}>
        {textAt(horizontal ? yTicks : xTicks, tick)}
      </Words>
    );
  };
  const sideTick = (tick: TickProps) => (
    <Words chart={chart} x={Number(tick.x) - 5} y={tick.y} textAnchor="end" fill={horizontal ? ink.text : ink.muted}>
      {textAt(horizontal ? xTicks : yTicks, tick)}
    </Words>
  );
  const middle = margin.top + (height - margin.top - margin.bottom) / 2;
  return (
    <>
      {!(chart.dataLabels && categories) && (
        <CartesianGrid
          horizontal={!horizontal}
          vertical={horizontal || chart.kind === "scatter"}
          stroke={ink.rule}
          strokeWidth={0.4}
          syncWithTicks
        />
      )}
      <XAxis {...foot} height={margin.bottom} axisLine={false} tick={footTick} />
      <YAxis {...side} width={margin.left} axisLine={false} tick={sideTick} />
      {chart.kind !== "gantt" && (
        <ReferenceLine {...(horizontal ? { x: 0 } : { y: 0 })} stroke={ink.muted} strokeWidth={0.6} />
      )}
      {footTitle && (
        <Words
          chart={chart}
          x={(margin.left + width - margin.right) / 2}
          y={height - fontSize * 0.7}
          textAnchor="middle"
        >
          {footTitle}
        </Words>
      )}
      {sideTitle && (
        <Words
          chart={chart}
          x={fontSize * 0.6}
          y={middle}
          textAnchor="middle"
          transform={`rotate(-90 ${fontSize * 0.6} ${middle})`}
        >
          {sideTitle}
        </Words>
      )}
      <Legend chart={chart} />
    </>
  );
}

/** Shows the values under the pointer, in the report's own formats. */
export function Tips({ chart, live }: ChartProps): ReactElement | false {
  const box = {
    padding: "3px 6px",
    background: "#fff",
    border: `0.5px solid ${chart.ink.rule}`,
    borderRadius: 2,
    fontSize: chart.fontSize,
    lineHeight: 1.4,
    color: chart.ink.text,
    whiteSpace: "nowrap",
  } as const;
  const content = ({ payload }: { payload?: readonly { payload?: Row | ChartMark }[] }) => {
    const under = payload?.[0]?.payload;
    const marks = !under ? [] : "marks" in under ? under.marks : [under];
    const named = (index: number) => (marks.length > 1 ? `${chart.series[index]?.name}: ` : "");
    return (
      marks.length > 0 && (
        <div role="tooltip" style={box}>
          <div style={{ fontWeight: 600 }}>{marks[0]?.name}</div>
          {marks.map((mark, index) => mark?.text && <div key={index}>{named(index) + mark.text}</div>)}
        </div>
      )
    );
  };
  return (
    live && (
      <Tooltip
        isAnimationActive={false}
        content={content}
        cursor={{ stroke: chart.ink.rule, fill: "#0000000d", strokeWidth: 0.5 }}
        wrapperStyle={{ zIndex: 1 }}
      />
    )
  );
}
