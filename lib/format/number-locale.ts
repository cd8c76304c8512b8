// A locale's number symbols, currency names and number patterns, as Intl shows them.
import { memo } from "../cache/memo.ts";
import { checkCurrency } from "./locale.ts";
import type { Affixes, AffixPart, CurrencyDisplay, NumberPattern } from "./number-pattern.ts";

export type NumberStyle = "decimal" | "currency" | "accounting" | "percent";

export interface NumberSymbols {
  readonly decimal: string;
  readonly group: string;
  readonly minus: string;
  readonly plus: string;
  readonly percent: string;
  readonly permille: string;
  readonly exponent: string;
  readonly infinity: string;
  readonly nan: string;
}

const DIRECTION_MARKS = /^[\u200e\u200f\u061c]+$/;
const SAMPLE = 1_234_567_890.5;

/** One part of a formatted number, with the direction marks that the locale puts around it. */
function formatPart(locale: string, options: Intl.NumberFormatOptions, value: number, type: string): string {
  const parts = new Intl.NumberFormat(locale, options).formatToParts(value);
  const index = parts.findIndex((part) => part.type === type);
  const mark = (at: number) => (DIRECTION_MARKS.test(parts[at]?.value ?? "") ? parts[at]?.value : "");
  const text = parts[index]?.value ?? "";
  return type.endsWith("Sign") ? `${mark(index - 1)}${text}${mark(index + 1)}` : text;
}

const symbolsByKey = memo((key: string): NumberSymbols => {
  const [locale = "", currency] = key.split(" ");
  // Some locales separate money differently from other numbers.
  const money: Intl.NumberFormatOptions = currency ? { style: "currency", currency, minimumFractionDigits: 1 } : {};
  const percent = formatPart(locale, { style: "percent" }, 1, "percentSign");
  return {
    decimal: formatPart(locale, money, SAMPLE, "decimal"),
    group: formatPart(locale, money, SAMPLE, "group"),
    minus: formatPart(locale, {}, -1, "minusSign"),
    plus: formatPart(locale, { signDisplay: "always" }, 1, "plusSign"),
    percent,
    permille: percent.includes("٪") ? "؉" : "‰",
    exponent: formatPart(locale, { notation: "scientific" }, 1, "exponentSeparator"),
    infinity: formatPart(locale, {}, Number.POSITIVE_INFINITY, "infinity"),
    nan: formatPart(locale, {}, Number.NaN, "nan"),
  };
});

export function numberSymbols(locale: string, currency = ""): NumberSymbols {
  return symbolsByKey(`${locale} ${currency}`);
}

export function currencyName(locale: string, currency: string, currencyDisplay: CurrencyDisplay): string {
  return formatPart(locale, { style: "currency", currency, currencyDisplay }, 100, "currency");
}

/** The ways in which an author may spell a currency: `USD`, `$` and `US$`. */
export function currencySigns(currency: string): string[] {
  const code = checkCurrency(currency);
  // A code begins with its country's.
  const homeLocale = new Intl.Locale(`und-${code.slice(0, 2)}`).maximize().baseName;
  const symbols = ["en", "en-001", homeLocale].map((locale) => currencyName(locale, code, "symbol"));
  return [code, currencyName("en", code, "narrowSymbol"), ...symbols];
}

export const currencyDigits: (currency: string) => number = memo(
  (currency) =>
    new Intl.NumberFormat("en", { style: "currency", currency }).resolvedOptions().maximumFractionDigits ?? 2,
);

/** The locale's own pattern for a style. Intl does not give patterns out, so it is read off formatted samples. */
export function localePattern(locale: string, style: NumberStyle, currency: string): NumberPattern {
  const isMoney = style === "currency" || style === "accounting";
  const currencySign = style === "accounting" ? "accounting" : "standard";
  const format = new Intl.NumberFormat(locale, isMoney ? { style: "currency", currency, currencySign } : { style });
  const integers = (value: number) => format.formatToParts(value).filter((part) => part.type === "integer");
  const affixes = (value: number): Affixes => {
    const parts = format.formatToParts(value);
    const all = parts.map((part): AffixPart => (part.type === "currency" ? { currency: "symbol" } : part.value));
    const first = parts.findIndex((part) => part.type === "integer");
    const last = parts.findLastIndex((part) => part.type === "integer" || part.type === "fraction");
    return { prefix: all.slice(0, first), suffix: all.slice(last + 1) };
  };
  const [first = 3, rest = first] = integers(SAMPLE)
    .map((part) => [...part.value].length)
    .reverse();
  const power = style === "percent" ? 2 : 0;
  return {
    positive: affixes(1),
    negative: affixes(-1),
    minInteger: 1,
    minFraction: 0,
    maxFraction: style === "percent" ? 1 : 0,
    alwaysPoint: false,
    grouping: { first, rest, least: integers(10 ** (first - power)).length > 1 ? 1 : 2 },
    power,
  };
}
