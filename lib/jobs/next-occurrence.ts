// Finds the next time of a cron expression in a time zone, across changes of the clocks.
import { CronExpressionParser } from "cron-parser";
import { Temporal } from "temporal-polyfill";

/** The most that clocks move at once, apart from a zone that changes its side of the date line. */
const MAX_CLOCK_SHIFT = { hours: 3 };

/**
 * The first time after another at which a schedule runs. A time of day that the clocks skip runs as much later as they
 * skip, and one that they repeat runs the first time only. A schedule for every hour goes by the hours that really
 * pass.
 */
export function nextOccurrence(cron: string, timeZone: string, after: Date): Date {
  const start = Temporal.Instant.fromEpochMilliseconds(after.getTime()).toZonedDateTimeISO(timeZone).toPlainDateTime();
  // The library is asked for times on the wall clock, which UTC stands in for.
  const wallTimes = CronExpressionParser.parse(cron, {
    tz: "UTC",
    currentDate: new Date(`${start.subtract(MAX_CLOCK_SHIFT)}Z`),
    hashSeed: cron,
  });
  const runsEveryHour = wallTimes.fields.hour.values.length === 24;
  const disambiguations = runsEveryHour ? (["earlier", "later"] as const) : (["compatible"] as const);
  // Around a change of the clocks a later wall time can be an earlier instant, so the search goes on past the first
  // hit.
  let best: { time: number; until: Temporal.PlainDateTime } | undefined;
  for (;;) {
    const wall = Temporal.PlainDateTime.from(wallTimes.next().toDate().toISOString().slice(0, 16));
    if (best && Temporal.PlainDateTime.compare(wall, best.until) > 0) return new Date(best.time);
    for (const disambiguation of disambiguations) {
      const zoned = wall.toZonedDateTime(timeZone, { disambiguation });
      const time = zoned.epochMilliseconds;
      const exists = disambiguation === "compatible" || zoned.toPlainDateTime().equals(wall);
      if (exists && time > after.getTime() && time < (best?.time ?? Number.POSITIVE_INFINITY))
        best = { time, until: best?.until ?? wall.add(MAX_CLOCK_SHIFT) };
    }
  }
}
