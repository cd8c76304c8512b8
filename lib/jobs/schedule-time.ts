// When a schedule runs: parses a time in words or in cron, and finds its next occurrence in a time zone.
import { CronExpressionParser } from "cron-parser";
import { Temporal } from "temporal-polyfill";
import { invalidOptionError } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import { normalizeCron } from "./cron-lists.ts";

const DAYS = ["sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"];
/** The first and the last months of each period, as cron fields. */
const MONTHS = { month: ["*", "*"], quarter: ["1,4,7,10", "3,6,9,12"], year: ["1", "12"] };
/** The most that clocks move at once, apart from a zone that changes its side of the date line. */
const MAX_CLOCK_SHIFT = { hours: 3 };

/** Turns `7`, `7:30`, `7.30 pm` or `noon` into cron's minute and hour fields. */
function parseTimeOfDay(text: string): string | undefined {
  const digits = text.replace("noon", "12").replace("midnight", "0");
  const [, hours, minutes = "0", meridiem] = /^(\d\d?)(?:[:.]([0-5]\d))? ?([ap]m)?$/.exec(digits) ?? [];
  if (hours === undefined) return undefined;
  let hour = Number(hours);
  if (hour > (meridiem ? 12 : 23)) return undefined;
  if (meridiem) hour %= 12;
  if (meridiem === "pm") hour += 12;
  return `${Number(minutes)} ${hour}`;
}

/** Turns days in words into cron's fields for the day of the month, the month and the day of the week. */
function parseDays(text: string, typed: string): string | undefined {
  if (/^(every day|daily)$/.test(text)) return "* * *";
  if (/^(every weekday|(on )?weekdays)$/.test(text)) return "* * 1-5";
  const names = text.replace(/^(every|on) /, "").split(/,? and |, ?/);
  const weekdays = names.map((name) => DAYS.findIndex((day) => [day, `${day}s`, day.slice(0, 3)].includes(name)));
  if (!weekdays.includes(-1)) return `* * ${[...new Set(weekdays)]}`;
  const reordered = text.replace(/^every (\w+) on (.*)/, "$2 of every $1");
  const [, which, unit] =
    /^(?:on )?(?:the )?(first|last|\d\d?)(?:st|nd|rd|th)?(?: day)? of (?:every|each|the) (month|quarter|year)$/.exec(
      reordered,
    ) ?? [];
  if (!which) return undefined;
  if (Number(which) > 28)
    throw invalidOptionError(
      msg(
        "schedule.time-no-such-day",
        '{value} is not a time to run at: not every month has that day. Write "the last day".',
        { value: quote(typed) },
      ),
    );
  const [first, last] = MONTHS[unit as keyof typeof MONTHS];
  if (which === "last") return `L ${last} *`;
  const day = which === "first" ? 1 : Number(which);
  return `${day} ${first} *`;
}

/** Turns `hourly` or `every 15 minutes` into cron. */
function parseInterval(text: string, typed: string): string | undefined {
  const [, count = "1", unit] = /^every (?:(\d+) )?(minute|hour)s?$/.exec(text.replace(/^hourly$/, "every hour")) ?? [];
  if (!unit) return undefined;
  if (unit === "hour") {
    if (24 % Number(count) !== 0)
      throw invalidOptionError(
        msg(
          "schedule.time-uneven-hours",
          "{value} is not a time to run at: {count} hours do not divide a day evenly.",
          { value: quote(typed), count },
        ),
      );
    return `0 */${count} * * *`;
  }
  if (60 % Number(count) !== 0)
    throw invalidOptionError(
      msg(
        "schedule.time-uneven-minutes",
        "{value} is not a time to run at: {count} minutes do not divide an hour evenly.",
        { value: quote(typed), count },
      ),
    );
  return `*/${count} * * * *`;
}

function parseWords(text: string, typed: string): string | undefined {
  const interval = parseInterval(text, typed);
  if (interval) return interval;
  const [, days = "", time = ""] = /^(.*) at (.*)$/.exec(text) ?? [];
  const timeFields = parseTimeOfDay(time);
  const dayFields = parseDays(days, typed);
  if (!timeFields || !dayFields) return undefined;
  return `${timeFields} ${dayFields}`;
}

/** Reads `every weekday at 7:30`, `the first day of every month at 6`, or five fields of cron. */
export function parseScheduleTime(typed: string): string {
  const text = typed.trim().toLowerCase().replace(/\s+/g, " ");
  const looksLikeCron = /^[\d*]\S*( \S+){4}$/.test(text) && !text.includes(" at ");
  const cron = looksLikeCron ? text.toUpperCase() : parseWords(text, typed);
  if (!cron)
    throw invalidOptionError(
      msg(
        "schedule.time-unreadable",
        '{value} is not a time to run at: write it like "every weekday at 7:30" or "the first day of every month at 6:00", or as five fields of cron.',
        { value: quote(typed) },
      ),
    );
  try {
    const normal = normalizeCron(cron);
    nextOccurrence(normal, "UTC", new Date());
    return normal;
  } catch {
    throw invalidOptionError(
      msg(
        "schedule.time-never",
        "{value} is not a time to run at: no day and time has these minutes, hours, days, months and weekdays.",
        { value: quote(typed) },
      ),
    );
  }
}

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
