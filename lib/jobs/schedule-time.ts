// Parses the time of a schedule, typed in English words or as cron, into cron.
import { invalidOptionError } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import { normalizeCron } from "./cron-lists.ts";
import { nextOccurrence } from "./next-occurrence.ts";

const DAYS = ["sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"];
/** The first and the last months of each period, as cron fields. */
const MONTHS = { month: ["*", "*"], quarter: ["1,4,7,10", "3,6,9,12"], year: ["1", "12"] };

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
