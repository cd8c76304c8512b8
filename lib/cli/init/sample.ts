// The queries with which `greenbar init` looks at a table's rows, to choose and shape the first report.

import { type SQL, sql } from "drizzle-orm";
import { isGreenbarError } from "../../errors/greenbar-error.ts";
import { isDay } from "../../value/day.ts";
import type { InspectedDatabase } from "./database.ts";
import type { Column, Relation } from "./relation.ts";

/** So many rows are looked at. A table that has more counts as large. */
export const SAMPLE_ROWS = 5000;

interface ColumnStats {
  /** How many values are not null. */
  readonly filled: number;
  readonly distinct: number;
  readonly longest: number;
}

export interface Sample {
  /** Counted up to one more than `SAMPLE_ROWS`. */
  readonly rows: number;
  statsOf(column: Column): ColumnStats;
}

const named = sql.identifier;

function tableName({ schema, name }: Relation): SQL {
  return schema === undefined ? sql`${named(name)}` : sql`${named(schema)}.${named(name)}`;
}

function asText(value: SQL, { dialect }: InspectedDatabase): SQL {
  return sql`cast(${value} as ${sql.raw(dialect === "mysql" ? "char" : "text")})`;
}

/** Undefined if the query fails or is slow, as that of a view may. */
async function readFirstRow(query: SQL, database: InspectedDatabase): Promise<readonly unknown[] | undefined> {
  try {
    return (await database.readRows(query))[0];
  } catch (error) {
    if (isGreenbarError(error) && error.code === "query-failed") return undefined;
    throw error;
  }
}

/** Counts a relation's first rows, and the values that some of its columns have in them. Undefined if it cannot be read. */
export async function readSample(
  relation: Relation,
  columns: readonly Column[],
  database: InspectedDatabase,
): Promise<Sample | undefined> {
  const texts = columns.map(({ name }, i) => sql`, ${asText(sql`${named(name)}`, database)} as ${named(`c${i}`)}`);
  const stats = columns.map((_, i) => `, count(c${i}), count(distinct c${i}), max(length(c${i}))`);
  const first = sql`select 1 as one${sql.join(texts)} from ${tableName(relation)} limit ${SAMPLE_ROWS + 1}`;
  const row = await readFirstRow(
    sql`select count(*)${sql.raw(stats.join(""))} from (${first}) as first_rows`,
    database,
  );
  if (!row) return undefined;
  const [rows = 0, ...found] = row.map(Number);
  return {
    rows,
    statsOf(column) {
      const index = columns.indexOf(column);
      const [filled = 0, distinct = 0, longest = 0] = index < 0 ? [] : found.slice(3 * index);
      return { filled, distinct, longest };
    },
  };
}

/** The column's latest day that is not in the future, as `2024-03-31`. Undefined if it has none, or it cannot be read. */
export async function readLatestDay(
  relation: Relation,
  { name }: Column,
  database: InspectedDatabase,
): Promise<string | undefined> {
  const latest = asText(sql`max(${named(name)})`, database);
  const query = sql`select ${latest} from ${tableName(relation)} where ${named(name)} <= current_timestamp`;
  const row = await readFirstRow(query, database);
  const day = String(row?.[0]).slice(0, "YYYY-MM-DD".length);
  // SQLite takes any text for a date.
  return isDay(day) ? day : undefined;
}
