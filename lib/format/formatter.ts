// Compiles a format's options into a function that turns a value into the text that is shown: its conditions, its
// fallback, the locale and currency of each row, and the text around the value.
import { memo, weakMemo } from "../cache/memo.ts";
import { messageOf } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { parseColor } from "../value/color.ts";
import { type Datum, isScalar, toNative } from "../value/datum.ts";
import { isNumericKind } from "../value/kind.ts";
import { requireFiscalYear } from "../value/period.ts";
import { plainText } from "../value/plain.ts";
import type { CompactScale } from "./compact.ts";
import { applyCondition } from "./condition.ts";
import { hasFiscalFields } from "./date.ts";
import { type Conventions, checkCurrency, checkLocale, checkTimeZone } from "./locale.ts";
import { maskText } from "./mask.ts";
import { isNumberPattern } from "./number-pattern.ts";
import type { FormatOptions } from "./spec.ts";
import { changeCase, shorten } from "./text.ts";
import { scaleFinder, UnreadableValueError, valueWriter } from "./value-writer.ts";

/** The options that were in effect for a value. Values that were formatted alike share the object, so it can key a cache. */
export interface AppliedFormat {
  /** The matching condition's options over the format's. It has no `when`, and nothing in it depends on the row. */
  readonly options: FormatOptions;
  /** The locale, time zone and currency in effect, be they the run's, the format's or the row's. */
  readonly conventions: Conventions;
  /** For a compact number. `numberPlan` turns it into an ordinary pattern and multiplier. */
  readonly compact?: CompactScale;
}

export interface Formatted {
  readonly text: string;
  /** Absent if the text is not the value's, as with a fallback. */
  readonly applied?: AppliedFormat;
  readonly color?: string;
  readonly background?: string;
}

/** Where a value came from. It is consulted only by formats that need it. */
export interface FormatSource {
  /** The row as callbacks see it. */
  readonly row: unknown;
  field(name: string): Datum;
}

/** `native` gives the value as callbacks see it, where that differs from the default for its kind. */
export type Formatter = (datum: Datum, source: FormatSource, native?: (datum: Datum) => unknown) => Formatted;

/** Compiles options that have no conditions, and whose locale, time zone and currency are those of `conventions`. */
function compileFixed(options: FormatOptions, conventions: Conventions): Formatter {
  const { locale, timeZone } = conventions;
  const { custom, fallback, mask, maxLength, template, ellipsis = "…", prefix = "", suffix = "" } = options;
  const findScale = scaleFinder(options, conventions);
  const write = valueWriter(options, conventions, findScale);
  const applied: AppliedFormat = { options, conventions };
  const decorate = (text: string) => {
    let decorated = mask === undefined ? text : maskText(text, mask);
    if (options.case) decorated = changeCase(decorated, options.case, locale);
    if (maxLength !== undefined) decorated = shorten(decorated, maxLength, ellipsis);
    return prefix + (template ? template.split("{value}").join(decorated) : decorated) + suffix;
  };

  if (custom) {
    return (datum, { row }, native = toNative) => {
      try {
        return { text: decorate(String(custom(native(datum), { row, locale, timeZone }))), applied };
      } catch (error) {
        if (fallback === undefined) throw error;
        return { text: fallback };
      }
    };
  }
  if (!findScale) return (datum) => ({ text: decorate(write(datum)), applied });
  const appliedAt = memo((compact: CompactScale | undefined): AppliedFormat => ({ ...applied, compact }));
  return (datum) => ({
    text: decorate(write(datum)),
    applied: isScalar(datum) ? appliedAt(findScale(datum.text)) : applied,
  });
}

/** The locale that a row asks for, if it asks for one. */
function readLocale({ locale }: FormatOptions, source: FormatSource): string | undefined {
  if (typeof locale !== "function" && typeof locale !== "object") return undefined;
  const tag = typeof locale === "function" ? locale(source.row) : plainText(source.field(locale.field)).trim();
  try {
    return tag ? checkLocale(tag) : undefined;
  } catch (cause) {
    throw new UnreadableValueError(messageOf(cause), { cause });
  }
}

/** The row's currency, if the format takes it from a field. */
function readCurrency({ currency }: FormatOptions, source: FormatSource): string | undefined {
  if (typeof currency !== "object") return undefined;
  const code = source.field(currency.field);
  if (code === null) throw new UnreadableValueError(`The amount has no currency: ${quote(currency.field)} is null.`);
  return plainText(code);
}

/** Compiles options without their conditions: once, or once for each locale and currency that rows ask for. */
function compileUnconditional(options: FormatOptions, inherited: Conventions): Formatter {
  const timeZone = options.timeZone ? checkTimeZone(options.timeZone) : inherited.timeZone;
  const ownLocale = typeof options.locale === "string" ? checkLocale(options.locale) : inherited.locale;
  const ownCurrency = typeof options.currency === "string" ? options.currency : inherited.currency;
  const inLocale = memo(
    (locale: string) =>
      memo((code: string) => {
        const currency = checkCurrency(code);
        const fixed = { ...options, when: undefined, locale, currency: options.currency && currency };
        return compileFixed(fixed, { ...inherited, locale, timeZone, currency });
      }),
    500,
  );
  const dependsOnRow = typeof options.currency === "object" || (options.locale && typeof options.locale !== "string");
  if (!dependsOnRow) return inLocale(ownLocale)(ownCurrency);
  return (datum, source, native) => {
    const locale = readLocale(options, source) ?? ownLocale;
    const currency = readCurrency(options, source) ?? ownCurrency;
    return inLocale(locale)(currency)(datum, source, native);
  };
}

function isNotANumber(datum: Datum): boolean {
  return isScalar(datum) && isNumericKind(datum.kind) && datum.text === "NaN";
}

function compile(options: FormatOptions, inherited: Conventions): Formatter {
  const { fallback, pattern } = options;
  // Date patterns are compiled for their first value, which would be too late for a fault of the definition.
  if (pattern && !isNumberPattern(pattern) && hasFiscalFields(pattern)) requireFiscalYear(inherited);
  const unconditional = compileUnconditional(options, inherited);
  const conditions = (options.when ?? []).map((condition) => {
    const { if: test, color, background } = condition;
    const overrides = { color: color && parseColor(color), background: background && parseColor(background) };
    return { test, format: compile(applyCondition(options, condition), inherited), overrides };
  });
  const conditional: Formatter = (datum, source, native = toNative) => {
    const value = native(datum);
    const condition = conditions.find(({ test }) => test(value, source.row));
    if (!condition) return unconditional(datum, source, native);
    const { overrides } = condition;
    const formatted = condition.format(datum, source, native);
    return {
      ...formatted,
      color: formatted.color ?? overrides.color,
      background: formatted.background ?? overrides.background,
    };
  };
  const format = conditions.length > 0 ? conditional : unconditional;

  return (datum, source, native) => {
    if (datum === null) return { text: fallback ?? "" };
    if (fallback !== undefined && isNotANumber(datum)) return { text: fallback };
    try {
      return format(datum, source, native);
    } catch (error) {
      if (fallback !== undefined && error instanceof UnreadableValueError) return { text: fallback };
      throw error;
    }
  };
}

const compiled = weakMemo((options: FormatOptions) =>
  memo((key: string) => compile(options, JSON.parse(key) as Conventions), 100),
);

/** The formatter for valid options. It is compiled once for each set of conventions. */
export function getFormatter(options: FormatOptions, conventions: Conventions): Formatter {
  const { locale, timeZone, currency, weekStart, fiscalYear } = conventions;
  return compiled(options)(JSON.stringify({ locale, timeZone, currency, weekStart, fiscalYear }));
}

/** Shows each value in the usual way for its kind. */
export const NO_FORMAT: FormatOptions = {};
