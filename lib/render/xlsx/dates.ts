// Turns a date or a time into Excel's count of days.
import { memo, weakMemo } from "../../cache/memo.ts";
import type { AppliedFormat } from "../../format/formatter.ts";
import type { Scalar } from "../../value/datum.ts";
import type { ScalarKind } from "../../value/kind.ts";
import { DAY_MILLISECONDS, inZone, parseMoment, wallTime } from "../../value/moment.ts";
import { MAX_SECOND_DECIMALS, toDateCode } from "./date-codes.ts";
import { type CodedNumber, literal, pin } from "./format-codes.ts";

/** Excel's count of days is right from March 1900, and ends with the year 9999. */
const DAY_ZERO = Date.UTC(1899, 11, 30);
const FIRST_DAY = 61;
export const LAST_DAY = 2_958_465;

const PLAIN_CODES: Partial<Record<ScalarKind, string>> = { date: "yyyy-mm-dd", time: "[hh]:mm:ss" };
const plainCode = (kind: ScalarKind) => PLAIN_CODES[kind] ?? "yyyy-mm-dd hh:mm:ss";

/** The result is never a hair too small, which LibreOffice would show as the second before. */
function addSeconds(days: number, seconds: number): number {
  const part = (seconds * 1000) / DAY_MILLISECONDS;
  const sum = days + part;
  return sum - days < part ? sum * (1 + Number.EPSILON) : sum;
}

/**
 * The count of days, with so many decimals of a second. Empty if there is none. Excel rounds the decimals that it does
 * not show, even into the next day, so they are cut off.
 */
function dateSerial(text: string, kind: ScalarKind, timeZone: string, decimals: number): string {
  const parsed = parseMoment(text);
  if (!parsed) return "";
  const moment = inZone(parsed, timeZone);
  const fraction = Number(`0.${moment.fraction.slice(0, decimals)}`);
  const seconds = (moment.hour * 60 + moment.minute) * 60 + moment.second + fraction;
  if (kind === "time") return String(addSeconds(0, seconds));
  const days = addSeconds(
    (wallTime({ ...moment, hour: 0, minute: 0, second: 0 }) - DAY_ZERO) / DAY_MILLISECONDS,
    seconds,
  );
  return days >= FIRST_DAY && days < LAST_DAY + 1 ? String(days) : "";
}

/** Dates recur, so their counts are remembered. */
function serialWriter(kind: ScalarKind, timeZone: string, decimals: number): (text: string) => string {
  const write = (text: string) => dateSerial(text, kind, timeZone, decimals);
  return kind === "date" ? memo(write) : write;
}

const dateCodes = weakMemo(({ options, conventions }: AppliedFormat) =>
  memo((kind: ScalarKind) => {
    const dateCode = toDateCode(options, kind, conventions.locale);
    return dateCode
      ? { code: dateCode.code, serial: serialWriter(kind, conventions.timeZone, dateCode.decimals) }
      : null;
  }),
);

const plainSerials = memo(
  (timeZone: string) => memo((kind: ScalarKind) => serialWriter(kind, timeZone, MAX_SECOND_DECIMALS)),
  20,
);

/** The offset of a time of day that has one. */
const timeOffset = ({ kind, text }: Scalar) => (kind === "time" ? /[+-].*/.exec(text)?.[0] : undefined);

/** A date or a time that the report shows as `text`. Undefined if Excel lacks the date, or a field of the format. */
export function toDateValue(datum: Scalar, text: string, format: AppliedFormat): CodedNumber | undefined {
  const { kind } = datum;
  const dateCode = dateCodes(format)(kind);
  if (!dateCode) return undefined;
  const { code, serial } = dateCode;
  const number = serial(datum.text);
  if (!number) return undefined;
  // Excel's clock would show 24:00 as 0:00.
  const isEndOfDay = kind === "time" && number === "1";
  const namesZone = !format.options.pattern && timeOffset(datum) !== undefined;
  return code && !isEndOfDay && !namesZone ? { number, code } : pin(Number(number), text, plainCode(kind));
}

/** A date or a time in the order of ISO 8601, for the data variant. Undefined if Excel lacks the date. */
export function toPlainDate(datum: Scalar, timeZone: string): CodedNumber | undefined {
  const { kind, text } = datum;
  const number = plainSerials(timeZone)(kind)(text);
  if (!number) return undefined;
  const decimals = text.includes(".") ? ".000" : "";
  return { number, code: plainCode(kind) + decimals + literal(timeOffset(datum) ?? "") };
}
