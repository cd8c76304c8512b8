// Compact numbers, such as 1.2M. Intl supplies each locale's units and their names; the digits stay exact.
import { memo } from "../cache/memo.ts";
import { magnitude, multiply, parseScaled, printScaled, round, type Scaled, shift, trim } from "../value/scaled.ts";
import { type NumberSettings, roundTo, scaleFactor } from "./number.ts";
import type { Affixes, NumberPattern } from "./number-pattern.ts";

export type CompactDisplay = "short" | "long";

/** How one number is shortened. Equal scales of one format are the same object. */
export interface CompactScale {
  /** The power of ten that the number is divided by: 6 for millions, and 0 if it is too small for a unit. */
  readonly power: number;
  /** The unit's name, on the side of the digits where the locale puts it. */
  readonly prefix: string;
  readonly suffix: string;
  /** The decimals that are shown. */
  readonly decimals: number;
}

/** No locale has a unit above this power of ten. */
const MAX_MAGNITUDE = 24;
/** Intl's own limit. */
const MAX_DECIMALS = 20;
const DIGIT_PARTS = new Set(["integer", "group", "decimal", "fraction"]);

function unitReader(locale: string, compactDisplay: CompactDisplay) {
  const withDecimals = memo(
    (decimals: number) =>
      new Intl.NumberFormat(locale, {
        notation: "compact",
        compactDisplay,
        useGrouping: false,
        minimumFractionDigits: decimals,
        maximumFractionDigits: decimals,
      }),
  );
  const powerAt = memo((size: number) => {
    const parts = withDecimals(0).formatToParts(2n * 10n ** BigInt(size));
    const digits = parts.find(({ type }) => type === "integer")?.value ?? "";
    return size + 1 - [...digits].length;
  });
  return {
    powerOf: (value: Scaled) => powerAt(Math.min(MAX_MAGNITUDE, Math.max(0, magnitude(value)))),
    /** The name depends on the digits, as in "1 Million" and "2 Millionen". Undefined if it replaces them, as "mille" does. */
    nameOf(value: Scaled, decimals: number): { prefix: string; suffix: string } | undefined {
      const size = printScaled(value).replace("-", "") as Intl.StringNumericLiteral;
      const parts = withDecimals(Math.min(decimals, MAX_DECIMALS)).formatToParts(size);
      const first = parts.findIndex(({ type }) => DIGIT_PARTS.has(type));
      if (first < 0) return undefined;
      const last = parts.findLastIndex(({ type }) => DIGIT_PARTS.has(type));
      const texts = parts.map((part) => part.value);
      return { prefix: texts.slice(0, first).join(""), suffix: texts.slice(last + 1).join("") };
    },
  };
}

/**
 * A function that finds the scale for a finite number's text. Unless there is a precision, or the author wrote the
 * pattern, it keeps the whole digits and at least two significant ones, as CLDR does.
 */
export function scaleChooser(
  [pattern, settings]: readonly [NumberPattern, NumberSettings],
  { display, hasOwnPattern }: { readonly display: CompactDisplay; readonly hasOwnPattern: boolean },
): (text: string) => CompactScale {
  const { locale, precision, rounding } = settings;
  const units = unitReader(locale, display);
  const factor = scaleFactor(pattern, settings);
  const intern = memo((json: string): CompactScale => JSON.parse(json));

  const roundDigits = (value: Scaled): Scaled => {
    if (typeof precision === "number") return round(value, precision, rounding);
    if (hasOwnPattern) return roundTo(value, pattern, rounding);
    return round(value, Math.max(0, 1 - magnitude(value)), rounding);
  };
  const countDecimals = (digits: Scaled): number => {
    if (typeof precision === "number") return precision;
    const least = pattern.significant ? pattern.significant.min - 1 - magnitude(digits) : pattern.minFraction;
    return Math.max(least, trim(digits).scale);
  };

  return memo((text: string) => {
    const value = multiply(parseScaled(text), factor);
    const roundIn = (power: number) => shift(roundDigits(shift(value, -power)), power);
    // Rounding may carry into the next unit: 999,999 is 1M, not 1000K.
    const power = units.powerOf(roundIn(units.powerOf(value)));
    const rounded = roundIn(power);
    const decimals = countDecimals(shift(rounded, -power));
    const name = units.nameOf(rounded, decimals);
    const scale = name ? { power, ...name, decimals } : { power: 0, prefix: "", suffix: "", decimals };
    return intern(JSON.stringify(scale));
  }, 1000);
}

/** An ordinary pattern and settings that show numbers at one scale. */
export function applyScale(
  [pattern, settings]: readonly [NumberPattern, NumberSettings],
  scale: CompactScale,
): [NumberPattern, NumberSettings] {
  const withUnit = ({ prefix, suffix }: Affixes): Affixes => ({
    prefix: scale.prefix ? [...prefix, scale.prefix] : prefix,
    suffix: scale.suffix ? [scale.suffix, ...suffix] : suffix,
  });
  const roundsItself = settings.precision === undefined && (pattern.significant || pattern.increment);
  return [
    { ...pattern, positive: withUnit(pattern.positive), negative: withUnit(pattern.negative) },
    {
      ...settings,
      multiplier: shift(scaleFactor(pattern, settings), -scale.power),
      precision: roundsItself ? undefined : scale.decimals,
    },
  ];
}
