// Checks a JavaScript value against a kind, and writes it as the text that PostgreSQL reads for that kind.
import { Temporal } from "temporal-polyfill";
import { Decimal } from "../../value/decimal.ts";
import { parseDuration } from "../../value/duration.ts";
import type { ScalarKind } from "../../value/kind.ts";
import { type Moment, parseMoment } from "../../value/moment.ts";

/** Undefined if the value is not of the kind. */
export type ValueWriter = (value: unknown) => string | undefined;

const WHOLE_NUMBER = /^[+-]?\d+(\.0*)?$/;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,4})?$/i;
const MAX_INT8 = 2n ** 63n - 1n;

const BOOLEANS = new Map<unknown, string>([
  [true, "t"],
  [false, "f"],
  ["true", "t"],
  ["false", "f"],
  ["1", "t"],
  ["0", "f"],
]);

/** PostgreSQL has no zero character, and UTF-8 no half of a surrogate pair. */
function writeText(value: unknown): string | undefined {
  return typeof value === "string" && !value.includes("\0") && value.isWellFormed() ? value : undefined;
}

/** A number past the safe integers has lost digits already. */
function writeWholeNumber(value: unknown): string | undefined {
  if (typeof value === "bigint" || Number.isSafeInteger(value)) return String(value);
  return typeof value === "string" && WHOLE_NUMBER.test(value) ? value.split(".", 1)[0] : undefined;
}

function writeInteger(value: unknown): string | undefined {
  const text = writeWholeNumber(value);
  if (text === undefined || text.length < 19) return text;
  return BigInt(text) <= MAX_INT8 && BigInt(text) >= -MAX_INT8 - 1n ? text : undefined;
}

function writeDecimal(value: unknown): string | undefined {
  const isNumber = typeof value === "number" || typeof value === "bigint" || Decimal.isBigNumber(value);
  const text = isNumber ? String(value) : value;
  return typeof text === "string" && NUMBER.test(text) ? text : undefined;
}

function writeFloat(value: unknown): string | undefined {
  if (typeof value === "number") return String(value);
  const text = writeDecimal(value);
  return Number.isFinite(Number(text)) ? String(Number(text)) : undefined;
}

/** A Date is read in UTC, which is how Drizzle makes one of a value without a zone. */
function readMoment(value: unknown): { text: string; moment: Moment } | undefined {
  const text = value instanceof Date ? value.toJSON() : value;
  if (typeof text !== "string") return undefined;
  // ISO 8601 allows an offset without its colon.
  const moment = parseMoment(text) ?? parseMoment(text.replace(/(:\d\d(?:\.\d+)?[+-]\d\d)(\d\d)$/, "$1:$2"));
  if (!moment) return undefined;
  const isPastMidnight = moment.hour === 24 && !/24:00(:00(\.0+)?)?($|[Z+-])/.test(text);
  const isYearUnreadable = /^(0000|[+-])/.test(text);
  return isPastMidnight || isYearUnreadable ? undefined : { text, moment };
}

function writeDate(value: unknown): string | undefined {
  const { text, moment } = readMoment(value) ?? {};
  if (!text || !moment || moment.dateless) return undefined;
  const isMidnight = moment.hour + moment.minute + moment.second + Number(moment.fraction) === 0;
  return isMidnight && !moment.offset ? text : undefined;
}

function writeTimestamp(value: unknown): string | undefined {
  const { text, moment } = readMoment(value) ?? {};
  if (!moment || moment.dateless) return undefined;
  return moment.offset === undefined || value instanceof Date ? text : undefined;
}

function writeInstant(value: unknown): string | undefined {
  const { text, moment } = readMoment(value) ?? {};
  return moment && !moment.dateless && moment.offset !== undefined ? text : undefined;
}

function writeTime(value: unknown): string | undefined {
  const { text, moment } = readMoment(value) ?? {};
  return moment?.dateless && moment.offset === undefined ? text : undefined;
}

/** As PostgreSQL prints an interval, or as ISO 8601 writes one. */
function writeDuration(value: unknown): string | undefined {
  if (typeof value !== "string") return undefined;
  if (parseDuration(value)) return value;
  try {
    const duration = Temporal.Duration.from(value);
    // PostgreSQL does not read a sign before the P.
    return duration.sign < 0 ? String(duration.abs()).replace(/[\d.]+/g, "-$&") : String(duration);
  } catch {
    return undefined;
  }
}

function writeJson(value: unknown): string | undefined {
  try {
    return JSON.stringify(value);
  } catch {
    return undefined;
  }
}

function writeBytes(value: unknown): string | undefined {
  return value instanceof Uint8Array ? `\\x${Buffer.from(value).toString("hex")}` : undefined;
}

export const VALUE_WRITERS: Readonly<Record<ScalarKind, ValueWriter>> = {
  text: writeText,
  integer: writeInteger,
  bigint: writeWholeNumber,
  decimal: writeDecimal,
  float: writeFloat,
  boolean: (value) => BOOLEANS.get(typeof value === "string" ? value.toLowerCase() : value),
  date: writeDate,
  timestamp: writeTimestamp,
  instant: writeInstant,
  time: writeTime,
  duration: writeDuration,
  json: writeJson,
  bytes: writeBytes,
};
