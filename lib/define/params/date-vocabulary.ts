// Learns from Intl how a locale writes dates and times: its words, the order of its fields, and its names for a zone.
import { Temporal } from "temporal-polyfill";
import { memo } from "../../cache/memo.ts";
import { DATE_LENGTHS } from "../../format/date-style.ts";
import { DAY_MILLISECONDS } from "../../value/moment.ts";
import { calendarOf, hasGregorianMonths, toCalendarDay } from "./locale-calendar.ts";
import { anyOf, foldWords } from "./typed-text.ts";

/** What a word may mean. Spanish `mar` is a month and a weekday; `de` means nothing. */
export interface DateWord {
  month?: number;
  /** The calendar of the month, unless its months are the Gregorian ones. */
  calendar?: string;
  weekday?: number;
  /** For a period of the day, such as `pm`: the hours that it covers. */
  hours?: number[];
  /** For an era: what to add to its years to get Gregorian ones. */
  yearOffset?: number;
  isFiller?: boolean;
}

export interface DateVocabulary {
  readonly words: ReadonlyMap<string, DateWord>;
  /** Matches a number, a known word, or else one character. */
  readonly token: RegExp;
  /** Matches a time of day that is written without colons, as in `15.04` or `15時04分`. */
  readonly ownTime: RegExp;
  /** The order of a date in numbers, such as `dmy`. */
  readonly order: string;
  /** The order in the longer styles, whose months some languages write as a number among words. */
  readonly longOrder: string;
}

type Options = Intl.DateTimeFormatOptions;
type Learn = (text: string, meaning: DateWord) => void;

const SAMPLE = Date.UTC(2024, 10, 25, 15, 44, 55);
const MONDAY = Date.UTC(2024, 0, 1);
const WORD = /[\p{L}\p{M}]+/gu;

const formatter = (locale: string, options: Options) =>
  new Intl.DateTimeFormat(locale, { timeZone: "UTC", ...options });

function partOf(format: Intl.DateTimeFormat, time: number, type: string): string {
  return format.formatToParts(time).find((part) => part.type === type)?.value ?? "";
}

function learnFillers(text: string, learn: Learn): void {
  for (const word of text.match(WORD) ?? []) learn(word, { isFiller: true });
}

function learnMonths(locale: string, calendar: string, learn: Learn): void {
  const styles: Options[] = [
    { month: "long" },
    { month: "short" },
    { month: "long", day: "numeric" },
    { month: "short", day: "numeric" },
    { dateStyle: "medium" },
    { dateStyle: "long" },
  ];
  const formats = styles.map((style) => formatter(locale, { ...style, calendar }));
  const isGregorian = hasGregorianMonths(calendar);
  for (let step = 0; step < 14; step++) {
    const time = MONDAY + step * 28 * DAY_MILLISECONDS;
    const { month } = toCalendarDay(time, calendar);
    for (const format of formats) {
      const name = partOf(format, time, "month");
      if (/\p{Nd}/u.test(name)) learnFillers(name, learn);
      else learn(name, isGregorian ? { month } : { month, calendar });
      // The words around a month may change with it.
      for (const { type, value } of format.formatToParts(time)) if (type === "literal") learnFillers(value, learn);
    }
  }
}

function learnWeekdays(locale: string, learn: Learn): void {
  for (const style of [{ weekday: "long" }, { weekday: "short" }, { dateStyle: "full" }] as const) {
    const format = formatter(locale, style);
    for (let weekday = 1; weekday <= 7; weekday++)
      learn(partOf(format, MONDAY + (weekday - 1) * DAY_MILLISECONDS, "weekday"), { weekday });
  }
}

function learnDayPeriods(locale: string, learn: Learn): void {
  const styles: Options[] = [{ hour: "numeric", hour12: true }, { timeStyle: "short" }, { timeStyle: "full" }];
  for (const style of styles) {
    const format = formatter(locale, style);
    const names = Array.from({ length: 24 }, (_, hour) => partOf(format, hour * 3_600_000, "dayPeriod"));
    for (const name of new Set(names)) {
      const hours = [...names.keys()].filter((hour) => names[hour] === name);
      learn(name, { hours });
      learn(name.replace(/\s/g, ""), { hours });
    }
  }
}

function learnEras(locale: string, calendar: string, learn: Learn): void {
  // The narrow name of the Gregorian era, such as `A`, would swallow a stray letter.
  const widths = calendar === "gregory" ? (["short", "long"] as const) : (["narrow", "short", "long"] as const);
  for (const era of widths) {
    const format = formatter(locale, { era, year: "numeric", calendar });
    for (const year of [2020, 2000, 1950, 1920, 1900]) {
      const ownYear = (gregorian: number) => toCalendarDay(Date.UTC(gregorian, 6), calendar).year;
      const name = partOf(format, Date.UTC(year, 6), "era");
      if (!hasGregorianMonths(calendar)) learn(name, { isFiller: true });
      // An era that counts backwards stays unknown.
      else if (ownYear(year + 1) > ownYear(year)) learn(name, { yearOffset: year - ownYear(year) });
    }
  }
}

function learnWords(locale: string): Map<string, DateWord> {
  const words = new Map<string, DateWord>();
  const learn: Learn = (text, meaning) => {
    const word = foldWords(text, locale);
    if (/\p{L}/u.test(word) && !/\d/.test(word)) words.set(word, { ...meaning, ...words.get(word) });
  };
  for (const calendar of new Set([calendarOf(locale), "gregory"])) {
    learnMonths(locale, calendar, learn);
    learnEras(locale, calendar, learn);
  }
  learnWeekdays(locale, learn);
  learnDayPeriods(locale, learn);
  for (const length of DATE_LENGTHS) {
    for (const timeStyle of [undefined, "short", "medium", "long", "full"] as const) {
      const parts = formatter(locale, { dateStyle: length, timeStyle }).formatToParts(SAMPLE);
      for (const { type, value } of parts) if (type === "literal") learnFillers(foldWords(value, locale), learn);
    }
  }
  return words;
}

/** English is understood in every locale, as exports and other programs write it. */
function englishWords(): Map<string, DateWord> {
  const words = learnWords("en");
  words.set("sept", { month: 9 });
  for (const filler of ["of", "the"]) words.set(filler, { isFiller: true });
  return words;
}

function ownTimePattern(locale: string): RegExp {
  const afterHour = new Set([":"]);
  const afterMinute = new Set([":"]);
  for (const timeStyle of DATE_LENGTHS) {
    const parts = formatter(locale, { timeStyle }).formatToParts(SAMPLE);
    const before = (type: string) => parts[parts.findIndex((part) => part.type === type) - 1]?.value ?? ":";
    afterHour.add(foldWords(before("minute"), locale) || ":");
    afterMinute.add(foldWords(before("second"), locale) || ":");
  }
  const minutes = String.raw` ?(?:${anyOf(afterHour)}) ?(\d\d?)`;
  const seconds = String.raw`(?: ?(?:${anyOf(afterMinute)}) ?(\d\d?))?`;
  // A date must come first, or its own `5.09` would be a time.
  return new RegExp(String.raw`(?<=\d.*[^\d.])(\d\d?)${minutes}${seconds}(?!\.?\d)`);
}

function fieldOrder(locale: string, options: Options): string {
  const types = formatter(locale, options)
    .formatToParts(SAMPLE)
    .map(({ type }) => type);
  return types.flatMap((type) => (["year", "month", "day"].includes(type) ? type.charAt(0) : [])).join("");
}

let english: Map<string, DateWord> | undefined;

export const dateVocabulary: (locale: string) => DateVocabulary = memo((locale) => {
  english ??= englishWords();
  const words = new Map([...english, ...learnWords(locale)]);
  return {
    words,
    token: new RegExp(String.raw`\d+|${anyOf(words.keys())}|.`, "gsu"),
    ownTime: ownTimePattern(locale),
    order: fieldOrder(locale, {}),
    longOrder: fieldOrder(locale, { dateStyle: "long" }),
  };
}, 100);

export interface ZoneNames {
  /** The offsets from UTC that each name has stood for. */
  readonly offsets: ReadonlyMap<string, ReadonlySet<string>>;
  readonly pattern: RegExp;
}

const zoneNamesByKey = memo((key: string): ZoneNames => {
  const [locale = "", runZone = ""] = key.split(" ");
  const offsets = new Map<string, Set<string>>();
  for (const timeZone of new Set([runZone, "UTC"])) {
    const formats = (["long", "full"] as const).map((timeStyle) => formatter(locale, { timeStyle, timeZone }));
    const years = timeZone === "UTC" ? [2020] : Array.from({ length: 36 }, (_, index) => 1968 + 2 * index);
    for (const time of years.flatMap((year) => [Date.UTC(year, 0), Date.UTC(year, 6)])) {
      const { offset } = Temporal.Instant.fromEpochMilliseconds(time).toZonedDateTimeISO(timeZone);
      for (const format of formats) {
        const name = foldWords(partOf(format, time, "timeZoneName"), locale);
        offsets.set(name, (offsets.get(name) ?? new Set<string>()).add(offset));
      }
    }
  }
  return { offsets, pattern: new RegExp(String.raw`(?<![a-z])(?:${anyOf(offsets.keys())})(?![a-z]|[-+:.]?\d)`) };
}, 100);

/** What the locale calls a zone, in summer and in winter, and what it calls UTC. */
export function zoneNames(locale: string, timeZone: string): ZoneNames {
  return zoneNamesByKey(`${locale} ${timeZone}`);
}
