// Prints Drizzle's SQL for PostgreSQL, with its values as the driver takes them.
import type { SQL } from "drizzle-orm";
import { PgDialect } from "drizzle-orm/pg-core";
import { Decimal } from "../../value/decimal.ts";
import type { BoundSql } from "../source.ts";

const DEFAULT_DIALECT = new PgDialect();

function toDriverValue(value: unknown): unknown {
  if (value instanceof Date) return value.toISOString();
  return Decimal.isBigNumber(value) ? value.toFixed() : value;
}

export function bindForPostgres(query: SQL, dialect: PgDialect = DEFAULT_DIALECT): BoundSql {
  const { sql: text, params } = dialect.sqlToQuery(query);
  return { text, values: params.map(toDriverValue) };
}
