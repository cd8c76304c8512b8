// Puts the rows of each innermost group in the order of their tree: each node, and then the branches below it.
import type { Steps } from "../../concurrency/steps.ts";
import type { RawRow } from "../../data/fields.ts";
import { checkMemory } from "../../data/row-limits.ts";
import type { Spool } from "../../data/spool.ts";
import type { TreeRule } from "../../define/design/model.ts";
import { quote } from "../../errors/hints.ts";
import { equalityKey } from "../../value/compare.ts";
import type { Datum } from "../../value/datum.ts";
import { plainText } from "../../value/plain.ts";
import { computeError } from "../compute-error.ts";
import type { RunData } from "../run-builder.ts";
import { RunRow } from "../run-row.ts";

/** The rows that have one id. */
interface Node {
  readonly id: NonNullable<Datum>;
  readonly parentId: Datum;
  readonly rows: RawRow[];
  readonly children: Node[];
}

/** A node, in the order in which they print. */
export interface PlacedNode {
  readonly id: NonNullable<Datum>;
  /** From 0. */
  readonly depth: number;
  readonly rowCount: number;
}

/** So many of a cycle's ids are named in its error. */
const MAX_NAMED_IDS = 20;

const keyOf = (id: Datum) => (id === null ? undefined : equalityKey(id));
const nameOf = (id: Datum) => quote(plainText(id));

function* gatherNodes(rows: Iterable<RawRow>, run: RunData): Steps<Map<string | undefined, Node>> {
  const { idField, parentField } = run.design.tree as TreeRule;
  const nodes = new Map<string | undefined, Node>();
  let count = 0;
  for (const raw of rows) {
    const row = new RunRow(raw, count, run);
    count++;
    const id = row.datum(idField);
    const parentId = row.datum(parentField);
    if (id === null) throw new Error(`row ${count} has no id.`);
    const node = nodes.get(keyOf(id)) ?? { id, parentId, rows: [], children: [] };
    if (keyOf(node.parentId) !== keyOf(parentId))
      throw new Error(`the rows with the id ${nameOf(id)} have different parents.`);
    node.rows.push(raw);
    nodes.set(keyOf(id), node);
    if (count % 10_000 === 0) checkMemory(run.design.report.limits, count);
    yield;
  }
  return nodes;
}

/** Follows the parents of a node that no root leads to, until they come round. */
function describeCycle(start: Node, nodes: ReadonlyMap<string | undefined, Node>): string {
  const seen = new Set<Node>();
  let node = start;
  while (!seen.has(node)) {
    seen.add(node);
    node = nodes.get(keyOf(node.parentId)) as Node;
  }
  const visited = [...seen];
  const cycle = visited.slice(visited.indexOf(node)).slice(0, MAX_NAMED_IDS);
  const path = [...cycle, node].map(({ id }) => nameOf(id)).join(" > ");
  return `the row with the id ${nameOf(node.id)} is its own ancestor: ${path}.`;
}

function* orderNodes(nodes: ReadonlyMap<string | undefined, Node>, isPartial: boolean): Steps<[Node, number][]> {
  const roots: Node[] = [];
  for (const node of nodes.values()) {
    const parent = nodes.get(keyOf(node.parentId));
    if (!parent && node.parentId !== null && !isPartial)
      throw new Error(
        `the row with the id ${nameOf(node.id)} has the parent ${nameOf(node.parentId)}, which no row is.`,
      );
    (parent?.children ?? roots).push(node);
  }

  // A stack, because a chain may be deeper than calls can be.
  const ordered: [Node, number][] = [];
  const stack = roots.reverse().map((root): [Node, number] => [root, 0]);
  for (let entry = stack.pop(); entry; entry = stack.pop()) {
    ordered.push(entry);
    const [{ children }, depth] = entry;
    for (const child of children.toReversed()) stack.push([child, depth + 1]);
    yield;
  }
  if (ordered.length === nodes.size) return ordered;
  const reached = new Set(ordered.map(([node]) => node));
  throw new Error(describeCycle([...nodes.values()].find((node) => !reached.has(node)) as Node, nodes));
}

/**
 * Writes the run's rows to `arranged`, and returns the nodes of each group. `isPartial` says that a scope, a filter or a
 * limit may have left a parent out. Its children then stand at the top.
 */
export function* arrangeTree(
  run: RunData,
  { breakColumn, isPartial }: { breakColumn: number; isPartial: boolean },
  arranged: Spool<RawRow>,
): Steps<PlacedNode[][]> {
  const trees: PlacedNode[][] = [];
  const all = run.rows.range(0);
  try {
    for (const { count } of run.groups.at(-1) ?? [{ count: run.rows.length }]) {
      const rows = Array.from({ length: count }, () => all.next().value as RawRow);
      const ordered = yield* orderNodes(yield* gatherNodes(rows, run), isPartial);
      let opening = rows[0]?.[breakColumn] ?? null;
      for (const raw of ordered.flatMap(([node]) => node.rows)) {
        arranged.push(run.groups.length > 0 ? raw.with(breakColumn, opening) : raw);
        opening = null;
        yield;
      }
      trees.push(ordered.map(([{ id, rows: own }, depth]) => ({ id, depth, rowCount: own.length })));
    }
  } catch (error) {
    throw computeError(`${run.design.report.id} > tree`, error);
  }
  return trees;
}
