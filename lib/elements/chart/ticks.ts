// Chooses the ticks of an axis of numbers or of dates, and writes their labels.
import { memo } from "../../cache/memo.ts";
import type { DisplayValue } from "../../define/design/model.ts";
import { getFormatter } from "../../format/formatter.ts";
import { getFormatFamily } from "../../format/spec.ts";
import type { Tick } from "../../layout/chart-data.ts";
import type { Evaluator } from "../../layout/evaluator.ts";
import type { Datum } from "../../value/datum.ts";
import { DAY_MILLISECONDS } from "../../value/moment.ts";
import { durationTicks, showsDurations } from "./duration-axis.ts";
import { roundStepUp } from "./position.ts";

/** Round numbers that span a range. Unless the format is `exact`, they get just the decimals that tell them apart. */
export function numberTicks(
  [low, high]: readonly [number, number],
  shown: DisplayValue,
  evaluator: Evaluator,
  { exact = false, step: givenStep }: { exact?: boolean; step?: number } = {},
): Tick[] {
  if (showsDurations(shown, evaluator)) return durationTicks([low, high], shown, evaluator, givenStep);
  const rough = (high - low || Math.abs(high) || 1) / 5;
  const step = givenStep ?? roundStepUp(rough);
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
