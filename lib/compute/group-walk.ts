// Goes through a run's groups in the order in which they print.
import type { Spool } from "../data/spool.ts";
import type { GroupTotals } from "./run-builder.ts";

/** A group that has none inside it, with those that it is in. Only an empty period can be one at an outer depth. */
export interface GroupPath {
  /** The outermost depth at which it differs from the path before. */
  readonly level: number;
  /** Outermost first. */
  readonly groups: readonly GroupTotals[];
}

/** Its place among all the groups of its depth, from 0. */
export function ordinalOf(group: GroupTotals, level: number): number {
  return group.ended[level] as number;
}

/** `start` has the ordinal of the first group for each depth. */
export function* walkGroups(spools: readonly Spool<GroupTotals>[], start?: readonly number[]): Generator<GroupPath> {
  const cursors = spools.map((spool, level) => spool.range(start?.[level] ?? 0));
  const upcoming = cursors.map((cursor) => cursor.next().value);
  let groups: GroupTotals[] = [];

  function isInOpenGroup(level: number): boolean {
    const next = upcoming[level];
    const parent = groups[level - 1];
    return next !== undefined && (!parent || ordinalOf(next, level - 1) === ordinalOf(parent, level - 1));
  }

  for (;;) {
    let level = groups.length;
    while (level >= 0 && !isInOpenGroup(level)) level--;
    if (level < 0) return;
    groups = groups.slice(0, level);
    for (let inner = level; isInOpenGroup(inner); inner++) {
      groups.push(upcoming[inner] as GroupTotals);
      upcoming[inner] = cursors[inner]?.next().value;
    }
    yield { level, groups };
  }
}

/** The groups of one depth, in lists of those that have the same parent. */
export function* listSiblings(groups: Iterable<GroupTotals>, level: number): Generator<GroupTotals[]> {
  let siblings: GroupTotals[] = [];
  for (const group of groups) {
    if (level > 0 && siblings[0] && ordinalOf(siblings[0], level - 1) !== ordinalOf(group, level - 1)) {
      yield siblings;
      siblings = [];
    }
    siblings.push(group);
  }
  if (siblings.length > 0) yield siblings;
}
