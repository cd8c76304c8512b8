// Turns a duration into Excel's count of days, under a code that is read off the report's text.

import { localeDigits } from "../../format/locale.ts";
import type { Scalar } from "../../value/datum.ts";
import { DAY_MICROSECONDS, parseDuration, totalMicroseconds } from "../../value/duration.ts";
import { MAX_SECOND_DECIMALS } from "./date-codes.ts";
import { LAST_DAY } from "./dates.ts";
import { type CodedNumber, literal, pin } from "./format-codes.ts";
import { decimalsCode } from "./number-codes.ts";

const DAY = Number(DAY_MICROSECONDS);
const SECOND = 1e6;
const MINUTE = 60 * SECOND;
const ELAPSED = "[h]:mm:ss";
/** Excel has no clock for a longer time, nor for a negative one. */
const MAX_CLOCK = LAST_DAY * DAY;
const CLOCK = /(\d+):(\d\d)(?::(\d\d)(?:[.,٫](\d+))?)?/;

/** A clock's reading in a text. Its lengths are in microseconds. */
interface Reading {
  readonly length: number;
  /** The length of its last digit. */
  readonly step: number;
  /** The code for the whole text, with hours that run past 24 or with those of the last day. */
  code(hours: "elapsed" | "ofDay"): string;
}

function readClock(text: string, locale: string): Reading | undefined {
  const digits = localeDigits(locale);
  const ascii = text.replace(/./g, (each) => (digits.includes(each) ? String(digits.indexOf(each)) : each));
  const match = CLOCK.exec(ascii);
  if (!match) return undefined;
  const [all, hours = "", minutes, seconds, fraction = ""] = match;
  if (fraction.length > MAX_SECOND_DECIMALS) return undefined;
  const hourCode = hours.length > 1 && hours.startsWith("0") ? "hh" : "h";
  const before = literal(text.slice(0, match.index));
  const rest = `:mm${seconds ? ":ss" : ""}${decimalsCode(fraction.length)}${literal(text.slice(match.index + all.length))}`;
  const wholeSeconds = (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds ?? 0);
  return {
    length: wholeSeconds * SECOND + Number(fraction.padEnd(6, "0")),
    step: seconds ? SECOND / 10 ** fraction.length : MINUTE,
    code: (kind) => before + (kind === "elapsed" ? `[${hourCode}]` : "h".repeat(hours.length)) + rest,
  };
}

function lengthOf({ text }: Scalar): number | undefined {
  const duration = parseDuration(text);
  return duration && Number(totalMicroseconds(duration));
}

/** A duration that the report shows as `text`. Undefined for an endless one. */
export function toDurationValue(datum: Scalar, text: string, locale: string): CodedNumber | undefined {
  const length = lengthOf(datum);
  if (length === undefined) return undefined;
  const number = String(length / DAY);
  const clock = length >= 0 && length < MAX_CLOCK ? readClock(text, locale) : undefined;
  if (!clock) return pin(length / DAY, text, ELAPSED);

  // Excel rounds to the second or its decimals, but cuts the seconds off where it shows only minutes.
  const rest = length - clock.length;
  const showsSame = clock.step === MINUTE ? rest >= 0 && rest < MINUTE - SECOND / 2 : Math.abs(rest) < clock.step / 2;
  if (showsSame) return { number, code: clock.code("elapsed") };

  const days = rest / DAY;
  if (Number.isInteger(days) && clock.length < DAY) {
    // The days stand in words before the clock. All durations of that many days share the code.
    const code = `[<${days}]${ELAPSED};[<${days + 1}]${clock.code("ofDay")};${ELAPSED}`;
    return { number, code, pinned: true };
  }
  const pinned = pin(length / DAY, text, ELAPSED);
  if (!pinned || Math.abs(rest) > clock.step / 2) return pinned;
  return { ...pinned, substitute: { number: String(clock.length / DAY), code: clock.code("elapsed"), rounded: true } };
}

/** A duration in hours, for the data variant. A negative one shows in days. Undefined for an endless one. */
export function toPlainDuration(datum: Scalar): CodedNumber | undefined {
  const length = lengthOf(datum);
  if (length === undefined) return undefined;
  const inDays = '0.0#######" days"';
  const clock = length % SECOND === 0 ? ELAPSED : `${ELAPSED}.000`;
  return { number: String(length / DAY), code: length < MAX_CLOCK ? `${clock};-${inDays}` : inDays };
}
