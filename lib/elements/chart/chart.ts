// `b.chart`: a bar, line, area, pie, donut, scatter, waterfall or Gantt chart, or a sparkline. lib/charts/ draws what this lays out.
import type { Element } from "../../define/api/elements.ts";
import type { Shape } from "../../define/api/shape.ts";
import type { Style } from "../../define/api/style.ts";
import { findCurrencyField, splitByCurrency } from "../../define/design/currency-split.ts";
import {
  type BindContext,
  describeCall,
  type ElementDefinition,
  parseOptions,
} from "../../define/design/element-definition.ts";
import type { Callback, CurrencySplit, Dimension, ValueRef } from "../../define/design/model.ts";
import { CELL_ENTRIES } from "../../define/design/schema.ts";
import { CELL_PADDING } from "../../define/theme.ts";
import type { ChartKind } from "../../layout/chart-data.ts";
import { parse } from "../../schema/parse.ts";
import { addPivot, bindDimension, bindFigures } from "../pivot/bind.ts";
import type { DimensionOption } from "../pivot/options.ts";
import { bindAxes, checkFigureNames, listFigureKeys } from "./bind-axes.ts";
import { layOutChart } from "./layout.ts";
import { type ChartRule, isRound, type WaterfallRule } from "./model.ts";
import type { ChartOptions } from "./options.ts";
import { CHART_KIND, type ChartSettings, chartSchema } from "./schema.ts";

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    chart: { chartKind: ChartKind };
  }
  interface ElementFactory<S extends Shape> {
    /** A chart of the rows in the band's own scope. For other rows, put it in a subreport. */
    chart<Kind extends ChartKind>(kind: Kind, options: ChartOptions<S>[Kind]): Element;
  }
}

type ChartSource = Pick<ChartRule, "pivot" | "list" | "figures">;

const MIN_HEIGHT = 60;
const MIN_SPARKLINE_HEIGHT = 6;

/** A chart with a title or a caption becomes a stack of those and the chart. The stack takes over its cell. */
function addTitleAndCaption(element: Element<"chart">, { binder }: BindContext): Element {
  const { title, caption, ...options }: { title?: string; caption?: string } = element.options;
  if (title === undefined && caption === undefined) return element;
  const entries = Object.entries(options);
  const cellOptions = Object.fromEntries(entries.filter(([key]) => Object.hasOwn(CELL_ENTRIES, key)));
  const chartOptions = Object.fromEntries(entries.filter(([key]) => !Object.hasOwn(CELL_ENTRIES, key)));

  const b = binder.factory;
  const { sizes, muted } = binder.report.theme;
  const titleStyle: Style = { fontSize: sizes.heading, fontWeight: "semibold" };
  const captionStyle: Style = { fontSize: sizes.small, fontWeight: "normal", color: muted };
  const lines: Element[] = [];
  if (title !== undefined) lines.push(b.label(title, { style: titleStyle }));
  lines.push({ ...element, options: chartOptions });
  if (caption !== undefined) lines.push(b.label(caption, { style: captionStyle }));
  return b.stack(lines, { ...cellOptions, gutter: 2 });
}

function bindList(values: string | Callback, { binder }: BindContext): ValueRef {
  if (typeof values === "function") return { from: "callback", compute: values };
  return { from: "field", index: binder.field(values).index };
}

/** The options that hold the dimensions along a chart's axes. */
function axisOptions(kind: ChartKind): ("x" | "y" | "task" | "start" | "end")[] {
  if (kind === "gantt") return ["task", "start", "end"];
  return kind === "scatter" ? ["x", "y"] : ["x"];
}

function bindDimensions(kind: ChartKind, options: ChartSettings, context: BindContext): Dimension[] {
  const names = options.split ? [...axisOptions(kind), "split" as const] : axisOptions(kind);
  return names.flatMap((name) => {
    const given = options[name] as DimensionOption<Shape> | undefined;
    const isQuantity = kind === "scatter" && name !== "split";
    return context.diagnostics.at(name).attempt(() => bindDimension(given, context, isQuantity)) ?? [];
  });
}

/** Where the chart's numbers come from: a list in the row, or a pivot of the band's rows. */
function bindSource(kind: ChartKind, options: ChartSettings, context: BindContext): ChartSource {
  if (options.values !== undefined) {
    if (options.x || options.y) throw new Error("give values, or x and y, not both.");
    return { pivot: -1, list: bindList(options.values, context), figures: [] };
  }
  const stepsAreFigures = kind === "waterfall" && options.x === undefined;
  const dimensions = stepsAreFigures ? [] : bindDimensions(kind, options, context);
  const all = dimensions.map((_, index) => index);
  if (kind === "gantt" || kind === "scatter")
    return { pivot: addPivot({ dimensions, sets: [all], measured: false }, context), list: undefined, figures: [] };

  const figures = context.diagnostics.at("y").attempt(() => bindFigures(options.y, context)) ?? [];
  const takesOneFigure =
    options.split || isRound(kind) || kind === "sparkline" || (kind === "waterfall" && !stepsAreFigures);
  if (figures.length > 1 && takesOneFigure) throw new Error("it takes only one figure here.");
  // The totals by each dimension alone rank the categories and the series.
  const sets = options.split ? [[0], [1], all] : [all];
  return { pivot: addPivot({ dimensions, sets, measured: true }, context), list: undefined, figures };
}

function bindCurrencySplit(
  { figures }: ChartSource,
  { axes, targets }: Pick<ChartRule, "axes" | "targets">,
  { binder }: BindContext,
): CurrencySplit | undefined {
  const values = figures.map(({ shown }) => shown);
  const fields = new Set(values.flatMap(({ currencySplit }) => currencySplit?.field ?? []));
  const targetValues = targets.flatMap((target) => target.values);
  for (const shown of [axes.first?.format, axes.second?.format, ...targetValues.map((value) => value.shown)]) {
    const field = shown && findCurrencyField(shown.format);
    if (field !== undefined && binder.hasField(field)) fields.add(field);
  }
  if (fields.size > 1) throw new Error("its figures share an axis, so they must take their currency from one field.");
  const [field] = fields;
  const refs = [...values, ...targetValues].map(({ ref }) => ref);
  return field === undefined ? undefined : splitByCurrency(refs, field, binder);
}

function bindWaterfall(options: ChartSettings, { binder }: BindContext): WaterfallRule {
  const { x, subtract = [], subtotals = {}, opening = false, total = "Total", colors } = options;
  if (colors?.length && colors.length !== 3) throw new Error("it takes three colors: for rises, falls and totals.");
  if (x && subtract.length > 0) throw new Error("subtract names figures. With x, give falls a negative value in y.");
  checkFigureNames("subtract", subtract, options);
  if (!x) checkFigureNames("subtotals", Object.values(subtotals), options);
  return {
    subtotals: Object.entries(subtotals).map(([name, after]) => ({ name: binder.translate(name), after })),
    subtract,
    figureKeys: listFigureKeys(options),
    opening,
    total: total === false ? undefined : binder.translate(total),
  };
}

function bindChart(element: Element<"chart">, context: BindContext): ChartRule {
  const kind = parse(CHART_KIND, element.chartKind);
  const options = parseOptions(chartSchema(kind), element, context);
  const { height } = options;
  const minHeight = kind === "sparkline" ? MIN_SPARKLINE_HEIGHT : MIN_HEIGHT;
  if (height !== undefined && height < minHeight) throw new Error("it is too low to be drawn.");
  const translate = (text: string | undefined) => text && context.binder.translate(text);
  const source = bindSource(kind, options, context);
  const axes = bindAxes(source.figures, options, context);
  return {
    ...source,
    ...axes,
    kind,
    height,
    alt: translate(options.alt),
    colors: options.colors?.length ? options.colors : undefined,
    waterfall: kind === "waterfall" ? bindWaterfall(options, context) : undefined,
    currencySplit: bindCurrencySplit(source, axes, context),
    legend: options.legend,
    dataLabels: options.dataLabels ?? (isRound(kind) || kind === "waterfall"),
    stacked: Boolean(options.stacked),
    horizontal: options.horizontal ?? false,
    sort: options.sort ?? isRound(kind),
    categories: options.categories ?? (isRound(kind) ? 8 : 20),
    link: options.link,
  };
}

export const chart: ElementDefinition<"chart"> = {
  methods: { chart: (chartKind, options) => ({ kind: "chart", chartKind, options: options ?? {} }) },
  handlesLink: true,
  describe: ({ chartKind }) => describeCall("chart", chartKind),
  expand: addTitleAndCaption,
  defaultStyle: () => CELL_PADDING,
  bind(element, context) {
    const rule = bindChart(element, context);
    return { kind: "dynamic", layOut: (fill, style, place) => layOutChart(rule, fill, style, place) };
  },
};
