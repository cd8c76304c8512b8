// Exact decimal arithmetic on a bigint and a count of decimal places.

/** `units / 10^scale`. Totals and formats work on this form: it is exact, quick, and remembers trailing zeros. */
export interface Scaled {
  readonly units: bigint;
  readonly scale: number;
}

/** Where a tie goes: away from zero, or to the even neighbour. */
export type Rounding = "half-up" | "half-even";

export const ZERO: Scaled = { units: 0n, scale: 0 };

const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,5})?$/i;
const POWERS = Array.from({ length: 40 }, (_, exponent) => 10n ** BigInt(exponent));

function powerOfTen(exponent: number): bigint {
  return POWERS[exponent] ?? 10n ** BigInt(exponent);
}

/** False for `NaN` and the infinities, and for text that is no number at all. */
export function isFiniteText(text: string): boolean {
  return NUMBER.test(text);
}

export function isNumberText(text: string): boolean {
  return isFiniteText(text) || text === "NaN" || text === "Infinity" || text === "-Infinity";
}

/** A float holds any whole number of this many digits exactly. */
const SAFE_DIGITS = 15;
const ZERO_CODE = "0".charCodeAt(0);

/** A quick way to read the usual amount: a few digits, with perhaps a minus and a point. Undefined for any other text. */
export function parseShortNumber(text: string): Scaled | undefined {
  if (text.length > SAFE_DIGITS) return undefined;
  const start = text[0] === "-" ? 1 : 0;
  let units = 0;
  let point = -1;
  for (let index = start; index < text.length; index++) {
    const digit = text.charCodeAt(index) - ZERO_CODE;
    if (digit >= 0 && digit <= 9) units = units * 10 + digit;
    else if (text[index] === "." && point < 0 && index > start) point = index;
    else return undefined;
  }
  if (text.length === start) return undefined;
  return { units: BigInt(start > 0 ? -units : units), scale: point < 0 ? 0 : text.length - point - 1 };
}

/** Reads text for which `isFiniteText` holds. */
export function parseScaled(text: string): Scaled {
  const short = parseShortNumber(text);
  if (short) return short;
  const exponentAt = Math.max(text.indexOf("e"), text.indexOf("E"));
  if (exponentAt >= 0) return shift(parseScaled(text.slice(0, exponentAt)), Number(text.slice(exponentAt + 1)));
  const point = text.indexOf(".");
  if (point < 0) return { units: BigInt(text), scale: 0 };
  return { units: BigInt(text.slice(0, point) + text.slice(point + 1)), scale: text.length - point - 1 };
}

export function printScaled({ units, scale }: Scaled): string {
  if (scale === 0) return units.toString();
  const digits = (units < 0n ? -units : units).toString().padStart(scale + 1, "0");
  return `${units < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** Multiplies by a power of ten. */
export function shift({ units, scale }: Scaled, places: number): Scaled {
  return places <= scale ? { units, scale: scale - places } : { units: units * powerOfTen(places - scale), scale: 0 };
}

export function add(a: Scaled, b: Scaled): Scaled {
  if (a.scale === b.scale) return { units: a.units + b.units, scale: a.scale };
  if (a.scale < b.scale) return add(b, a);
  return { units: a.units + b.units * powerOfTen(a.scale - b.scale), scale: a.scale };
}

export function subtract(a: Scaled, b: Scaled): Scaled {
  return add(a, { units: -b.units, scale: b.scale });
}

export function multiply(a: Scaled, b: Scaled): Scaled {
  return { units: a.units * b.units, scale: a.scale + b.scale };
}

export function compareScaled(a: Scaled, b: Scaled): number {
  const difference = a.scale === b.scale ? a.units - b.units : subtract(a, b).units;
  return difference < 0n ? -1 : Number(difference > 0n);
}

function roundedQuotient(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  if (divisor < 0n) return roundedQuotient(-dividend, -divisor, rounding);
  if (dividend < 0n) return -roundedQuotient(-dividend, divisor, rounding);
  const quotient = dividend / divisor;
  const twiceRemainder = (dividend % divisor) * 2n;
  const up = twiceRemainder === divisor ? rounding === "half-up" || quotient % 2n === 1n : twiceRemainder > divisor;
  return up ? quotient + 1n : quotient;
}

export function divide(a: Scaled, b: Scaled, scale: number, rounding: Rounding = "half-up"): Scaled {
  return {
    units: roundedQuotient(a.units * powerOfTen(scale + b.scale), b.units * powerOfTen(a.scale), rounding),
    scale,
  };
}

/** Rounds to at most `places` decimals. A negative count rounds to tens, hundreds and so on. */
export function round(value: Scaled, places: number, rounding: Rounding): Scaled {
  if (value.scale <= places) return value;
  const units = roundedQuotient(value.units, powerOfTen(value.scale - places), rounding);
  return places >= 0 ? { units, scale: places } : { units: units * powerOfTen(-places), scale: 0 };
}

/** Drops trailing zeros, but keeps `minScale` decimals. */
export function trim({ units, scale }: Scaled, minScale = 0): Scaled {
  while (scale > minScale && units % 10n === 0n) {
    units /= 10n;
    scale--;
  }
  return { units, scale };
}

/** The power of ten of the leading digit; 0 for zero. */
export function magnitude({ units, scale }: Scaled): number {
  return units === 0n ? 0 : (units < 0n ? -units : units).toString().length - 1 - scale;
}
