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
    sum: (label: string) => translate("Sum of {label}", { label }),
    average: (label: string) => translate("Average of {label}", { label }),
    min: (label: string) => translate("Minimum of {label}", { label }),
    max: (label: string) => translate("Maximum of {label}", { label }),
    countDistinct: (label: string) => translate("Distinct values of {label}", { label }),
  };
  const ofFields = Object.entries(names).flatMap(([method, name]) =>
    figures.filter((figure) => figure.method === method).map(({ id, label }): Option => [id, name(label)]),
  );
  return [["count", translate("Number of rows")], ...ofFields];
}
