// Marks the SQL of `expr`, `within` and `related` with what it means. They are called before any source is known and
// write PostgreSQL's SQL, which another database's printer replaces with its own.
import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { DateRange } from "../api/param.ts";
import type { Selection } from "../selection.ts";

export type Meaning =
  | { readonly helper: "expr"; readonly operand: SQL }
  | { readonly helper: "within"; readonly column: SQLWrapper; readonly range: DateRange }
  | { readonly helper: "related"; readonly query: SQLWrapper; readonly selection: Selection; readonly many: boolean };

const MEANING = Symbol.for("greenbar.meaning");

/** The mark goes on an inner fragment, because Drizzle copies the outermost one of a selected field. */
export function portable(forPostgres: SQL, meaning: Meaning): SQL {
  return sql`${Object.assign(forPostgres, { [MEANING]: meaning })}`;
}

export function meaningOf(chunk: unknown): Meaning | undefined {
  return (chunk as { [MEANING]?: Meaning } | null | undefined)?.[MEANING];
}
