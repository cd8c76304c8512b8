// Formats numbers by a parsed pattern. It works on their digits, so none is lost to floating point.
import {
  divide,
  isFiniteText,
  magnitude,
  multiply,
  parseScaled,
  type Rounding,
  round,
  type Scaled,
  shift,
} from "../value/scaled.ts";
import { digitWriter } from "./locale.ts";
import { currencyDigits, currencyName, type NumberSymbols, numberSymbols } from "./number-locale.ts";
import { type Affixes, type AffixPart, isCurrencyPart, type NumberPattern, showsCurrency } from "./number-pattern.ts";

export interface NumberSettings {
  readonly locale: string;
  readonly currency: string;
  readonly rounding: Rounding;
  readonly multiplier?: Scaled;
  /** A fixed count of decimals, or "own" for as many as the value has. Without it the pattern or currency decides. */
  readonly precision?: number | "own";
  readonly currencyPosition?: "before" | "after";
}

/** Formats a number's text. `digits` is what to show of a quotient when the precision is "own". */
export type NumberFormatter = (text: string, digits?: number) => string;

/** A number of size 1 or more, without a plus, leading zeros or an exponent. */
const USUAL_NUMBER = /^-?[1-9]\d*(?:\.\d+)?$/;
const NO_BREAK_SPACE = "\u00a0";

/** The pattern with its number of decimals decided. As LDML has it, a currency's digits replace the pattern's. */
export function withPrecision(pattern: NumberPattern, { precision, currency }: NumberSettings): NumberPattern {
  const isMoney = showsCurrency(pattern) && !pattern.significant && !pattern.increment;
  let digits: number | undefined;
  if (typeof precision === "number") digits = precision;
  else if (isMoney) digits = currencyDigits(currency);
  if (digits === undefined) return pattern;
  return { ...pattern, minFraction: digits, maxFraction: digits, significant: undefined, increment: undefined };
}

/** Moves the currency to one side of the number, along with the space that kept it apart. */
function moveCurrency(affixes: Affixes, position: "before" | "after" | undefined): Affixes {
  const currency = [...affixes.prefix, ...affixes.suffix].find(isCurrencyPart);
  if (!position || !currency) return affixes;
  if ((position === "before" ? affixes.prefix : affixes.suffix).includes(currency)) return affixes;
  const others = (parts: readonly AffixPart[]) =>
    parts.filter((part) => part !== currency && !(typeof part === "string" && part.trim() === ""));
  const prefix = others(affixes.prefix);
  const suffix = others(affixes.suffix);
  return position === "before"
    ? { prefix: [...prefix, currency], suffix }
    : { prefix, suffix: [NO_BREAK_SPACE, currency, ...suffix] };
}

export function writeAffixes(affixes: Affixes, symbols: NumberSymbols, settings: NumberSettings): [string, string] {
  const { prefix, suffix } = moveCurrency(affixes, settings.currencyPosition);
  const write = (part: AffixPart) => {
    if (typeof part === "string") return part;
    return "sign" in part ? symbols[part.sign] : currencyName(settings.locale, settings.currency, part.currency);
  };
  const before = prefix.map(write).join("");
  const after = suffix.map(write).join("");
  // A currency written in letters may not touch the digits.
  return [
    isCurrencyPart(prefix.at(-1)) && /[^\p{S}\p{Z}]$/u.test(before) ? before + NO_BREAK_SPACE : before,
    isCurrencyPart(suffix[0]) && /^[^\p{S}\p{Z}]/u.test(after) ? NO_BREAK_SPACE + after : after,
  ];
}

function group(integer: string, grouping: NumberPattern["grouping"], separator: string): string {
  if (!grouping || integer.length < grouping.first + grouping.least) return integer;
  let end = integer.length - grouping.first;
  let grouped = separator + integer.slice(end);
  for (; end > grouping.rest; end -= grouping.rest)
    grouped = separator + integer.slice(end - grouping.rest, end) + grouped;
  return integer.slice(0, end) + grouped;
}

export function roundTo(value: Scaled, pattern: NumberPattern, rounding: Rounding): Scaled {
  const { significant, increment } = pattern;
  if (significant) return round(value, significant.max - 1 - magnitude(value), rounding);
  if (increment) return multiply(divide(value, increment, 0, rounding), increment);
  return round(value, pattern.maxFraction, rounding);
}

function chooseExponent(value: Scaled, { integers, step }: NonNullable<NumberPattern["exponent"]>): number {
  if (value.units === 0n) return 0;
  return step ? Math.floor(magnitude(value) / integers) * integers : magnitude(value) - integers + 1;
}

function writeDigits(value: Scaled, pattern: NumberPattern, minFraction: number, symbols: NumberSymbols): string {
  const units = value.units < 0n ? -value.units : value.units;
  const digits = units === 0n ? "" : units.toString();
  const point = digits.length - value.scale;
  const integer = (point > 0 ? digits.slice(0, point) : "").padStart(pattern.minInteger, "0");
  const fraction = point >= 0 ? digits.slice(point) : digits.padStart(value.scale, "0");
  let least = minFraction;
  if (pattern.significant) least = pattern.significant.min - (value.units === 0n ? integer.length : point);
  return joinDigits(integer, fitFraction(fraction, least), pattern, symbols);
}

/** Drops or adds trailing zeros, to leave no fewer than `least` decimals. */
function fitFraction(fraction: string, least: number): string {
  if (fraction.length === least) return fraction;
  let end = fraction.length;
  while (end > least && fraction[end - 1] === "0") end--;
  return fraction.slice(0, end).padEnd(least, "0");
}

function joinDigits(integer: string, fraction: string, pattern: NumberPattern, symbols: NumberSymbols): string {
  const whole = group(integer || (fraction ? "" : "0"), pattern.grouping, symbols.group);
  return fraction || pattern.alwaysPoint ? whole + symbols.decimal + fraction : whole;
}

function pad(prefix: string, body: string, suffix: string, padding: NumberPattern["padding"]): string {
  if (!padding) return prefix + body + suffix;
  const fill = padding.character.repeat(Math.max(0, padding.width - [...(prefix + body + suffix)].length));
  const at = (position: typeof padding.position) => (padding.position === position ? fill : "");
  return at("beforePrefix") + prefix + at("afterPrefix") + body + at("beforeSuffix") + suffix + at("afterSuffix");
}

export function compileNumber(written: NumberPattern, settings: NumberSettings): NumberFormatter {
  const { locale, rounding, multiplier, precision } = settings;
  const pattern = withPrecision(written, settings);
  const symbols = numberSymbols(locale, showsCurrency(pattern) ? settings.currency : "");
  const positive = writeAffixes(pattern.positive, symbols, settings);
  const negative = writeAffixes(pattern.negative, symbols, settings);
  const localise = digitWriter(locale);
  const addAffixes = (minus: boolean, body: string) => {
    const [prefix, suffix] = minus ? negative : positive;
    return pad(prefix, body, suffix, pattern.padding);
  };

  const scientific = (value: Scaled, form: NonNullable<NumberPattern["exponent"]>) => {
    const first = chooseExponent(value, form);
    // Rounding may carry into a new digit, which moves the exponent.
    const rounded = shift(roundTo(shift(value, -first), pattern, rounding), first);
    const exponent = chooseExponent(rounded, form);
    const mantissa = writeDigits(shift(rounded, -exponent), pattern, pattern.minFraction, symbols);
    const plus = form.plus ? symbols.plus : "";
    const sign = exponent < 0 ? symbols.minus : plus;
    const power = String(Math.abs(exponent)).padStart(form.digits, "0");
    return addAffixes(rounded.units < 0n, localise(mantissa) + symbols.exponent + sign + localise(power));
  };

  const keepsDigits = !multiplier && !pattern.power && !pattern.exponent && !pattern.significant && !pattern.increment;
  /** Most numbers need no arithmetic, as they are shown with the digits that they have. Undefined for the others. */
  const writeUnrounded = (text: string) => {
    if (!USUAL_NUMBER.test(text)) return undefined;
    const point = text.indexOf(".");
    const fraction = point < 0 ? "" : text.slice(point + 1);
    if (precision !== "own" && fraction.length > pattern.maxFraction) return undefined;
    const minus = text[0] === "-";
    const integer = text.slice(minus ? 1 : 0, point < 0 ? text.length : point);
    if (integer.length < pattern.minInteger) return undefined;
    const decimals = precision === "own" ? fraction : fitFraction(fraction, pattern.minFraction);
    return addAffixes(minus, localise(joinDigits(integer, decimals, pattern, symbols)));
  };

  return (text, digits) => {
    const unrounded = keepsDigits && digits === undefined ? writeUnrounded(text) : undefined;
    if (unrounded !== undefined) return unrounded;
    if (!isFiniteText(text)) return addAffixes(text.startsWith("-"), text === "NaN" ? symbols.nan : symbols.infinity);
    let value = parseScaled(text);
    if (multiplier) value = multiply(value, multiplier);
    else if (pattern.power) value = shift(value, pattern.power);
    if (pattern.exponent) return scientific(value, pattern.exponent);
    value = precision === "own" ? round(value, digits ?? value.scale, rounding) : roundTo(value, pattern, rounding);
    const decimals = precision === "own" ? (digits ?? value.scale) : pattern.minFraction;
    return addAffixes(value.units < 0n, localise(writeDigits(value, pattern, decimals, symbols)));
  };
}

/** What a value is multiplied by before it is shown. */
export function scaleFactor(pattern: NumberPattern, { multiplier }: NumberSettings): Scaled {
  return multiplier ?? shift({ units: 1n, scale: 0 }, pattern.power);
}
