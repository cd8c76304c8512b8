// Parses dates, times and ranges as people type them in their locale. What could mean two things is refused.
import { Temporal } from "temporal-polyfill";
import { quote } from "../../errors/hints.ts";
import { msg } from "../../errors/message.ts";
import { ValueError } from "../../errors/value-error.ts";
import type { Calendar } from "../../value/period.ts";
import { relativeDate, relativeRange, today } from "./calendar.ts";
import { rangeEnds } from "./range-ends.ts";
import { isWrittenDay, isWrittenPeriod, resolveDay, resolvePeriod } from "./resolve-date.ts";
import { scanDate, type WrittenDate, type WrittenTime } from "./scan-date.ts";

/** What is needed to understand a value as someone typed it. */
export interface ParseContext extends Calendar {
  readonly locale: string;
  readonly timeZone: string;
  readonly now: Date;
}

type Day = Temporal.PlainDate;

function namedDay(typed: string, parseContext: ParseContext): Day | undefined {
  const { timeZone, now } = parseContext;
  return /^\D+$/.test(typed) ? relativeDate(typed, today(now, timeZone), parseContext) : undefined;
}

function scanDay(typed: string, { locale, timeZone }: ParseContext): WrittenDate {
  const written = scanDate(typed, locale, timeZone);
  if (written && isWrittenDay(written, locale)) return written;
  throw new ValueError(
    msg("value.not-a-date", "{value} is not a date. Write it as YYYY-MM-DD.", { value: quote(typed) }),
  );
}

function isMidnight({ hour, minute, second, fraction }: WrittenTime): boolean {
  return hour + minute + second + Number(fraction) === 0;
}

/** Reads a day. The midnight that a spreadsheet puts after it is dropped. */
export function readDate(typed: string, parseContext: ParseContext): Day {
  const named = namedDay(typed, parseContext);
  if (named) return named;
  const written = scanDay(typed, parseContext);
  if (written.time && !isMidnight(written.time))
    throw new ValueError(
      msg("value.has-a-time", "{value} has a time of day. Give the date alone.", { value: quote(typed) }),
    );
  return resolveDay(typed, written, parseContext);
}

function atTime(typed: string, day: Day, time: WrittenTime, timeZone: string): Temporal.ZonedDateTime {
  const { hour, minute, second, fraction, offsets } = time;
  if (!(hour <= 23) || minute > 59 || second > 59)
    throw new ValueError(msg("value.not-a-time", "{value} is not a time of day.", { value: quote(typed) }));
  const clock = [hour, minute, second].map((number) => String(number).padStart(2, "0")).join(":");
  const wall = `${day}T${clock}${fraction}`;
  if (offsets.length === 1) return Temporal.Instant.from(wall + offsets[0]).toZonedDateTimeISO(timeZone);
  const plain = Temporal.PlainDateTime.from(wall);
  const earlier = plain.toZonedDateTime(timeZone, { disambiguation: "earlier" });
  const later = plain.toZonedDateTime(timeZone, { disambiguation: "later" });
  if (earlier.equals(later)) return earlier;
  const values = { value: quote(typed), timeZone, one: earlier.offset, other: later.offset };
  throw new ValueError(
    earlier.toPlainDateTime().equals(plain)
      ? msg(
          "value.repeated-time",
          "{value} happens twice in {timeZone}, as the clocks go back. Add {one} or {other}.",
          values,
        )
      : msg("value.skipped-time", "{value} does not exist in {timeZone}, as the clocks go forward.", values),
  );
}

/** A time without an offset is in the run's zone, and a date alone is its first moment. */
export function readDateTime(typed: string, parseContext: ParseContext): Temporal.ZonedDateTime {
  const { locale, timeZone, now } = parseContext;
  if (typed.toLowerCase() === "now")
    return Temporal.Instant.fromEpochMilliseconds(now.getTime()).toZonedDateTimeISO(timeZone);
  const [, name = typed, clock] = /^(\D+?)(?:T|,? )(\d.*)$/.exec(typed) ?? [];
  const named = namedDay(name, parseContext);
  const written = scanDay(named ? `${named} ${clock ?? ""}`.trim() : typed, parseContext);
  const day = resolveDay(typed, written, { locale, now });
  return written.time ? atTime(typed, day, written.time, timeZone) : day.toZonedDateTime(timeZone);
}

/** Whether a text has the form of a day, a month or a year, or names one. */
export function isDateText(typed: string, parseContext: ParseContext): boolean {
  if (namedDay(typed, parseContext)) return true;
  const { locale, timeZone } = parseContext;
  const written = scanDate(typed, locale, timeZone);
  return written !== undefined && (isWrittenDay(written, locale) || isWrittenPeriod(written));
}

/** The first and the last day of a day, a month or a year. */
function readPeriod(typed: string, parseContext: ParseContext): [Day, Day] {
  const written = scanDate(typed, parseContext.locale, parseContext.timeZone);
  if (written && isWrittenPeriod(written)) return resolvePeriod(typed, written, parseContext);
  const day = readDate(typed, parseContext);
  return [day, day];
}

function findEnds(typed: string, parseContext: ParseContext): [string, string] {
  for (const ends of rangeEnds(typed, parseContext.locale)) {
    if (ends.every((end) => isDateText(end, parseContext))) return ends;
  }
  // These separators are never part of a date, so whatever is wrong is wrong with an end.
  const ends = typed.split(/\.\.|\s[-–—]\s/).map((end) => end.trim());
  const [first, last = first] = ends;
  if (!first || !last || ends.length > 2)
    throw new ValueError(
      msg("value.incomplete-range", "Give the first and the last day, as in 2024-01-01..2024-01-31."),
    );
  if (ends.length === 1 && !isDateText(first, parseContext)) {
    throw new ValueError(
      msg(
        "value.not-a-range",
        "{value} is not a range of days. Write 2024-01-01..2024-01-31, or a name such as last-month.",
        { value: quote(typed) },
      ),
    );
  }
  return [first, last];
}

/** Reads `first..last`, a name such as `last-month`, or a single day, month or year. */
export function readRange(typed: string, parseContext: ParseContext): [Day, Day] {
  const relative = relativeRange(typed, today(parseContext.now, parseContext.timeZone), parseContext);
  if (relative) return relative;
  const [first, last] = findEnds(typed, parseContext);
  const [from] = readPeriod(first, parseContext);
  const [, to] = readPeriod(last, parseContext);
  if (Temporal.PlainDate.compare(from, to) > 0)
    throw new ValueError(
      msg("value.reversed-range", "The range ends on {to}, before it starts on {from}.", {
        to: String(to),
        from: String(from),
      }),
    );
  return [from, to];
}
