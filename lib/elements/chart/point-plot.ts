// Plots with one mark for each row or item: scatter charts, Gantt charts, and sparklines over a list.
import { encodeKeys, type PivotCell } from "../../compute/pivot.ts";
import type { Dimension, ValueRef } from "../../define/design/model.ts";
import { getFormatter, NO_FORMAT } from "../../format/formatter.ts";
import type { Tick } from "../../layout/chart-data.ts";
import type { Evaluator } from "../../layout/evaluator.ts";
import { type Datum, isScalar } from "../../value/datum.ts";
import { isNumericKind } from "../../value/kind.ts";
import { DAY_MILLISECONDS } from "../../value/moment.ts";
import { orderKeys } from "../pivot/keys.ts";
import { MAX_SERIES, OTHER_COLOR, seriesColor } from "./colors.ts";
import { downsample } from "./downsample.ts";
import { durationTicks } from "./duration-axis.ts";
import type { ChartRule, Plot } from "./model.ts";
import { formatNote } from "./note.ts";
import { axisPosition, findRange } from "./position.ts";
import { numberTicks, timeTicks } from "./ticks.ts";

const MAX_DOTS = 1500;
const MAX_TASKS = 36;
const MAX_SPARKLINE_POINTS = 200;

function keyPosition({ keys }: PivotCell, dimension: number): number | null {
  return axisPosition(keys[dimension] ?? null);
}

/** The cells that have a position in the given dimensions. */
function placeableCells(
  cells: readonly PivotCell[],
  dimensions: readonly number[],
  evaluator: Evaluator,
  notes: string[],
): PivotCell[] {
  const kept = cells.filter((cell) => dimensions.every((index) => keyPosition(cell, index) !== null));
  if (kept.length < cells.length)
    notes.push(
      formatNote(evaluator, "Left out as empty or out of range: {count}.", { count: cells.length - kept.length }),
    );
  return kept;
}

/** The series that the last dimension splits cells into, and the one that a cell is in. */
function splitIntoSeries(
  split: Dimension | undefined,
  cells: readonly PivotCell[],
  rule: ChartRule,
  evaluator: Evaluator,
  notes: string[],
) {
  const splitId = ({ keys }: PivotCell) => encodeKeys(keys.slice(-1));
  const distinctKeys = () => [...new Map(cells.map((cell) => [splitId(cell), cell.keys.at(-1) ?? null])).values()];
  const keys = split ? orderKeys(distinctKeys(), split, "query") : [null];
  const named = keys.length > MAX_SERIES ? keys.slice(0, MAX_SERIES - 1) : keys;
  const legend = named.map((key, index) => ({
    text: split ? evaluator.format(split.shown, key).text : "",
    color: seriesColor(rule, evaluator, index, keys.length),
  }));
  if (named !== keys) {
    legend.push({ text: evaluator.run.design.translate("Other"), color: OTHER_COLOR });
    notes.push(
      formatNote(evaluator, "{shown} of {all} have a colour of their own.", { shown: named.length, all: keys.length }),
    );
  }
  const indexes = new Map(named.map((key, index) => [encodeKeys([key]), index]));
  return { legend, seriesIndex: (cell: PivotCell) => (split ? (indexes.get(splitId(cell)) ?? named.length) : 0) };
}

/** `sample` is one of the values, which tells numbers from dates. */
function axisTicks(
  range: [number, number],
  sample: Datum | undefined,
  { shown }: Dimension,
  evaluator: Evaluator,
): Tick[] {
  if (sample?.kind === "duration") return durationTicks(range, shown, evaluator);
  if (!sample || isNumericKind(sample.kind)) return numberTicks(range, shown, evaluator);
  return timeTicks(range, shown, evaluator);
}

/** Keeps one dot of each series in each square of a grid that gets coarser until few enough are left, so outliers stay. */
function thinDots(
  all: readonly PivotCell[],
  ranges: readonly [number, number][],
  seriesIndex: (cell: PivotCell) => number,
): readonly PivotCell[] {
  let cells = all;
  for (let squares = 128; cells.length > MAX_DOTS; squares *= 0.8) {
    const square = (cell: PivotCell) =>
      ranges.map(([low, high], index) =>
        Math.floor((((keyPosition(cell, index) ?? 0) - low) / (high - low || 1)) * squares),
      );
    cells = [...new Map(cells.map((cell) => [`${seriesIndex(cell)} ${square(cell)}`, cell])).values()];
  }
  return cells;
}

export function scatterPlot(rule: ChartRule, evaluator: Evaluator): Plot {
  const { pivot, result } = evaluator.pivot(rule.pivot);
  const [x, y, split] = pivot.dimensions as [Dimension, Dimension, Dimension?];
  const notes: string[] = [];
  const all = placeableCells(result[0] ?? [], [0, 1], evaluator, notes);
  const { legend, seriesIndex } = splitIntoSeries(split, all, rule, evaluator, notes);
  const xRange = findRange(all.map((cell) => keyPosition(cell, 0)));
  const yRange = findRange(all.map((cell) => keyPosition(cell, 1)));
  const cells = thinDots(all, [xRange, yRange], seriesIndex);
  if (cells !== all)
    notes.push(formatNote(evaluator, "Thinned to {shown} of {all} points.", { shown: cells.length, all: all.length }));
  const toMark = (cell: PivotCell) => ({
    x: keyPosition(cell, 0) ?? 0,
    y: keyPosition(cell, 1),
    name: evaluator.format(x.shown, cell.keys[0] ?? null).text,
    text: evaluator.format(y.shown, cell.keys[1] ?? null).text,
  });
  return {
    series: legend.map(({ text, color }, index) => ({
      name: text || y.name,
      color,
      marks: cells.filter((cell) => seriesIndex(cell) === index).map(toMark),
    })),
    xTicks: axisTicks(xRange, all[0]?.keys[0], x, evaluator),
    yTicks: axisTicks(yRange, all[0]?.keys[1], y, evaluator),
    ordered: true,
    xLabel: x.name || undefined,
    yLabel: y.name || undefined,
    legend,
    notes,
  };
}

export function ganttPlot(rule: ChartRule, evaluator: Evaluator): Plot {
  const { pivot, result } = evaluator.pivot(rule.pivot);
  const [task, start, end, split] = pivot.dimensions as [Dimension, Dimension, Dimension, Dimension?];
  const notes: string[] = [];
  const all = placeableCells(result[0] ?? [], [1, 2], evaluator, notes);
  const cells = all.slice(0, MAX_TASKS);
  if (cells.length < all.length)
    notes.push(formatNote(evaluator, "{shown} of {all} are shown.", { shown: cells.length, all: all.length }));
  const { legend, seriesIndex } = splitIntoSeries(split, cells, rule, evaluator, notes);
  const marks = cells.map((cell, x) => {
    const [name, from, to] = [task, start, end].map(
      ({ shown }, index) => evaluator.format(shown, cell.keys[index] ?? null).text,
    );
    // A task that ends on a day takes all of that day.
    const y = (keyPosition(cell, 2) ?? 0) + (cell.keys[2]?.kind === "date" ? DAY_MILLISECONDS : 0);
    return {
      x,
      from: keyPosition(cell, 1) ?? 0,
      y,
      name: name ?? "",
      text: `${from} – ${to}`,
      color: legend[seriesIndex(cell)]?.color,
    };
  });
  return {
    series: [{ name: task.name, color: legend[0]?.color ?? OTHER_COLOR, marks }],
    xTicks: marks.map(({ x, name }) => ({ at: x, text: name })),
    yTicks: axisTicks(findRange(marks.flatMap(({ from, y }) => [from, y])), cells[0]?.keys[1], start, evaluator),
    ordered: false,
    xLabel: task.labelled ? task.name : undefined,
    yLabel: start.labelled ? start.name : undefined,
    legend,
    notes,
  };
}

/** A sparkline over a list of numbers. */
export function listPlot(rule: ChartRule, list: ValueRef, evaluator: Evaluator): Plot {
  const datum = evaluator.datum(list);
  const isNumberOrNull = (item: Datum) => item === null || (isScalar(item) && isNumericKind(item.kind));
  if (datum !== null && (datum.kind !== "list" || !datum.items.every(isNumberOrNull)))
    throw new Error("A sparkline's values must be a list of numbers.");
  const items = datum?.items ?? [];
  const formatter = getFormatter(NO_FORMAT, evaluator.run.design.conventions);
  const marks = downsample([items.map(axisPosition)], MAX_SPARKLINE_POINTS).map((x) => ({
    x,
    y: axisPosition(items[x] ?? null),
    name: "",
    text: formatter(items[x] ?? null, evaluator).text,
  }));
  return {
    series: [{ name: "", color: seriesColor(rule, evaluator, 0, 1), marks }],
    xTicks: [],
    yTicks: [],
    ordered: true,
    xLabel: undefined,
    yLabel: undefined,
    legend: [],
    notes: [],
  };
}
