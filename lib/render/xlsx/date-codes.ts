// Translates a report's date and time formats into Excel's format codes.
import lcid from "lcid";
import { compileDatePattern, parseDatePattern } from "../../format/date.ts";
import type { FormatOptions } from "../../format/spec.ts";
import { resolveDateStyles } from "../../format/value-writer.ts";
import type { ScalarKind } from "../../value/kind.ts";
import { literal, surroundingTexts } from "./format-codes.ts";

export interface DateCode {
  /** Undefined if Excel has the format's fields, but would misread them in this order or combination. */
  readonly code: string | undefined;
  /** The decimals of a second that it shows. */
  readonly decimals: number;
}

interface DateField {
  readonly letter: string;
  readonly length: number;
}

type Token = string | DateField;

/** Excel's own limit. */
export const MAX_SECOND_DECIMALS = 3;

const PART_LETTERS: Record<string, string> = {
  year: "y",
  month: "M",
  day: "d",
  weekday: "E",
  minute: "m",
  second: "s",
  dayPeriod: "a",
};
const FEBRUARY = { year: 2001, month: 2, day: 3, hour: 0, minute: 0, second: 0, fraction: "", offset: undefined };
const HOUR_LETTERS = { h11: "K", h12: "h", h23: "H", h24: "k" };

/** The locale's own style as pattern fields, read off a date whose every part has one digit. */
function styleTokens(options: FormatOptions, kind: ScalarKind, locale: string): Token[] {
  const { dateStyle, timeStyle: wanted } = resolveDateStyles(options, kind);
  // The longer styles name a zone, which only an instant has.
  const timeStyle = wanted && wanted !== "short" && kind !== "instant" ? "medium" : wanted;
  const sample = Date.UTC(2001, 1, 3, 4, 5, 6);
  const format = new Intl.DateTimeFormat(locale, { dateStyle, timeStyle, timeZone: "UTC", numberingSystem: "latn" });
  const hourLetter = HOUR_LETTERS[format.resolvedOptions().hourCycle ?? "h23"];
  const keepsNarrowSpace = format.format(sample).includes("\u202f");
  return format.formatToParts(sample).map(({ type, value }) => {
    if (type === "literal") return keepsNarrowSpace ? value : value.replaceAll("\u202f", " ");
    const letter = type === "hour" ? hourLetter : (PART_LETTERS[type] ?? "?");
    const nameLength = dateStyle === "long" || dateStyle === "full" ? 4 : 3;
    return { letter, length: /^\d+$/.test(value) ? value.length : nameLength };
  });
}

/** Some languages name a month by its number, as in 11월, where a spreadsheet may have a word. */
function expandNumberedMonth(token: Token, locale: string): Token[] {
  if (!isField(token) || !isOneOf("ML", token) || !isName(token)) return [token];
  const name = compileDatePattern(token.letter.repeat(token.length), locale, "UTC")(FEBRUARY);
  const [, before = "", digits, after = ""] = /^(\D*)(0?2)(\D*)$/.exec(name) ?? [];
  return digits ? [before, { letter: "M", length: digits.length }, after].filter(Boolean) : [token];
}

/** Undefined for a field that Excel lacks. */
function fieldCode({ letter, length }: DateField): string | undefined {
  if (letter === "y" && length <= 4) return length === 2 ? "yy" : "yyyy";
  if ("MLm".includes(letter)) return "m".repeat(length);
  if (letter === "E" && length <= 4) return length === 4 ? "dddd" : "ddd";
  if ("HhKk".includes(letter)) return "h".repeat(length);
  if ("ds".includes(letter)) return letter.repeat(length);
  if (letter === "S" && length <= MAX_SECOND_DECIMALS) return "0".repeat(length);
  return letter === "a" ? "AM/PM" : undefined;
}

const isField = (token: Token | undefined): token is DateField => typeof token === "object";
const isOneOf = (letters: string, token: Token | undefined) => isField(token) && letters.includes(token.letter);
const isName = (field: DateField) => isOneOf("Ea", field) || (isOneOf("ML", field) && field.length > 2);

/** Excel counts to 12 exactly when it shows AM or PM, and never from 0 to 11 or from 1 to 24. */
function misreadsHours(fields: readonly DateField[]): boolean {
  const has = (letters: string) => fields.some((field) => isOneOf(letters, field));
  return has("Kk") || has("h") !== has("a") || (has("H") && has("a"));
}

/** Excel has one letter for months and minutes, and tells them apart by the hours or seconds beside it. */
function misreadsMinutes(fields: readonly DateField[]): boolean {
  return fields.some((field, index) => {
    const looksLikeMinutes = isOneOf("Hh", fields[index - 1]) || isOneOf("s", fields[index + 1]);
    if (field.letter === "m") return !looksLikeMinutes;
    if (!isOneOf("ML", field) || isName(field)) return false;
    // LibreOffice also takes it for minutes anywhere after hours or seconds that have none.
    const earlier = fields.slice(0, index);
    const awaitsMinutes = earlier.some((each) => isOneOf("Hhs", each)) && !earlier.some((each) => each.letter === "m");
    return looksLikeMinutes || awaitsMinutes || isOneOf("s", fields[index - 1]);
  });
}

/** Two fields with one letter would run together, and decimals must follow the seconds and a point. */
function misreadsNeighbours(tokens: readonly Token[]): boolean {
  return tokens.some((token, index) => {
    if (!isField(token)) return false;
    const previous = tokens[index - 1];
    if (token.letter === "S") return previous !== "." || !isOneOf("s", tokens[index - 2]);
    return isField(previous) && fieldCode(previous)?.[0] === fieldCode(token)?.[0];
  });
}

/** What makes Excel write names in a locale's language; undefined if it does not know the locale. */
function languageCode(locale: string): string | undefined {
  const { language, region } = new Intl.Locale(locale).maximize();
  const localeId = lcid.to(`${language}_${region}`);
  return localeId ? `[$-${localeId.toString(16).toUpperCase()}]` : undefined;
}

function writeTokens(tokens: readonly Token[]): string {
  let code = "";
  let text = "";
  for (const token of tokens) {
    if (isField(token)) {
      code += (token.letter === "S" ? text : literal(text)) + fieldCode(token);
      text = "";
    } else {
      text += token;
    }
  }
  return code + literal(text);
}

/** Undefined if the format has a field, a calendar or a language that Excel lacks. */
export function toDateCode(options: FormatOptions, kind: ScalarKind, locale: string): DateCode | undefined {
  if (options.custom || options.case || options.template?.split("{value}")[2] !== undefined) return undefined;
  const written = options.pattern ? parseDatePattern(options.pattern) : styleTokens(options, kind, locale);
  const tokens = written.flatMap((token) => expandNumberedMonth(token, locale));
  const fields = tokens.filter(isField);
  if (!fields.every(fieldCode)) return undefined;
  const showsDate = fields.some((field) => isOneOf("yMLdE", field));
  const isGregorian = new Intl.DateTimeFormat(locale).resolvedOptions().calendar === "gregory";
  if (showsDate && (kind === "time" || !isGregorian)) return undefined;
  const language = languageCode(locale);
  if (!language && fields.some(isName)) return undefined;

  const decimals = fields.find((field) => field.letter === "S")?.length ?? 0;
  if (misreadsHours(fields) || misreadsMinutes(fields) || misreadsNeighbours(tokens))
    return { code: undefined, decimals };
  const [before, after] = surroundingTexts(options);
  return { code: (language ?? "") + writeTokens([before, ...tokens, after]), decimals };
}
