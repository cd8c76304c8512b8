// The name of the fiscal year that a date is in, such as "FY 2024/25".
import type { Moment } from "../value/moment.ts";
import { type Calendar, requireFiscalYear, startOfPeriod } from "../value/period.ts";
import { digitWriter } from "./locale.ts";
import { builtInWord } from "./words.ts";

const lastTwoDigits = (year: number) => String(year % 100).padStart(2, "0");

/** The Gregorian years that the fiscal year is named after. */
function namingYears(moment: Moment, calendar: Calendar): number[] {
  const { startMonth, label } = requireFiscalYear(calendar);
  const { year } = startOfPeriod(moment, "fiscal-year", calendar);
  if (startMonth === 1 || label === "start") return [year];
  return label === "end" ? [year + 1] : [year, year + 1];
}

/** `length` is that of the pattern field: 1 gives 2024/25, 2 gives 24/25, and 3 gives FY 2024/25. */
export function compileFiscalYear(
  length: number,
  locale: string,
  calendar: Calendar,
  eraBeforeChrist: string,
): (moment: Moment) => string {
  const { prefix = `${builtInWord("FY", locale)} ` } = requireFiscalYear(calendar);
  const localise = digitWriter(locale);
  return (moment) => {
    const years = namingYears(moment, calendar);
    const isEarly = years.some((year) => year < 100);
    const names = years.map((year, index) => {
      if (year <= 0) return `${1 - year} ${eraBeforeChrist}`;
      const isShort = length === 2 || (index > 0 && !isEarly);
      return isShort ? lastTwoDigits(year) : String(year);
    });
    return (length === 3 ? prefix : "") + localise(names.join("/"));
  };
}
