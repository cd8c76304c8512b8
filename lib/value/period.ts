// The first day of the week, month, quarter or year that a date is in, for any year and in a report's own calendar.
import { addDays, isoWeekday, type Moment } from "./moment.ts";

export const PERIODS = ["day", "week", "month", "quarter", "year", "fiscal-quarter", "fiscal-year"] as const;

type Period = (typeof PERIODS)[number];

export interface FiscalYear {
  /** From 1 for January to 12. */
  readonly startMonth: number;
  /** Which of the calendar years that it lies in give it its name. */
  readonly label: "span" | "start" | "end";
  /** Undefined for the locale's own. */
  readonly prefix?: string | undefined;
}

/** Where a report's weeks and fiscal years begin. */
export interface Calendar {
  /** From 1 for Monday to 7 for Sunday. Default: Monday. */
  readonly weekStart?: number | undefined;
  readonly fiscalYear?: FiscalYear | undefined;
}

export function isFiscal(period: string): boolean {
  return period.startsWith("fiscal-");
}

export function requireFiscalYear({ fiscalYear }: Calendar): FiscalYear {
  if (fiscalYear) return fiscalYear;
  throw new Error("a fiscal period needs a fiscal year. Set fiscalYear: { startMonth } on the report or the project.");
}

/** From 0 for the week's first day to 6. */
export function daysIntoWeek(moment: Moment, { weekStart = 1 }: Calendar): number {
  return (isoWeekday(moment) - weekStart + 7) % 7;
}

/** From 0 for the fiscal year's first month to 11. */
export function monthsIntoFiscalYear({ month }: Moment, calendar: Calendar): number {
  return (month - requireFiscalYear(calendar).startMonth + 12) % 12;
}

/** The first day of the month that is up to eleven months earlier. */
function startOfEarlierMonth(moment: Moment, months: number): Moment {
  const month = moment.month - months;
  return month > 0 ? { ...moment, month, day: 1 } : { ...moment, year: moment.year - 1, month: month + 12, day: 1 };
}

/** Only the date of the result counts. */
export function startOfPeriod(moment: Moment, period: Period, calendar: Calendar): Moment {
  switch (period) {
    case "day":
      return moment;
    case "week":
      return addDays(moment, -daysIntoWeek(moment, calendar));
    case "month":
      return { ...moment, day: 1 };
    case "quarter":
      return startOfEarlierMonth(moment, (moment.month - 1) % 3);
    case "year":
      return { ...moment, month: 1, day: 1 };
    case "fiscal-quarter":
      return startOfEarlierMonth(moment, monthsIntoFiscalYear(moment, calendar) % 3);
    case "fiscal-year":
      return startOfEarlierMonth(moment, monthsIntoFiscalYear(moment, calendar));
  }
}

/** How far each period's first day is from that of the next. */
export const PERIOD_LENGTHS: Readonly<Record<Period, { readonly days: number } | { readonly months: number }>> = {
  day: { days: 1 },
  week: { days: 7 },
  month: { months: 1 },
  quarter: { months: 3 },
  year: { months: 12 },
  "fiscal-quarter": { months: 3 },
  "fiscal-year": { months: 12 },
};
