// Finds the totals of the groups or cells that a comparison looks back to.
import { weakMemo } from "../cache/memo.ts";
import { addPeriods, dayOf, identifyPeriod, type Shift } from "../compute/calendar.ts";
import { ordinalOf } from "../compute/group-walk.ts";
import type { PivotCell } from "../compute/pivot.ts";
import type { RowPosition } from "../compute/replay.ts";
import type { Run } from "../compute/run.ts";
import type { GroupTotals } from "../compute/run-builder.ts";
import { type Axis, type Neighbours, REPORT, type ValueRef } from "../define/design/model.ts";
import type { Group } from "../define/group.ts";
import { withRank } from "../value/compare.ts";
import type { Datum } from "../value/datum.ts";

type Totals = readonly Datum[];

/** The cells of a crosstab that lie along one axis, under one parent. */
export interface CellLine {
  /** Undefined for a cell without rows. */
  readonly cells: readonly (Totals | undefined)[];
  /** What has been computed over them, so that each cell need not do it again. */
  readonly results: Map<ValueRef, Datum[]>;
}

/** What a crosstab knows of the cells around one. A total has no neighbours along the axis that it totals. */
export interface CellAxes {
  earlier(along: Axis | undefined, shift: Shift): Totals | undefined;
  line(along: Axis): { line: CellLine; index: number } | undefined;
}

/** The totals of a calendar's periods by their ids. It is filled when it is first needed. */
const periodIndexes = weakMemo((_: readonly PivotCell[]) => new Map<string | undefined, Totals>());

function findSibling({ level, over }: { level: number; over: number }, steps: number, run: Run, position: RowPosition) {
  const group = position.groups[level] as GroupTotals;
  const earlier = run.groups[level]?.at(ordinalOf(group, level) - steps);
  const isInScope = earlier && (over === REPORT || ordinalOf(earlier, over) === ordinalOf(group, over));
  return isInScope ? earlier.totals : undefined;
}

/** Whether a period without rows is printed all the same, so that its totals are those of nothing. */
function isShownEmpty(level: number, { steps, yearBefore }: Shift, run: Run, position: RowPosition): boolean {
  const { period } = run.design.report.groups[level] as Group;
  const first = run.firstPeriods?.[level];
  const day = dayOf(position.groups[level]?.key ?? null);
  if (!period || !first || !day) return false;
  return (yearBefore ? addPeriods(day, "year", -1) : addPeriods(day, period, -steps)) >= first;
}

function findPeriod(among: Extract<Neighbours, { kind: "calendar" }>, shift: Shift, run: Run, position: RowPosition) {
  const { levels, pivot } = among;
  const axes = levels.map((level) => run.design.report.groups[level] as Group);
  const cells = run.pivots[pivot]?.[0] ?? [];
  const byId = periodIndexes(cells);
  if (byId.size === 0) for (const { keys, totals } of cells) byId.set(identifyPeriod(keys, axes), totals);
  const keys = levels.map((level) => {
    const { key, keyRank } = position.groups[level] as GroupTotals;
    return key !== null && keyRank !== undefined ? withRank(key, keyRank) : key;
  });
  const id = identifyPeriod(keys, axes, shift);
  const found = id === undefined ? undefined : byId.get(id);
  if (found || !isShownEmpty(levels.at(-1) as number, shift, run, position)) return found;
  return run.accumulator.results(run.accumulator.start());
}

export function findEarlierTotals(
  ref: Extract<ValueRef, { from: "earlier" }>,
  run: Run,
  position: RowPosition,
  cellAxes: CellAxes | undefined,
): Totals | undefined {
  const { among } = ref;
  switch (among.kind) {
    case "axis":
      return cellAxes?.earlier(among.along, ref);
    case "siblings":
      return findSibling(among, ref.steps, run, position);
    case "calendar":
      return findPeriod(among, ref, run, position);
  }
}

/** The result of one of the design's series, for the row, group or line at a position. */
export function readSeries(index: number, run: Run, { runRow, groups, treeLine }: RowPosition): Datum {
  const subject = run.design.series[index]?.subject;
  const group = typeof subject === "number" ? groups[subject] : undefined;
  const ownIndex = subject === "row" ? runRow?.index : treeLine?.index;
  const itemIndex = group ? ordinalOf(group, subject as number) : ownIndex;
  return itemIndex === undefined ? null : (run.series?.[index]?.at(itemIndex) ?? null);
}
