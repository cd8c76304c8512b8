// Gives the periods that have no rows their place among the keys of a chart or crosstab.

import { addPeriods, dayOf } from "../../compute/calendar.ts";
import type { Period } from "../../define/api/period-schema.ts";
import type { Dimension } from "../../define/design/model.ts";
import type { Datum } from "../../value/datum.ts";

/** The longest range that is filled in. One stray date would otherwise bury the figures among empty places. */
const MAX_PERIODS = 400;

/** The periods between the earliest key and the latest that are not among them. Undefined if the range is too long. */
export function findMissingPeriods(keys: readonly Datum[], { step }: Dimension): Datum[] | undefined {
  if (!step) return [];
  const present = new Set(keys.flatMap((key) => dayOf(key) ?? []));
  const days = [...present].sort();
  const last = days.at(-1);
  if (!last) return [];
  const missing: Datum[] = [];
  for (let text = days[0] as string; text < last; text = addPeriods(text, step, 1)) {
    if (present.has(text)) continue;
    missing.push({ kind: "date", text });
    if (present.size + missing.length > MAX_PERIODS) return undefined;
  }
  return missing;
}

/** Whether a period begins inside a longer one. */
export function beginsWithin(key: Datum, outerKey: Datum, outerPeriod: Period): boolean {
  const day = dayOf(key);
  const start = dayOf(outerKey);
  if (!day || !start || outerPeriod === "day") return false;
  return day >= start && day < addPeriods(start, outerPeriod, 1);
}

/** Puts periods among keys that are in order. Keys that neither ascend nor descend have no place for them. */
export function insertPeriods(ordered: readonly Datum[], periods: readonly Datum[], { order }: Dimension): Datum[] {
  if (periods.length === 0) return [...ordered];
  const days = ordered.flatMap((key) => dayOf(key) ?? []);
  const ascends = days.every((day, index) => day >= (days[index - 1] ?? day));
  const descends = days.every((day, index) => day <= (days[index - 1] ?? day));
  if (!ascends && !descends) return [...ordered];

  const added = periods.flatMap((key) => dayOf(key) ?? []);
  const allDays = [...new Set([...days, ...added])].sort();
  if (!ascends || order === "desc") allDays.reverse();
  const start = Math.max(0, ordered.findIndex(dayOf));
  const dates = allDays.map((text): Datum => ({ kind: "date", text }));
  return [...ordered.slice(0, start), ...dates, ...ordered.slice(start).filter((key) => !dayOf(key))];
}
