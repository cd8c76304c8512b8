// Plots a chart once for each currency among its rows, since amounts in two currencies share no axis and no whole.
import { NO_CURRENCY } from "../../define/design/currency-split.ts";
import type { CurrencySplit } from "../../define/design/model.ts";
import { inCurrency, listCurrencies } from "../../layout/amounts.ts";
import type { FillContext } from "../../layout/fill-context.ts";
import { figurePlot } from "./figure-plot.ts";
import type { ChartRule, Plot } from "./model.ts";
import { formatNote } from "./note.ts";

export function currencyPlots(rule: ChartRule, split: CurrencySplit, { evaluator, layout }: FillContext): Plot[] {
  const { result } = evaluator.pivot(rule.pivot);
  const cells = result[0] ?? [];
  const found = new Set(cells.flatMap(({ totals }) => listCurrencies(split, totals)));
  const codes = [...found].filter((code) => code !== NO_CURRENCY).sort();
  if (codes.length === 0) return [figurePlot(rule, result, evaluator, layout)];

  const plots = codes.map((code): Plot => {
    const own = result.map((set) => set.filter(({ totals }) => listCurrencies(split, totals).includes(code)));
    const plot = figurePlot(rule, own, inCurrency(evaluator, split, code), layout);
    return codes.length > 1 ? { ...plot, currency: code } : plot;
  });
  if (!found.has(NO_CURRENCY)) return plots;
  const note = formatNote(evaluator, "Rows without a currency are left out.", {});
  return plots.map((plot) => ({ ...plot, notes: [...plot.notes, note] }));
}
