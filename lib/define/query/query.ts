// A report's query in one shape, whether it was written as a Drizzle select, as an SQL file or as rows from code.
import type { SQL, SQLWrapper } from "drizzle-orm";
import type { SqlFile } from "../api/sql-file.ts";
import type { User } from "../api/user.ts";
import { readSelection, type Selection } from "../selection.ts";

export interface Query extends SQLWrapper {
  /** Undefined for an SQL file, whose fields only its source can name. */
  readonly selection: Selection | undefined;
  readonly file?: SqlFile & { readonly ordered: boolean };
  /** Calls the author's function for the rows. The SQL of such a query only stands in for them, with their types. */
  readonly readRows?: (signal: AbortSignal) => unknown;
}

/** A query whose fields are known. */
export interface Select {
  readonly query: Query;
  readonly selection: Selection;
}

/** Calls the author's code. Its result goes to `readQuery`. */
export interface QueryFunction {
  (context: { params: object; user: User }): unknown;
  readonly file?: SqlFile;
}

const QUERY = Symbol.for("greenbar.query");

/** For the queries that Greenbar makes itself, of a file or of `.rows`. */
export function createQuery(sql: SQL, rest: Omit<Query, "getSQL">): Query {
  return Object.freeze({ ...rest, [QUERY]: true, getSQL: () => sql });
}

export function readQuery(result: unknown): Query {
  if (typeof result === "object" && result !== null && QUERY in result) return result as unknown as Query;
  return { selection: readSelection(result), getSQL: () => (result as SQLWrapper).getSQL() };
}
