// Writes the time of a coming run, with its day of the week.
import { TIME_FORMAT } from "../../time-format.ts";

export function formatRun(time: Date, timeZone: string, locale: string): string {
  return time.toLocaleString(locale, { ...TIME_FORMAT, weekday: "long", timeZone });
}
