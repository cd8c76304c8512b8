// Computes the comparisons that need a pass over all rows or groups: ranks, running sums, and what came before a row.
import type { Steps } from "../concurrency/steps.ts";
import type { Spool } from "../data/spool.ts";
import { REPORT, type Series } from "../define/design/model.ts";
import { createOrder, equalityKey, exactNumber } from "../value/compare.ts";
import { type Datum, integerDatum, isScalar } from "../value/datum.ts";
import { computeError } from "./compute-error.ts";
import { averageOf, readFigure, SUM } from "./figures.ts";
import { ordinalOf } from "./group-walk.ts";
import { replay } from "./replay.ts";
import type { RunData } from "./run-builder.ts";
import type { RunRow } from "./run-row.ts";
import { BY_INDEX, Sorter } from "./sort.ts";
import { Variables } from "./variables.ts";

/** A row, a group or a line of a tree. It is compared with those of the same partition. */
export interface SeriesItem {
  /** Undefined for one that stands apart, and has no result. */
  readonly partition: number | undefined;
  readonly value: Datum;
}

/** The part of a series that says what to compute. */
export type SeriesMethod = Pick<Series, "method" | "ascending" | "count">;

function* listRows({ figure, over }: Series, run: RunData): Generator<SeriesItem> {
  for (const { hasRow, after } of replay(run)) {
    if (!hasRow) continue;
    const runRow = after.runRow as RunRow;
    const readRunning = (measure: number) => run.accumulator.result(after.running, measure);
    const value =
      "measure" in figure
        ? (runRow.inputs[figure.measure] as Datum)
        : new Variables(run, runRow, readRunning).datum(figure.variable);
    yield { partition: after.groups[over]?.first ?? 0, value };
  }
}

function* listItems(series: Series, run: RunData): Generator<SeriesItem> {
  const { subject, figure, over, method } = series;
  if (subject === "row") return yield* listRows(series, run);
  if (subject === "branch") {
    for (const { parent, totals } of run.treeLines ?? [])
      yield { partition: parent, value: readFigure(figure, totals, run) };
    return;
  }
  for (const group of run.groups[subject] ?? []) {
    const partition = over === REPORT ? 0 : ordinalOf(group, over);
    // The others are many groups in one, so they have no rank.
    const standsApart = method === "rank" && isScalar(group.key) && group.key.others;
    yield { partition: standsApart ? undefined : partition, value: readFigure(figure, group.totals, run) };
  }
}

const BY_NUMBER = createOrder("decimal", "en");

/** As SQL's `rank`: equal values share a rank, and the next one is left out. Sorting on disk keeps the memory flat. */
function* rank(items: Iterable<SeriesItem>, ascending: boolean, take: (result: Datum) => void): Steps<void> {
  const byValue = new Sorter([
    { column: 0, order: BY_INDEX, descending: false },
    { column: 1, order: BY_NUMBER, descending: !ascending },
  ]);
  const byIndex = new Sorter([{ column: 0, order: BY_INDEX, descending: false }]);
  try {
    let index = 0;
    for (const { partition, value } of items) {
      // This throws for a value that is no number.
      if (value !== null) exactNumber(value);
      const text =
        partition !== undefined && isScalar(value) ? equalityKey({ kind: "decimal", text: value.text }) : null;
      yield* byValue.add([String(partition ?? 0), text, String(index)]);
      index++;
    }
    let last = { partition: "", text: "", place: 0, rank: 0 };
    for (const row of byValue.sorted()) {
      if (!row) {
        yield;
        continue;
      }
      const [partition, text, itemIndex] = row as [string, string, string];
      const place = partition === last.partition ? last.place + 1 : 1;
      last = { partition, text, place, rank: place > 1 && text === last.text ? last.rank : place };
      yield* byIndex.add([itemIndex, text === null ? null : String(last.rank)]);
    }
    yield* byIndex.drain(([, text]) => take(text ? integerDatum(Number(text)) : null));
  } finally {
    byValue.close();
    byIndex.close();
  }
}

/** Makes the function that takes one partition's values in order, and gives each one's result. */
function startPartition({ method, count }: SeriesMethod): (value: Datum) => Datum {
  let sum = SUM.start();
  const recent: Datum[] = [];
  return (value) => {
    if (method === "runningSum") {
      if (value !== null) sum = SUM.accumulate(sum, value);
      return SUM.result(sum);
    }
    const previous = recent.at(-1) ?? null;
    recent.push(value);
    if (recent.length > count) recent.shift();
    return method === "previous" ? previous : averageOf(recent);
  };
}

/** Gives `take` a result for each item, in order. Only the partitions of a tree lie inside each other. */
export function* computeOver(
  items: Iterable<SeriesItem>,
  method: SeriesMethod,
  isNested: boolean,
  take: (result: Datum) => void,
): Steps<void> {
  if (method.method === "rank") return yield* rank(items, method.ascending, take);
  const open = new Map<number, (value: Datum) => Datum>();
  for (const { partition, value } of items) {
    if (partition !== undefined && !open.has(partition)) {
      if (!isNested) open.clear();
      open.set(partition, startPartition(method));
    }
    take(partition === undefined ? null : (open.get(partition)?.(value) ?? null));
    yield;
  }
}

/** Fills a spool for each of the design's series. */
export function* computeSeries(run: RunData, spools: readonly Spool<Datum>[]): Steps<void> {
  for (const [index, series] of run.design.series.entries()) {
    const spool = spools[index] as Spool<Datum>;
    try {
      yield* computeOver(listItems(series, run), series, series.subject === "branch", (result) => spool.push(result));
    } catch (error) {
      throw computeError(series.place, error);
    }
    spool.flush();
  }
}
