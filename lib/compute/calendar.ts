// Steps from a period to its neighbours. A key is a period's first day, so that needs only the period's length.

import { Temporal } from "temporal-polyfill";
import { memo } from "../cache/memo.ts";
import type { Period } from "../define/api/period-schema.ts";
import { type Datum, isScalar } from "../value/datum.ts";
import { PERIOD_LENGTHS } from "../value/period.ts";
import { encodeKeys } from "./pivot.ts";

/** One of the keys that a group or a crosstab's cell has. Those with the same `by` come from the same dates. */
export interface KeyAxis {
  readonly by: unknown;
  readonly period: Period | undefined;
}

/** How far back to look: so many periods, or else one year. */
export interface Shift {
  readonly steps: number;
  readonly yearBefore: boolean;
}

const WEEKS_IN_YEAR = 52;

/** The day that a key stands for. Null, the others, and days outside the years 1 to 9999 have none. */
export function dayOf(key: Datum): string | undefined {
  return isScalar(key) && key.kind === "date" && /^\d{4}-\d\d-\d\d$/.test(key.text) ? key.text : undefined;
}

const addPeriodsMemoised = memo((key: string) => {
  const [day, period, count] = JSON.parse(key) as [string, Period, number];
  const { days = 0, months = 0 }: { days?: number; months?: number } = PERIOD_LENGTHS[period];
  return String(Temporal.PlainDate.from(day).add({ days: days * count, months: months * count }));
});

export function addPeriods(day: string, period: Period, count: number): string {
  return addPeriodsMemoised(JSON.stringify([day, period, count]));
}

/** A year before a week is the week that begins on the same weekday. */
function goBack(day: string, period: Period, { steps, yearBefore }: Shift): string {
  if (!yearBefore) return addPeriods(day, period, -steps);
  return period === "week" ? addPeriods(day, period, -WEEKS_IN_YEAR) : addPeriods(day, "year", -1);
}

/** The indexes of the keys that tell periods apart. A year is not among them if its months are. */
export function listTellingAxes(axes: readonly KeyAxis[]): number[] {
  const isDivided = ({ by, period }: KeyAxis, index: number) =>
    period !== undefined && axes.slice(index + 1).some((inner) => inner.period !== undefined && inner.by === by);
  return axes.flatMap((axis, index) => (isDivided(axis, index) ? [] : index));
}

/**
 * An id for some keys, or for those that come before them: a step moves the last key, and a year moves every period.
 * Undefined if a key that must move is no day.
 */
export function identifyPeriod(keys: readonly Datum[], axes: readonly KeyAxis[], shift?: Shift): string | undefined {
  const shifted: Datum[] = [];
  for (const [index, key] of keys.entries()) {
    const period = axes[index]?.period;
    const day = period && dayOf(key);
    const moves = period && shift && (shift.yearBefore || index === keys.length - 1);
    if (moves && !day) return undefined;
    shifted.push(day ? { kind: "date", text: moves ? goBack(day, period, shift) : day } : key);
  }
  return encodeKeys(shifted);
}
