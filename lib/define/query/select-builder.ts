// The `db` that authors write their selects with: Drizzle's builder for a source's dialect, without a connection.
import type { Database } from "../api/database.ts";
import type { Dialect } from "./tokens.ts";

export type Casing = "snake_case" | "camelCase" | undefined;

/** What a definition needs to know of a source. */
export interface DeclaredSource {
  readonly dialect: Dialect;
  readonly db: Database;
}

const BUILDERS = {
  postgres: () => import("drizzle-orm/pg-core"),
  mysql: () => import("drizzle-orm/mysql-core"),
  sqlite: () => import("drizzle-orm/sqlite-core"),
};

/** Any other scheme goes to PostgreSQL, whose error shows what a URL should look like. */
export function findDialect(url: string | undefined): Dialect {
  if (/^\s*(mysql|mariadb):/i.test(url ?? "")) return "mysql";
  return /^\s*file:/i.test(url ?? "") ? "sqlite" : "postgres";
}

function refuseRelationalQuery(): never {
  throw new Error("db.query is not supported. Write db.select(), with related.many or related.one for nested rows.");
}

export async function declareSource(url: string | undefined, casing: Casing): Promise<DeclaredSource> {
  const dialect = findDialect(url);
  const { QueryBuilder } = await BUILDERS[dialect]();
  const builder = Object.defineProperty(new QueryBuilder({ casing }), "query", { get: refuseRelationalQuery });
  // It is typed as a database because a builder's own type does not fit `union` and the other set operators.
  return { dialect, db: builder as unknown as Database };
}
