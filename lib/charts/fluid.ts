// A chart that follows the width of the screen. Only the server can measure labels, so it fits them to a few widths.
import type { FittedChart } from "./fitted.ts";
import { CHART_TRAITS } from "./traits.ts";

/** In points, from a small phone's to a desktop's. */
const WIDTHS = [160, 210, 330, 560] as const;

export interface FluidChart {
  readonly narrowest: FittedChart;
  /** What differs from that at greater widths, in rising order. */
  readonly wider: readonly { readonly from: number; readonly changes: Partial<FittedChart> }[];
}

export function fitToWidths(fitAt: (width: number) => FittedChart): FluidChart {
  const [least, ...others] = WIDTHS;
  const narrowest = fitAt(least);
  if (CHART_TRAITS[narrowest.kind].frame === "none") return { narrowest, wider: [] };
  const differs = ([key, value]: [string, unknown]) => value !== narrowest[key as keyof FittedChart];
  const wider = others.map((from) => ({
    from,
    changes: Object.fromEntries(Object.entries(fitAt(from)).filter(differs)),
  }));
  return { narrowest, wider };
}

/** Labels that fit one width fit a greater one too, so the plot takes the rest. A circle keeps its size. */
export function chartAtWidth({ narrowest, wider }: FluidChart, width: number): FittedChart {
  const chart = { ...narrowest, ...wider.findLast(({ from }) => from <= width)?.changes };
  return CHART_TRAITS[chart.kind].frame === "radial" ? chart : { ...chart, width };
}
