// Puts the groups of one depth in the order of a figure or of a list, and gathers all but the top ones into one.
// The source has sorted them by key, and only their totals can tell more, so the rows are sorted again here.
import { type Steps, sortSteps } from "../../concurrency/steps.ts";
import type { RawRow } from "../../data/fields.ts";
import type { Spool } from "../../data/spool.ts";
import { type Group, isSortedDownByKey } from "../../define/group.ts";
import { quote } from "../../errors/hints.ts";
import { createComparator } from "../../value/compare.ts";
import { type Datum, isScalar } from "../../value/datum.ts";
import { plainText } from "../../value/plain.ts";
import { computeError } from "../compute-error.ts";
import { readFigure } from "../figures.ts";
import { listSiblings } from "../group-walk.ts";
import type { GroupTotals, RunData } from "../run-builder.ts";
import { BY_INDEX, Sorter } from "../sort.ts";

/** Where things are in a statement's rows. The last two are there only if a group has a `top`. */
export interface OrderColumns {
  readonly breakColumn: number;
  /** The row's place in the query's own order. */
  readonly positionColumn: number;
  /** The depths at which the row is among the others. */
  readonly othersColumn: number;
}

export function needsArranging({ orderBy, listedKeys, top }: Group): boolean {
  return orderBy !== undefined || listedKeys !== undefined || top !== undefined;
}

function readTop({ name, top }: Group, { design, params }: RunData): number {
  const place = `${design.report.id} > groupBy > ${quote(name)} > top`;
  try {
    const count = typeof top === "function" ? top({ params }) : top;
    if (count === undefined) return Number.POSITIVE_INFINITY;
    if (Number.isSafeInteger(count) && count >= 0) return count;
    throw new Error(`it must be a whole number from 0 up, not ${quote(count)}.`);
  } catch (error) {
    throw computeError(place, error);
  }
}

function isListedAs(key: Datum, listed: unknown): boolean {
  return listed === null ? key === null : isScalar(key) && plainText(key) === String(listed);
}

/** The sort is stable, so that ties keep the order of their keys. */
function* sortSiblings(siblings: readonly GroupTotals[], level: number, run: RunData): Steps<readonly GroupTotals[]> {
  const { listedKeys, descending } = run.design.report.groups[level] as Group;
  const figure = run.design.groupOrders[level];
  if (listedKeys) {
    const listed = listedKeys.flatMap((each) => siblings.filter(({ key }) => isListedAs(key, each)));
    return [...new Set([...listed, ...siblings])];
  }
  if (!figure) return siblings;
  const withFigure = [];
  const without = [];
  for (const group of siblings) {
    const value = readFigure(figure, group.totals, run);
    if (value === null) without.push(group);
    else withFigure.push({ group, value, compareWith: createComparator(value, run.design.conventions.locale) });
    yield;
  }
  const sorted = yield* sortSteps(withFigure, (a, b) => (descending ? a.compareWith(b.value) : b.compareWith(a.value)));
  return [...sorted.map(({ group }) => group), ...without];
}

/**
 * While they are sorted, rows have more columns in front: their group's new place; the break at which that group begins;
 * and for the others, the ranks of their inner keys and their place in the query's order.
 */
const PLACE = 0;
const OPENING_BREAK = 1;
const FIRST_RANK = 2;

/** Writes the run's rows to `arranged` in their new order, with new breaks. */
export function* arrangeGroups(
  run: RunData,
  level: number,
  columns: OrderColumns,
  arranged: Spool<RawRow>,
): Steps<void> {
  const { breakColumn, positionColumn, othersColumn } = columns;
  const { groups } = run.design.report;
  const top = readTop(groups[level] as Group, run);
  const innerKeys = run.keyColumns.slice(level + 1);
  const position = FIRST_RANK + innerKeys.length;
  const sorter = new Sorter([
    { column: PLACE, order: BY_INDEX, descending: false },
    ...groups
      .slice(level + 1)
      .map((group, index) => ({ column: FIRST_RANK + index, order: BY_INDEX, descending: isSortedDownByKey(group) })),
    { column: position, order: BY_INDEX, descending: false },
  ]);
  const ownOrder = Array.from({ length: innerKeys.length + 1 }, () => null);

  function asOther(row: RawRow): RawRow {
    const ranks = innerKeys.map((column) =>
      row[column] === null ? null : (row[run.rankColumns?.get(column) ?? -1] ?? null),
    );
    const marked = [...row];
    marked[othersColumn] = `${row[othersColumn] ?? ""}(${level})`;
    return [...ranks, row[positionColumn] ?? null, ...marked];
  }

  function findBreak(keyed: RawRow, previous: RawRow | undefined): string | null {
    if (keyed[PLACE] !== previous?.[PLACE]) return keyed[OPENING_BREAK] ?? null;
    const isOther = keyed[position] !== null;
    if (!isOther) return keyed[position + 1 + breakColumn] ?? null;
    const changed = innerKeys.findIndex((_, index) => keyed[FIRST_RANK + index] !== previous?.[FIRST_RANK + index]);
    return changed < 0 ? null : String(level + 1 + changed);
  }

  try {
    const rows = run.rows.range(0);
    for (const siblings of listSiblings(run.groups[level] ?? [], level)) {
      const sorted = yield* sortSiblings(siblings, level, run);
      const places = new Map(sorted.map((group, index) => [group, Math.min(index, top)]));
      const { first } = siblings[0] as GroupTotals;
      let parentBreak = first === 0 ? "0" : undefined;
      for (const group of siblings) {
        const place = places.get(group) as number;
        for (let count = 0; count < group.count; count++) {
          const row = rows.next().value as RawRow;
          parentBreak ??= row[breakColumn] as string;
          const opening = [String(first + place), place === 0 ? parentBreak : String(level)];
          yield* sorter.add(place === top ? [...opening, ...asOther(row)] : [...opening, ...ownOrder, ...row]);
        }
      }
    }

    let previous: RawRow | undefined;
    yield* sorter.drain((keyed) => {
      arranged.push(keyed.slice(position + 1).with(breakColumn, findBreak(keyed, previous)));
      previous = keyed;
    });
  } finally {
    sorter.close();
  }
}
