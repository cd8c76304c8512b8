// The schemas that check each kind of chart's options.
import * as v from "valibot";
import type { Element } from "../../define/api/elements.ts";
import type { Shape } from "../../define/api/shape.ts";
import type { Callback } from "../../define/design/model.ts";
import {
  CELL_ENTRIES,
  COLOR,
  deferred,
  LENGTH,
  OPTIONAL_FLAG,
  OPTIONAL_TEXT,
  VALUE_ENTRIES,
} from "../../define/design/schema.ts";
import { quote } from "../../errors/hints.ts";
import type { AxisName, ChartKind } from "../../layout/chart-data.ts";
import {
  choice,
  type EntriesFor,
  type OptionsSchema,
  optionsOf,
  parsedBy,
  wholeNumberFrom,
} from "../../schema/options.ts";
import type { DimensionOption, Figures } from "../pivot/options.ts";
import type { ChartOptions, TargetOptions } from "./options.ts";

const FRAMED = {
  ...CELL_ENTRIES,
  title: OPTIONAL_TEXT,
  caption: OPTIONAL_TEXT,
  height: v.optional(LENGTH),
  alt: OPTIONAL_TEXT,
  colors: v.optional(v.array(COLOR)),
  legend: OPTIONAL_FLAG,
};
const DIMENSION = deferred<DimensionOption<Shape>>();
const FIGURES = deferred<Figures<Shape>>();
const CATEGORIES = v.optional(wholeNumberFrom(2, "categories"));
const PLOTTED = { ...FRAMED, x: DIMENSION, y: FIGURES, dataLabels: OPTIONAL_FLAG };
const AXIS_NAME = v.optional(choice<AxisName>(["first", "second"], "axis"));
const BOUND = v.optional(
  parsedBy((bound: number) => {
    if (Number.isFinite(bound)) return bound;
    throw new Error(`the end of an axis is a number, not ${quote(bound)}.`);
  }),
);
const STACKED = v.optional(
  parsedBy((stacked: boolean | "percent") => {
    if (typeof stacked === "boolean" || stacked === "percent") return stacked;
    throw new Error(`stacked is true, false or "percent", not ${quote(stacked)}.`);
  }),
);
const TARGET_VALUE = deferred<number | Element>();
const TARGET = optionsOf({
  value: TARGET_VALUE,
  from: TARGET_VALUE,
  to: TARGET_VALUE,
  label: OPTIONAL_TEXT,
  axis: AXIS_NAME,
  color: v.optional(COLOR),
} satisfies EntriesFor<TargetOptions>);
const VALUE_AXIS = {
  yLabel: OPTIONAL_TEXT,
  axisFormat: VALUE_ENTRIES.format,
  axisMin: BOUND,
  axisMax: BOUND,
  targets: v.optional(v.array(TARGET)),
};
const BAR_SERIES = optionsOf({ axis: AXIS_NAME, kind: v.optional(choice(["bar", "line"], "kind of series")) });
const WITH_AXIS = {
  ...PLOTTED,
  ...VALUE_AXIS,
  split: DIMENSION,
  series: v.optional(v.record(v.string(), optionsOf({ axis: AXIS_NAME }))),
  secondAxis: v.optional(optionsOf({ label: OPTIONAL_TEXT, format: VALUE_ENTRIES.format, min: BOUND, max: BOUND })),
};

const ENTRIES = {
  bar: {
    ...WITH_AXIS,
    categories: CATEGORIES,
    series: v.optional(v.record(v.string(), BAR_SERIES)),
    stacked: STACKED,
    horizontal: OPTIONAL_FLAG,
    sort: OPTIONAL_FLAG,
    link: deferred<ChartOptions<Shape>["bar"]["link"]>(),
  },
  line: WITH_AXIS,
  area: { ...WITH_AXIS, stacked: STACKED },
  waterfall: {
    ...PLOTTED,
    ...VALUE_AXIS,
    subtract: v.optional(v.array(v.string())),
    subtotals: v.optional(v.record(v.string(), v.string())),
    opening: OPTIONAL_FLAG,
    total: v.optional(v.union([v.string(), v.literal(false)])),
    horizontal: OPTIONAL_FLAG,
  },
  pie: { ...PLOTTED, categories: CATEGORIES },
  donut: { ...PLOTTED, categories: CATEGORIES },
  scatter: { ...FRAMED, x: DIMENSION, y: DIMENSION, split: DIMENSION },
  gantt: { ...FRAMED, task: DIMENSION, start: DIMENSION, end: DIMENSION, split: DIMENSION },
  sparkline: {
    ...CELL_ENTRIES,
    height: FRAMED.height,
    alt: FRAMED.alt,
    colors: FRAMED.colors,
    x: DIMENSION,
    y: FIGURES,
    values: deferred<string | Callback>(),
  },
} satisfies { [Kind in ChartKind]: EntriesFor<ChartOptions<Shape>[Kind]> };

export const CHART_KIND = choice(Object.keys(ENTRIES) as ChartKind[], "kind of chart");

/** One type for the options of all kinds, each of which may be absent. */
type AnyChartSchema = OptionsSchema<
  typeof ENTRIES.bar & typeof ENTRIES.gantt & typeof ENTRIES.waterfall & typeof ENTRIES.sparkline
>;

export type ChartSettings = v.InferOutput<AnyChartSchema>;

export function chartSchema(kind: ChartKind): AnyChartSchema {
  return optionsOf(ENTRIES[kind]) as AnyChartSchema;
}
