// Takes a run's rows as they come from the source, spools them, and totals the report and every group.

import type { Hash } from "node:crypto";
import { runAtOnce, runYielding } from "../concurrency/steps.ts";
import type { Yielder } from "../concurrency/yielder.ts";
import type { RawRow } from "../data/fields.ts";
import { createRowSpool } from "../data/row-spool.ts";
import { BLOCK_ITEMS, Spool } from "../data/spool.ts";
import { REPORT } from "../define/design/model.ts";
import type { Datum } from "../value/datum.ts";
import { Accumulator, type States } from "./accumulator.ts";
import { type PivotResult, PivotTable } from "./pivot.ts";
import { type RunColumns, RunRow } from "./run-row.ts";
import type { ComputeContext } from "./variables.ts";

/** What the rows of a scope come to. */
export interface Totals {
  /** The result of each measure. */
  readonly totals: readonly Datum[];
  /** The result of each pivot that is over this scope; null for the others. */
  readonly pivots: readonly (PivotResult | null)[];
}

/** One group of a run, finished. */
export interface GroupTotals extends Totals {
  readonly key: Datum;
  /** Where the source ranked the keys. Equal keys of different spellings have the same one. */
  readonly keyRank?: number;
  /** The index of its first row. An empty period has that of the next row. */
  readonly first: number;
  readonly count: number;
  /** For each depth, how many groups had ended when it began. */
  readonly ended: readonly number[];
}

/** A row at which a replay can begin. */
export interface Checkpoint {
  readonly index: number;
  /** For each depth, how many groups had ended before it. */
  readonly ended: readonly number[];
  /** The running states before it. */
  readonly running: States;
}

/** A line of a tree: a node with the totals of its branch, or a line that is computed from branches. */
export interface TreeLine {
  /** From 0, among all the run's lines. */
  readonly index: number;
  /** The index of the row at which it prints. */
  readonly row: number;
  readonly depth: number;
  readonly totals: readonly Datum[];
  /** Only a computed line has this, and it has none of the rest. */
  readonly label?: string;
  readonly id?: Datum;
  /** The same for siblings. */
  readonly parent?: number;
  readonly hasChildren?: boolean;
}

/** A run's rows and all that was computed from them. */
export interface RunData extends Totals, ComputeContext, RunColumns {
  readonly accumulator: Accumulator;
  readonly rows: Spool<RawRow>;
  /** For each depth, its groups in order. */
  readonly groups: readonly Spool<GroupTotals>[];
  readonly checkpoints: readonly Checkpoint[];
  /** The running states after the last row. */
  readonly finalStates: States;
  readonly lastRow: RunRow | undefined;
  readonly treeLines?: readonly TreeLine[];
  /** For each depth that includes empty periods, the first day of its first. */
  readonly firstPeriods?: readonly (string | undefined)[];
  /** The results of each of the design's series. */
  readonly series?: readonly Spool<Datum>[];
}

interface Scope {
  readonly states: unknown[];
  readonly pivots: readonly (PivotTable | null)[];
}

interface OpenGroup extends Scope, Pick<GroupTotals, "key" | "keyRank" | "first" | "ended"> {}

export class RunBuilder {
  readonly #run: Omit<RunData, keyof Totals | "finalStates" | "lastRow" | "checkpoints">;
  readonly #checkpoints: Checkpoint[] | undefined;
  readonly #reportScope: Scope;
  readonly #openGroups: OpenGroup[] = [];
  /** The report's scope and those of the open groups. */
  #openScopes: readonly Scope[];
  #running: States;
  #lastRow: RunRow | undefined;

  /** A run that is to be kept for the screen has a `hash` to feed its rows to, and gets checkpoints. */
  constructor(context: ComputeContext & RunColumns, hash?: Hash) {
    const groups = context.design.report.groups.map(() => new Spool<GroupTotals>());
    this.#run = { ...context, accumulator: new Accumulator(context), rows: createRowSpool(hash), groups };
    // Each checkpoint would hold a copy of whatever a `reduce` has gathered.
    const hasReducer = context.design.measures.some(({ method }) => method === "reduce");
    this.#checkpoints = hash && !hasReducer ? [] : undefined;
    this.#reportScope = this.#createScope(REPORT);
    this.#openScopes = [this.#reportScope];
    this.#running = this.#run.accumulator.start();
  }

  get design(): ComputeContext["design"] {
    return this.#run.design;
  }

  /** The bytes that its rows take on disk. */
  get spooledBytes(): number {
    return this.#run.rows.size.disk;
  }

  #createScope(level: number): Scope {
    const run = this.#run;
    return {
      states: run.accumulator.start(),
      pivots: run.design.pivots.map((pivot) => (pivot.extent === level ? new PivotTable(pivot, run) : null)),
    };
  }

  #finishScope({ states, pivots }: Scope): Totals {
    return {
      totals: this.#run.accumulator.results(states),
      pivots: pivots.map((pivot) => pivot && runAtOnce(pivot.finish())),
    };
  }

  #closeFrom(level: number): void {
    const { groups, rows } = this.#run;
    for (const [index, group] of this.#openGroups.splice(level).entries()) {
      const { key, keyRank, first, ended } = group;
      groups[level + index]?.push({
        key,
        keyRank,
        first,
        ended,
        count: rows.length - first,
        ...this.#finishScope(group),
      });
      // A pivot's result can be large, so it is not left in the spool's buffer.
      if (group.pivots.some(Boolean)) groups[level + index]?.flush();
    }
  }

  /** `changed` is the outermost group whose key differs from the row before's. */
  add(raw: RawRow, changed: number = Number.POSITIVE_INFINITY): void {
    const { accumulator, rows, groups } = this.#run;
    const runRow = new RunRow(raw, rows.length, this.#run);
    const level = rows.length === 0 ? 0 : changed;
    if (level < groups.length) {
      this.#closeFrom(level);
      this.#running = accumulator.reset(this.#running, level);
      const ended = groups.map(({ length }) => length);
      for (let inner = level; inner < groups.length; inner++) {
        const start = { key: runRow.key(inner), keyRank: runRow.keyRank(inner), first: rows.length, ended };
        this.#openGroups.push({ ...start, ...this.#createScope(inner) });
      }
      this.#openScopes = [this.#reportScope, ...this.#openGroups];
    }
    if (rows.length % BLOCK_ITEMS === 0 && rows.length > 0)
      this.#checkpoints?.push({
        index: rows.length,
        ended: groups.map(({ length }) => length),
        running: this.#running,
      });
    this.#running = accumulator.advance(this.#running, runRow);
    accumulator.addToAll(this.#openScopes, runRow);
    for (const { pivots } of this.#openScopes) {
      for (const pivot of pivots) pivot?.add(runRow, this.#running);
    }
    this.#lastRow = runRow;
    rows.push(raw);
  }

  endBatch(): void {
    this.#run.rows.flush();
  }

  /** As `finish`, but gives way to other requests while it totals the cells of charts and crosstabs. */
  async finishYielding(yielder: Yielder): Promise<RunData> {
    for (const { pivots } of this.#openScopes) {
      for (const pivot of pivots) if (pivot) await runYielding(pivot.finish(), yielder);
    }
    return this.finish();
  }

  finish(): RunData {
    this.#closeFrom(0);
    for (const spool of this.#run.groups) spool.flush();
    return {
      ...this.#run,
      ...this.#finishScope(this.#reportScope),
      checkpoints: this.#checkpoints ?? [],
      finalStates: this.#running,
      lastRow: this.#lastRow,
    };
  }

  close(): void {
    for (const spool of [this.#run.rows, ...this.#run.groups]) spool.close();
  }
}
