// A summary as records, for the formats that hold nothing else: one for each cell that has rows, without the totals.

import type { PivotCell } from "../../compute/pivot.ts";
import { emptyPosition } from "../../compute/replay.ts";
import type { Run } from "../../compute/run.ts";
import type { Field } from "../../data/fields.ts";
import { createRowSpool } from "../../data/row-spool.ts";
import type { Pivot } from "../../define/design/model.ts";
import { orderKeys } from "../../elements/pivot/keys.ts";
import { inCurrency, listCurrencies } from "../../layout/amounts.ts";
import { Evaluator } from "../../layout/evaluator.ts";
import { singlePageInfo } from "../../layout/page-info.ts";
import { equalityKey } from "../../value/compare.ts";
import { type Datum, isScalar, type Scalar, toNative } from "../../value/datum.ts";
import type { Kind } from "../../value/kind.ts";
import type { Summary } from "./derived-report.ts";
import { listFigureValues } from "./figure-values.ts";
import type { ViewFigure } from "./figures.ts";

function createField(name: string, kind: Kind): Field {
  const datum = (text: string | null | undefined) => (typeof text === "string" ? ({ kind, text } as Scalar) : null);
  return { name, kind, datum, native: toNative };
}

function findKind({ method, column }: ViewFigure): Kind {
  if (!column || method === "countDistinct") return "integer";
  return column.field.kind === "duration" ? "duration" : "decimal";
}

const textOf = (datum: Datum) => (isScalar(datum) ? datum.text : null);

/** Compares two lists of numbers by the first in which they differ. */
function comparePlaces(a: readonly number[], b: readonly number[]): number {
  const index = a.findIndex((place, at) => place !== b[at]);
  return index < 0 ? 0 : (a[index] as number) - (b[index] as number);
}

/** In the order of the crosstab's rows, and then of its columns. */
function sortCells(cells: readonly PivotCell[], { dimensions }: Pivot): PivotCell[] {
  const identify = (key: Datum | undefined) => (key ? equalityKey(key) : null);
  const placesByKey = dimensions.map((dimension, index) => {
    const distinct = new Map(cells.map(({ keys }) => [identify(keys[index]), keys[index] ?? null]));
    const ordered = orderKeys([...distinct.values()], dimension, "asc");
    return new Map(ordered.map((key, place) => [identify(key), place]));
  });
  const findPlaces = ({ keys }: PivotCell) =>
    placesByKey.map((places, index) => places.get(identify(keys[index])) ?? 0);
  const placed = cells.map((cell) => ({ cell, places: findPlaces(cell) }));
  placed.sort((a, b) => comparePlaces(a.places, b.places));
  return placed.map(({ cell }) => cell);
}

/**
 * `run` is that of `designFigures`, by the summary's dimensions. A figure in several currencies has a record for each, in which the other
 * figures are null; those stand in a record of their own, without a currency. The caller closes the rows.
 */
export function toSummaryRecords(run: Run, { rows, columns, figures }: Summary): Pick<Run, "fields" | "rows"> {
  const values = listFigureValues(run.design);
  const hasCurrencies = values.some(({ currencySplit }) => currencySplit);
  const fields = [
    ...[...rows, ...columns].map(({ id, field, period }) => createField(id, period ? "date" : field.kind)),
    ...(hasCurrencies ? [createField(":currency", "text")] : []),
    ...figures.map((figure) => createField(figure.id, findKind(figure))),
  ];
  const records = createRowSpool();
  for (const { keys, totals } of sortCells(run.pivots[0]?.at(-1) ?? [], run.design.pivots[0] as Pivot)) {
    const inCell = new Evaluator({ ...run, totals }, emptyPosition(run), singlePageInfo(run));
    const codesOf = values.map(({ currencySplit: split }) => (split ? listCurrencies(split, totals) : [""]));
    for (const code of [...new Set(codesOf.flat())].sort()) {
      const amounts = values.map(({ ref, currencySplit: split }, index) => {
        if (!codesOf[index]?.includes(code)) return null;
        return textOf((split ? inCurrency(inCell, split, code) : inCell).datum(ref));
      });
      records.push([...keys.map(textOf), ...(hasCurrencies ? [code || null] : []), ...amounts]);
    }
  }
  records.flush();
  return { fields, rows: records };
}
