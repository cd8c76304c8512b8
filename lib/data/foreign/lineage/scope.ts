// What the names in one part of a select can refer to, and what each of those depends on.
import type { Origin } from "../../lineage.ts";
import { foldName, notUnderstood } from "../outline.ts";

/** A column of a table, or of a select's result. */
export interface Output {
  readonly name: string | undefined;
  readonly origins: readonly Origin[];
  /** Set if it may not really have this name, so that the name must be looked for further out too. */
  readonly isNameGuessed?: boolean;
  /** Set if `*` leaves it out. */
  readonly hidden?: boolean;
}

export interface Relation {
  readonly outputs: readonly Output[];
  /** What decides its rows and their order. */
  readonly rows: readonly Origin[];
  /** Set if its columns are not known: what any of them may depend on. */
  readonly anyColumn?: readonly Origin[];
}

export interface Scope {
  readonly outer?: Scope;
  readonly commonTables?: ReadonlyMap<string, Relation>;
  readonly from?: readonly { readonly alias: string | undefined; readonly relation: Relation }[];
  /** The select's own items, which some clauses can refer to. */
  readonly aliases?: readonly Output[];
}

function isSameName(a: string | undefined, b: string): boolean {
  return a !== undefined && foldName(a) === foldName(b);
}

export function findCommonTable(name: string, scope: Scope | undefined): Relation | undefined {
  return scope && (scope.commonTables?.get(foldName(name)) ?? findCommonTable(name, scope.outer));
}

export function findRelations(alias: string | undefined, scope: Scope): Relation[] {
  const items = (scope.from ?? []).filter((item) => alias === undefined || isSameName(item.alias, alias));
  return items.map(({ relation }) => relation);
}

export function findOutputs(outputs: readonly Output[], name: string): Output[] {
  return outputs.filter((output) => isSameName(output.name, name));
}

/**
 * All that a name may stand for. Where the databases differ on whether a column or an alias is meant, it is both.
 * A bare word that is neither is a keyword.
 */
export function resolveName(name: string, qualifier: string | undefined, start: Scope): Origin[] {
  const origins: Origin[] = [];
  let isFound = qualifier === undefined;
  for (let scope: Scope | undefined = start; scope; scope = scope.outer) {
    const relations = findRelations(qualifier, scope);
    const columns = relations.flatMap(({ outputs }) => findOutputs(outputs, name));
    const aliases = qualifier === undefined ? findOutputs(scope.aliases ?? [], name) : [];
    origins.push(...[...columns, ...aliases].flatMap((output) => output.origins));
    origins.push(...relations.flatMap(({ anyColumn = [] }) => anyColumn));
    // An expression without an alias is named after its own text.
    const mayNameExpression = !/^[\w$\u0080-\uffff]+$/.test(name);
    const unnamed = relations.flatMap(({ outputs }) => outputs.filter((output) => output.isNameGuessed));
    if (columns.length === 0 && mayNameExpression) origins.push(...unnamed.flatMap((output) => output.origins));
    if (columns.some(({ isNameGuessed }) => !isNameGuessed)) return origins;
    isFound ||= relations.length > 0;
  }
  return isFound ? origins : notUnderstood();
}

/** Each origin once. One that goes into a value counts as that, even if it is compared too. */
export function distinctOrigins(origins: readonly Origin[]): Origin[] {
  const byId = new Map<string, Origin>();
  for (const origin of origins) if (byId.get(origin.id)?.compared !== false) byId.set(origin.id, origin);
  return [...byId.values()];
}

export function asCompared(origins: readonly Origin[]): Origin[] {
  return origins.map((origin) => ({ ...origin, compared: true }));
}

export function allOrigins({ outputs, anyColumn = [] }: Pick<Relation, "outputs" | "anyColumn">): Origin[] {
  return [...outputs.flatMap(({ origins }) => origins), ...anyColumn];
}

/** A relation under the column names that a list gives it. */
export function renameColumns(relation: Relation, names: readonly string[] | undefined): Relation {
  if (!names) return relation;
  if (relation.anyColumn)
    return { ...relation, outputs: names.map((name) => ({ name, origins: allOrigins(relation) })) };
  if (names.length !== relation.outputs.length) notUnderstood();
  return { ...relation, outputs: relation.outputs.map(({ origins }, index) => ({ name: names[index], origins })) };
}
