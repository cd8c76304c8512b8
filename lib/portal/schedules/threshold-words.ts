// A schedule's threshold in the reader's language. The routes import this, so it must not import the engine.
import type { Translate } from "../../i18n/translate.ts";
import type { Comparison, FigureName, Threshold } from "../../jobs/stored.ts";

export function describeFigure({ kind, label: name }: FigureName, translate: Translate): string {
  return {
    rows: translate("Number of rows"),
    variable: name,
    sum: translate("Sum of {name}", { name }),
    average: translate("Average of {name}", { name }),
    median: translate("Median of {name}", { name }),
    min: translate("Minimum of {name}", { name }),
    max: translate("Maximum of {name}", { name }),
    count: translate("Count of {name}", { name }),
    countDistinct: translate("Distinct values of {name}", { name }),
    standardDeviation: translate("Standard deviation of {name}", { name }),
  }[kind];
}

export function describeComparison(comparison: Comparison, translate: Translate): string {
  return {
    above: translate("is above"),
    atLeast: translate("is at least"),
    below: translate("is below"),
    atMost: translate("is at most"),
    equal: translate("is exactly"),
    notEqual: translate("is not"),
  }[comparison];
}

/** The most decimals that `Intl` writes. */
const MAX_DECIMALS = 20;

/** `Intl` is given the text, so that no digit is lost to a float. */
export function formatExact(number: string, locale: string): string {
  const decimals = number.split(".")[1]?.length ?? 0;
  const format = new Intl.NumberFormat(locale, { maximumFractionDigits: MAX_DECIMALS });
  return format.format(number as `${number}`) + (decimals > MAX_DECIMALS ? "…" : "");
}

export function describeThreshold(
  { figure, comparison, value }: Threshold,
  translate: Translate,
  locale: string,
): string {
  return translate("Only if: {figure} {comparison} {value}", {
    figure: describeFigure(figure, translate),
    comparison: describeComparison(comparison, translate),
    value: formatExact(value, locale),
  });
}
