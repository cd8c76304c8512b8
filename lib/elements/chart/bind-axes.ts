// Binds what a chart's figures are measured against: its axes, which figure is on which, and its targets.
import type { Element, ValueOptions } from "../../define/api/elements.ts";
import type { Shape } from "../../define/api/shape.ts";
import type { BindContext } from "../../define/design/element-definition.ts";
import type { DisplayValue } from "../../define/design/model.ts";
import { bindFormat, bindValue } from "../../define/design/values.ts";
import { quote, suggest } from "../../errors/hints.ts";
import type { Figure } from "../pivot/bind.ts";
import type { AxisRule, ChartRule, TargetRule } from "./model.ts";
import type { ChartSettings } from "./schema.ts";

type AxisSettings = NonNullable<ChartSettings["secondAxis"]>;
type TargetSettings = NonNullable<ChartSettings["targets"]>[number];

/** The names that the author gave the figures, before translation. */
export function listFigureKeys({ y }: ChartSettings): string[] {
  return typeof y === "string" ? [y] : Object.keys(y ?? {});
}

export function checkFigureNames(option: string, names: readonly string[], options: ChartSettings): void {
  const keys = listFigureKeys(options);
  const unknown = names.find((name) => !keys.includes(name));
  if (unknown !== undefined)
    throw new Error(`${option} names ${quote(unknown)}, which is not a figure in y.${suggest(unknown, keys)}`);
}

/** A format for numbers that are handed to it, so its ref is never read. */
function bindNumberFormat(format: ValueOptions<Shape>["format"], context: BindContext): DisplayValue {
  return bindFormat({ ref: { from: "now" }, kind: "decimal" }, { format }, context);
}

function bindPlacements(options: ChartSettings): ChartRule["placements"] {
  const { series, split, horizontal, stacked } = options;
  if (!series) return [];
  if (split) throw new Error("give series or split, not both.");
  checkFigureNames("series", Object.keys(series), options);
  const placements = listFigureKeys(options).map((key) => ({
    kind: series[key]?.kind === "line" ? ("line" as const) : undefined,
    axis: series[key]?.axis === "second" ? ("second" as const) : undefined,
  }));
  if (placements.every(({ kind }) => kind)) throw new Error('all its figures are lines, so make it a "line" chart.');
  if (placements.every(({ axis }) => axis)) throw new Error("at least one figure must be on the first axis.");
  if (horizontal && placements.some(({ kind, axis }) => kind || axis))
    throw new Error("a horizontal chart can have neither lines nor a second axis.");
  if (stacked === "percent" && placements.some(({ kind, axis }) => kind && !axis))
    throw new Error("the first axis of a 100% stack shows shares, so put its lines on the second.");
  return placements;
}

function bindAxis({ label, format, min, max }: AxisSettings, values: DisplayValue, context: BindContext): AxisRule {
  if (min !== undefined && max !== undefined && min >= max)
    throw new Error(`an axis must start below its end, and this one runs from ${min} to ${max}.`);
  return {
    format: format ? bindNumberFormat(format, context) : undefined,
    values,
    label: label && context.binder.translate(label),
    min,
    max,
  };
}

function bindTargetValue(given: number | Element, axis: AxisRule, context: BindContext): TargetRule["values"][number] {
  if (typeof given === "number") {
    if (!Number.isFinite(given)) throw new Error(`a target cannot be ${given}.`);
    return { ref: { from: "callback", compute: () => given }, shown: axis.values };
  }
  const shown = bindValue(given, context);
  const { format }: ValueOptions<Shape> = given.options;
  return { ref: shown.ref, shown: format ? shown : axis.values };
}

function bindTarget(target: TargetSettings, axes: ChartRule["axes"], context: BindContext): TargetRule {
  const { value, from, to, label = "Target", axis = "first", color } = target;
  const given = [value, from, to].filter((each) => each !== undefined);
  if (given.length !== (value === undefined ? 2 : 1))
    throw new Error("a target takes a value for a line, or from and to for a band.");
  const axisRule = axes[axis];
  if (!axisRule) throw new Error("a target is on the second axis, but no figure is.");
  const values = given.map((each) => bindTargetValue(each, axisRule, context));
  return { name: context.binder.translate(label), values, axis, color };
}

export function bindAxes(
  figures: readonly Figure[],
  options: ChartSettings,
  context: BindContext,
): Pick<ChartRule, "axes" | "placements" | "targets" | "shares"> {
  if (figures.length === 0) return { axes: {}, placements: [], targets: [], shares: undefined };
  const placements = bindPlacements(options);
  const shares = options.stacked === "percent" ? bindNumberFormat("percent", context) : undefined;
  const onFirst = figures.find((_, index) => !placements[index]?.axis) as Figure;
  const onSecond = figures.find((_, index) => placements[index]?.axis);
  if (options.secondAxis && !onSecond)
    throw new Error('no figure is on the second axis. Put one there with series: { Name: { axis: "second" } }.');
  const { yLabel: label, axisFormat: format, axisMin: min, axisMax: max } = options;
  const axes = {
    first: bindAxis({ label, format, min, max }, shares ?? onFirst.shown, context),
    second: onSecond && bindAxis(options.secondAxis ?? {}, onSecond.shown, context),
  };
  const targets = (options.targets ?? []).map((target) => bindTarget(target, axes, context));
  return { axes, placements, targets, shares };
}
