// Chooses the ticks of an axis of durations, which counts seconds and has them at round minutes, hours or days.
import { type DisplayValue, findMeasure } from "../../define/design/model.ts";
import type { Tick } from "../../layout/chart-data.ts";
import type { Evaluator } from "../../layout/evaluator.ts";
import { DAY_SECONDS, printDuration } from "../../value/duration.ts";
import { roundStepUp } from "./position.ts";

const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];

export function showsDurations({ ref, format }: DisplayValue, { run }: Evaluator): boolean {
  const source = ref.from === "field" ? run.fields[ref.index] : findMeasure(ref, run.design);
  return format.duration !== undefined || source?.kind === "duration";
}

function chooseStep(seconds: number): number {
  if (seconds < 1) return Math.max(roundStepUp(seconds), 1e-6);
  return CLOCK_STEPS.find((step) => step >= seconds) ?? roundStepUp(Math.ceil(seconds / DAY_SECONDS)) * DAY_SECONDS;
}

export function durationTicks(
  [low, high]: readonly [number, number],
  { formatter }: DisplayValue,
  evaluator: Evaluator,
  step: number = chooseStep((high - low || Math.abs(high) || 60) / 5),
): Tick[] {
  const first = Math.floor(low / step);
  const length = Math.max(2, Math.ceil(high / step) - first + 1);
  return Array.from({ length }, (_, index) => {
    const at = (first + index) * step;
    const days = step < DAY_SECONDS ? 0 : at / DAY_SECONDS;
    const microseconds = BigInt(Math.round((at - days * DAY_SECONDS) * 1e6));
    const text = printDuration({ months: 0, days, microseconds });
    return { at, text: formatter({ kind: "duration", text }, evaluator).text };
  });
}
