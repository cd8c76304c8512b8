// The arithmetic of comparisons: shares, changes and z-scores. Each is null where it would divide by zero or by null.

import { sumOf } from "../compute/figures.ts";
import { type Datum, isScalar, type Scalar, toDatum } from "../value/datum.ts";
import { Decimal } from "../value/decimal.ts";
import { parseDuration, totalMicroseconds } from "../value/duration.ts";
import { negate } from "../value/negate.ts";

/** A duration counts in microseconds. */
function toDecimal(datum: Datum): Decimal | undefined {
  const duration = datum?.kind === "duration" && parseDuration(datum.text);
  if (duration) return new Decimal(String(totalMicroseconds(duration)));
  return isScalar(datum) ? new Decimal(datum.text) : undefined;
}

function ratio(dividend: Decimal | undefined, divisor: Decimal | undefined): Datum {
  return dividend && divisor && !divisor.isZero() ? toDatum(dividend.div(divisor)) : null;
}

export function shareOf(part: Datum, whole: Datum): Datum {
  return ratio(toDecimal(part), toDecimal(whole));
}

/** As a difference, or else as a fraction of where it started. */
export function changeOf(from: Datum, to: Datum, asDifference: boolean | undefined): Datum {
  if (!isScalar(from) || to === null) return null;
  const moved = sumOf([to, negate(from)]) as Scalar;
  // By the size of the base, so that a loss which shrinks is a rise.
  return asDifference ? moved : ratio(new Decimal(moved.text), new Decimal(from.text).abs());
}

export function zScoreOf(value: Datum, average: Datum, deviation: Datum): Datum {
  return ratio(toDecimal(value)?.minus(toDecimal(average) ?? 0), toDecimal(deviation));
}
