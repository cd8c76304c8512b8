// Finds the least and the greatest of the values that share a data bar's or a colour scale's range.

import { weakMemo } from "../cache/memo.ts";
import type { RowPosition } from "../compute/replay.ts";
import type { Run } from "../compute/run.ts";
import type { ScaleRule } from "../define/design/indicator-rules.ts";
import type { BandRule, CellRule, GridRule } from "../define/design/model.ts";
import { type Datum, isScalar } from "../value/datum.ts";
import { parseDuration, totalMicroseconds } from "../value/duration.ts";
import { isNumericKind } from "../value/kind.ts";
import { iterateBands } from "./band-sequence.ts";
import { Evaluator } from "./evaluator.ts";
import { singlePageInfo } from "./page-info.ts";

export interface Bounds {
  min: number;
  max: number;
}

const MICROSECONDS_PER_DAY = 86_400_000_000;

/** A finite number, or a duration in days as Excel holds it. A float will do, since only lengths and colours come of it. */
export function toMagnitude(datum: Datum | undefined): number | undefined {
  if (datum === undefined || !isScalar(datum)) return undefined;
  const duration = datum.kind === "duration" && parseDuration(datum.text);
  if (duration) return Number(totalMicroseconds(duration)) / MICROSECONDS_PER_DAY;
  const number = Number(datum.text);
  return isNumericKind(datum.kind) && Number.isFinite(number) ? number : undefined;
}

function scaleOf({ indicators }: CellRule): ScaleRule | undefined {
  return indicators?.dataBar ?? indicators?.colorScale;
}

function listScaledCells({ cells }: GridRule): CellRule[] {
  return cells.flatMap((cell) => {
    if (cell.content.kind === "grid") return listScaledCells(cell.content.grid);
    return scaleOf(cell) ? cell : [];
  });
}

/** Tells the groups of one depth apart by their first rows. */
function scopeKey({ level }: ScaleRule, { groups }: RowPosition): number {
  return groups[level]?.first ?? 0;
}

function readMagnitude(band: BandRule, { content, visible }: CellRule, evaluator: Evaluator): number | undefined {
  try {
    const isShown = [band.visible, visible].every((test) => !test || test(evaluator.context));
    return isShown && content.kind === "value" ? toMagnitude(evaluator.datum(content.shown.ref)) : undefined;
  } catch {
    // The cell reports the failure when it is filled.
    return undefined;
  }
}

/** Goes over the run once for all of a band's scales, and keeps two numbers for each scope. */
function scanBand(run: Run, band: BandRule): Map<CellRule, Map<number, Bounds>> {
  const found = new Map(listScaledCells(band.grid).map((cell) => [cell, new Map<number, Bounds>()]));
  const page = singlePageInfo(run);
  for (const instance of iterateBands(run)) {
    if (instance?.rule !== band) continue;
    const evaluator = new Evaluator(run, instance.position, page);
    for (const [cell, scopes] of found) {
      const value = readMagnitude(band, cell, evaluator);
      if (value === undefined) continue;
      const key = scopeKey(scaleOf(cell) as ScaleRule, instance.position);
      const { min, max } = scopes.get(key) ?? { min: value, max: value };
      scopes.set(key, { min: Math.min(min, value), max: Math.max(max, value) });
    }
  }
  return found;
}

const scannedBounds = weakMemo((run: Run) => weakMemo((band: BandRule) => scanBand(run, band)));

/** Undefined if the run has not computed them, or if one is not finite. */
function measuredBounds({ level, measures }: ScaleRule, { run, position }: Evaluator): Bounds | undefined {
  if (!measures) return undefined;
  const { totals } = position.groups[level] ?? run;
  const [min, max] = measures.map((measure) => toMagnitude(totals[measure]));
  return min === undefined || max === undefined ? undefined : { min, max };
}

/** The bounds of the values that a cell shows in the scope that the evaluator is in, or those that the author gave. */
export function findBounds(band: BandRule, cell: CellRule, evaluator: Evaluator): Bounds | undefined {
  const scale = scaleOf(cell) as ScaleRule;
  if (scale.min !== undefined && scale.max !== undefined) return { min: scale.min, max: scale.max };
  // The run's totals include the rows that are hidden.
  const measured = band.visible || cell.visible ? undefined : measuredBounds(scale, evaluator);
  return measured ?? scannedBounds(evaluator.run)(band).get(cell)?.get(scopeKey(scale, evaluator.position));
}
