// Compiles Unicode LDML date patterns, such as `dd MMM yyyy`, into functions.
import { quote } from "../errors/hints.ts";
import { DAY_MILLISECONDS, epochTime, isoOffset, type Moment, nearTwin, wallTime } from "../value/moment.ts";
import { type Calendar, daysIntoWeek, monthsIntoFiscalYear } from "../value/period.ts";
import {
  type DateFormatter,
  dayNumber,
  eraBeforeChrist,
  formatPart,
  getIntlFormat,
  inGregorian,
  offsetName,
  perDay,
  withOutlying,
  yearOfEra,
} from "./date-parts.ts";
import { compileFiscalYear } from "./fiscal-year.ts";
import { digitWriter } from "./locale.ts";
import { QUOTED, unquote } from "./number-pattern.ts";

interface FieldContext {
  readonly locale: string;
  readonly timeZone: string;
  readonly gregorian: boolean;
  readonly calendar: Calendar;
}

type FieldCompiler = (length: number, context: FieldContext) => DateFormatter;

/** A year before Christ would pass for one after, so its era is added. */
function withEra(write: DateFormatter, locale: string): DateFormatter {
  const era = eraBeforeChrist(locale);
  return (moment) => (moment.year > 0 ? write(moment) : `${write(moment)} ${era}`);
}

/** How fully a name is written, by how often its pattern letter is repeated: `MMM`, `MMMM`, `MMMMM`. */
function nameWidth(length: number): "short" | "long" | "narrow" {
  if (length === 4) return "long";
  return length === 5 ? "narrow" : "short";
}

function numeric(read: (moment: Moment, calendar: Calendar) => number): FieldCompiler {
  return (length, { locale, calendar }) => {
    const localise = digitWriter(locale);
    return (moment) => localise(String(read(moment, calendar)).padStart(length, "0"));
  };
}

function named(type: "era" | "weekday"): FieldCompiler {
  return (length, { locale }) => {
    const format = getIntlFormat(locale, { [type]: nameWidth(length) });
    return perDay((time) => formatPart(format, time, type));
  };
}

/** A year, month or day as a number, in the locale's calendar. */
function calendarNumber(type: "year" | "month" | "day", gregorian: (moment: Moment) => number): FieldCompiler {
  return (length, context) => {
    const localise = digitWriter(context.locale);
    const write = (digits: string) =>
      localise((type === "year" && length === 2 ? digits.slice(-2) : digits).padStart(length, "0"));
    if (context.gregorian) return (moment) => write(String(gregorian(moment)));
    const format = getIntlFormat(context.locale, { [type]: "numeric", numberingSystem: "latn" });
    return perDay((time) => write(formatPart(format, time, type, "relatedYear")));
  };
}

function month(standalone: boolean): FieldCompiler {
  return (length, context) => {
    if (length <= 2) return calendarNumber("month", (moment) => moment.month)(length, context);
    const alone = getIntlFormat(context.locale, { month: nameWidth(length) });
    const beforeDay = getIntlFormat(context.locale, { month: nameWidth(length), day: "numeric" });
    return perDay((time) => {
      // Many languages inflect a month that has a day beside it; some write it as a number there.
      const inflected = standalone ? "" : formatPart(beforeDay, time, "month");
      return /\p{L}/u.test(inflected) ? inflected : alone.format(time);
    });
  };
}

const weekday = (moment: Moment, calendar: Calendar) => daysIntoWeek(moment, calendar) + 1;
const dayOfYear = (date: Date) =>
  Math.floor((date.getTime() - new Date(date).setUTCMonth(0, 1)) / DAY_MILLISECONDS) + 1;
/** A week belongs to the year that its fourth day is in. For weeks from Monday, that is the rule of ISO 8601. */
const midweek = (moment: Moment, calendar: Calendar) =>
  new Date((dayNumber(moment) + 4 - weekday(moment, calendar)) * DAY_MILLISECONDS);

function quarterField(monthsIntoYear: (moment: Moment, calendar: Calendar) => number): FieldCompiler {
  const field = numeric((moment, calendar) => Math.floor(monthsIntoYear(moment, calendar) / 3) + 1);
  return (length, context) => {
    const number = field(length === 2 ? 2 : 1, context);
    return length === 3 ? (moment) => `Q${number(moment)}` : number;
  };
}

const quarter = quarterField((moment) => moment.month - 1);
const fiscalQuarter = quarterField(monthsIntoFiscalYear);

/** Only an instant has a zone; for any other value these fields are empty. */
function zone(
  write: (length: number, context: FieldContext) => (moment: Moment, offset: number) => string,
): FieldCompiler {
  return (length, context) => {
    const writeZone = write(length, context);
    return (moment) => (moment.offset === undefined ? "" : writeZone(moment, moment.offset));
  };
}

function zoneName(short: "short" | "shortOffset" | "shortGeneric", long: "long" | "longOffset" | "longGeneric") {
  return zone((length, { locale, timeZone }) => {
    const format = getIntlFormat(locale, { timeZone, timeZoneName: length === 4 ? long : short });
    return (moment, offset) =>
      moment.dateless ? offsetName(offset, locale) : formatPart(format, epochTime(nearTwin(moment)), "timeZoneName");
  });
}

function zoneOffset(utc?: string) {
  return zone((length) => (_, offset) => {
    if (utc && offset === 0) return utc;
    const text = isoOffset(offset, length === 3 || length === 5 ? ":" : "");
    return length === 1 ? text.replace(/00$/, "") : text;
  });
}

const rfcOffset: FieldCompiler = (length, context) => {
  if (length === 4) return zoneName("shortOffset", "longOffset")(length, context);
  return length === 5 ? zoneOffset("Z")(5, context) : zoneOffset()(2, context);
};

const dayPeriod: FieldCompiler = (_, { locale }) => {
  const format = getIntlFormat(locale, { hour: "numeric", hour12: true });
  const morning = formatPart(format, DAY_MILLISECONDS / 4, "dayPeriod");
  const afternoon = formatPart(format, DAY_MILLISECONDS * 0.75, "dayPeriod");
  return (moment) => (moment.hour % 24 < 12 ? morning : afternoon);
};

const weekYear: FieldCompiler = (length, context) =>
  numeric((moment, calendar) => {
    const year = yearOfEra(midweek(moment, calendar).getUTCFullYear() + moment.year - nearTwin(moment).year);
    return length === 2 ? year % 100 : year;
  })(length, context);

/** Each pattern letter, with the most times it may be repeated. */
const FIELDS: Record<string, readonly [number, FieldCompiler]> = {
  G: [5, named("era")],
  y: [6, calendarNumber("year", ({ year }) => yearOfEra(year))],
  Y: [6, weekYear],
  u: [6, numeric((moment) => moment.year)],
  Q: [3, quarter],
  q: [3, quarter],
  // LDML has no fields for a fiscal year and its quarter, and leaves these two letters unused.
  f: [
    3,
    (length, { locale, calendar }) => compileFiscalYear(length, locale, calendar, eraBeforeChrist(inGregorian(locale))),
  ],
  n: [3, fiscalQuarter],
  M: [5, month(false)],
  L: [5, month(true)],
  w: [2, numeric((moment, calendar) => Math.ceil(dayOfYear(midweek(moment, calendar)) / 7))],
  d: [2, calendarNumber("day", (moment) => moment.day)],
  D: [3, numeric((moment) => dayOfYear(new Date(wallTime(nearTwin(moment)))))],
  E: [5, named("weekday")],
  e: [5, (length, context) => (length <= 2 ? numeric(weekday) : named("weekday"))(length, context)],
  a: [3, dayPeriod],
  h: [2, numeric((moment) => moment.hour % 12 || 12)],
  H: [2, numeric((moment) => moment.hour)],
  K: [2, numeric((moment) => moment.hour % 12)],
  k: [2, numeric((moment) => moment.hour || 24)],
  m: [2, numeric((moment) => moment.minute)],
  s: [2, numeric((moment) => moment.second)],
  S: [
    9,
    (length, { locale }) =>
      (moment) =>
        digitWriter(locale)(moment.fraction.padEnd(length, "0").slice(0, length)),
  ],
  z: [4, zoneName("short", "long")],
  O: [4, zoneName("shortOffset", "longOffset")],
  v: [4, zoneName("shortGeneric", "longGeneric")],
  Z: [5, rfcOffset],
  X: [5, zoneOffset("Z")],
  x: [5, zoneOffset()],
};

/** A date pattern's literal text and its fields, such as `{ letter: "M", length: 3 }`. */
export function parseDatePattern(pattern: string): (string | { letter: string; length: number })[] {
  const fault = (reason: string) => new Error(`${quote(pattern)} is not a date pattern: ${reason}.`);
  const tokens = (pattern.match(new RegExp(`${QUOTED}|([a-zA-Z])\\1*|.`, "gsu")) ?? []).map((token) => {
    if (token === "'") throw fault("a quote is not closed");
    if (token.startsWith("'")) return unquote(token);
    if (!/^[a-zA-Z]/.test(token)) return token;
    const letter = token.charAt(0);
    if (token.length > (FIELDS[letter]?.[0] ?? 0)) throw fault(`${token} is not a field; put literal text in 'quotes'`);
    return { letter, length: token.length };
  });
  const has = (letters: string) => tokens.some((token) => typeof token === "object" && letters.includes(token.letter));
  if (tokens.every((token) => typeof token === "string")) throw fault("it has no fields");
  // These two slips give the right result on most days, so they would be found late.
  if (has("Y") && !has("w")) throw fault("Y is the year of the week, and needs w; the calendar year is y");
  if (has("D") && has("ML")) throw fault("D is the day of the year; the day of the month is d");
  // Other pattern languages use these letters for parts of a time.
  if (has("fn") && has("HhKks"))
    throw fault("f and n are the fiscal year and quarter; minutes are m, and decimals are S");
  return tokens;
}

export function hasFiscalFields(pattern: string): boolean {
  return parseDatePattern(pattern).some((token) => typeof token === "object" && "fn".includes(token.letter));
}

function compileFields(pattern: string, locale: string, timeZone: string, calendar: Calendar): DateFormatter {
  const context = {
    locale,
    timeZone,
    calendar,
    gregorian: getIntlFormat(locale, {}).resolvedOptions().calendar === "gregory",
  };
  const parts = parseDatePattern(pattern).map((token) =>
    typeof token === "string" ? token : (FIELDS[token.letter]?.[1](token.length, context) ?? ""),
  );
  return (moment) => {
    let text = "";
    for (const part of parts) text += typeof part === "string" ? part : part(moment);
    return text;
  };
}

export function compileDatePattern(
  pattern: string,
  locale: string,
  timeZone: string,
  calendar: Calendar = {},
): DateFormatter {
  return withOutlying(compileFields(pattern, locale, timeZone, calendar), () => {
    const gregorian = inGregorian(locale);
    const write = compileFields(pattern, gregorian, timeZone, calendar);
    const letters = parseDatePattern(pattern).flatMap((token) => (typeof token === "string" ? [] : token.letter));
    const lacksEra = (letters.includes("y") || letters.includes("Y")) && !letters.includes("G");
    return lacksEra ? withEra(write, gregorian) : write;
  });
}
