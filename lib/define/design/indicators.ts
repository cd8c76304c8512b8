// Binds the options by which a value's cell shows more than its text: a data bar, a colour scale, a trend mark.
import * as v from "valibot";
import { choice, type EntriesFor, type OptionsSchema, optionsOf } from "../../schema/options.ts";
import { parse } from "../../schema/parse.ts";
import { isNumericKind } from "../../value/kind.ts";
import type { ValueOptions } from "../api/elements.ts";
import type { ColorScaleOptions, DataBarOptions, ScaleOptions, TrendOptions } from "../api/indicators.ts";
import type { Shape } from "../api/shape.ts";
import { findCurrencyField } from "./currency-split.ts";
import type { BindContext } from "./element-definition.ts";
import type { ColorScaleRule, DataBarRule, Indicators, ScaleRule } from "./indicator-rules.ts";
import { type ContentRule, type DisplayValue, REPORT } from "./model.ts";
import { COLOR, deferred } from "./schema.ts";

const BOUND = v.optional(v.pipe(v.number(), v.finite()));
const SCALE_ENTRIES = { over: deferred<ScaleOptions<Shape>["over"]>(), min: BOUND, max: BOUND };

const DATA_BAR = optionsOf({
  ...SCALE_ENTRIES,
  color: v.optional(COLOR),
  negativeColor: v.optional(COLOR),
} satisfies EntriesFor<DataBarOptions<Shape>>);

const COLOR_SCALE = optionsOf({
  ...SCALE_ENTRIES,
  colors: v.optional(v.array(COLOR)),
  midpoint: BOUND,
} satisfies EntriesFor<ColorScaleOptions<Shape>>);

const TREND = optionsOf({
  good: v.optional(choice(["up", "down", "neither"], "direction"), "up"),
} satisfies EntriesFor<TrendOptions>);

/** `true` stands for the defaults. */
function parseOrDefault<Entries extends v.ObjectEntries>(schema: OptionsSchema<Entries>, given: unknown) {
  return parse(schema, given === true ? {} : given);
}

function bindScaleLevel(over: ScaleOptions<Shape>["over"], { binder, band }: BindContext): number {
  const level = binder.extent(over ?? "report");
  if (level === "page") throw new Error('a scale is over "report" or { group: "name" }, and not over a page.');
  const isAround = band.extent !== "page" && (band.kind === "detail" || level < band.extent);
  if (level !== REPORT && !isAround)
    throw new Error("a scale is over a group that is further out than its band's own.");
  return level;
}

/** Undefined unless each row shows a numeric field as it is. */
function addBoundMeasures({ ref }: DisplayValue, { binder, band, diagnostics }: BindContext): ScaleRule["measures"] {
  const field = ref.from === "field" && band.kind === "detail" ? binder.fields?.[ref.index] : undefined;
  if (!field?.kind || !isNumericKind(field.kind)) return undefined;
  const add = (method: "min" | "max") => binder.measure(method, field.name, {}, diagnostics.name);
  return [add("min"), add("max")];
}

function bindScale({ over, min, max }: ScaleOptions<Shape>, shown: DisplayValue, context: BindContext): ScaleRule {
  const { kind } = context.band;
  if (findCurrencyField(shown.format) !== undefined)
    throw new Error("amounts in several currencies cannot share a scale.");
  const level = bindScaleLevel(over, context);
  if (min !== undefined && max !== undefined) {
    if (min >= max) throw new Error("min must be less than max.");
    if (over) throw new Error("with both min and max, over has no effect.");
    return { level, min, max, measures: undefined };
  }
  if (!kind.startsWith("detail") && !kind.startsWith("group"))
    throw new Error(`a ${kind} band has no rows or groups to compare, so give min and max.`);
  return { level, min, max, measures: addBoundMeasures(shown, context) };
}

function bindDataBar(given: unknown, shown: DisplayValue, context: BindContext): DataBarRule {
  const { color, negativeColor, ...scale } = parseOrDefault(DATA_BAR, given);
  return { ...bindScale(scale, shown, context), color, negativeColor };
}

function bindColorScale(given: unknown, shown: DisplayValue, context: BindContext): ColorScaleRule {
  const { colors, midpoint, ...scale } = parseOrDefault(COLOR_SCALE, given);
  if (colors && colors.length !== 2 && colors.length !== 3) throw new Error("colors is a list of two or three.");
  if (midpoint !== undefined && colors?.length !== 3) throw new Error("a midpoint needs three colors.");
  return { ...bindScale(scale, shown, context), colors, midpoint };
}

/** Undefined for a cell that has none. */
export function bindIndicators(
  { dataBar, colorScale, trend }: ValueOptions<Shape>,
  content: ContentRule,
  context: BindContext,
): Indicators | undefined {
  if (content.kind !== "value" || !(dataBar || colorScale || trend)) return undefined;
  const { diagnostics } = context;
  const { shown } = content;
  if (shown.numeric === false) diagnostics.fault("dataBar, colorScale and trend need a number.");
  if (dataBar && colorScale) diagnostics.fault("give dataBar or colorScale, not both.");
  return {
    dataBar: diagnostics.at("dataBar").option(dataBar || undefined, (given) => bindDataBar(given, shown, context)),
    colorScale: diagnostics
      .at("colorScale")
      .option(colorScale || undefined, (given) => bindColorScale(given, shown, context)),
    trend: diagnostics.at("trend").option(trend || undefined, (given) => parseOrDefault(TREND, given)),
  };
}
