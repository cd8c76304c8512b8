// Fits a chart to a width: places its legend, and sizes its margins around its labels.

import type { ComputedStyle } from "../define/computed-style.ts";
import type { ChartData } from "../layout/chart-data.ts";
import type { LayoutContext } from "../layout/context.ts";
import { type FittedChart, type LegendItem, symbolWidth } from "./fitted.ts";
import { createRuler, type Ruler } from "./ruler.ts";
import { fitBottomLabels, GAP, MAX_TICK_WIDTH, thinLabels, truncateLabels } from "./tick-labels.ts";
import { CHART_TRAITS } from "./traits.ts";

/** The width of a legend's coloured square, with the space after it. */
const SWATCH = 11;
const widest = (ticks: readonly { text: string }[], ruler: Ruler) =>
  ticks.reduce((most, { text }) => Math.max(most, ruler.width(text)), 0);

function placeLegendAbove({ legend }: ChartData, width: number, ruler: Ruler): LegendItem[] {
  let x = 0;
  let y = ruler.size * 0.7;
  return legend.map((entry) => {
    const indent = symbolWidth(entry) + 4;
    // The entry of a target ends in its value, which should not be cut.
    const text = ruler.truncate(entry.text, Math.min(entry.symbol ? width : 150, width - indent));
    const needed = indent + ruler.width(text);
    if (x > 0 && x + needed > width) {
      x = 0;
      y += ruler.size * 1.5;
    }
    const item = { ...entry, x, y, text };
    x += needed + 2 * GAP;
    return item;
  });
}

type Fitting = Pick<FittedChart, "margin" | "legend"> & Partial<FittedChart>;

function fitRadial({ legend, series, height, dataLabels }: ChartData, width: number, ruler: Ruler): Fitting {
  const marks = series[0]?.marks ?? [];
  if (legend.length === 0) return { legend: [], margin: { top: 2, right: 2, bottom: 2, left: 2 } };
  const valueWidth = dataLabels ? widest(marks, ruler) + GAP : 0;
  const legendWidth = Math.min(width * 0.62, SWATCH + widest(legend, ruler) + valueWidth + GAP);
  const diameter = Math.min(height - 4, width - legendWidth - 2 * GAP);
  const pitch = Math.min(ruler.size * 1.9, height / legend.length);
  const items = legend.map(({ text, color }, index) => ({
    x: diameter + 2 * GAP,
    y: height / 2 + pitch * (index - (legend.length - 1) / 2),
    text: ruler.truncate(text, legendWidth - SWATCH - valueWidth),
    color,
    value: dataLabels ? marks[index]?.text : undefined,
  }));
  const used = Math.min(width, diameter + 2 * GAP + legendWidth + 24);
  return { width: used, legend: items, margin: { top: 2, bottom: 2, left: 0, right: used - diameter } };
}

function hasVerticalBands({ kind, horizontal }: ChartData): boolean {
  return CHART_TRAITS[kind].banded === true && !horizontal;
}

/** How far the labels of the values can reach past the plot's right edge. */
function dataLabelOverhang(data: ChartData, labelWidth: number): number {
  if (!labelWidth || data.stacked) return 0;
  if (data.horizontal) return labelWidth + GAP;
  return hasVerticalBands(data) ? 0 : labelWidth / 2;
}

/** Whether each mark has room for the label of its value, along a category axis of this length. */
function hasRoomForDataLabels(data: ChartData, axisLength: number, labelWidth: number, ruler: Ruler): boolean {
  const sideBySide =
    CHART_TRAITS[data.kind].banded && !data.stacked ? data.series.filter(({ kind }) => kind !== "line").length : 1;
  const slot = axisLength / data.xTicks.length / sideBySide;
  return slot >= (data.horizontal ? ruler.size : labelWidth + 2);
}

function fitAxes(data: ChartData, width: number, ruler: Ruler): Fitting {
  const { horizontal, height } = data;
  const lineHeight = ruler.size * 1.5;
  const legend = placeLegendAbove(data, width, ruler);
  // Only categories are ever shortened, never values.
  const leftTicks = horizontal ? truncateLabels(data.xTicks, width * 0.38, ruler) : data.yTicks;
  const bottomTicks = horizontal ? data.yTicks : data.xTicks;
  const leftTitle = horizontal ? data.xLabel : data.yLabel;
  const bottomTitle = horizontal ? data.yLabel : data.xLabel;
  const labelledMarks = data.dataLabels ? data.series.flatMap(({ marks }) => marks) : [];
  const labelWidth = widest(labelledMarks, ruler);
  const banded = hasVerticalBands(data);
  // A scale of numbers or dates can be read with some labels left out. A list of names cannot.
  const skippable = horizontal || data.ordered;

  const tickWidth = Math.min(widest(bottomTicks, ruler), MAX_TICK_WIDTH);
  const overhang = banded && !skippable ? 0 : tickWidth / 2;
  const leastLeft = Math.max(widest(leftTicks, ruler) + GAP + (leftTitle ? lineHeight : 0), overhang);
  const { secondAxis } = data;
  const secondAxisWidth = secondAxis ? widest(secondAxis.ticks, ruler) + GAP + (secondAxis.label ? lineHeight : 0) : 0;
  const right = Math.max(2, overhang, dataLabelOverhang(data, labelWidth), secondAxisWidth);
  const pitch = (width - leastLeft - right) / bottomTicks.length;

  const labels = fitBottomLabels(data, bottomTicks, { pitch, tickWidth, skippable }, ruler);
  const left = Math.max(leastLeft, labels.leftOverhang);

  const lastLegendItem = legend.at(-1);
  const legendHeight = lastLegendItem ? lastLegendItem.y + (lineHeight + 4) : ruler.size;
  const top = legendHeight + (labelWidth && !horizontal ? ruler.size : 0);
  const bottom = labels.height + GAP + 2 + (bottomTitle ? lineHeight : 0);
  const plotWidth = width - left - right;
  const plotHeight = height - top - bottom;

  const truncated = horizontal ? bottomTicks : truncateLabels(bottomTicks, labels.maxWidth, ruler);
  const firstToLast = banded ? plotWidth - plotWidth / bottomTicks.length : plotWidth;
  const shownAtBottom = thinLabels(labels.wrapped ?? truncated, firstToLast, labels.spacing);
  const shownAtLeft = thinLabels(leftTicks, plotHeight, ruler.size * 1.1);
  return {
    legend,
    slanted: labels.slanted,
    margin: { top, right, bottom, left },
    xTicks: horizontal ? shownAtLeft : shownAtBottom,
    yTicks: horizontal ? shownAtBottom : shownAtLeft,
    secondAxis: secondAxis && { ...secondAxis, ticks: thinLabels(secondAxis.ticks, plotHeight, ruler.size * 1.1) },
    dataLabels: data.dataLabels && hasRoomForDataLabels(data, horizontal ? plotHeight : plotWidth, labelWidth, ruler),
  };
}

function fitFrame(data: ChartData, width: number, ruler: Ruler): Fitting {
  switch (CHART_TRAITS[data.kind].frame) {
    case "axes":
      return fitAxes(data, width, ruler);
    case "radial":
      return fitRadial(data, width, ruler);
    case "none":
      return { legend: [], margin: { top: 2, right: 2, bottom: 2, left: 1 } };
  }
}

export function fitChart(data: ChartData, width: number, style: ComputedStyle, layout: LayoutContext): FittedChart {
  const { muted, rule, base } = layout.run.design.report.theme;
  const ruler = createRuler(layout, style);
  const fitting = fitFrame(data, width, ruler);
  return { ...data, width, fontSize: ruler.size, ink: { text: base.color, muted, rule }, slanted: false, ...fitting };
}
