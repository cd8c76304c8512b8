// Gives the periods that have no rows their place among the keys of a chart or crosstab.
import { Temporal } from "temporal-polyfill";
import type { Period } from "../../define/api/period-schema.ts";
import type { Dimension } from "../../define/design/model.ts";
import { type Datum, isScalar } from "../../value/datum.ts";
import { PERIOD_LENGTHS } from "../../value/period.ts";

/** The longest range that is filled in. One stray date would otherwise bury the figures among empty places. */
const MAX_PERIODS = 400;

/** The day that a key stands for. Null and days outside the years 1 to 9999 have none. */
function dayOf(key: Datum): string | undefined {
  return isScalar(key) && /^\d{4}-\d\d-\d\d$/.test(key.text) ? key.text : undefined;
}

/** The periods between the earliest key and the latest that are not among them. Undefined if the range is too long. */
export function findMissingPeriods(keys: readonly Datum[], { step }: Dimension): Datum[] | undefined {
  if (!step) return [];
  const present = new Set(keys.flatMap((key) => dayOf(key) ?? []));
  const days = [...present].sort();
  const last = days.at(-1);
  if (!last) return [];
  const missing: Datum[] = [];
  for (
    let day = Temporal.PlainDate.from(days[0] as string);
    day.toString() < last;
    day = day.add(PERIOD_LENGTHS[step])
  ) {
    const text = day.toString();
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
  const next = Temporal.PlainDate.from(start).add(PERIOD_LENGTHS[outerPeriod]);
  return day >= start && Temporal.PlainDate.compare(day, next) < 0;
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
