// The kind of a column as its Drizzle schema declares it, so that a report can be checked without a database.
// In a run, the types that the source gives take precedence.
import type { Column } from "drizzle-orm";
import type { Kind, ScalarKind } from "../value/kind.ts";

/** By the names that `drizzle-orm/pg-core` gives its column types, without length or precision. */
const POSTGRES_KINDS = new Map<string, Kind>([
  ["boolean", "boolean"],
  ["bytea", "bytes"],
  ["bigint", "bigint"],
  ["bigserial", "bigint"],
  ["smallint", "integer"],
  ["smallserial", "integer"],
  ["integer", "integer"],
  ["serial", "integer"],
  ["numeric", "decimal"],
  ["real", "float"],
  ["double precision", "float"],
  ["text", "text"],
  ["char", "text"],
  ["varchar", "text"],
  ["uuid", "text"],
  ["json", "json"],
  ["jsonb", "json"],
  ["date", "date"],
  ["time", "time"],
  ["time with time zone", "time"],
  ["interval", "duration"],
  ["money", "decimal"],
  ["timestamp", "timestamp"],
  ["timestamp with time zone", "instant"],
]);

/** By the first word of a type's name. */
const MYSQL_KINDS: readonly (readonly [RegExp, ScalarKind])[] = [
  [/^boolean$/, "boolean"],
  [/^(bigint|serial)$/, "bigint"],
  [/^((tiny|small|medium)?int|year)$/, "integer"],
  [/^decimal$/, "decimal"],
  [/^(float|double|real)$/, "float"],
  [/^((var)?char|\w*text|enum)$/, "text"],
  [/^((var)?binary|\w*blob)$/, "bytes"],
  [/^json$/, "json"],
  [/^date$/, "date"],
  [/^time$/, "time"],
  [/^datetime$/, "timestamp"],
  [/^timestamp$/, "instant"],
];

/** By Drizzle's class. Its plain `text`, `integer` and `numeric` are also used for dates, so those tell nothing. */
const SQLITE_KINDS = new Map<string, Kind>([
  ["SQLiteBoolean", "boolean"],
  ["SQLiteTimestamp", "instant"],
  ["SQLiteTextJson", "json"],
  ["SQLiteBlobJson", "json"],
  ["SQLiteBigInt", "bigint"],
  ["SQLiteNumericBigInt", "bigint"],
]);

export function mysqlKindOf(type: string): ScalarKind | undefined {
  const [firstWord = ""] = type.toLowerCase().split(/\W/);
  return MYSQL_KINDS.find(([pattern]) => pattern.test(firstWord))?.[1];
}

/** Undefined for a type that only the source can tell, such as an enum. */
export function declaredKind(column: Column): Kind | undefined {
  if (column.columnType.startsWith("SQLite")) return SQLITE_KINDS.get(column.columnType);
  const name = column.getSQLType();
  if (column.columnType.startsWith("MySql")) return mysqlKindOf(name);
  if (name.endsWith("]")) return "list";
  // An interval may name its fields, as in "interval day to second".
  if (name.startsWith("interval ")) return "duration";
  return POSTGRES_KINDS.get(name.replace(/ ?\([^)]*\)/, ""));
}
