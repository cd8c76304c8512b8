// Makes a query of what `.rows` was given.
import { sql } from "drizzle-orm";
import * as v from "valibot";
import { choice } from "../../schema/options.ts";
import { SCALAR_KINDS, type ScalarKind } from "../../value/kind.ts";
import type { Diagnostics } from "../diagnostics.ts";
import { selectByKind } from "../selection.ts";
import { createQuery, type QueryFunction } from "./query.ts";

/** The source of a report whose rows come from code. It is not one of the project's. */
export const CODE_SOURCE = "rows from code";

const fieldsSchema = v.record(v.string(), choice(SCALAR_KINDS, "kind"));

function isRows(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return value instanceof Promise || Symbol.iterator in value || Symbol.asyncIterator in value;
}

/** A select with a column for each field. Its text changes with the fields, so stored rows are not read as others. */
function standIn(fields: readonly (readonly [string, ScalarKind])[]) {
  const names = fields.map(([name]) => sql.identifier(name));
  const kinds = fields.map(([, kind]) => `'${kind}'`);
  return sql`select * from (values (${sql.raw(kinds.join(", "))})) as "rows"(${sql.join(names, sql`, `)})`;
}

export function defineRowsQuery(given: unknown, rows: unknown, diagnostics: Diagnostics): QueryFunction | undefined {
  const kinds = diagnostics.parse(fieldsSchema, given);
  if (!kinds) return undefined;
  const fields = Object.entries(kinds);
  if (fields.length === 0) diagnostics.fault('name at least one field, as in { id: "integer" }.');
  if (typeof rows !== "function" && !isRows(rows))
    diagnostics.fault("give the rows as an array, a promise or an async iterable, or a function that returns one.");
  // A promise that fails before any run has awaited it must not end the process.
  if (rows instanceof Promise) rows.catch(() => undefined);

  const select = standIn(fields);
  const selection = selectByKind(fields, true);
  return ({ params, user }) =>
    createQuery(select, {
      selection,
      readRows: (signal) => (typeof rows === "function" ? rows({ params, user, signal }) : rows),
    });
}
