// Durations, which SQL calls intervals: their text, their order and their arithmetic.

/** The three parts are kept apart, since months and days differ in length. Each has a sign of its own. */
export interface Duration {
  readonly months: number;
  readonly days: number;
  readonly microseconds: bigint;
}

export const ZERO_DURATION: Duration = { months: 0, days: 0, microseconds: 0n };

export const SECOND_MICROSECONDS = 1_000_000n;
export const MINUTE_MICROSECONDS: bigint = 60n * SECOND_MICROSECONDS;
const HOUR_MICROSECONDS = 60n * MINUTE_MICROSECONDS;
export const DAY_MICROSECONDS: bigint = 24n * HOUR_MICROSECONDS;

const MONTH_DAYS = 30;
export const DAY_SECONDS = 86_400;

const DURATION =
  /^(?:([+-]?\d+) years? ?)?(?:([+-]?\d+) mons? ?)?(?:([+-]?\d+) days? ?)?(?:([+-]?)(\d+):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,6}))?)?)?$/;

/** Reads a duration's text, such as `1 year 2 mons -3 days +04:05:06.5`. Undefined for other text, and for `infinity`. */
export function parseDuration(text: string): Duration | undefined {
  const match = DURATION.exec(text);
  if (!match || text === "") return undefined;
  const [, years = 0, months = 0, days = 0, sign, hours = 0, minutes = 0, seconds = 0, fraction = ""] = match;
  const wholeSeconds = (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds);
  const size = BigInt(wholeSeconds) * SECOND_MICROSECONDS + BigInt(fraction.padEnd(6, "0"));
  return { months: Number(years) * 12 + Number(months), days: Number(days), microseconds: sign === "-" ? -size : size };
}

/** A length of time as a clock reads it, without its sign. */
export interface Clock {
  readonly hours: bigint;
  readonly minutes: bigint;
  readonly seconds: bigint;
  /** The second's decimals with their point, or nothing. */
  readonly decimals: string;
}

export function toClock(microseconds: bigint): Clock {
  const size = microseconds < 0n ? -microseconds : microseconds;
  const fraction = String(size % SECOND_MICROSECONDS).padStart(6, "0");
  return {
    hours: size / HOUR_MICROSECONDS,
    minutes: (size / MINUTE_MICROSECONDS) % 60n,
    seconds: (size / SECOND_MICROSECONDS) % 60n,
    decimals: `.${fraction}`.replace(/\.?0*$/, ""),
  };
}

/** The text that `parseDuration` reads. A part that follows a negative one always has a sign. */
export function printDuration({ months, days, microseconds }: Duration): string {
  const parts: string[] = [];
  const plus = () => (parts.at(-1)?.startsWith("-") ? "+" : "");
  const counts = { year: Math.trunc(months / 12), mon: months % 12, day: days };
  for (const [unit, count] of Object.entries(counts)) {
    if (count !== 0) parts.push(`${count > 0 ? plus() : ""}${count} ${unit}${count === 1 ? "" : "s"}`);
  }
  if (microseconds !== 0n || parts.length === 0) {
    const { hours, minutes, seconds, decimals } = toClock(microseconds);
    const clock = [hours, minutes, seconds].map((count) => String(count).padStart(2, "0")).join(":");
    parts.push((microseconds < 0n ? "-" : plus()) + clock + decimals);
  }
  return parts.join(" ");
}

/** The length by which SQL compares durations: a month counts as 30 days, and a day as 24 hours. */
export function totalMicroseconds({ months, days, microseconds }: Duration): bigint {
  return BigInt(months * MONTH_DAYS + days) * DAY_MICROSECONDS + microseconds;
}

export function addDurations(a: Duration, b: Duration): Duration {
  return { months: a.months + b.months, days: a.days + b.days, microseconds: a.microseconds + b.microseconds };
}

function roundHalfEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

const roundToMillionths = (value: number) => roundHalfEven(value * 1e6) / 1e6;

/**
 * Multiplies or divides each part by `scale`. A fraction of a month becomes days, and a fraction of a day becomes time.
 * The steps are in floating point and in this order so that the result is the database's, to the microsecond.
 */
export function scaleDuration(duration: Duration, scale: (part: number) => number): Duration {
  const months = scale(duration.months);
  const days = scale(duration.days);
  const spareDays = roundToMillionths((months % 1) * MONTH_DAYS);
  const spareSeconds = roundToMillionths(((days % 1) + spareDays - Math.trunc(spareDays)) * DAY_SECONDS);
  const time = scale(Number(duration.microseconds)) + (spareSeconds % DAY_SECONDS) * 1e6;
  return {
    months: Math.trunc(months),
    days: Math.trunc(days) + Math.trunc(spareDays) + Math.trunc(spareSeconds / DAY_SECONDS),
    microseconds: BigInt(roundHalfEven(time)),
  };
}
