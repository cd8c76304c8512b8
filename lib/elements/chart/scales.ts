// What all kinds of chart share: colours, positions and ticks on an axis, the thinning of many points, and notes.
import { memo } from "../../cache/memo.ts";
import type { DisplayValue } from "../../define/design/model.ts";
import { getFormatter } from "../../format/formatter.ts";
import { parseMessage, writeMessage } from "../../format/message.ts";
import { getFormatFamily } from "../../format/spec.ts";
import type { Tick } from "../../layout/chart-data.ts";
import type { Evaluator } from "../../layout/evaluator.ts";
import { type Datum, isScalar } from "../../value/datum.ts";
import { isNumericKind } from "../../value/kind.ts";
import { DAY_MILLISECONDS, isFar, parseMoment, wallTime } from "../../value/moment.ts";
import { durationPosition, durationTicks, showsDurations } from "./duration-axis.ts";
import type { ChartRule } from "./model.ts";

/** Okabe and Ito's colours, which stay distinct under each common colour blindness. */
const PALETTE = ["#009e73", "#e69f00", "#0072b2", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#000000"];
export const OTHER_COLOR = "#a6aea9";
export const MAX_SERIES: number = PALETTE.length;

/** A lone series has nothing to be told apart from, and takes the theme's accent. */
export function seriesColor({ colors }: ChartRule, { run }: Evaluator, index: number, count: number): string {
  const all = colors ?? (count === 1 ? [run.design.report.theme.accent] : PALETTE);
  return all[index % all.length] as string;
}

/** One of Greenbar's own sentences, with counts filled in. */
export function formatNote({ run: { design } }: Evaluator, text: string, counts: Record<string, number>): string {
  const { locale } = design.conventions;
  return writeMessage(parseMessage(design.translate(text)), locale, {
    read: () => null,
    show: (element) => ("value" in element ? counts[element.value] : 0)?.toLocaleString(locale) ?? "",
  });
}

function finiteOrNull(value: number): number | null {
  // The span of an axis must be finite too.
  return Math.abs(value) < 1e307 ? value : null;
}

/** Where a number or a date lies on an axis; null for anything else. */
export function axisPosition(datum: Datum): number | null {
  if (!isScalar(datum)) return null;
  if (isNumericKind(datum.kind)) return finiteOrNull(Number(datum.text));
  if (datum.kind === "duration") return durationPosition(datum.text);
  const moment = parseMoment(datum.text);
  return moment && !isFar(moment) ? wallTime(moment) : null;
}

/** The lowest and the highest of the values. */
export function findRange(values: Iterable<number | null>): [number, number] {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (const value of values) {
    if (value === null) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return low <= high ? [low, high] : [0, 0];
}

/** Round numbers that span a range. Unless the format is `exact`, they get just the decimals that tell them apart. */
export function numberTicks(
  [low, high]: readonly [number, number],
  shown: DisplayValue,
  evaluator: Evaluator,
  { exact = false, step: givenStep }: { exact?: boolean; step?: number } = {},
): Tick[] {
  if (showsDurations(shown, evaluator)) return durationTicks([low, high], shown, evaluator, givenStep);
  const rough = (high - low || Math.abs(high) || 1) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = givenStep ?? ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10) * power;
  const first = Math.floor(low / step + 1e-9);
  const last = Math.ceil(high / step - 1e-9);
  const { format, conventions } = shown;
  const isPercent = format.number === "percent" || format.pattern?.includes("%");
  const scale = Number(format.multiplier ?? (isPercent ? 100 : 1));
  const stepSize = Math.floor(Math.log10(Math.abs(step * scale) || 1) + 1e-9);
  const keepsFormat = exact || format.custom || getFormatFamily(format) === "text";
  const withDecimals = memo((precision: number) =>
    getFormatter({ ...format, when: undefined, precision }, conventions),
  );
  const label = (datum: Datum): string => {
    if (keepsFormat) return shown.formatter(datum, evaluator).text;
    // A compact number counts its decimals from its unit: steps of 500,000 need one in 1.5M.
    const unit = withDecimals(Math.max(0, -stepSize))(datum, evaluator).applied?.compact?.power ?? 0;
    return withDecimals(Math.max(0, unit - stepSize))(datum, evaluator).text;
  };
  return Array.from({ length: Math.max(2, last - first + 1) }, (_, index) => {
    const at = Number(((first + index) * step).toPrecision(14));
    return { at, text: label({ kind: "float", text: String(at) }) };
  });
}

/** Whole hours, days or months that span a range of times, in about seven steps. */
export function timeTicks(
  [low, high]: readonly [number, number],
  { formatter }: DisplayValue,
  evaluator: Evaluator,
): Tick[] {
  const days = (high - low) / DAY_MILLISECONDS;
  const start = new Date(low);
  const months = [1, 2, 3, 6].find((count) => count * 30.5 * 7 >= days) ?? 12 * Math.ceil(days / 365 / 7);
  const step = ([1 / 24, 1 / 8, 1 / 4, 1, 2, 7].find((length) => length * 7 >= days) ?? 14) * DAY_MILLISECONDS;
  const firstMonth = start.getUTCMonth() - (start.getUTCMonth() % Math.min(months, 12));
  const unit = Math.min(step, DAY_MILLISECONDS);
  function tickTime(index: number): number {
    if (days > 90) return new Date(0).setUTCFullYear(start.getUTCFullYear(), firstMonth + index * months);
    return Math.floor(low / unit) * unit + index * step;
  }
  const ticks: Tick[] = [];
  while (ticks.length < 2 || (ticks.at(-1) as Tick).at < high) {
    const at = tickTime(ticks.length);
    const iso = new Date(at).toISOString();
    const datum: Datum =
      step < DAY_MILLISECONDS
        ? { kind: "timestamp", text: iso.slice(0, -5) }
        : { kind: "date", text: iso.slice(0, -14) };
    ticks.push({ at, text: formatter(datum, evaluator).text });
  }
  return ticks;
}

/** At most about `limit` of the indexes, among them the ends, and each stretch's highest and lowest point of every list. */
export function downsample(lists: readonly (readonly (number | null)[])[], limit: number): number[] {
  const length = lists[0]?.length ?? 0;
  if (length <= limit) return Array.from({ length }, (_, index) => index);
  const kept = new Set([0, length - 1]);
  const stretch = Math.ceil((length * 2 * lists.length) / limit);
  for (let start = 0; start < length; start += stretch) {
    for (const list of lists) {
      const values = list.slice(start, start + stretch);
      for (const extreme of findRange(values)) kept.add(start + Math.max(0, values.indexOf(extreme)));
    }
  }
  return [...kept].sort((a, b) => a - b);
}
