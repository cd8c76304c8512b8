// Checks locales, time zones and currencies, and gives a locale's direction and digits.
import { memo } from "../cache/memo.ts";
import { quote } from "../errors/hints.ts";
import type { Calendar } from "../value/period.ts";

/** The conventions that a value is shown in. */
export interface Conventions extends Calendar {
  readonly locale: string;
  readonly timeZone: string;
  readonly currency: string;
}

export const DEFAULT_CONVENTIONS: Conventions = { locale: "en", timeZone: "UTC", currency: "USD" };

/** The canonical tag. An unknown language is refused, because Intl would fall back on the server's own. */
export const checkLocale: (locale: string) => string = memo((locale) => {
  let supported: string | undefined;
  try {
    [supported] = Intl.NumberFormat.supportedLocalesOf(String(locale).trim().replaceAll("_", "-"));
  } catch {
    // A malformed tag gets the same answer as an unknown one.
  }
  if (supported) return supported;
  throw new Error(`${quote(locale)} is not a known locale. Write a language tag such as "en", "de" or "fr-CH".`);
});

export const checkTimeZone: (timeZone: string) => string = memo((timeZone) => {
  const name = String(timeZone).trim();
  // Offsets are refused too: PostgreSQL reads their sign the other way round.
  if (/^[a-z]/i.test(name)) {
    try {
      const known = new Intl.DateTimeFormat("en", { timeZone: name }).resolvedOptions().timeZone;
      return known.toLowerCase() === name.toLowerCase() ? known : name;
    } catch {
      // Reported below.
    }
  }
  throw new Error(`${quote(timeZone)} is not a known time zone. Write a name such as "UTC" or "Europe/Berlin".`);
});

const CURRENCIES = new Set(Intl.supportedValuesOf("currency"));

export function checkCurrency(currency: string): string {
  const code = String(currency).trim().toUpperCase();
  if (CURRENCIES.has(code)) return code;
  throw new Error(`${quote(currency)} is not a known currency. Write an ISO 4217 code such as "USD" or "EUR".`);
}

const RIGHT_TO_LEFT_SCRIPTS = new Set(["Arab", "Hebr", "Thaa", "Syrc", "Nkoo", "Adlm", "Rohg"]);

export const isRightToLeft: (locale: string) => boolean = memo((locale) =>
  RIGHT_TO_LEFT_SCRIPTS.has(new Intl.Locale(locale).maximize().script ?? ""),
);

/** The locale's digits from 0 to 9. */
export const localeDigits: (locale: string) => readonly string[] = memo((locale) => {
  const format = new Intl.NumberFormat(locale);
  return Array.from({ length: 10 }, (_, digit) => format.format(digit));
});

/** A function that rewrites ASCII digits in the locale's own. */
export const digitWriter: (locale: string) => (text: string) => string = memo((locale) => {
  const digits = localeDigits(locale);
  return digits[0] === "0" ? (text) => text : (text) => text.replace(/\d/g, (digit) => digits[Number(digit)] ?? digit);
});
