// The times that a schedule's controls can express, and their conversion to and from cron.
// The routes import this, so it must not import the engine.
import { invalidOptionError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";

export type Repeat = "minutes" | "hours" | "day" | "weekday" | "week" | "month" | "quarter" | "year";

/** What the controls hold. Each way to repeat reads only some of them. */
export interface Recurrence {
  readonly repeat: Repeat;
  /** The interval of `minutes`. */
  readonly minutes: string;
  /** The interval of `hours`, and the minute past the hour. */
  readonly hours: string;
  readonly minute: string;
  /** As `07:30`. */
  readonly time: string;
  /** Sunday is 0. */
  readonly weekdays: readonly string[];
  /** One of `MONTH_DAYS`. */
  readonly day: string;
  /** January is 1. */
  readonly month: string;
}

const numbers = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, index) => String(from + index));

/** Cron counts from the start of each hour and each day, so only intervals that divide those are even. */
export const MINUTE_INTERVALS: readonly string[] = numbers(1, 30).filter((count) => 60 % Number(count) === 0);
export const HOUR_INTERVALS: readonly string[] = numbers(1, 12).filter((count) => 24 % Number(count) === 0);
export const LAST_DAY = "L";
/** Those that every month has. */
export const MONTH_DAYS: readonly string[] = [...numbers(1, 28), LAST_DAY];
export const MONTHS: readonly string[] = numbers(1, 12);
const MINUTES = numbers(0, 59);
const HOURS = numbers(0, 23);
const WEEKDAYS = numbers(0, 6);

export const DEFAULT_RECURRENCE: Recurrence = {
  repeat: "week",
  minutes: "15",
  hours: "1",
  minute: "0",
  time: "07:00",
  weekdays: ["1"],
  day: "1",
  month: "1",
};

const notOffered = () =>
  invalidOptionError(msg("schedule.choose-time", "Choose when it runs from what the form offers."));

/** A quarter's last day is in its last month, and its other days are counted in its first. */
const quarterMonths = (day: string) => (day === LAST_DAY ? "3,6,9,12" : "1,4,7,10");

function requireOneOf(offered: readonly string[], value: string): string {
  if (!offered.includes(value)) throw notOffered();
  return value;
}

function toTimeFields(time: string): string {
  const [, hour, minute] = /^([01]?\d|2[0-3]):([0-5]\d)$/.exec(time) ?? [];
  if (hour === undefined) throw invalidOptionError(msg("schedule.no-time-of-day", "Give a time of day."));
  return `${Number(minute)} ${Number(hour)}`;
}

function toDayFields({ repeat, weekdays, day, month }: Recurrence): string {
  switch (repeat) {
    case "day":
      return "* * *";
    case "weekday":
      return "* * 1-5";
    case "week": {
      const chosen = WEEKDAYS.filter((weekday) => weekdays.includes(weekday));
      if (chosen.length === 0)
        throw invalidOptionError(msg("schedule.no-weekday", "Choose at least one day of the week."));
      return `* * ${chosen.join()}`;
    }
    case "month":
      return `${requireOneOf(MONTH_DAYS, day)} * *`;
    case "quarter":
      return `${requireOneOf(MONTH_DAYS, day)} ${quarterMonths(day)} *`;
    case "year":
      return `${requireOneOf(MONTH_DAYS, day)} ${requireOneOf(MONTHS, month)} *`;
    default:
      throw notOffered();
  }
}

/** Throws if a control that matters is empty or holds what it does not offer. */
export function toCron(recurrence: Recurrence): string {
  const { repeat, minutes, hours, minute, time } = recurrence;
  if (repeat === "minutes") return `*/${requireOneOf(MINUTE_INTERVALS, minutes)} * * * *`;
  if (repeat !== "hours") return `${toTimeFields(time)} ${toDayFields(recurrence)}`;
  if (!MINUTES.includes(minute)) throw invalidOptionError(msg("schedule.no-minute", "Give a minute from 0 to 59."));
  return `${minute} */${requireOneOf(HOUR_INTERVALS, hours)} * * *`;
}

function readInterval(field: string, offered: readonly string[]): string | undefined {
  return field === "*" ? "1" : offered.find((count) => field === `*/${count}`);
}

/** Reads a list of numbers and ranges, in which Sunday is 0 or 7. */
function readWeekdays(field: string): string[] | undefined {
  if (!/^[0-7](-[0-7])?(,[0-7](-[0-7])?)*$/.test(field)) return undefined;
  const listed = field.split(",").flatMap((item) => numbers(Number(item.at(0)), Number(item.at(-1))));
  return WEEKDAYS.filter((weekday) => listed.some((each) => Number(each) % 7 === Number(weekday)));
}

function readDays(day: string, month: string, weekday: string): Partial<Recurrence> | undefined {
  if (day === "*" && month === "*") {
    if (weekday === "*") return { repeat: "day" };
    const weekdays = readWeekdays(weekday);
    return weekdays && { repeat: weekdays.join() === "1,2,3,4,5" ? "weekday" : "week", weekdays };
  }
  if (weekday !== "*" || !MONTH_DAYS.includes(day)) return undefined;
  if (month === "*") return { repeat: "month", day };
  if (month === quarterMonths(day)) return { repeat: "quarter", day };
  return MONTHS.includes(month) ? { repeat: "year", day, month } : undefined;
}

/** Undefined if the controls cannot express exactly these times. */
export function fromCron(cron: string): Recurrence | undefined {
  const [minute = "", hour = "", day = "", month = "", weekday = ""] = cron.replace(/\b0(?=\d)/g, "").split(" ");
  const days = readDays(day, month, weekday);
  if (days && MINUTES.includes(minute) && HOURS.includes(hour))
    return { ...DEFAULT_RECURRENCE, ...days, time: `${hour.padStart(2, "0")}:${minute.padStart(2, "0")}` };
  if (days?.repeat !== "day") return undefined;
  const hours = readInterval(hour, HOUR_INTERVALS);
  if (hours && MINUTES.includes(minute)) return { ...DEFAULT_RECURRENCE, repeat: "hours", hours, minute };
  const minutes = readInterval(minute, MINUTE_INTERVALS);
  return minutes && hours === "1" ? { ...DEFAULT_RECURRENCE, repeat: "minutes", minutes } : undefined;
}

/** A cron that the controls cannot express stays as it is. */
function asControlsWriteIt(cron: string): string {
  const recurrence = fromCron(cron);
  return recurrence ? toCron(recurrence) : cron;
}

/** Whether two crons are the same, or come to the same setting of the controls. */
export function isSameCron(a: string, b: string): boolean {
  return asControlsWriteIt(a) === asControlsWriteIt(b);
}
