// Goes over a finished run's spooled rows again, with the running values and the group totals at each row.

import type { States } from "./accumulator.ts";
import { type GroupPath, walkGroups } from "./group-walk.ts";
import type { Checkpoint, GroupTotals, RunData, TreeLine } from "./run-builder.ts";
import { RunRow } from "./run-row.ts";

/** A place between or on the rows, with all that can be known there. It never changes. */
export interface RowPosition {
  readonly runRow: RunRow | undefined;
  /** The row's groups, outermost first. */
  readonly groups: readonly GroupTotals[];
  readonly running: States;
  /** How many rows the running values include. */
  readonly rowsDone: number;
  /** For a detail band of a tree. */
  readonly treeLine?: TreeLine;
}

export interface ReplayStep {
  /** The outermost group that starts here; the number of groups if none does. */
  readonly level: number;
  /** False for an empty period. `before` then has the next row and `after` the last, for the groups around it. */
  readonly hasRow: boolean;
  readonly before: RowPosition;
  readonly after: RowPosition;
}

const WITHOUT_GROUPS: readonly GroupPath[] = [{ level: 0, groups: [] }];

/** Each group's totals are known from its first row on. No group is reported to start at a checkpoint's row. */
export function* replay(run: RunData, checkpoint?: Checkpoint): Generator<ReplayStep> {
  const { accumulator } = run;
  const depth = run.groups.length;
  let running: States = checkpoint?.running ?? accumulator.start();
  let index = checkpoint?.index ?? 0;
  const rows = run.rows.range(index);
  let upcoming = rows.next().value;
  let runRow: RunRow | undefined;
  for (const path of depth > 0 ? walkGroups(run.groups, checkpoint?.ended) : WITHOUT_GROUPS) {
    const { groups } = path;
    const { first = 0, count = run.rows.length } = groups.at(-1) ?? {};
    let level = checkpoint && !runRow ? depth : path.level;
    if (level < depth) running = accumulator.reset(running, level);
    if (count === 0 && depth > 0) {
      const nextRow = upcoming ? new RunRow(upcoming, index, run) : runRow;
      const before = { runRow: nextRow, groups, running, rowsDone: index };
      yield { level, hasRow: false, before, after: { ...before, runRow: runRow ?? nextRow } };
    }
    while (upcoming && index < first + count) {
      runRow = new RunRow(upcoming, index, run);
      const before = { runRow, groups, running, rowsDone: index };
      running = accumulator.advance(running, runRow);
      index++;
      upcoming = rows.next().value;
      yield { level, hasRow: true, before, after: { runRow, groups, running, rowsDone: index } };
      level = depth;
    }
  }
}

/** The only position in a run without rows. */
export function emptyPosition(run: RunData): RowPosition {
  return { runRow: undefined, groups: [], running: run.finalStates, rowsDone: 0 };
}
