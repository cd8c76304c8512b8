// Restates a chart as the series of one of Excel's own, and as the columns of cells that they are drawn from.
import type { AxisName, ChartData, ChartKind, Series, Target } from "../../layout/chart-data.ts";
import { findCode } from "./chart-codes.ts";
import type { ChartColumn } from "./chart-sheet.ts";

export type PlotKind = "bar" | "line" | "area" | "pie" | "doughnut" | "scatter";

export interface PlannedSeries {
  readonly kind: PlotKind;
  readonly axis: AxisName;
  readonly stacked: boolean;
  readonly color: string;
  /** The categories, or in a scatter chart the positions across. */
  readonly x: ChartColumn;
  readonly y: ChartColumn;
  /** For slices, which each have their own. */
  readonly markColors?: readonly string[];
  /** Set if it is the line of a target, or an edge of its band. */
  readonly target?: Target;
}

/** Undefined for the kinds that Excel lacks. */
const PLOT_KINDS: Readonly<Record<ChartKind, PlotKind | undefined>> = {
  bar: "bar",
  line: "line",
  area: "area",
  pie: "pie",
  donut: "doughnut",
  scatter: "scatter",
  gantt: undefined,
  waterfall: undefined,
  sparkline: undefined,
};

export function isRound(kind: PlotKind): boolean {
  return kind === "pie" || kind === "doughnut";
}

function valuesColumn({ name, marks }: Series): ChartColumn {
  const code = findCode(marks.map(({ y, text }) => ({ at: y ?? 0, text }))) ?? "General";
  return { name, values: marks.map(({ y }) => y), code };
}

function canDraw({ kind, horizontal, series, targets = [], xTicks, yTicks, secondAxis }: ChartData): boolean {
  // Excel's lines run only across, so they cannot join bars that lie on their side.
  if (horizontal && (targets.length > 0 || series.some((each) => each.kind))) return false;
  const valueAxes = [yTicks, secondAxis?.ticks ?? [], kind === "scatter" ? xTicks : []];
  return valueAxes.every((ticks) => findCode(ticks) !== undefined);
}

function planTarget(target: Target, data: ChartData, categories: ChartColumn): PlannedSeries[] {
  const { name, text, from, to, axis, color } = target;
  const isScatter = data.kind === "scatter";
  const ends = [data.xTicks[0]?.at ?? 0, data.xTicks.at(-1)?.at ?? 0];
  const x = isScatter ? { name: data.xLabel ?? "", values: ends, code: "General" } : categories;
  return (to === undefined ? [from] : [from, to]).map((level) => {
    const y = { name: `${name}: ${text}`, values: x.values.map(() => level), code: "General" };
    return { kind: isScatter ? "scatter" : "line", axis, stacked: false, color, x, y, target };
  });
}

/** Undefined if Excel has no chart that would show the same. */
export function planChart(data: ChartData): PlannedSeries[] | undefined {
  const kind = PLOT_KINDS[data.kind];
  if (!kind || !canDraw(data)) return undefined;
  const name = data.xLabel ?? "";
  const categories = { name, values: data.series[0]?.marks.map((mark) => mark.name) ?? [] };
  const positions = ({ marks }: Series) => ({
    name,
    values: marks.map(({ x }) => x),
    code: findCode(marks.map((mark) => ({ at: mark.x, text: mark.name }))) ?? "General",
  });

  const series = data.series.map((each) => ({
    kind: each.kind ?? kind,
    axis: each.axis ?? ("first" as const),
    stacked: data.stacked && !each.kind,
    color: each.color,
    x: kind === "scatter" ? positions(each) : categories,
    y: valuesColumn(each),
    markColors: isRound(kind) ? each.marks.map(({ color }) => color ?? each.color) : undefined,
  }));
  return [...series, ...(data.targets ?? []).flatMap((target) => planTarget(target, data, categories))];
}
