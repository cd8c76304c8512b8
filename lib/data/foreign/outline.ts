// The outline of a select in MySQL or SQLite: its parts and its items, with the expressions in them left as tokens.
// That is enough to move its `order by`, and to follow its names. What it does not understand, it throws on.
import { type Dialect, isOneOf, type Token, tokenize, unquote } from "../../define/query/tokens.ts";

/** What stands in parentheses. */
export interface Group {
  readonly kind: "group";
  readonly nodes: readonly Node[];
  readonly start: number;
  readonly end: number;
}

export type Node = Token | Group;

export interface Item {
  /** Without an alias that follows `as`. */
  readonly nodes: readonly Node[];
  readonly name: string | undefined;
  /** A last word may be an alias without its `as`, or the end of the expression. */
  readonly isNameGuessed: boolean;
  /** Whether it is just a column, under the column's own name. */
  readonly isColumn: boolean;
}

/** One `select`, as a union may have several. */
export interface Core {
  readonly kind: "core";
  readonly distinct: boolean;
  readonly items: readonly Item[];
  /** The offset after its last item. */
  readonly itemsEnd: number;
  readonly from: readonly Node[];
  readonly groupBy: readonly (readonly Node[])[];
  /** `where`, `having` and `window`. */
  readonly conditions: readonly (readonly Node[])[];
}

export interface Values {
  readonly kind: "values";
  readonly rows: readonly (readonly (readonly Node[])[])[];
}

export interface CommonTable {
  readonly name: string;
  readonly columns: readonly string[] | undefined;
  readonly query: Group;
}

export interface Outline {
  readonly recursive: boolean;
  readonly commonTables: readonly CommonTable[];
  readonly operands: readonly (Core | Values | Group)[];
  /** Whether a set operation other than `union all` joins them. */
  readonly comparesRows: boolean;
  readonly orderBy: readonly (readonly Node[])[];
  /** The offset after the last operand, where `order by` begins if there is one. */
  readonly bodyEnd: number;
  /** From `limit` on. */
  readonly limit: readonly Node[];
}

const SELECT_OPTION =
  /^(all|distinct(row)?|high_priority|straight_join|sql_(\w+_result|(no_)?cache|calc_found_rows))$/i;

export function notUnderstood(): never {
  throw new Error("The select's syntax is not understood.");
}

export function parseNodes(text: string, dialect: Dialect): Node[] {
  const open: { nodes: Node[]; start: number }[] = [];
  let nodes: Node[] = [];
  for (const token of tokenize(text, dialect)) {
    if (token.kind === "unclosed" || token.kind === "hint") notUnderstood();
    if (isOneOf(token, "(")) {
      open.push({ nodes, start: token.start });
      nodes = [];
    } else if (isOneOf(token, ")")) {
      const outer = open.pop() ?? notUnderstood();
      outer.nodes.push({ kind: "group", nodes, start: outer.start, end: token.end });
      nodes = outer.nodes;
    } else {
      nodes.push(token);
    }
  }
  return open.length === 0 ? nodes : notUnderstood();
}

/** Names are compared without case or accents, which can only make more of them the same than the database does. */
export function foldName(name: string): string {
  return name.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

export function isName(node: Node | undefined): node is Token & { kind: "word" | "name" } {
  return node?.kind === "word" || node?.kind === "name";
}

export function nameOf(node: Node | undefined): string {
  return isName(node) || node?.kind === "string" ? unquote(node as Token) : notUnderstood();
}

export function isQuery({ nodes }: Group): boolean {
  return isOneOf(nodes[0], "select", "with", "values", "table");
}

/** Splits at each node that `isSeparator` picks, and leaves those out. */
export function splitAt(nodes: readonly Node[], isSeparator: (index: number) => boolean): Node[][] {
  const parts: Node[][] = [[]];
  for (const [index, node] of nodes.entries()) {
    if (isSeparator(index)) parts.push([]);
    else parts.at(-1)?.push(node);
  }
  return parts;
}

export function splitList(nodes: readonly Node[]): Node[][] {
  return nodes.length === 0 ? [] : splitAt(nodes, (index) => isOneOf(nodes[index], ","));
}

/** After a dot, a keyword is a name. */
export function isKeywordAt(nodes: readonly Node[], index: number, ...words: readonly string[]): boolean {
  return isOneOf(nodes[index], ...words) && !isOneOf(nodes[index - 1], ".");
}

/** The clause that begins at a node, if any does. */
function clauseAt(nodes: readonly Node[], index: number): string | undefined {
  const before = nodes[index - 1];
  if (isKeywordAt(nodes, index, "from")) return isOneOf(before, "distinct") ? undefined : "from";
  if (isKeywordAt(nodes, index, "where", "having")) return "conditions";
  if (isKeywordAt(nodes, index, "window") && isOneOf(nodes[index + 2], "as")) return "conditions";
  if (isKeywordAt(nodes, index, "limit", "fetch")) return "limit";
  if (isKeywordAt(nodes, index, "offset") && isOneOf(nodes[index + 2], "row", "rows")) return "limit";
  // An index hint may say `for order by`.
  if (!isOneOf(nodes[index + 1], "by") || isOneOf(before, "for")) return undefined;
  if (isKeywordAt(nodes, index, "group")) return "group";
  return isKeywordAt(nodes, index, "order") ? "order" : undefined;
}

/** Whether the nodes are a name, with any qualifiers. */
export function isColumnName(nodes: readonly Node[]): boolean {
  return nodes.length % 2 === 1 && nodes.every((node, index) => (index % 2 === 0 ? isName(node) : isOneOf(node, ".")));
}

function parseItem(nodes: readonly Node[]): Item {
  const last = nodes.at(-1) ?? notUnderstood();
  if (isOneOf(nodes.at(-2), "as"))
    return { nodes: nodes.slice(0, -2), name: nameOf(last), isNameGuessed: false, isColumn: false };
  if (isColumnName(nodes)) return { nodes, name: nameOf(last), isNameGuessed: false, isColumn: true };
  const mayBeAlias = (isName(last) || last.kind === "string") && nodes.length > 1 && nodes.at(-2)?.kind !== "symbol";
  return { nodes, name: mayBeAlias ? nameOf(last) : undefined, isNameGuessed: true, isColumn: false };
}

function parseCore(nodes: readonly Node[]): Core {
  let first = 1;
  while (nodes[first]?.kind === "word" && SELECT_OPTION.test((nodes[first] as Token).text)) first++;
  const items: Node[] = [];
  const clauses = [{ name: "items", nodes: items }];
  for (let index = first; index < nodes.length; index++) {
    if (isKeywordAt(nodes, index, "select", "into", "procedure")) notUnderstood();
    const name = clauseAt(nodes, index);
    if (name) clauses.push({ name, nodes: [] });
    else clauses.at(-1)?.nodes.push(nodes[index] as Node);
  }
  const named = (name: string) => clauses.filter((clause) => clause.name === name).map((clause) => clause.nodes);
  return {
    kind: "core",
    distinct: nodes.slice(1, first).some((node) => isOneOf(node, "distinct", "distinctrow")),
    items: splitList(items).map(parseItem),
    itemsEnd: (items.at(-1) ?? notUnderstood()).end,
    from: named("from").flat(),
    // The first word is `by`.
    groupBy: splitList(named("group").flat().slice(1)),
    conditions: named("conditions"),
  };
}

function parseOperand(nodes: readonly Node[]): Core | Values | Group {
  const [first, second] = nodes;
  if (first?.kind === "group" && !second) return first;
  if (isOneOf(first, "select")) return parseCore(nodes);
  if (!isOneOf(first, "values")) notUnderstood();
  const rows = splitList(nodes.slice(1)).map((row) => row.at(-1));
  return { kind: "values", rows: rows.map((row) => (row?.kind === "group" ? splitList(row.nodes) : notUnderstood())) };
}

/** The tables of a `with`, and the index of the first node after them. */
function parseCommonTables(nodes: readonly Node[], first: number): { tables: CommonTable[]; next: number } {
  const tables: CommonTable[] = [];
  let index = first;
  do {
    const name = nameOf(nodes[index]);
    const list = nodes[index + 1];
    const columns = list?.kind === "group" ? splitList(list.nodes).map(([column]) => nameOf(column)) : undefined;
    index += columns ? 2 : 1;
    while (isOneOf(nodes[index], "as", "not", "materialized")) index++;
    const query = nodes[index];
    if (query?.kind !== "group") notUnderstood();
    tables.push({ name, columns, query });
    index += 2;
  } while (isOneOf(nodes[index - 1], ","));
  return { tables, next: index - 1 };
}

export function parseOutline(all: readonly Node[]): Outline {
  const recursive = isOneOf(all[0], "with") && isOneOf(all[1], "recursive");
  const { tables = [], next = 0 } = isOneOf(all[0], "with") ? parseCommonTables(all, recursive ? 2 : 1) : {};
  const nodes = all.slice(next);
  const findClause = (clause: string) => {
    const found = nodes.findIndex((_, index) => clauseAt(nodes, index) === clause);
    return found < 0 ? nodes.length : found;
  };
  const limitAt = findClause("limit");
  const body = nodes.slice(0, Math.min(findClause("order"), limitAt));
  const isSetOperator = (index: number) => isKeywordAt(body, index, "union", "intersect", "except");
  const isUnionAll = (index: number) => isOneOf(body[index], "union") && isOneOf(body[index + 1], "all");
  const operands = splitAt(body, isSetOperator).map((operand) =>
    parseOperand(isOneOf(operand[0], "all", "distinct") ? operand.slice(1) : operand),
  );
  return {
    recursive,
    commonTables: tables,
    operands,
    comparesRows: body.some((_, index) => isSetOperator(index) && !isUnionAll(index)),
    orderBy: splitList(nodes.slice(body.length + 2, limitAt)),
    bodyEnd: (body.at(-1) as Node).end,
    limit: nodes.slice(limitAt),
  };
}

export function flatten(nodes: readonly Node[]): Token[] {
  return nodes.flatMap((node) => (node.kind === "group" ? flatten(node.nodes) : [node]));
}

/** The part of `text` that the nodes were read from. */
export function textOf(nodes: readonly Node[], text: string): string {
  return nodes.length === 0 ? "" : text.slice(nodes[0]?.start, nodes.at(-1)?.end);
}
