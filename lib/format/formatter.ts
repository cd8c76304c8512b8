// Compiles a format's options into a function that turns a value into the text that is shown.
import { memo, weakMemo } from "../cache/memo.ts";
import { messageOf } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { parseColor } from "../value/color.ts";
import { type Datum, isApproximate, isScalar, parseBoolean, type Scalar, toNative } from "../value/datum.ts";
import { parseDuration } from "../value/duration.ts";
import { isNumericKind, isTemporalKind, type ScalarKind } from "../value/kind.ts";
import { inZone, parseMoment } from "../value/moment.ts";
import { requireFiscalYear } from "../value/period.ts";
import { plainText } from "../value/plain.ts";
import { isFiniteText, isNumberText, parseScaled } from "../value/scaled.ts";
import { applyScale, type CompactScale, scaleChooser } from "./compact.ts";
import { applyCondition } from "./condition.ts";
import { compileDatePattern, compileDateStyle, type DateFormatter, hasFiscalFields } from "./date.ts";
import { compileDuration, type DurationFormatter } from "./duration.ts";
import { compileFloat } from "./float.ts";
import { writeList } from "./list.ts";
import { type Conventions, checkCurrency, checkLocale, checkTimeZone } from "./locale.ts";
import { maskText } from "./mask.ts";
import { compileNumber, type NumberFormatter, type NumberSettings } from "./number.ts";
import { localePattern } from "./number-locale.ts";
import { isNumberPattern, type NumberPattern, parseNumberPattern } from "./number-pattern.ts";
import { type FormatOptions, getFormatFamily, getKindFamily } from "./spec.ts";
import { changeCase, shorten } from "./text.ts";
import { builtInWord } from "./words.ts";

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
export type Formatter = (datum: Datum, origin: FormatSource, native?: (datum: Datum) => unknown) => Formatted;

/** The value is not one that the format can read. */
class UnreadableValueError extends Error {}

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

/** For a compact format, a function that finds a number's scale. NaN and the infinities have none. */
function scaleFinder(options: FormatOptions, { locale, currency }: Conventions) {
  if (!options.compact) return undefined;
  const choose = scaleChooser(numberPlan(options, locale, currency), {
    display: options.compact === "long" ? "long" : "short",
    hasOwnPattern: Boolean(options.pattern),
  });
  return (text: string) => (isFiniteText(text) ? choose(text) : undefined);
}

type ScaleFinder = ReturnType<typeof scaleFinder>;

function numberWriter(options: FormatOptions, { locale, currency }: Conventions, findScale: ScaleFinder) {
  const atScale = memo(
    (scale: CompactScale | undefined): NumberFormatter =>
      compileNumber(...numberPlan(options, locale, currency, scale)),
  );
  const floatAtScale = memo((scale: CompactScale | undefined) =>
    compileFloat(...numberPlan(options, locale, currency, scale)),
  );
  let unscaled: NumberFormatter | undefined;
  return (datum: Scalar): string => {
    const { kind, text, digits } = datum;
    if (!isNumericKind(kind) && !isNumberText(text)) throw new UnreadableValueError(`${quote(text)} is not a number.`);
    if (isApproximate(datum)) return floatAtScale(findScale?.(text))(text, digits);
    if (findScale) return atScale(findScale(text))(text, digits);
    unscaled ??= atScale(undefined);
    return unscaled(text, digits);
  };
}

/** The locale's style that a format asks for, or the one that suits the kind. */
export function resolveDateStyles(
  options: FormatOptions,
  kind: ScalarKind,
): Pick<FormatOptions, "dateStyle" | "timeStyle"> {
  if (options.dateStyle || options.timeStyle) return options;
  return { dateStyle: kind === "time" ? undefined : "medium", timeStyle: kind === "date" ? undefined : "medium" };
}

function dateWriter(options: FormatOptions, conventions: Conventions) {
  const { locale, timeZone } = conventions;
  const forKind = memo(
    (kind: ScalarKind): DateFormatter =>
      options.pattern
        ? compileDatePattern(options.pattern, locale, timeZone, conventions)
        : compileDateStyle(resolveDateStyles(options, kind), locale, timeZone),
  );
  const write = (kind: ScalarKind, text: string) => {
    const moment = parseMoment(text);
    if (moment) return forKind(kind)(inZone(moment, timeZone));
    if (text.endsWith("infinity") && isTemporalKind(kind)) return text.replace("infinity", "∞");
    throw new UnreadableValueError(`${quote(text)} is not a date or a time.`);
  };
  const writeDay = memo((text: string) => write("date", text));
  return ({ kind, text }: Scalar): string => (kind === "date" ? writeDay(text) : write(kind, text));
}

function durationWriter(options: FormatOptions, { locale }: Conventions) {
  let write: DurationFormatter | undefined;
  return ({ kind, text }: Scalar): string => {
    write ??= compileDuration(options.duration, locale);
    const duration = parseDuration(text);
    if (duration) return write(duration);
    if (kind === "duration") return text.replace("infinity", "∞");
    throw new UnreadableValueError(`${quote(text)} is not a duration.`);
  };
}

function valueWriter(options: FormatOptions, conventions: Conventions, findScale: ScaleFinder) {
  const family = getFormatFamily(options);
  const number = numberWriter(options, conventions, findScale);
  const date = dateWriter(options, conventions);
  const duration = durationWriter(options, conventions);
  const write = (datum: Datum): string => {
    if (datum?.kind === "list") return writeList(datum.items, write);
    if (!isScalar(datum)) return plainText(datum);
    const shownAs = family ?? getKindFamily(datum.kind);
    if (shownAs === "number") return number(datum);
    if (shownAs === "date") return date(datum);
    if (shownAs === "duration") return duration(datum);
    if (datum.kind !== "boolean") return datum.text;
    return builtInWord(parseBoolean(datum.text) ? "Yes" : "No", conventions.locale);
  };
  return write;
}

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
function readLocale({ locale }: FormatOptions, origin: FormatSource): string | undefined {
  if (typeof locale !== "function" && typeof locale !== "object") return undefined;
  const tag = typeof locale === "function" ? locale(origin.row) : plainText(origin.field(locale.field)).trim();
  try {
    return tag ? checkLocale(tag) : undefined;
  } catch (cause) {
    throw new UnreadableValueError(messageOf(cause), { cause });
  }
}

/** The row's currency, if the format takes it from a field. */
function readCurrency({ currency }: FormatOptions, origin: FormatSource): string | undefined {
  if (typeof currency !== "object") return undefined;
  const code = origin.field(currency.field);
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
  return (datum, origin, native) => {
    const locale = readLocale(options, origin) ?? ownLocale;
    const currency = readCurrency(options, origin) ?? ownCurrency;
    return inLocale(locale)(currency)(datum, origin, native);
  };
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
  const conditional: Formatter = (datum, origin, native = toNative) => {
    const value = native(datum);
    const condition = conditions.find(({ test }) => test(value, origin.row));
    if (!condition) return unconditional(datum, origin, native);
    const { overrides } = condition;
    const formatted = condition.format(datum, origin, native);
    return {
      ...formatted,
      color: formatted.color ?? overrides.color,
      background: formatted.background ?? overrides.background,
    };
  };
  const format = conditions.length > 0 ? conditional : unconditional;

  return (datum, origin, native) => {
    if (datum === null) return { text: fallback ?? "" };
    if (fallback !== undefined && isScalar(datum) && isNumericKind(datum.kind) && datum.text === "NaN")
      return { text: fallback };
    try {
      return format(datum, origin, native);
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
