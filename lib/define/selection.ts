// Reads the fields out of an author's Drizzle select.

import { Column, getTableColumns, getTableName, is, SQL, Subquery, Table } from "drizzle-orm";
import { PgDialect } from "drizzle-orm/pg-core";
import type { Kind } from "../value/kind.ts";
import { isSqlFile } from "./api/sql-file.ts";
import { declaredKind } from "./column-kind.ts";

/** A Drizzle column or decoder. Those made by `expr` and `related` also say what they are. */
export interface Decoder {
  readonly kind?: Kind;
  readonly related?: Selection;
  /** Set for a field without a Drizzle column. Callbacks get the usual value of its kind. */
  readonly byKind?: true;
  mapFromDriverValue(value: never): unknown;
}

export interface SelectedField {
  /** The path, joined by dots. */
  readonly name: string;
  readonly path: readonly string[];
  readonly decoder: Decoder;
  /** As the schema has it; unknown for plain SQL until the server is asked. */
  readonly kind: Kind | undefined;
}

/** What a Drizzle select selects, in the order of its result columns. */
export interface Selection {
  readonly fields: readonly SelectedField[];
  /** Nested objects that come whole from an outer-joined table, and are null when it has no row. */
  readonly optional: readonly string[];
  readonly ordered: boolean;
}

function findDecoder(selected: unknown): Decoder | undefined {
  if (is(selected, Column)) return selected;
  if (is(selected, SQL.Aliased)) return findDecoder(selected.sql);
  if (is(selected, Subquery)) return findDecoder(Object.values(selected._.selectedFields)[0]);
  return is(selected, SQL) ? (selected as unknown as { decoder: Decoder }).decoder : undefined;
}

function expectedKind(selected: unknown, decoder: Decoder): Kind | undefined {
  if (!is(decoder, Column)) return decoder.kind;
  // An aggregate borrows its column's decoder, but need not have its type.
  return decoder === selected ? declaredKind(decoder) : undefined;
}

function flatten(selected: unknown, path: readonly string[]): SelectedField[] {
  const decoder = findDecoder(selected);
  if (decoder) return [{ name: path.join("."), path, decoder, kind: expectedKind(selected, decoder) }];
  if (typeof selected !== "object" || selected === null) {
    const hint = selected === undefined ? " Is the column misspelt, or gone from the schema?" : "";
    throw new Error(`the select's "${path.join(".")}" is ${String(selected)}, not a column or SQL.${hint}`);
  }
  const members = is(selected, Table) ? getTableColumns(selected) : selected;
  return Object.entries(members).flatMap(([key, member]) => flatten(member, [...path, key]));
}

/** The name of the table that all fields of a nested object are columns of, if there is one. */
function findSoleTable(members: readonly SelectedField[]): string | undefined {
  const tables = new Set<string>();
  for (const { decoder, path } of members) {
    if (path.length !== 2 || !is(decoder, Column)) return undefined;
    tables.add(getTableName(decoder.table));
  }
  const [table] = tables;
  return tables.size === 1 ? table : undefined;
}

/** The parts of a select that Drizzle's types keep private. */
interface SelectInternals {
  readonly config?: { readonly fields?: object; readonly orderBy?: readonly unknown[] };
  readonly joinsNotNullableMap?: Readonly<Record<string, boolean>>;
}

export function readSelection(query: unknown): Selection {
  if (query instanceof Promise) throw new Error("return the select itself, from a function that is not async.");
  if (isSqlFile(query)) throw new Error("give the SQL file itself, not a function that returns it.");
  const { config, joinsNotNullableMap = {} } = (query ?? {}) as SelectInternals;
  if (!config?.fields) throw new Error("return a Drizzle select, such as db.select().from(table).");
  const fields = flatten(config.fields, []);
  const optional = Object.keys(config.fields).filter((key) => {
    const table = findSoleTable(fields.filter(({ path }) => path[0] === key));
    return table !== undefined && !joinsNotNullableMap[table];
  });
  return { fields, optional, ordered: Boolean(config.orderBy?.length) };
}

/** Builds the nested object that the select's shape describes, from a value for each field. */
export function nestFields(
  fields: readonly SelectedField[],
  describe: (index: number) => PropertyDescriptor,
): Record<string, unknown> {
  const root: Record<string, unknown> = {};
  fields.forEach(({ path }, index) => {
    let parent = root;
    for (const key of path.slice(0, -1)) {
      parent[key] ??= {};
      parent = parent[key] as Record<string, unknown>;
    }
    Object.defineProperty(parent, path.at(-1) ?? "", { enumerable: true, configurable: true, ...describe(index) });
  });
  return root;
}

const BY_KIND: Decoder = { byKind: true, mapFromDriverValue: (value) => value };

/** The selection of an SQL file, whose kinds are not known yet, or of rows from code. */
export function selectByKind(fields: readonly (readonly [string, Kind | undefined])[], ordered: boolean): Selection {
  return {
    fields: fields.map(([name, kind]) => ({ name, path: [name], decoder: BY_KIND, kind })),
    optional: [],
    ordered,
  };
}

const DEFAULT_DIALECT = new PgDialect();

/** The text and values of a piece of SQL, for comparing it with another. Only a source binds SQL that is to be run. */
export function printSql(fragment: SQL): { sql: string; params: unknown[] } {
  return DEFAULT_DIALECT.sqlToQuery(fragment);
}
