// Exact arithmetic on the figures of a chart: sums and shares.
import { sumDurations } from "../../compute/duration-aggregators.ts";
import { type Datum, isApproximate, isScalar, type Scalar, toDatum } from "../../value/datum.ts";
import { Decimal } from "../../value/decimal.ts";
import { isNumericKind } from "../../value/kind.ts";
import { isFiniteText, parseScaled } from "../../value/scaled.ts";
import { axisPosition } from "./position.ts";

/** The decimals that a number is written with, trailing zeros included. */
function countDecimals(value: Datum): number {
  return isScalar(value) && isFiniteText(value.text) ? parseScaled(value.text).scale : 0;
}

/** Null if all the values are. */
export function sumValues(all: readonly Datum[]): Datum {
  const values = all.filter((value) => value !== null);
  if (values.length <= 1) return values[0] ?? null;
  if (values[0]?.kind === "duration") return sumDurations(values as Scalar[]);
  const total = values.reduce((sum, value) => sum.plus(isScalar(value) ? value.text : 0), new Decimal(0));
  const approximate = values.some((value) => isScalar(value) && isApproximate(value)) || undefined;
  const decimals = values.reduce((most, value) => Math.max(most, countDecimals(value)), total.decimalPlaces() ?? 0);
  return { kind: "decimal", text: total.toFixed(decimals), approximate };
}

/** Whether it is a finite number or a duration. */
export function isQuantity(value: Datum): value is Scalar {
  return isScalar(value) && (isNumericKind(value.kind) || value.kind === "duration") && axisPosition(value) !== null;
}

/** Each value as a part of the sum of their sizes, so that a negative one does not push the others past 100%. */
export function toShares(values: readonly Datum[]): Datum[] {
  const numbers = values.map((value) => {
    if (!isQuantity(value)) return null;
    return new Decimal(value.kind === "duration" ? String(axisPosition(value)) : value.text);
  });
  const whole = numbers.reduce((sum: Decimal, number) => sum.plus(number?.abs() ?? 0), new Decimal(0));
  return numbers.map((number) => (number && !whole.isZero() ? toDatum(number.div(whole)) : null));
}
