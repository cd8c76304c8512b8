// Follows a MySQL or SQLite select from its result back to the table columns that it depends on.
//
// Neither database tells that, so it is read from the select's own text and the catalogue. Expressions are not parsed:
// every name in one counts as read, so syntax that is not known here can only overstate what is used.
import { createHash } from "node:crypto";
import { type Dialect, isOneOf } from "../../../define/query/tokens.ts";
import { isGreenbarError } from "../../../errors/greenbar-error.ts";
import { type Lineage, lineageUnknown, type Origin } from "../../lineage.ts";
import type { Catalog, CatalogColumn, CatalogRelation } from "../database.ts";
import {
  type CommonTable,
  type Core,
  flatten,
  foldName,
  type Group,
  type Item,
  isColumnName,
  isName,
  isQuery,
  type Node,
  nameOf,
  notUnderstood,
  type Outline,
  parseNodes,
  parseOutline,
} from "../outline.ts";
import { type FromClause, type FromItem, parseFrom } from "./from-clause.ts";
import {
  allOrigins,
  asCompared,
  distinctOrigins,
  findCommonTable,
  findOutputs,
  findRelations,
  type Output,
  type Relation,
  renameColumns,
  resolveName,
  type Scope,
} from "./scope.ts";

/** Other names for a table's primary key. */
const ROW_ID_NAMES = ["rowid", "oid", "_rowid_", "_rowid"];
/** The functions that read a table, as SQLite's `dbstat` does, are not among these. */
const TABLE_FUNCTIONS = ["json_each", "json_tree", "json_table", "generate_series"];
/** Views within views. */
const MAX_DEPTH = 50;

interface TraceContext {
  readonly dialect: Dialect;
  readonly catalog: Catalog;
  readonly opaqueFunctions: readonly string[];
}

/** An operand of a select, with the scope that its `order by` is read in. */
interface TracedOperand extends Relation {
  readonly scope?: Scope;
}

function unknownOrigin(name: string): Origin {
  return { id: `unknown ${name}`, name, kind: "unknown", compared: false };
}

function unknownRelation(name: string): Relation {
  return { outputs: [], rows: [unknownOrigin(name)], anyColumn: [unknownOrigin(name)] };
}

function countOrigins(relation: Relation): number {
  return allOrigins(relation).length + relation.rows.length;
}

/** A column, and all that it is generated from. */
function traceColumn(column: CatalogColumn, table: CatalogRelation, dialect: Dialect): Origin[] {
  const reached = new Set([column]);
  for (const { generatedBy = "" } of reached) {
    const mentioned = flatten(parseNodes(generatedBy, dialect)).filter(isName).map(nameOf).map(foldName);
    for (const other of table.columns) if (mentioned.includes(foldName(other.name))) reached.add(other);
  }
  return Array.from(reached, ({ name }) => {
    const id = `${table.name}.${name}`;
    return { id, name: id, kind: "column", compared: false };
  });
}

function traceTable(table: CatalogRelation, dialect: Dialect): Relation {
  const outputs = table.columns.map((column) => ({ ...column, origins: traceColumn(column, table, dialect) }));
  const key = outputs.filter(({ primaryKey }) => primaryKey).flatMap(({ origins }) => origins);
  const unusedNames = ROW_ID_NAMES.filter((name) => findOutputs(outputs, name).length === 0);
  const rowIds = unusedNames.map((name) => ({ name, origins: key, hidden: true, isNameGuessed: true }));
  return { outputs: [...outputs, ...rowIds], rows: [] };
}

/** The result column that a term of `group by` or `order by` means, if it begins with a number. */
function findByPosition(term: readonly Node[], outputs: readonly Output[]): readonly Origin[] {
  const first = flatten(term).find(({ kind }) => kind !== "symbol");
  return (first?.kind === "number" && outputs[Number(first.text) - 1]?.origins) || [];
}

function expandStar({ nodes }: Item, from: FromClause, scope: Scope): Output[] {
  const qualifier = nodes.length > 1 ? nameOf(nodes.at(-3)) : undefined;
  const relations = findRelations(qualifier, scope);
  if (relations.length === 0 || (from.mergesColumns && qualifier === undefined)) notUnderstood();
  if (relations.some(({ anyColumn }) => anyColumn)) notUnderstood();
  return relations.flatMap(({ outputs }) => outputs.filter(({ hidden }) => !hidden));
}

/** Traces one text: a statement, or the definition of a view. */
class Tracer {
  readonly #context: TraceContext;
  readonly #text: string;
  /** Tells this text's computed values from those of others. */
  readonly #id: string;
  readonly #depth: number;

  constructor(text: string, context: TraceContext, depth = 0) {
    this.#context = context;
    this.#text = text;
    this.#id = createHash("sha256").update(text).digest("base64url");
    this.#depth = depth;
  }

  trace(): Promise<Relation> {
    if (this.#depth > MAX_DEPTH) notUnderstood();
    return this.#query(parseOutline(parseNodes(this.#text, this.#context.dialect)), {});
  }

  #computed(node: Node | undefined): Origin {
    return { id: `${this.#id} ${node?.start}`, name: "a computed value", kind: "computed", compared: false };
  }

  #subquery({ nodes }: Group, scope: Scope): Promise<Relation> {
    return this.#query(parseOutline(nodes), scope);
  }

  async #group(group: Group, before: Node | undefined, scope: Scope): Promise<Origin[]> {
    if (!isQuery(group)) {
      const isCountOfRows = group.nodes.length === 1 && isOneOf(group.nodes[0], "*");
      if (!isCountOfRows) return this.#expression(group.nodes, scope);
      return [{ id: `${this.#id} count`, name: "count(*)", kind: "computed", compared: false }];
    }
    const relation = await this.#subquery(group, scope);
    const values = isOneOf(before, "exists") ? [] : allOrigins(relation);
    return [...values, ...asCompared(relation.rows)];
  }

  async #expression(nodes: readonly Node[], scope: Scope): Promise<Origin[]> {
    const origins: Origin[] = [];
    for (const [index, node] of nodes.entries()) {
      const before = nodes[index - 1];
      const after = nodes[index + 1];
      const isQualified = isOneOf(before, ".") && (isName(nodes[index - 2]) || nodes[index - 2]?.kind === "string");
      if (node.kind === "group") {
        origins.push(...(await this.#group(node, before, scope)));
      } else if (isOneOf(node, "@")) {
        // A variable can carry a value from one expression to another.
        origins.push(unknownOrigin("a variable"));
      } else if (isOneOf(node, "select", "join") && !isQualified) {
        notUnderstood();
      } else if (isName(node) || (node.kind === "string" && isQualified)) {
        const name = nameOf(node);
        const isOpaque = after?.kind === "group" && this.#context.opaqueFunctions.includes(name.toLowerCase());
        if (isOpaque) origins.push(unknownOrigin(`${name}()`));
        // SQLite reads a whole table for `in name`.
        else if (isOneOf(before, "in") && this.#context.dialect === "sqlite") origins.push(unknownOrigin(name));
        else if (after?.kind !== "group" && !isOneOf(after, "."))
          origins.push(...resolveName(name, isQualified ? nameOf(nodes[index - 2]) : undefined, scope));
      }
    }
    return distinctOrigins(origins);
  }

  async #expressions(list: readonly (readonly Node[])[], scope: Scope): Promise<Origin[]> {
    const origins: Origin[] = [];
    for (const nodes of list) origins.push(...(await this.#expression(nodes, scope)));
    return origins;
  }

  async #table(name: string, schema: string | undefined, scope: Scope): Promise<Relation> {
    const common = schema === undefined ? findCommonTable(name, scope) : undefined;
    if (common) return common;
    const found = await this.#context.catalog.findRelation(name, schema);
    if (!found || found.definition === "") return unknownRelation(name);
    if (found.definition === undefined) return traceTable(found, this.#context.dialect);
    const view = await new Tracer(found.definition, this.#context, this.#depth + 1).trace();
    const names = found.columns.map((column) => column.name);
    return renameColumns(view, names);
  }

  async #fromItem(item: FromItem, scope: Scope): Promise<Relation> {
    if (item.kind === "table") return this.#table(item.name, item.schema, scope);
    if (item.kind === "subquery") return this.#subquery(item.query, scope);
    if (!TABLE_FUNCTIONS.includes(item.name.toLowerCase())) return unknownRelation(`${item.name}()`);
    const origins = await this.#expression(item.args.nodes, scope);
    return { outputs: [], rows: origins, anyColumn: [...origins, this.#computed(item.args)] };
  }

  async #item(item: Item, earlier: readonly Output[], scope: Scope): Promise<Output> {
    const isPlain = isColumnName(item.nodes);
    // Only a subquery in an item can refer to an earlier item.
    const hasSubquery = flatten(item.nodes).some((token) => isOneOf(token, "select"));
    const origins = await this.#expression(item.nodes, hasSubquery ? { ...scope, aliases: earlier } : scope);
    const { name, isNameGuessed } = item;
    return { name, isNameGuessed, origins: isPlain ? origins : [...origins, this.#computed(item.nodes[0])] };
  }

  async #core(core: Core, outer: Scope): Promise<TracedOperand> {
    const from = parseFrom(core.from);
    const items: { alias: string | undefined; relation: Relation }[] = [];
    const scope = { outer, from: items };
    for (const item of from.items) {
      const visible = item.isLateral ? scope : outer;
      items.push({ alias: item.alias, relation: renameColumns(await this.#fromItem(item, visible), item.columns) });
    }

    const outputs: Output[] = [];
    for (const item of core.items) {
      const isStar = isOneOf(item.nodes.at(-1), "*");
      outputs.push(...(isStar ? expandStar(item, from, scope) : [await this.#item(item, outputs, scope)]));
    }

    const whole = { ...scope, aliases: outputs };
    const relations = items.map(({ relation }) => relation);
    const rows = [
      ...relations.flatMap((relation) => relation.rows),
      ...(await this.#expressions([...from.conditions, ...core.conditions, ...core.groupBy], whole)),
      ...core.groupBy.flatMap((term) => findByPosition(term, outputs)),
      ...(core.distinct ? allOrigins({ outputs }) : []),
      ...(from.isNatural ? relations.flatMap(allOrigins) : []),
    ];
    return { outputs, rows, scope: whole };
  }

  async #operand(operand: Outline["operands"][number], scope: Scope): Promise<TracedOperand> {
    if (operand.kind === "core") return this.#core(operand, scope);
    if (operand.kind === "group") return this.#subquery(operand, scope);
    const outputs: Output[] = [];
    for (const [index, first] of (operand.rows[0] ?? []).entries()) {
      const cells = operand.rows.map((row) => row[index] ?? []);
      const origins = [...(await this.#expressions(cells, scope)), this.#computed(first[0])];
      outputs.push({ name: `column${index + 1}`, origins, isNameGuessed: true });
    }
    return { outputs, rows: [] };
  }

  /** A table that refers to itself is traced again and again, until that finds nothing more. */
  async #commonTable({ name, columns, query }: CommonTable, mayRecurse: boolean, scope: Scope): Promise<Relation> {
    const outline = parseOutline(query.nodes);
    if (!mayRecurse || outline.operands.length === 1) return renameColumns(await this.#query(outline, scope), columns);
    const seed = { ...outline, operands: outline.operands.slice(0, 1), orderBy: [] };
    let known = renameColumns(await this.#query(seed, scope), columns);
    for (;;) {
      const withItself = { outer: scope, commonTables: new Map([[foldName(name), known]]) };
      const next = renameColumns(await this.#query(outline, withItself), columns);
      if (countOrigins(next) === countOrigins(known)) return next;
      known = next;
    }
  }

  async #orderTerm(
    term: readonly Node[],
    operands: readonly TracedOperand[],
    outputs: readonly Output[],
    outer: Scope,
  ) {
    const origins = [...findByPosition(term, outputs)];
    const [only, another] = operands;
    if (only?.scope && !another) return [...origins, ...(await this.#expression(term, only.scope))];
    // SQLite sorts a union by a column whose expression the term repeats.
    const isNameOrNumber = flatten(term).every((token, index) => index === 0 || isOneOf(token, "asc", "desc"));
    if (!isNameOrNumber) origins.push(...allOrigins({ outputs }));
    for (const operand of operands) {
      // A name in a union's order is that of any operand's column, and stands for all operands' at its position.
      const aliases = operand.outputs.map((output, index) => ({ ...output, origins: outputs[index]?.origins ?? [] }));
      origins.push(...(await this.#expression(term, { outer, ...operand.scope, aliases })));
    }
    return origins;
  }

  async #query(outline: Outline, outer: Scope): Promise<Relation> {
    const commonTables = new Map<string, Relation>();
    const scope = { outer, commonTables };
    const mayRecurse = outline.recursive || this.#context.dialect === "sqlite";
    for (const table of outline.commonTables)
      commonTables.set(foldName(table.name), await this.#commonTable(table, mayRecurse, scope));

    const operands: TracedOperand[] = [];
    for (const operand of outline.operands) operands.push(await this.#operand(operand, scope));
    const outputs = (operands[0] as Relation).outputs.map((output, index) => ({
      ...output,
      origins: distinctOrigins(operands.flatMap((operand) => (operand.outputs[index] ?? notUnderstood()).origins)),
    }));

    const rows = operands.flatMap((operand) => operand.rows);
    if (outline.comparesRows) rows.push(...allOrigins({ outputs }));
    for (const term of outline.orderBy) rows.push(...(await this.#orderTerm(term, operands, outputs, scope)));
    rows.push(...(await this.#expression(outline.limit, scope)));
    return { outputs, rows: distinctOrigins(asCompared(rows)) };
  }
}

export async function traceLineage(text: string, dialect: Dialect, catalog: Catalog): Promise<Lineage> {
  const opaqueFunctions = await catalog.listOpaqueFunctions();
  try {
    const { outputs, rows } = await new Tracer(text, { dialect, catalog, opaqueFunctions }).trace();
    return { columns: outputs.map(({ origins }) => origins), rows };
  } catch (cause) {
    throw isGreenbarError(cause) ? cause : lineageUnknown(cause);
  }
}
