// Binds a value to the way it is shown: its format, locale and time zone, and the text that stands for null.

import { weakMemo } from "../../cache/memo.ts";
import { quote } from "../../errors/hints.ts";
import { getFormatter, NO_FORMAT } from "../../format/formatter.ts";
import { type Conventions, checkLocale, checkTimeZone } from "../../format/locale.ts";
import {
  checkFormatKind,
  type FormatOptions,
  formatFaults,
  getFormatFamily,
  listFormatFields,
  resolveFormat,
} from "../../format/spec.ts";
import { isNumericKind, type Kind } from "../../value/kind.ts";
import type { Element, TextOptions, ValueOptions } from "../api/elements.ts";
import type { Period } from "../api/period-schema.ts";
import type { Shape } from "../api/shape.ts";
import type { Binder } from "./binder.ts";
import { findCurrencyField, splitByCurrency } from "./currency-split.ts";
import { type BindContext, getDefinition, isElement, type ResolvedValue } from "./element-definition.ts";
import { type DisplayValue, findMeasure, type ValueRef } from "./model.ts";
import { PERIOD_FORMATS } from "./period-formats.ts";

const MASKED_TEXT = "•••";
const cachedFormatFaults = weakMemo(formatFaults);

/** Throws unless the band is inside the group of this depth. */
export function checkInsideGroup(level: number, { binder, band }: BindContext): void {
  if (band.extent !== "page" && level > band.extent)
    throw new Error(`a ${band.kind} band here is not inside the group ${quote(binder.report.groups[level]?.name)}.`);
}

export function defaultKeyFormat(
  kind: Kind | undefined,
  period: Period | undefined,
): FormatOptions | "plain" | undefined {
  if (period) return PERIOD_FORMATS[period];
  // A whole number that is a key is a year or an ID more often than an amount.
  return kind === "integer" || kind === "bigint" ? "plain" : undefined;
}

export function resolveGroupKey(binder: Binder, level: number): ResolvedValue {
  const { format, period, by } = binder.report.groups[level] ?? {};
  const kind = binder.known.keyKinds[level];
  const columnFormat = typeof by === "string" && !period ? binder.report.table?.columns?.[by]?.format : undefined;
  return { ref: { from: "key", index: level }, kind, format: format ?? columnFormat ?? defaultKeyFormat(kind, period) };
}

/** The value that an element shows. Throws if it is not such an element. */
export function resolveValue(element: Element, context: BindContext): ResolvedValue {
  if (!isElement(element, context.binder))
    throw new Error(`${quote(element)} is not an element, such as b.sum("total").`);
  const value = getDefinition(element, context.binder).resolveValue?.(element, context);
  if (!value) throw new Error(`a ${element.kind} has no value to show.`);
  return value;
}

/** The run's conventions, with an element's own locale and time zone. */
export function resolveConventions({ conventions }: Binder, { locale, timeZone }: TextOptions<Shape>): Conventions {
  return {
    ...conventions,
    locale: checkLocale(locale ?? conventions.locale),
    timeZone: checkTimeZone(timeZone ?? conventions.timeZone),
  };
}

/** Whether the value is, or is made from, a field that is masked for this user. */
function isMasked(ref: ValueRef, binder: Binder): boolean {
  if (ref.from === "field") return binder.isMasked(ref.index);
  if (ref.from !== "key") return findMeasure(ref, binder)?.masked ?? false;
  const by = binder.report.groups[ref.index]?.by;
  return binder.isMasked(binder.known.fields?.findIndex(({ name }) => name === by));
}

export function bindFormat(
  { ref, kind, format: defaultFormat }: ResolvedValue,
  options: ValueOptions<Shape>,
  { binder, diagnostics, band, inPivot }: Pick<BindContext, "binder" | "diagnostics"> & Partial<BindContext>,
): DisplayValue {
  const conventions = resolveConventions(binder, options);
  const choice = options.format ?? defaultFormat;
  const format = choice === undefined ? NO_FORMAT : resolveFormat(choice, binder.report.formats);
  const faults = cachedFormatFaults(format);
  for (const fault of faults) diagnostics.fault(fault);
  if (kind) checkFormatKind(format, kind);
  for (const { option, field } of listFormatFields(format))
    diagnostics.at(`${option} > ${quote(field)}`).attempt(() => binder.field(field));
  const currencyField = faults.length === 0 ? findCurrencyField(format) : undefined;
  const hasCurrencyField = currencyField !== undefined && binder.hasField(currencyField);
  const inRow = band?.kind === "detail" && !inPivot;

  const translate = (text: string | undefined) =>
    text === undefined ? undefined : binder.translate(text, conventions.locale);
  const isKey = ref.from === "key";
  const defaultIfNull = isKey && format.fallback === undefined ? "(none)" : undefined;
  const family = getFormatFamily(format);
  return {
    ref,
    format,
    conventions,
    formatter: getFormatter(faults.length > 0 ? NO_FORMAT : format, conventions),
    ifNull: isMasked(ref, binder) ? MASKED_TEXT : translate(options.ifNull ?? defaultIfNull),
    ifEmpty: isKey ? translate("(empty)") : undefined,
    numeric: kind ? isNumericKind(kind) || kind === "duration" : family && family === "number",
    currencySplit: hasCurrencyField ? splitByCurrency([ref], currencyField, binder, inRow) : undefined,
  };
}

/** The value that an element shows, in the format that its options ask for. */
export function bindValue(element: Element, context: BindContext): DisplayValue {
  return bindFormat(resolveValue(element, context), element.options, context);
}
