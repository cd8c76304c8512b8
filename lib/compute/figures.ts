// Reads a figure from some rows' totals, and adds figures up by the same exact rules as a run's own totals.
import type { FigureRef, Measure } from "../define/design/model.ts";
import type { Datum } from "../value/datum.ts";
import { type Aggregator, createAggregator } from "./aggregators.ts";
import { type ComputeContext, Variables } from "./variables.ts";

/** A variable is computed over those rows alone. */
export function readFigure(figure: FigureRef, totals: readonly Datum[], context: ComputeContext): Datum {
  if ("measure" in figure) return totals[figure.measure] ?? null;
  return new Variables(context, undefined, (measure) => totals[measure] ?? null).datum(figure.variable);
}

export const SUM: Aggregator = createAggregator({ method: "sum" } as Measure, "en");
const AVERAGE = createAggregator({ method: "average" } as Measure, "en");

function fold(aggregator: Aggregator, values: readonly Datum[]): Datum {
  let state = aggregator.start();
  for (const value of values) if (value !== null) state = aggregator.accumulate(state, value);
  return aggregator.result(state);
}

export function sumOf(values: readonly Datum[]): Datum {
  return fold(SUM, values);
}

export function averageOf(values: readonly Datum[]): Datum {
  return fold(AVERAGE, values);
}
