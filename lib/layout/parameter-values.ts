// The value of a parameter, as a datum and as the text that a reader sees.

import type { ResolvedParameter } from "../data/parameters.ts";
import type { FormatSource, Formatter } from "../format/formatter.ts";
import type { Datum } from "../value/datum.ts";

export function parameterDatum(resolved: ResolvedParameter | undefined): Datum {
  const items = resolved?.parsedValues.map(({ datum }) => datum) ?? [];
  return resolved?.parameter.list && items.length > 0 ? { kind: "list", items } : (items[0] ?? null);
}

/** A parameter as a reader knows it: options by their labels, and a range as its two ends. */
export function formatParameter(
  { parsedValues }: ResolvedParameter,
  formatter: Formatter,
  source: FormatSource,
): string {
  const toText = (datum: Datum): string =>
    datum?.kind === "record" ? datum.entries.map(([, end]) => toText(end)).join(" – ") : formatter(datum, source).text;
  return parsedValues.map(({ label, datum }) => label ?? toText(datum)).join(", ");
}
