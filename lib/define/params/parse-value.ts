// Parses one value of a parameter, of any kind.
import { quote } from "../../errors/hints.ts";
import { msg } from "../../errors/message.ts";
import { ValueError } from "../../errors/value-error.ts";
import { type Datum, textDatum, toDatum } from "../../value/datum.ts";
import { Decimal } from "../../value/decimal.ts";
import type { DateRange, ParamKind } from "../api/param.ts";
import { localeWords } from "./locale-words.ts";
import { type ParseContext, readDate, readDateTime, readRange } from "./parse-date.ts";
import { disambiguateNumber, readNumber } from "./parse-number.ts";
import { foldWords } from "./typed-text.ts";

/** One value of a parameter, parsed. */
export interface ParameterValue {
  /** What the query and the callbacks get. */
  readonly value: unknown;
  /** A spelling that gives the same value in every locale. */
  readonly text: string;
  readonly datum: Datum;
  /** Its first and last point on the scale that `min` and `max` are on. */
  readonly extent?: readonly [Decimal, Decimal];
  /** The label of the option that it is. */
  readonly label?: string;
}

const point = (position: string | number): [Decimal, Decimal] => [new Decimal(position), new Decimal(position)];
const dayPosition = (day: string) => new Decimal(day.replaceAll("-", ""));

function readText(text: string): ParameterValue {
  if (text.includes("\0"))
    throw new ValueError(msg("value.nul-character", "The text holds a NUL character, which PostgreSQL cannot store."));
  return { value: text, text, datum: textDatum(text) };
}

const PARSERS: Record<ParamKind, (typed: string, parseContext: ParseContext) => ParameterValue> = {
  text: readText,
  choice: readText,
  integer(typed, { locale }) {
    const text = readNumber(typed, locale, true);
    if (!Number.isSafeInteger(Number(text)))
      throw new ValueError(msg("value.too-large", "{value} is too large.", { value: quote(typed) }));
    return { value: Number(text), text, datum: { kind: "integer", text }, extent: point(text) };
  },
  decimal(typed, { locale }) {
    const text = readNumber(typed, locale, false);
    return { value: text, text: disambiguateNumber(text), datum: { kind: "decimal", text }, extent: point(text) };
  },
  boolean(typed, { locale }) {
    const { yes, no } = localeWords(locale);
    const word = foldWords(typed, locale);
    const value = yes.includes(word);
    if (!value && !no.includes(word)) {
      throw new ValueError(msg("value.not-boolean", "{value} is neither yes nor no.", { value: quote(typed) }));
    }
    return { value, text: String(value), datum: toDatum(value) };
  },
  date(typed, parseContext) {
    const text = readDate(typed, parseContext).toString();
    return { value: text, text, datum: { kind: "date", text }, extent: [dayPosition(text), dayPosition(text)] };
  },
  dateTime(typed, parseContext) {
    const moment = readDateTime(typed, parseContext);
    const text = moment.toString({ timeZoneName: "never" });
    return { value: text, text, datum: { kind: "instant", text }, extent: point(moment.epochNanoseconds.toString()) };
  },
  dateRange(typed, parseContext) {
    const [first, last] = readRange(typed, parseContext);
    const from = first.toString();
    const to = last.toString();
    const value: DateRange = { from, to, until: last.add({ days: 1 }).toString().replace(/^\+0*/, "") };
    const entries = [
      ["from", { kind: "date", text: from }],
      ["to", { kind: "date", text: to }],
    ] as const;
    return {
      value,
      text: `${from}..${to}`,
      datum: { kind: "record", entries },
      extent: [dayPosition(from), dayPosition(to)],
    };
  },
};

export function parseTypedValue(kind: ParamKind, typed: string, parseContext: ParseContext): ParameterValue {
  return PARSERS[kind](typed.trim(), parseContext);
}

/** Reads a value that an author or a database wrote, which follows no locale. */
export function parseCanonicalValue(kind: ParamKind, written: string, parseContext: ParseContext): ParameterValue {
  // Here the point of `1.000` is a decimal point for certain.
  const text = kind === "integer" ? disambiguateNumber(written) : written;
  return PARSERS[kind](text, { ...parseContext, locale: "en" });
}

/** The spelling of a value that was given in code rather than typed. */
export function toCanonicalText(value: unknown): string {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? String(value) : value.toISOString();
  if (typeof value === "number" || Decimal.isBigNumber(value))
    return disambiguateNumber(new Decimal(String(value)).toFixed());
  if (typeof value === "object" && value !== null && "from" in value && "to" in value)
    return `${value.from}..${value.to}`;
  return String(value);
}
