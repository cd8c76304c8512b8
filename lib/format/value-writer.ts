// Writes a value as a number, a date, a duration or a text, whichever its format and its kind ask for.
import { memo } from "../cache/memo.ts";
import { quote } from "../errors/hints.ts";
import { type Datum, isApproximate, isScalar, parseBoolean, type Scalar } from "../value/datum.ts";
import { parseDuration } from "../value/duration.ts";
import { isNumericKind, isTemporalKind, type ScalarKind } from "../value/kind.ts";
import { inZone, parseMoment } from "../value/moment.ts";
import { plainText } from "../value/plain.ts";
import { isFiniteText, isNumberText } from "../value/scaled.ts";
import { type CompactScale, scaleChooser } from "./compact.ts";
import { compileDatePattern } from "./date.ts";
import type { DateFormatter } from "./date-parts.ts";
import { compileDateStyle } from "./date-style.ts";
import { compileDuration, type DurationFormatter } from "./duration.ts";
import { compileFloat } from "./float.ts";
import { writeList } from "./list.ts";
import type { Conventions } from "./locale.ts";
import { compileNumber, type NumberFormatter } from "./number.ts";
import { numberPlan } from "./number-plan.ts";
import { type FormatOptions, getFormatFamily, getKindFamily } from "./spec.ts";
import { builtInWord } from "./words.ts";

/** The value is not one that the format can read. */
export class UnreadableValueError extends Error {}

type ScaleFinder = ((text: string) => CompactScale | undefined) | undefined;

/** For a compact format, a function that finds a number's scale. NaN and the infinities have none. */
export function scaleFinder(options: FormatOptions, { locale, currency }: Conventions): ScaleFinder {
  if (!options.compact) return undefined;
  const choose = scaleChooser(numberPlan(options, locale, currency), {
    display: options.compact === "long" ? "long" : "short",
    hasOwnPattern: Boolean(options.pattern),
  });
  return (text: string) => (isFiniteText(text) ? choose(text) : undefined);
}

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

export function valueWriter(
  options: FormatOptions,
  conventions: Conventions,
  findScale: ScaleFinder,
): (datum: Datum) => string {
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
