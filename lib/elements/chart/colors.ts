// The colours of a chart's series.
import type { Evaluator } from "../../layout/evaluator.ts";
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
