import { idOfKeys, type PivotCell } from "../../compute/pivot.ts";
import type { Dimension } from "../../define/design/model.ts";
import { comparable } from "../../value/compare.ts";
import { type Datum, isScalar, textDatum } from "../../value/datum.ts";

/** Keys in their dimension's order, with null last. Those that the author listed come first, even if no row has them. */
export function orderKeys(keys: readonly Datum[], { order, shown }: Dimension, textOrder: "asc" | "query"): Datum[] {
  const listed = typeof order === "object" ? order : [];
  const present = keys.filter((key) => key !== null).filter((key) => !(isScalar(key) && listed.includes(key.text)));
  const direction = typeof order === "string" ? order : present[0]?.kind === "text" ? textOrder : "asc";
  const collator = new Intl.Collator(shown.conventions.locale, { numeric: true });
  const compared = direction === "query" ? [] : present.map((key) => ({ key, above: comparable(key, collator) }));
  const sorted =
    direction === "query"
      ? present
      : compared.sort((a, b) => b.above(a.key) * (direction === "asc" ? 1 : -1)).map(({ key }) => key);
  const first = listed.map((text) => keys.find((key) => isScalar(key) && key.text === text) ?? textDatum(text));
  return [...first, ...sorted, ...(keys.includes(null) ? [null] : [])];
}

/** Finds a set's cell by its keys. */
export function lookUp(cells: readonly PivotCell[] = []): (keys: readonly Datum[]) => PivotCell | undefined {
  const byId = new Map(cells.map((cell) => [idOfKeys(cell.keys), cell]));
  return (keys) => byId.get(idOfKeys(keys));
}
