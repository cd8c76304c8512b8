// The steps between a statement's rows and a finished run that need the rows' totals first: the order of groups and
// trees before, and empty periods, branches and comparisons after.

import { runYielding, type Steps } from "../../concurrency/steps.ts";
import type { Yielder } from "../../concurrency/yielder.ts";
import type { RawRow } from "../../data/fields.ts";
import { createRowSpool } from "../../data/row-spool.ts";
import { Spool } from "../../data/spool.ts";
import type { Datum } from "../../value/datum.ts";
import type { RunData } from "../run-builder.ts";
import { computeSeries } from "../series.ts";
import { computeTreeLines } from "../tree-lines.ts";
import { addEmptyPeriods, createGroupSpools } from "./empty-periods.ts";
import { arrangeGroups, needsArranging, type OrderColumns } from "./group-order.ts";
import { arrangeTree } from "./tree-order.ts";

export interface Closable {
  close(): void;
}

export interface Arrangement {
  readonly columns: OrderColumns;
  /** Recorded rows were stored with their groups in order. */
  readonly isRecorded: boolean;
  /** Whether a scope, a filter or a limit may have left rows out. */
  readonly isPartial: boolean;
  readonly yielder: Yielder;
  /** Totals the same rows in another order. The run that they came from is closed. */
  regroup(rows: Iterable<RawRow>): Promise<RunData>;
}

/** Outer groups come first, since the groups inside the others have new totals. */
export async function arrangeRows(unarranged: RunData, arrangement: Arrangement): Promise<RunData> {
  const { columns, isRecorded, isPartial, yielder, regroup } = arrangement;
  let run = unarranged;

  async function reorder<Result>(write: (arranged: Spool<RawRow>) => Steps<Result>): Promise<Result> {
    const arranged = createRowSpool();
    try {
      const result = await runYielding(write(arranged), yielder);
      run = await regroup(arranged);
      return result;
    } finally {
      arranged.close();
    }
  }

  for (const [level, group] of run.design.report.groups.entries()) {
    if (needsArranging(group) && !isRecorded) await reorder((arranged) => arrangeGroups(run, level, columns, arranged));
  }
  if (!run.design.tree) return run;
  const trees = await reorder((arranged) => arrangeTree(run, { ...columns, isPartial }, arranged));
  return { ...run, treeLines: await runYielding(computeTreeLines(run, trees, isPartial), yielder) };
}

/** Adds the empty periods and the series. `opened` gets the spools that they take. */
export function* completeRun(totalled: RunData, opened: Closable[]): Steps<RunData> {
  let run = totalled;
  if (run.design.report.groups.some(({ includeEmpty }) => includeEmpty)) {
    const spools = createGroupSpools(run);
    opened.push(...spools);
    run = { ...run, ...(yield* addEmptyPeriods(run, spools)) };
  }
  const series = run.design.series.map(() => new Spool<Datum>());
  opened.push(...series);
  yield* computeSeries(run, series);
  return { ...run, series };
}
