// Says in the reader's language when a schedule runs. The routes import this, so it must not import the engine.
import type { Translate } from "../../i18n/translate.ts";
import { fromCron, LAST_DAY, type Recurrence } from "./recurrence.ts";

/** Cron knows only the Gregorian calendar, whichever the locale prefers. */
function formatUtc(time: number, locale: string, options: Intl.DateTimeFormatOptions): string {
  return new Date(time).toLocaleString(locale, { ...options, timeZone: "UTC", calendar: "gregory" });
}

/** Sunday is 0. */
export function weekdayName(weekday: string, locale: string): string {
  // The year 2023 began on a Sunday.
  return formatUtc(Date.UTC(2023, 0, 1 + Number(weekday)), locale, { weekday: "long" });
}

export function monthName(month: string, locale: string): string {
  return formatUtc(Date.UTC(2023, Number(month) - 1), locale, { month: "long" });
}

/** From Monday to Sunday. */
export const WEEK: readonly string[] = ["1", "2", "3", "4", "5", "6", "0"];

export function describeMinutes(count: string, translate: Translate): string {
  return translate("{count, plural, one {Every minute} other {Every # minutes}}", { count: Number(count) });
}

export function describeHours(count: string, translate: Translate): string {
  return translate("{count, plural, one {Every hour} other {Every # hours}}", { count: Number(count) });
}

function describeRecurrence(recurrence: Recurrence, translate: Translate, locale: string): string {
  const time = formatUtc(Date.parse(`2023-01-01T${recurrence.time}Z`), locale, { timeStyle: "short" });
  const isLast = recurrence.day === LAST_DAY;
  const day = Number(recurrence.day);
  switch (recurrence.repeat) {
    case "minutes":
      return describeMinutes(recurrence.minutes, translate);
    case "hours": {
      const interval = describeHours(recurrence.hours, translate);
      const minute = Number(recurrence.minute);
      return minute === 0 ? interval : translate("{interval}, at minute {minute, number}", { interval, minute });
    }
    case "day":
      return translate("Every day at {time}", { time });
    case "weekday":
      return translate("Monday to Friday at {time}", { time });
    case "week": {
      const names = WEEK.filter((each) => recurrence.weekdays.includes(each)).map((each) => weekdayName(each, locale));
      return translate("Every {days} at {time}", { days: new Intl.ListFormat(locale).format(names), time });
    }
    case "month":
      if (isLast) return translate("The last day of every month at {time}", { time });
      return translate("Day {day, number} of every month at {time}", { day, time });
    case "quarter":
      if (isLast) return translate("The last day of every quarter at {time}", { time });
      return translate("Day {day, number} of every quarter at {time}", { day, time });
    case "year": {
      const { month } = recurrence;
      if (isLast)
        return translate("Every year on the last day of {month} at {time}", { month: monthName(month, locale), time });
      const date = formatUtc(Date.UTC(2023, Number(month) - 1, day), locale, { month: "long", day: "numeric" });
      return translate("Every year on {date} at {time}", { date, time });
    }
  }
}

/** A time that the controls cannot express is given as it was typed. */
export function describeTimes(
  { cron, when }: { cron: string; when: string },
  translate: Translate,
  locale: string,
): string {
  const recurrence = fromCron(cron);
  return recurrence ? describeRecurrence(recurrence, translate, locale) : when;
}
