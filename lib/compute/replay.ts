import { Entry } from "./entry.ts";
import type { GroupTotals } from "./reading.ts";
import type { Run } from "./run.ts";
import type { States } from "./tally.ts";

/** A group that is being replayed. */
export interface OpenGroup extends GroupTotals {
  /** The index of its first row. */
  readonly first: number;
}

/** A place between or on the rows, with all that can be known there. It never changes. */
export interface Spot {
  readonly entry: Entry | undefined;
  /** The entry's groups, outermost first. */
  readonly groups: readonly OpenGroup[];
  readonly running: States;
  /** How many rows the running values include. */
  readonly rowsDone: number;
}

export interface ReplayedRow {
  /** The outermost group that starts with this row; the number of groups if none does. */
  readonly level: number;
  readonly before: Spot;
  readonly after: Spot;
}

/** Goes over a run's rows again, now with each group's totals known from its first row on. */
export function* replay(run: Run): Generator<ReplayedRow> {
  const { tally } = run;
  const finished = run.groups.map((spool) => spool[Symbol.iterator]());
  let groups: readonly OpenGroup[] = [];
  let running: States = tally.start();
  let index = 0;
  for (const raw of run.rows) {
    const ended = index === 0 ? 0 : groups.findIndex(({ first, count }) => first + count === index);
    const level = ended < 0 ? groups.length : ended;
    if (level < finished.length) {
      const begun = finished.slice(level).map((spool) => ({ ...(spool.next().value as GroupTotals), first: index }));
      groups = [...groups.slice(0, level), ...begun];
      running = tally.reset(running, level);
    }
    const entry = new Entry(raw, index, run);
    const before = { entry, groups, running, rowsDone: index };
    running = tally.advance(running, entry);
    yield { level, before, after: { entry, groups, running, rowsDone: ++index } };
  }
}

/** The only spot in a run without rows. */
export function emptySpot(run: Run): Spot {
  return { entry: undefined, groups: [], running: run.finalStates, rowsDone: 0 };
}
