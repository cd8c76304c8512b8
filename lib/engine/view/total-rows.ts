// Totals some of a run's rows anew, for the design of a view. The rows are not copied, and the query is not run again.
import { Accumulator } from "../../compute/accumulator.ts";
import { PivotTable } from "../../compute/pivot.ts";
import type { Run } from "../../compute/run.ts";
import { RunRow } from "../../compute/run-row.ts";
import { findRanks } from "../../compute/slice/column-order.ts";
import { findEqualityRanks } from "../../compute/slice/dimension.ts";
import { runYielding } from "../../concurrency/steps.ts";
import { createYielder } from "../../concurrency/yielder.ts";
import type { Ranks } from "../../data/ordering.ts";
import type { Design } from "../../define/design/model.ts";

/** All in which the run of a view differs from the run that it is of, apart from its rows. */
export type ViewTotals = Pick<Run, "design" | "accumulator" | "totals" | "pivots" | "finalStates" | "textRanks">;

/** A view has no groups, and its rows hold nothing but their fields. */
const UNGROUPED = {
  groups: [],
  keyFields: [],
  keyColumns: [],
  checkpoints: [],
  parts: new Map(),
  rankColumns: undefined,
  othersColumn: undefined,
  treeLines: undefined,
  series: undefined,
  firstPeriods: undefined,
  completeness: undefined,
} satisfies Partial<Run>;

/** Only the source knows the order of an enum, or which texts a collation holds equal. */
async function rankComparedFields(run: Run, design: Design, signal: AbortSignal): Promise<Map<string, Ranks>> {
  const textRanks = new Map<string, Ranks>();
  for (const { input, period } of design.pivots.flatMap(({ dimensions }) => dimensions)) {
    if (period || !("field" in input) || textRanks.has(String(input.field))) continue;
    const ranks = await findRanks(run, input.field, signal);
    if (ranks) textRanks.set(String(input.field), ranks);
  }
  for (const { method, input: column } of design.measures) {
    if (method !== "countDistinct" || typeof column !== "number" || textRanks.has(String(column))) continue;
    const ranks = await findEqualityRanks(run, { column, period: undefined }, signal);
    if (ranks) textRanks.set(String(column), ranks);
  }
  return textRanks;
}

export async function totalRows(run: Run, design: Design, rows: Run["rows"], signal: AbortSignal): Promise<ViewTotals> {
  const yielder = createYielder(signal);
  const textRanks = await rankComparedFields(run, design, signal);
  const { selection, fields, params } = run;
  const context = { ...UNGROUPED, selection, fields, params, design, textRanks };
  const accumulator = new Accumulator(context);
  const tables = design.pivots.map((pivot) => new PivotTable(pivot, { ...context, accumulator }));
  // A view has no variables, so nothing runs on from row to row.
  const running = accumulator.start();
  const states = accumulator.start();
  let index = 0;
  for (const raw of design.measures.length > 0 ? rows : []) {
    const runRow = new RunRow(raw, index++, context);
    accumulator.advance(running, runRow);
    accumulator.add(states, runRow);
    for (const table of tables) table.add(runRow, running);
    if (yielder.shouldYield()) await yielder.yieldNow();
  }
  const pivots = [];
  for (const table of tables) pivots.push(await runYielding(table.finish(), yielder));
  return { design, accumulator, totals: accumulator.results(states), pivots, finalStates: running, textRanks };
}

export function toViewRun(run: Run, rows: Run["rows"], totals: ViewTotals): Run {
  const viewRun = { ...run, ...UNGROUPED, ...totals, rows };
  const last = rows.length > 0 ? rows.range(rows.length - 1).next().value : undefined;
  return { ...viewRun, lastRow: last && new RunRow(last, rows.length - 1, viewRun) };
}
