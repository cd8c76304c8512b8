// Compiles a locale's own date and time styles, such as `medium`, into functions.
import { epochTime, type Moment, nearTwin, wallTime } from "../value/moment.ts";
import {
  type DateFormatter,
  eraBeforeChrist,
  formatPart,
  getIntlFormat,
  inGregorian,
  offsetName,
  perDay,
  withOutlying,
  yearOfEra,
} from "./date-parts.ts";
import { digitWriter } from "./locale.ts";

export type DateLength = "short" | "medium" | "long" | "full";

export const DATE_LENGTHS: readonly DateLength[] = ["short", "medium", "long", "full"];

interface DateStyles {
  readonly dateStyle?: DateLength;
  readonly timeStyle?: DateLength;
}

/** For a moment, the format that suits it and the time to give that format. */
function styleChooser({ dateStyle, timeStyle }: DateStyles, locale: string, timeZone: string) {
  const zoned = getIntlFormat(locale, { dateStyle, timeStyle, timeZone });
  // The longer styles name a zone, which only an instant has.
  const wallStyle = timeStyle === "long" || timeStyle === "full" ? "medium" : timeStyle;
  const wall = getIntlFormat(locale, { dateStyle, timeStyle: wallStyle });
  // The end of the day would otherwise pass for its start.
  const endOfDay = getIntlFormat(locale, { dateStyle, timeStyle: wallStyle, hourCycle: "h24" });
  return (moment: Moment): [Intl.DateTimeFormat, number] => {
    if (moment.offset !== undefined && !moment.dateless) return [zoned, epochTime(moment)];
    return [moment.hour === 24 ? endOfDay : wall, wallTime(moment)];
  };
}

/** Writes a far date's nearer twin with the true year in place of its own. No year is cut to two digits. */
function compileOutlyingStyle(styles: DateStyles, locale: string, timeZone: string): DateFormatter {
  const choose = styleChooser(styles, locale, timeZone);
  const localise = digitWriter(locale);
  const namesEra = formatPart(getIntlFormat(locale, { dateStyle: styles.dateStyle }), 0, "era") !== "";
  return (moment) => {
    const [format, time] = choose(nearTwin(moment));
    const parts = format.formatToParts(time);
    const texts = parts.map(({ type, value }) => (type === "year" ? localise(String(yearOfEra(moment.year))) : value));
    const dateEnd = parts.findLastIndex(({ type }) => type === "year" || type === "month" || type === "day") + 1;
    // Some languages end a date with a sign or a word of their own, which the era must follow.
    const eraAt = /^[\p{L}.]/u.test(texts[dateEnd] ?? "") ? dateEnd + 1 : dateEnd;
    if (moment.year <= 0 && dateEnd > 0 && !namesEra) texts.splice(eraAt, 0, ` ${eraBeforeChrist(locale)} `);
    return texts
      .join("")
      .replace(/[ \u202f]+/g, " ")
      .replace(/ (?=[,،]|$)/g, "");
  };
}

function compileUsualStyle(styles: DateStyles, locale: string, timeZone: string): DateFormatter {
  if (!styles.timeStyle) {
    const format = getIntlFormat(locale, { dateStyle: styles.dateStyle });
    return perDay((time) => format.format(time));
  }
  const choose = styleChooser(styles, locale, timeZone);
  return (moment) => {
    const [format, time] = choose(moment);
    const text = format.format(time);
    // A time of day stays in its own zone, so that zone is named.
    return moment.dateless && moment.offset !== undefined ? `${text} ${offsetName(moment.offset, locale)}` : text;
  };
}

/** The locale's own way to write a date, a time, or both. */
export function compileDateStyle(styles: DateStyles, locale: string, timeZone: string): DateFormatter {
  return withOutlying(compileUsualStyle(styles, locale, timeZone), () =>
    compileOutlyingStyle(styles, inGregorian(locale), timeZone),
  );
}
