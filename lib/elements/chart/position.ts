// Where values lie on a chart's axis, and the round steps that it is divided into.
import { type Datum, isScalar } from "../../value/datum.ts";
import { parseDuration, totalMicroseconds } from "../../value/duration.ts";
import { isNumericKind } from "../../value/kind.ts";
import { isFar, parseMoment, wallTime } from "../../value/moment.ts";

function finiteOrNull(value: number): number | null {
  // The span of an axis must be finite too.
  return Math.abs(value) < 1e307 ? value : null;
}

/** Where a number or a date lies on an axis; null for anything else. */
export function axisPosition(datum: Datum): number | null {
  if (!isScalar(datum)) return null;
  if (isNumericKind(datum.kind)) return finiteOrNull(Number(datum.text));
  if (datum.kind === "duration") return durationPosition(datum.text);
  const moment = parseMoment(datum.text);
  return moment && !isFar(moment) ? wallTime(moment) : null;
}

/** The lowest and the highest of the values. */
export function findRange(values: Iterable<number | null>): [number, number] {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (const value of values) {
    if (value === null) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return low <= high ? [low, high] : [0, 0];
}

/** In seconds. */
function durationPosition(text: string): number | null {
  const duration = parseDuration(text);
  return duration ? Number(totalMicroseconds(duration)) / 1e6 : null;
}

/** The next of 1, 2 and 5 times a power of ten. */
export function roundStepUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return ([1, 2, 5].find((multiple) => multiple * power >= value) ?? 10) * power;
}
