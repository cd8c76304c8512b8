// Works out the days that names such as `last-month` and `start-of-year` stand for.
import { Temporal } from "temporal-polyfill";
import { quote } from "../../errors/hints.ts";
import { msg } from "../../errors/message.ts";
import { ValueError } from "../../errors/value-error.ts";
import { type Calendar, isFiscal, PERIOD_LENGTHS, startOfPeriod } from "../../value/period.ts";
import type { Period } from "../api/period-schema.ts";

type Day = Temporal.PlainDate;

const LONG_PERIOD = "month|(?:fiscal-)?(?:quarter|year)";
const EDGE_OF_PERIOD = new RegExp(`^(start|end)-of-(last-)?(week|${LONG_PERIOD})$`);
const WHOLE_PERIOD = new RegExp(`^(this|last)-(week|${LONG_PERIOD})$`);
const PERIOD_TO_DATE = new RegExp(`^(${LONG_PERIOD})-to-date$`);

const MIDNIGHT = { hour: 0, minute: 0, second: 0, fraction: "", offset: undefined };

export function today(now: Date, timeZone: string): Day {
  return Temporal.Instant.fromEpochMilliseconds(now.getTime()).toZonedDateTimeISO(timeZone).toPlainDate();
}

/** The first and last day of the period that a day is in, or of the one before it. */
function periodAround({ year, month, day }: Day, period: Period, previous: boolean, calendar: Calendar): [Day, Day] {
  const current = Temporal.PlainDate.from(startOfPeriod({ ...MIDNIGHT, year, month, day }, period, calendar));
  const first = previous ? current.subtract(PERIOD_LENGTHS[period]) : current;
  return [first, first.add(PERIOD_LENGTHS[period]).subtract({ days: 1 })];
}

/** The period that `typed` names as `unit`. Throws if the calendar lacks it. */
function toPeriod(unit: string, typed: string, { fiscalYear }: Calendar): Period {
  if (fiscalYear || !isFiscal(unit)) return unit as Period;
  throw new ValueError(
    msg("value.no-fiscal-year", "{value} needs a fiscal year, and this report has no fiscalYear setting.", {
      value: quote(typed),
    }),
  );
}

/** `Last Month` and `last_month` both give `last-month`. */
function relativeName(text: string): string {
  return text.toLowerCase().replace(/[\s_]+/g, "-");
}

/** The day that a name such as `start-of-last-month` stands for. */
export function relativeDate(text: string, day: Day, calendar: Calendar): Day | undefined {
  const name = relativeName(text);
  if (name === "today") return day;
  if (name === "yesterday") return day.subtract({ days: 1 });
  const [, edge, last, unit] = EDGE_OF_PERIOD.exec(name) ?? [];
  if (!unit) return undefined;
  return periodAround(day, toPeriod(unit, text, calendar), Boolean(last), calendar)[edge === "start" ? 0 : 1];
}

/** The first and last day that a name such as `last-month` stands for. `last-7-days` ends today. */
export function relativeRange(text: string, day: Day, calendar: Calendar): [Day, Day] | undefined {
  const name = relativeName(text);
  const [, which, whole] = WHOLE_PERIOD.exec(name) ?? [];
  if (whole) return periodAround(day, toPeriod(whole, text, calendar), which === "last", calendar);
  const [, begun] = PERIOD_TO_DATE.exec(name) ?? [];
  if (begun) return [periodAround(day, toPeriod(begun, text, calendar), false, calendar)[0], day];
  const [, days] = /^last-([1-9]\d{0,4})-days$/.exec(name) ?? [];
  return days ? [day.subtract({ days: Number(days) - 1 }), day] : undefined;
}

/** Whether a date or a range that could be read starts with a name such as `today` or `last month`. */
export function isRelative(text: string): boolean {
  return /^(now|today|yesterday|start|end|this|last|month|quarter|year|fiscal)\b/.test(relativeName(text.trim()));
}
