// Sorts the keys of a pivot's dimension, and finds its cells by their keys.

import { encodeKeys, type PivotCell } from "../../compute/pivot.ts";
import type { Dimension } from "../../define/design/model.ts";
import { createComparator } from "../../value/compare.ts";
import { type Datum, isScalar, textDatum } from "../../value/datum.ts";

function sortKeys(keys: readonly NonNullable<Datum>[], direction: "asc" | "desc", locale: string): Datum[] {
  const sign = direction === "asc" ? 1 : -1;
  const comparables = keys.map((key) => ({ key, above: createComparator(key, locale) }));
  return comparables.sort((a, b) => b.above(a.key) * sign).map(({ key }) => key);
}

/**
 * Keys in their dimension's order, with null last. Those that the author listed come first, even if no row has them.
 * `textOrder` is for texts whose dimension names no direction.
 */
export function orderKeys(keys: readonly Datum[], { order, shown }: Dimension, textOrder: "asc" | "query"): Datum[] {
  const listed = typeof order === "object" ? order : [];
  const first = listed.map((text) => keys.find((key) => isScalar(key) && key.text === text) ?? textDatum(text));
  const gathered = keys.filter((key) => isScalar(key) && key.others);
  const isUnlisted = (key: Datum) => !(isScalar(key) && (key.others || listed.includes(key.text)));
  const others = keys.filter((key) => key !== null).filter(isUnlisted);
  const defaultDirection = others[0]?.kind === "text" ? textOrder : "asc";
  const direction = typeof order === "string" ? order : defaultDirection;
  const sorted = direction === "query" ? others : sortKeys(others, direction, shown.conventions.locale);
  const ordered = [...first, ...sorted];
  if (keys.includes(null)) ordered.push(null);
  return [...ordered, ...gathered];
}

/** Returns a function that finds one of the cells by its keys. */
export function indexByKeys(cells: readonly PivotCell[] = []): (keys: readonly Datum[]) => PivotCell | undefined {
  const byId = new Map(cells.map((cell) => [encodeKeys(cell.keys), cell]));
  return (keys) => byId.get(encodeKeys(keys));
}
