// What date patterns and date styles share: cached formats of Intl, eras, and dates that lie beyond a calendar's reach.
import { memo } from "../cache/memo.ts";
import { DAY_MILLISECONDS, isFar, isoOffset, type Moment, nearTwin, wallTime } from "../value/moment.ts";
import { digitWriter } from "./locale.ts";

/** Formats a moment that is already in the zone it is to be shown in. */
export type DateFormatter = (moment: Moment) => string;

const intlFormat = memo((key: string) => new Intl.DateTimeFormat(...(JSON.parse(key) as [string, object])), 500);

export function getIntlFormat(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  return intlFormat(JSON.stringify([locale, { timeZone: "UTC", ...options }]));
}

/** Days since 1970. A date beyond the reach of `Date` counts as a nearer one with the same month, day and weekday. */
export const dayNumber = (moment: Moment): number => Math.floor(wallTime(nearTwin(moment)) / DAY_MILLISECONDS);

export const yearOfEra = (year: number): number => (year > 0 ? year : 1 - year);

/** Dates before Christ and very far ones are written in the Gregorian calendar, since others do not reach them. */
const isOutlying = (moment: Moment) => moment.year <= 0 || isFar(moment);

export function inGregorian(locale: string): string {
  return new Intl.Locale(locale, { calendar: "gregory" }).toString();
}

export function eraBeforeChrist(locale: string): string {
  return formatPart(getIntlFormat(locale, { era: "short" }), Date.UTC(-1, 0), "era");
}

/** An offset as a name, such as "GMT+2". */
export function offsetName(offset: number, locale: string): string {
  const name = isoOffset(offset).replace(/^(.)0/, "$1").replace(/:00$/, "");
  return offset === 0 ? "UTC" : `GMT${digitWriter(locale)(name)}`;
}

export const formatPart = (format: Intl.DateTimeFormat, time: number, ...types: string[]): string =>
  format.formatToParts(time).find((part) => types.includes(part.type))?.value ?? "";

/** Asking Intl is slow, and a report shows the same days over and over. */
export function perDay(write: (time: number) => string): DateFormatter {
  const cached = memo((day: number) => write(day * DAY_MILLISECONDS));
  return (moment) => cached(dayNumber(moment));
}

/** Hands outlying dates to a formatter of their own, which is compiled only if there is one. */
export function withOutlying(write: DateFormatter, compileOutlying: () => DateFormatter): DateFormatter {
  let writeOutlying: DateFormatter | undefined;
  return (moment) => {
    if (!isOutlying(moment)) return write(moment);
    writeOutlying ??= compileOutlying();
    return writeOutlying(moment);
  };
}
