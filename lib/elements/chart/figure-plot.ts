// Plots a chart that shows figures, as opposed to one mark for each row, and adds its axes if it has any.
import type { PivotResult } from "../../compute/pivot.ts";
import type { LayoutContext } from "../../layout/context.ts";
import type { Evaluator } from "../../layout/evaluator.ts";
import { categoryPlot } from "./category-plot.ts";
import { type ChartRule, isRound, type Plot } from "./model.ts";
import { addValueAxes } from "./value-axes.ts";
import { waterfallPlot } from "./waterfall-plot.ts";

export function figurePlot(rule: ChartRule, result: PivotResult, evaluator: Evaluator, layout: LayoutContext): Plot {
  const plot = rule.waterfall
    ? waterfallPlot(rule, rule.waterfall, result, evaluator)
    : categoryPlot(rule, result, evaluator, layout);
  return isRound(rule.kind) || rule.kind === "sparkline" ? plot : addValueAxes(plot, rule, evaluator);
}
