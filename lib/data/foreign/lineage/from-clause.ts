// Reads the `from` clause of a select: its tables, subqueries and table functions, and the conditions that join them.
import { isOneOf } from "../../../define/query/tokens.ts";
import {
  type Group,
  isKeywordAt,
  isName,
  isQuery,
  type Node,
  nameOf,
  notUnderstood,
  splitAt,
  splitList,
} from "../outline.ts";

interface Naming {
  readonly alias: string | undefined;
  readonly columns: readonly string[] | undefined;
  /** Whether it can refer to the items before it. */
  readonly isLateral?: boolean;
}

export type FromItem = Naming &
  (
    | { readonly kind: "table"; readonly name: string; readonly schema: string | undefined }
    | { readonly kind: "subquery"; readonly query: Group }
    | { readonly kind: "function"; readonly name: string; readonly args: Group }
  );

export interface FromClause {
  readonly items: readonly FromItem[];
  /** What follows the items: `on`, `using` and hints. */
  readonly conditions: readonly (readonly Node[])[];
  readonly isNatural: boolean;
  /** Whether a join gives two columns as one, which moves the others in a `*`. */
  readonly mergesColumns: boolean;
}

const JOIN_WORDS = ["natural", "left", "right", "full", "inner", "outer", "cross"];
/** The words that can follow a table and are not its alias. */
const AFTER_TABLE = ["on", "using", "use", "force", "ignore", "indexed", "not"];

/** Whether parentheses hold a select or a union of selects, and not a join. */
function holdsQuery(group: Group): boolean {
  const [first, second] = group.nodes;
  if (first?.kind !== "group") return isQuery(group);
  return holdsQuery(first) && (!second || isOneOf(second, "union", "intersect", "except", "order", "limit"));
}

/** The alias and the column names that begin at `start`, and the index after them. */
function readAlias(nodes: readonly Node[], start: number) {
  if (isOneOf(nodes[start], "partition", "for")) notUnderstood();
  const at = isOneOf(nodes[start], "as") ? start + 1 : start;
  const isAlias = (isName(nodes[at]) || nodes[at]?.kind === "string") && !isOneOf(nodes[at], ...AFTER_TABLE);
  if (!isAlias) return { alias: undefined, columns: undefined, next: start };
  const list = nodes[at + 1];
  const columns = list?.kind === "group" ? splitList(list.nodes).map(([name]) => nameOf(name)) : undefined;
  return { alias: nameOf(nodes[at]), columns, next: at + (columns ? 2 : 1) };
}

function readItem(nodes: readonly Node[]): { item: FromItem; next: number } {
  const [first] = nodes;
  if (first?.kind === "group") {
    const { next, ...names } = readAlias(nodes, 1);
    return { item: { kind: "subquery", query: first, ...names }, next };
  }
  const isQualified = isOneOf(nodes[1], ".");
  const name = nameOf(nodes[isQualified ? 2 : 0]);
  const after = isQualified ? 3 : 1;
  const args = nodes[after];
  const { alias = name, columns, next } = readAlias(nodes, args?.kind === "group" ? after + 1 : after);
  if (args?.kind === "group") return { item: { kind: "function", name, args, alias, columns }, next };
  return { item: { kind: "table", name, schema: isQualified ? nameOf(first) : undefined, alias, columns }, next };
}

export function parseFrom(nodes: readonly Node[]): FromClause {
  const items: FromItem[] = [];
  const conditions: Node[][] = [];
  let isNatural = false;
  let hasUsing = false;

  function readJoins(joined: readonly Node[]): void {
    const isJoin = (index: number) => isKeywordAt(joined, index, "join", "straight_join", ",");
    for (const part of splitAt(joined, isJoin)) {
      isNatural ||= part.some((node) => isOneOf(node, "natural"));
      hasUsing ||= part.some((node) => isOneOf(node, "using"));
      while (isKeywordAt(part, part.length - 1, ...JOIN_WORDS)) part.pop();
      const isLateral = isOneOf(part[0], "lateral");
      if (isLateral) part.shift();
      const [first] = part;
      if (first?.kind === "group" && !holdsQuery(first)) {
        readJoins(first.nodes);
        if (part[1] && !isOneOf(part[1], "on", "using")) notUnderstood();
        conditions.push(part.slice(1));
        continue;
      }
      const { item, next } = readItem(part);
      items.push({ ...item, isLateral: isLateral || item.kind === "function" });
      conditions.push(part.slice(next));
    }
  }

  const isEmpty = nodes.length === 0 || (nodes.length === 1 && isOneOf(nodes[0], "dual"));
  if (!isEmpty) readJoins(nodes);
  return { items, conditions, isNatural, mergesColumns: isNatural || hasUsing };
}
