import lcid from "lcid";
import { parseDatePattern } from "../../format/date.ts";
import { dateStylesOf, numberPlan } from "../../format/formatter.ts";
import { withPrecision, writeAffixes } from "../../format/number.ts";
import { numberSymbols } from "../../format/number-locale.ts";
import type { Affixes } from "../../format/number-pattern.ts";
import type { FormatOptions } from "../../format/spec.ts";
import type { ScalarKind } from "../../value/kind.ts";
import { printScaled, trim } from "../../value/scaled.ts";

/** What Excel writes after the digits to show thousands and millions. */
const SCALES: Record<string, string> = { "1": "", "0.001": ",", "0.000001": ",," };

/** LibreOffice misreads an escaped quote, and then shows a wrong number, so it becomes the double prime that it mostly means. */
function literal(text: string): string {
  return /^[ :-]?$/.test(text) ? text : `"${text.replaceAll('"', "″")}"`;
}

function dressed(code: string, { prefix = "", suffix = "", template = "{value}" }: FormatOptions): string {
  const [before = "", ...after] = template.split("{value}");
  return literal(prefix + before) + code + literal(after.join("") + suffix);
}

/**
 * A number format as Excel writes it. `decimals` are the value's own. Where Excel cannot follow the report, as with
 * significant digits or an odd multiplier, the true value is shown plainly instead.
 */
export function numberFormatCode(options: FormatOptions, locale: string, currency: string, decimals: number): string {
  const [written, settings] = numberPlan(options, locale, currency);
  const pattern = withPrecision(written, settings);
  const factor = settings.multiplier ? printScaled(trim(settings.multiplier)) : String(10 ** pattern.power);
  const percent = factor === "100" && pattern.power === 2;
  const scale = percent ? "" : SCALES[factor];
  if (scale === undefined || options.custom || (pattern.significant && !pattern.exponent)) return "General";

  const [least, most] =
    settings.precision === "own" ? [decimals, decimals] : [pattern.minFraction, pattern.maxFraction];
  // Excel leaves the point standing when no optional decimal is used, so they are written out as far as the value has them.
  const shown = Math.min(30, most, Math.max(least, percent ? decimals - 2 : scale ? most : decimals));
  const zeros = "0".repeat(pattern.minInteger);
  const integer = pattern.grouping
    ? zeros.padStart(4, "#").replace(/.{3}$/, ",$&")
    : zeros.padStart(pattern.exponent?.integers ?? 1, "#");
  const body =
    integer +
    (shown > 0 ? `.${"0".repeat(shown)}` : "") +
    scale +
    (pattern.exponent ? `E${pattern.exponent.plus ? "+" : "-"}${"0".repeat(pattern.exponent.digits)}` : "");
  const symbols = numberSymbols(locale);
  const section = (affixes: Affixes) => {
    const write = (text: string) => (percent ? text.split(/[%٪]/).map(literal).join("%") : literal(text));
    const [prefix, suffix] = writeAffixes(affixes, symbols, settings);
    return dressed(write(prefix) + body + write(suffix), options);
  };
  return `${section(pattern.positive)};${section(pattern.negative)}`;
}

type Token = ReturnType<typeof parseDatePattern>[number];

/** The locale's own style as pattern fields, read off a date whose every part has one digit. */
function tokensOfStyle(options: FormatOptions, kind: ScalarKind, locale: string): Token[] {
  const { dateStyle, timeStyle } = dateStylesOf(options, kind);
  const sample = Date.UTC(2001, 1, 3, 4, 5, 6);
  const format = new Intl.DateTimeFormat(locale, { dateStyle, timeStyle, timeZone: "UTC", numberingSystem: "latn" });
  const letters: Record<string, string> = {
    year: "y",
    month: "M",
    day: "d",
    weekday: "E",
    hour: "H",
    minute: "m",
    second: "s",
    dayPeriod: "a",
  };
  return format.formatToParts(sample).map(({ type, value }) => {
    if (type === "literal") return value;
    return {
      letter: letters[type] ?? "?",
      length: /^\d+$/.test(value) ? value.length : dateStyle === "medium" ? 3 : 4,
    };
  });
}

function codeOfToken(token: Token): string | undefined {
  if (typeof token === "string") return literal(token);
  const { letter, length } = token;
  if (letter === "y") return length === 2 ? "yy" : "yyyy";
  if ("MLm".includes(letter)) return "m".repeat(length);
  if (letter === "E") return length === 4 ? "dddd" : "ddd";
  if ("dHhs".includes(letter)) return letter.toLowerCase().repeat(length);
  return letter === "a" ? "AM/PM" : undefined;
}

/** A date format as Excel writes it, with the language of its names; undefined if Excel cannot follow it. */
export function dateFormatCode(options: FormatOptions, kind: ScalarKind, locale: string): string | undefined {
  if (options.custom || options.case || new Intl.DateTimeFormat(locale).resolvedOptions().calendar !== "gregory")
    return undefined;
  const codes = (options.pattern ? parseDatePattern(options.pattern) : tokensOfStyle(options, kind, locale)).map(
    codeOfToken,
  );
  const { language, region } = new Intl.Locale(locale).maximize();
  const id = lcid.to(`${language}_${region}`);
  return codes.includes(undefined)
    ? undefined
    : (id ? `[$-${id.toString(16).toUpperCase()}]` : "") + dressed(codes.join("").replaceAll('""', ""), options);
}
