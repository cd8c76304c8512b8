// Finds the groups that a report's limit cut short, by reading on past the limit and counting each group's rows again.
import type { RawRow } from "../data/fields.ts";
import { readBreak, readLimited, type Statement } from "../data/statement.ts";
import { encodeKeys } from "./pivot.ts";
import type { GroupTotals, RunData } from "./run-builder.ts";
import { RunRow } from "./run-row.ts";

/** A limit is there to spare the source, so only this many rows past it are looked at. */
const LOOK_AHEAD_ROWS = 10_000;
/** The groups are counted in memory, so there is no looking past a higher limit. */
const MAX_LIMIT = 100_000;

export type Completeness = "whole" | "cut" | "unknown";

/** For each depth, what is known of its groups, by the index of their first rows. Nothing is known of the others. */
export type GroupCompleteness = readonly ReadonlyMap<number, Completeness>[];

/** How many of a query's rows can matter to a report with this limit. One more tells whether there are others. */
export function countRowsToLookAt(limit: number | undefined): number | undefined {
  return limit === undefined ? undefined : limit + LOOK_AHEAD_ROWS + 1;
}

/** Sends the report's statement with another limit. */
type ReadWithLimit = (limit: number) => AsyncIterable<RawRow[]>;

async function countGroupRows(run: RunData, statement: Statement, batches: AsyncIterable<RawRow[]>) {
  const counts = new Map<string, number>();
  let ids: string[] = [];
  let hasMore = false;
  for await (const batch of batches) {
    for (const raw of batch) {
      const changed = ids.length === 0 ? 0 : readBreak(statement, raw);
      if (changed < run.groups.length) {
        const row = new RunRow(raw, 0, run);
        ids = ids.slice(0, changed);
        while (ids.length < run.groups.length) ids.push(groupId(ids.at(-1), row.key(ids.length)));
      }
      for (const id of ids) counts.set(id, (counts.get(id) ?? 0) + 1);
      hasMore = readLimited(statement, raw);
    }
  }
  return { counts, hasMore };
}

function groupId(parentId: string | undefined, key: GroupTotals["key"]): string {
  return `${parentId ?? ""}\0${encodeKeys([key])}`;
}

/** Call it for a run whose limit left rows out. */
export async function findCutGroups(
  run: RunData,
  statement: Statement,
  read: ReadWithLimit,
): Promise<GroupCompleteness> {
  const limit = run.rows.length;
  if (run.groups.length === 0 || limit > MAX_LIMIT) return [];
  const { counts, hasMore } = await countGroupRows(run, statement, read(limit + LOOK_AHEAD_ROWS));

  function judge(id: string, { count }: GroupTotals): Completeness {
    const fullCount = counts.get(id) ?? 0;
    if (fullCount > count) return "cut";
    return fullCount === count && !hasMore ? "whole" : "unknown";
  }

  // A group that starts on the same row as its parent is its first child, and the next ones follow in order.
  let parentIds = new Map<number, string>();
  return run.groups.map((groups) => {
    const ids = new Map<number, string>();
    const verdicts = new Map<number, Completeness>();
    let parentId: string | undefined;
    for (const group of groups) {
      parentId = parentIds.get(group.first) ?? parentId;
      const id = groupId(parentId, group.key);
      ids.set(group.first, id);
      verdicts.set(group.first, judge(id, group));
    }
    parentIds = ids;
    return verdicts;
  });
}
