// Lays out a chart: makes its plot, gives it a height and a description, and adds any notes below it.
import { weakMemo } from "../../cache/memo.ts";
import { type ComputedStyle, inheritStyle } from "../../define/computed-style.ts";
import type { Content } from "../../layout/band.ts";
import {
  type ChartData,
  type ChartKind,
  type ChartMark,
  describeValue,
  type LegendEntry,
  type Target,
} from "../../layout/chart-data.ts";
import { NO_CONTENT, stackContents } from "../../layout/compose.ts";
import type { LayoutContext } from "../../layout/context.ts";
import type { FillContext } from "../../layout/fill-context.ts";
import { textContent } from "../../layout/text.ts";
import { currencyPlots } from "./currency-plots.ts";
import { figurePlot } from "./figure-plot.ts";
import { type ChartRule, isRound, type Plot } from "./model.ts";
import { ganttPlot, listPlot, scatterPlot } from "./point-plot.ts";

const DESCRIBED_MARKS = 12;
const DEFAULT_HEIGHT = 170;
/** Its small steps need more height to be seen. */
const WATERFALL_HEIGHT = 210;
/** The height of each bar that lies on its side, with its gap. */
const BAR_ROW_HEIGHT = 15;
const AXIS_AND_LEGEND_HEIGHT = 44;
/** The space between the charts of two currencies. */
const CURRENCY_GAP = 6;

function describeMark(mark: ChartMark): string {
  return mark.name ? `${mark.name}: ${describeValue(mark)}` : describeValue(mark);
}

function targetLegend({ name, text, to, color, dashes }: Target): LegendEntry {
  return { text: `${name}: ${text}`, color, symbol: to === undefined ? "line" : "band", dashes };
}

/** The chart in words: the first marks of each series, and the targets. A waterfall makes sense only whole. */
function describePlot({ series, targets = [], notes }: Plot, kind: ChartKind): string {
  const limit = kind === "waterfall" ? Number.POSITIVE_INFINITY : DESCRIBED_MARKS;
  const sentences = series.map(({ name, marks }) => {
    const drawn = marks.filter(({ y }) => y !== null);
    const start = name ? `${name} – ` : "";
    const end = drawn.length > limit ? "; …" : ".";
    return `${start}${drawn.slice(0, limit).map(describeMark).join("; ")}${end}`;
  });
  return [...sentences, ...targets.map(({ name, text }) => `${name}: ${text}.`), ...notes].join(" ");
}

function defaultHeight(
  { kind, horizontal, stacked }: ChartRule,
  { xTicks, series }: Plot,
  style: ComputedStyle,
): number {
  if (kind === "sparkline") return style.size * style.lineHeight;
  if (kind !== "gantt" && !horizontal) return kind === "waterfall" ? WATERFALL_HEIGHT : DEFAULT_HEIGHT;
  const rowsPerCategory = stacked ? 1 : Math.max(1, series.length * 0.7);
  return AXIS_AND_LEGEND_HEIGHT + xTicks.length * BAR_ROW_HEIGHT * rowsPerCategory;
}

function buildPivotPlots(rule: ChartRule, fill: FillContext): Plot[] {
  const { evaluator, layout } = fill;
  if (rule.kind === "scatter") return [scatterPlot(rule, evaluator)];
  if (rule.kind === "gantt") return [ganttPlot(rule, evaluator)];
  if (rule.currencySplit) return currencyPlots(rule, rule.currencySplit, fill);
  return [figurePlot(rule, evaluator.pivot(rule.pivot).result, evaluator, layout)];
}

/** Layout visits a band several times, and a plot of many points is slow to make. The last one of each chart is kept. */
const lastPlots = weakMemo(
  (_: LayoutContext) => new Map<ChartRule, { result: unknown; row: unknown; plots: Plot[] }>(),
);

function getPlots(rule: ChartRule, fill: FillContext): Plot[] {
  const { evaluator, layout } = fill;
  if (rule.list) return [listPlot(rule, rule.list, evaluator)];
  const { result } = evaluator.pivot(rule.pivot);
  const row = evaluator.position.runRow?.index;
  const last = lastPlots(layout).get(rule);
  if (last?.result === result && last.row === row) return last.plots;
  const plots = buildPivotPlots(rule, fill);
  lastPlots(layout).set(rule, { result, row, plots });
  return plots;
}

function layOutPlot(rule: ChartRule, plot: Plot, fill: FillContext, style: ComputedStyle, place: string): Content {
  const { kind } = rule;
  const { design } = fill.layout.run;
  const { theme, paper } = design.report;
  const { notes, legend, currency: _, ...drawn } = plot;
  const noteStyle = inheritStyle(style, { size: theme.sizes.small, weight: 400, color: theme.muted });
  const noteRow = (sentences: readonly string[]) =>
    [textContent(sentences.join(" "), false, design.rightToLeft), noteStyle] as const;

  const isEmpty = plot.series.every(({ marks }) => marks.every(({ y }) => y === null));
  if (isEmpty && kind === "sparkline") return NO_CONTENT;
  if (isEmpty) return stackContents([noteRow([design.translate("There is no data to show."), ...notes])], place);

  const showsLegend = rule.legend ?? (legend.length > 1 || isRound(kind));
  const data: ChartData = {
    ...drawn,
    kind,
    height: Math.min(rule.height ?? defaultHeight(rule, plot, style), paper.innerHeight * 0.75),
    alt: rule.alt ?? describePlot(plot, kind),
    // Nothing else names a target, so it is listed even when the series are not.
    legend: [...(showsLegend ? legend : []), ...(plot.targets ?? []).map(targetLegend)],
    dataLabels: rule.dataLabels,
    stacked: rule.stacked,
    horizontal: rule.horizontal || kind === "gantt",
  };
  const chart: Content = { kind: "chart", data };
  if (notes.length === 0 || kind === "sparkline") return chart;
  return stackContents([[chart, inheritStyle(style, {})], noteRow(notes)], place, 2);
}

export function layOutChart(rule: ChartRule, fill: FillContext, style: ComputedStyle, place: string): Content {
  const plots = getPlots(rule, fill);
  if (plots.length === 1) return layOutPlot(rule, plots[0] as Plot, fill, style, place);
  const { rightToLeft, report } = fill.layout.run.design;
  const { size, color } = report.theme.base;
  const headingStyle = inheritStyle(style, { size, color, weight: 600 });
  const plotStyle = inheritStyle(style, {});
  const sections = plots.map((plot) => {
    const heading = textContent(plot.currency ?? "", false, rightToLeft);
    const chart = layOutPlot(rule, plot, fill, plotStyle, place);
    return stackContents(
      [
        [heading, headingStyle],
        [chart, plotStyle],
      ],
      place,
      2,
    );
  });
  return stackContents(
    sections.map((section) => [section, plotStyle]),
    place,
    CURRENCY_GAP,
  );
}
