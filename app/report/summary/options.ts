// Names what a summary can group by and total, in the reader's language.
import type { Translate } from "../../../lib/i18n/translate.ts";
import type { SummaryChoices } from "../../../lib/portal/views/summary.ts";

export type Option = readonly [id: string, label: string];

export function listDimensionOptions({ dimensions }: SummaryChoices, translate: Translate): Option[] {
  const periods = {
    day: translate("by day"),
    week: translate("by week"),
    month: translate("by month"),
    quarter: translate("by quarter"),
    year: translate("by year"),
    "fiscal-quarter": translate("by fiscal quarter"),
    "fiscal-year": translate("by fiscal year"),
  };
  return dimensions.map(({ id, label, period }) => [id, period ? `${label}, ${periods[period]}` : label]);
}

/** Figures of one kind stand together, and the sums first. */
export function listFigureOptions({ figures }: SummaryChoices, translate: Translate): Option[] {
  const names = {
    sum: (name: string) => translate("Sum of {name}", { name }),
    average: (name: string) => translate("Average of {name}", { name }),
    min: (name: string) => translate("Minimum of {name}", { name }),
    max: (name: string) => translate("Maximum of {name}", { name }),
    countDistinct: (name: string) => translate("Distinct values of {name}", { name }),
  };
  const ofFields = Object.entries(names).flatMap(([method, describe]) =>
    figures.filter((figure) => figure.method === method).map(({ id, label }): Option => [id, describe(label)]),
  );
  return [["count", translate("Number of rows")], ...ofFields];
}
