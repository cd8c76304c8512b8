// Turns a format's number options into a pattern and its settings.
import { parseScaled } from "../value/scaled.ts";
import { applyScale, type CompactScale } from "./compact.ts";
import type { NumberSettings } from "./number.ts";
import { localePattern } from "./number-locale.ts";
import { type NumberPattern, parseNumberPattern } from "./number-pattern.ts";
import type { FormatOptions } from "./spec.ts";

/** What a format makes of numbers: the pattern to follow, and the settings that go with it. */
export function numberPlan(
  options: FormatOptions,
  locale: string,
  currency: string,
  compact?: CompactScale,
): [NumberPattern, NumberSettings] {
  if (compact) return applyScale(numberPlan(options, locale, currency), compact);
  const { pattern, multiplier, currencyPosition, rounding = "half-up" } = options;
  const style = options.number ?? (options.currency || currencyPosition ? "currency" : "decimal");
  const keepsOwnDecimals = !pattern && (style === "decimal" || style === "plain");
  const settings = {
    locale,
    currency,
    rounding,
    currencyPosition,
    precision: options.precision ?? (keepsOwnDecimals ? ("own" as const) : undefined),
    multiplier: multiplier === undefined ? undefined : parseScaled(String(multiplier)),
  };
  if (pattern) return [parseNumberPattern(pattern), settings];
  if (style === "plain") return [{ ...localePattern(locale, "decimal", currency), grouping: undefined }, settings];
  const ofLocale = localePattern(locale, style, currency);
  // CLDR leaves four digits of a compact number ungrouped.
  if (options.compact && ofLocale.grouping)
    return [{ ...ofLocale, grouping: { ...ofLocale.grouping, least: 2 } }, settings];
  return [ofLocale, settings];
}
