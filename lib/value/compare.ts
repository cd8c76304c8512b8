// The order and the equality of values, which follow SQL's. Sorting, `min`, `max` and distinct counts share them.
// Where only the source knows them, as for an enum or a collation, a value brings the rank that the source gave it.
import { memo } from "../cache/memo.ts";
import { quote } from "../errors/hints.ts";
import { type Datum, isScalar, type Scalar, toNative } from "./datum.ts";
import { parseDuration, totalMicroseconds } from "./duration.ts";
import { isNumericKind, isTemporalKind, type Kind } from "./kind.ts";
import { epochTime, parseMoment } from "./moment.ts";
import { jsonText } from "./plain.ts";
import {
  compareScaled,
  isFiniteText,
  parseScaled,
  parseShortNumber,
  printScaled,
  type Scaled,
  trim,
  ZERO,
} from "./scaled.ts";

/** `rank` is its place among the values of its column. Equal values have the same one. */
type Value = NonNullable<Datum> & { readonly rank?: number };

export function withRank(datum: NonNullable<Datum>, rank: number): Value {
  return { ...datum, rank };
}

function compareCodeUnits(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** As a server's ICU collation: a locale's options do not count, and only the same text is equal. */
const textComparator = memo((locale: string) => {
  const { compare } = new Intl.Collator(new Intl.Locale(locale).baseName);
  return (a: string, b: string) => compare(a, b) || compareCodeUnits(a, b);
});

/** The texts of booleans and bytes are in no language: in Danish, `aa` would come after `ff`. */
function comparatorForTexts(kind: Kind, locale: string): (a: string, b: string) => number {
  return kind === "boolean" || kind === "bytes" ? compareCodeUnits : textComparator(locale);
}

let lastDatum: Datum = null;
let lastNumber: Scaled | number = ZERO;

/** A number, exactly; NaN and the infinities as JavaScript has them. One value goes to several scopes in a row, and is parsed once. */
export function exactNumber(datum: Value): Scaled | number {
  if (datum !== lastDatum) {
    if (!isScalar(datum) || !isNumericKind(datum.kind)) throw new Error(`${quote(toNative(datum))} is not a number.`);
    const { text } = datum;
    lastNumber = parseShortNumber(text) ?? (isFiniteText(text) ? parseScaled(text) : Number(text));
    lastDatum = datum;
  }
  return lastNumber;
}

/** As `exactNumber`, from a number's text. */
export function parseExact(text: string): Scaled | number {
  return exactNumber({ kind: "decimal", text });
}

/** -Infinity, then every finite number, then Infinity, then NaN. */
function rankNonFinite(value: Scaled | number): number {
  if (typeof value !== "number") return 0;
  return Number.isNaN(value) ? 2 : Math.sign(value);
}

/** PostgreSQL's order: NaN is above everything. */
export function compareNumbers(a: Scaled | number, b: Scaled | number): number {
  if (typeof a !== "number" && typeof b !== "number") return compareScaled(a, b);
  return rankNonFinite(a) - rankNonFinite(b);
}

/** Milliseconds to the whole second, and the fraction of a second. What is no date is taken for `infinity` or `-infinity`. */
function parseTimeKey(text: string): [number, number] {
  const moment = parseMoment(text);
  if (moment) return [epochTime(moment), Number(`0.${moment.fraction}`)];
  return [text.startsWith("-") ? -Number.MAX_VALUE : Number.MAX_VALUE, 0];
}

/** A duration's length in microseconds. What is no duration is taken for `infinity` or `-infinity`. */
function parseDurationKey(text: string): Scaled | number {
  const duration = parseDuration(text);
  if (duration) return { units: totalMicroseconds(duration), scale: 0 };
  return text.startsWith("-") ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
}

/** A function that is positive for a value above `datum`, and negative for one below. `datum` is parsed only once. */
export function createComparator(datum: Value, locale: string): (other: Value) => number {
  const { rank } = datum;
  if (rank !== undefined) return (other) => (other.rank as number) - rank;
  if (!isScalar(datum)) throw new Error(`A ${datum.kind} has no order.`);
  if (isNumericKind(datum.kind)) {
    const number = exactNumber(datum);
    return (other) => compareNumbers(exactNumber(other), number);
  }
  if (datum.kind === "duration") {
    const length = parseDurationKey(datum.text);
    return (other) => compareNumbers(parseDurationKey((other as Scalar).text), length);
  }
  if (!isTemporalKind(datum.kind)) {
    const compare = comparatorForTexts(datum.kind, locale);
    return (other) => compare((other as Scalar).text, datum.text);
  }
  const [time, fraction] = parseTimeKey(datum.text);
  return (other) => {
    const [otherTime, otherFraction] = parseTimeKey((other as Scalar).text);
    return otherTime - time || otherFraction - fraction;
  };
}

/** The same for values that SQL holds equal, such as 1.0 and 1.00. */
export function equalityKey(datum: Value): string {
  // The control character keeps a rank apart from a key that an author lists, such as "1".
  if (datum.rank !== undefined) return `\x01${datum.rank}`;
  if (!isScalar(datum)) return jsonText(datum);
  const duration = datum.kind === "duration" ? parseDuration(datum.text) : undefined;
  if (duration) return String(totalMicroseconds(duration));
  return isNumericKind(datum.kind) && isFiniteText(datum.text)
    ? printScaled(trim(parseScaled(datum.text)))
    : datum.text;
}

/** An order for the texts of one kind of value. A key is worked out once for each value, and compared many times. */
export interface Order<Key = unknown> {
  key(text: string): Key;
  compare(a: Key, b: Key): number;
}

/** Floats decide quickly, and the digits decide where floats cannot. */
const BY_NUMBER: Order<[number, string]> = {
  key: (text) => [Number(text), text],
  compare: ([a, textA], [b, textB]) =>
    a - b || (textA === textB ? 0 : compareNumbers(parseExact(textA), parseExact(textB))),
};

const BY_TIME: Order<[number, number]> = {
  key: parseTimeKey,
  compare: (a, b) => a[0] - b[0] || a[1] - b[1],
};

const BY_DURATION: Order<Scaled | number> = { key: parseDurationKey, compare: compareNumbers };

export function createOrder(kind: Kind, locale: string): Order {
  if (isNumericKind(kind)) return BY_NUMBER;
  if (isTemporalKind(kind)) return BY_TIME;
  if (kind === "duration") return BY_DURATION;
  return { key: (text) => text, compare: comparatorForTexts(kind, locale) };
}
