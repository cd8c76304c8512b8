// Gives a plot its axes of values and its targets, and tells the reader what the ends of those axes cut off.
import { type AxisName, markExtents, type Target, type Tick } from "../../layout/chart-data.ts";
import type { Evaluator } from "../../layout/evaluator.ts";
import { Decimal } from "../../value/decimal.ts";
import { isQuantity } from "./arithmetic.ts";
import type { AxisRule, ChartRule, Plot } from "./model.ts";
import { formatNote } from "./note.ts";
import { axisPosition, findRange } from "./position.ts";
import { numberTicks } from "./ticks.ts";

type Range = readonly [number, number];

/** These tell target lines apart without colour. */
const DASHES = [
  [4, 2],
  [1, 1.5],
  [5, 1.5, 1, 1.5],
  [8, 2],
];
const BAND_COLORS = ["#6b7570", "#e69f00", "#0072b2", "#cc79a7"];
const LISTED_OUTLIERS = 8;
/** A tick that is nearer than this many steps to the end of its axis gives way to the end's own label. */
const MIN_END_GAP = 0.4;

/** Leaves out those that have no value. */
function readTargets({ targets }: ChartRule, evaluator: Evaluator): Target[] {
  const counts = { lines: 0, bands: 0 };
  return targets.flatMap(({ name, values, axis, color }): Target | [] => {
    const ends = values.flatMap(({ ref, shown }) => {
      const datum = evaluator.datum(ref);
      if (datum === null) return [];
      if (!isQuantity(datum)) throw new Error(`The target "${name}" must be a number or a duration.`);
      return { at: axisPosition(datum) ?? 0, text: evaluator.format(shown, datum).text };
    });
    const [low, high] = ends.toSorted((a, b) => a.at - b.at);
    if (!low || ends.length < values.length) return [];
    const common = { name, axis, from: low.at };
    if (high) {
      const bandColor = color ?? (BAND_COLORS[counts.bands++ % BAND_COLORS.length] as string);
      return { ...common, to: high.at, text: `${low.text} – ${high.text}`, color: bandColor };
    }
    const dashes = DASHES[counts.lines++ % DASHES.length];
    return { ...common, text: low.text, color: color ?? evaluator.run.design.report.theme.base.color, dashes };
  });
}

function roundTicks(range: Range, { format, values }: AxisRule, evaluator: Evaluator, step?: number): Tick[] {
  return numberTicks(range, format ?? values, evaluator, { exact: format !== undefined, step });
}

function findStep([first, second]: readonly Tick[]): number {
  return Number(((second?.at ?? 1) - (first?.at ?? 0)).toPrecision(10));
}

/** Ticks that start and end where the author said, and elsewhere take in the range. */
function boundedTicks([lowest, highest]: Range, axis: AxisRule, evaluator: Evaluator): Tick[] {
  const { min, max } = axis;
  let low = min ?? lowest;
  let high = max ?? highest;
  // All the values may lie beyond the one end that is set.
  if (low >= high && min !== undefined) high = min + (Math.abs(min) || 1);
  if (low >= high && max !== undefined) low = max - (Math.abs(max) || 1);
  const ticks = roundTicks([low, high], axis, evaluator);
  const gap = findStep(ticks) * MIN_END_GAP;
  const endTick = (end: number | undefined): Tick[] => {
    if (end === undefined) return [];
    const lastDigit = 10 ** -(new Decimal(end).decimalPlaces() ?? 0);
    const tick = ticks.find(({ at }) => at === end) ?? roundTicks([end, end], axis, evaluator, lastDigit)[0];
    return [{ at: end, text: tick?.text ?? "" }];
  };
  const inner = ticks.filter(
    ({ at }) => (min === undefined || at > min + gap) && (max === undefined || at < max - gap),
  );
  return [...endTick(min), ...inner, ...endTick(max)];
}

/** Lengthens an axis until it has as many steps below zero and above it as another, so that they share grid lines. */
function alignTicks(own: readonly Tick[], other: readonly Tick[], axis: AxisRule, evaluator: Evaluator): Tick[] {
  const count = (sign: number) =>
    Math.max(...[own, other].map((ticks) => ticks.filter(({ at }) => at * sign > 0).length));
  const step = findStep(own);
  return roundTicks([-count(-1) * step, count(1) * step], axis, evaluator, step);
}

function buildTicks(
  { axes: { first, second } }: ChartRule,
  findAxisRange: (axis: AxisName) => Range,
  evaluator: Evaluator,
): Record<AxisName, Tick[]> {
  const ticks = {
    first: first ? boundedTicks(findAxisRange("first"), first, evaluator) : [],
    second: second ? boundedTicks(findAxisRange("second"), second, evaluator) : [],
  };
  if (!first || !second || [first, second].some(({ min, max }) => (min ?? max) !== undefined)) return ticks;
  return {
    first: alignTicks(ticks.first, ticks.second, first, evaluator),
    second: alignTicks(ticks.second, ticks.first, second, evaluator),
  };
}

function isBeyond(value: number, axis: AxisRule | undefined): boolean {
  // A stack's end is a sum of floats, which may miss an end that it reaches exactly.
  const rounded = Number(value.toPrecision(14));
  return rounded < (axis?.min ?? rounded) || rounded > (axis?.max ?? rounded);
}

/** Names the marks and targets that end beyond their axis, with their values. */
function noteOutliers({ series, targets = [] }: Plot, rule: ChartRule, evaluator: Evaluator): string[] {
  const extents = markExtents(series, rule.stacked);
  const outlyingMarks = series.flatMap(({ name, marks, axis }, index) =>
    marks
      .filter((_, mark) => {
        const extent = extents[index]?.[mark];
        return extent && isBeyond(extent[1], rule.axes[axis ?? "first"]);
      })
      .map((mark) => `${series.length > 1 ? `${name}, ` : ""}${mark.name}: ${mark.text}`),
  );
  const outlyingTargets = targets
    .filter(({ from, to = from, axis }) => isBeyond(from, rule.axes[axis]) || isBeyond(to, rule.axes[axis]))
    .map(({ name, text }) => `${name}: ${text}`);
  const all = [...outlyingTargets, ...outlyingMarks];
  if (all.length === 0) return [];
  const list = all.slice(0, LISTED_OUTLIERS).join("; ") + (all.length > LISTED_OUTLIERS ? "; …" : ".");
  return [`${formatNote(evaluator, "Beyond the axis ({count}):", { count: all.length })} ${list}`];
}

/** The size of a bar or an area stands for its value only if its axis takes in zero. */
function hidesZero({ series }: Plot, { kind: chartKind, axes }: ChartRule): boolean {
  return chartKind !== "line" && series.some(({ kind, axis }) => kind !== "line" && isBeyond(0, axes[axis ?? "first"]));
}

export function addValueAxes(plot: Plot, rule: ChartRule, evaluator: Evaluator): Plot {
  const targets = readTargets(rule, evaluator);
  const extents = markExtents(plot.series, rule.stacked);
  const findAxisRange = (name: AxisName) => {
    const ofMarks = plot.series.flatMap(({ axis = "first" }, index) => (axis === name ? (extents[index] ?? []) : []));
    const ofTargets = targets.flatMap(({ axis, from, to = from }) => (axis === name ? [from, to] : []));
    return findRange([0, ...ofMarks.flat(), ...ofTargets]);
  };
  const ticks = buildTicks(rule, findAxisRange, evaluator);
  const { first, second } = rule.axes;
  const secondAxis = second && { ticks: ticks.second, label: second.label };
  const measured = { ...plot, yTicks: ticks.first, yLabel: first?.label, secondAxis, targets };

  const notes = [...plot.notes];
  const count = rule.targets.length - targets.length;
  if (count > 0) notes.push(formatNote(evaluator, "Targets without a value are left out: {count}.", { count }));
  if (hidesZero(plot, rule)) notes.push(formatNote(evaluator, "The axis does not include zero.", {}));
  return { ...measured, notes: [...notes, ...noteOutliers(measured, rule, evaluator)] };
}
