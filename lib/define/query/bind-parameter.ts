// The SQL that takes the place of a `:name` in an SQL file.
import { type SQL, sql } from "drizzle-orm";
import { Decimal } from "../../value/decimal.ts";
import type { ParamKind } from "../api/param.ts";
import type { Dialect } from "./tokens.ts";

export interface FileParameter {
  readonly name: string;
  readonly kind: ParamKind;
  readonly list: boolean;
}

export interface Binding {
  readonly parameter: FileParameter;
  /** For a range. */
  readonly end: string | undefined;
  /** `items` stands in `in (…)`, `in` follows a bare `in`, and `test` comes before `is null`. */
  readonly use: "value" | "items" | "in" | "test";
}

/** Text has none, so that PostgreSQL can take it for an enum, a UUID or whatever it is compared with. */
const POSTGRES_TYPES: Partial<Record<ParamKind, string>> = {
  integer: "integer",
  decimal: "numeric",
  boolean: "boolean",
  date: "date",
  dateRange: "date",
  dateTime: "timestamptz",
};

const MAX_INT4 = 2 ** 31 - 1;

function bindForPostgres(value: unknown, { parameter: { kind }, use }: Binding): SQL {
  const isLarge = kind === "integer" && Math.abs(value as number) > MAX_INT4;
  const type = isLarge ? "bigint" : POSTGRES_TYPES[kind];
  if (type) return sql`${value}::${sql.raw(type)}`;
  return use === "test" ? sql`${value}::text` : sql`${value}`;
}

function bindValue(value: unknown, binding: Binding, dialect: Dialect): SQL {
  if (dialect === "postgres") return bindForPostgres(value, binding);
  if (value === null) return sql`null`;
  const { kind } = binding.parameter;
  if (kind === "decimal") return sql`${new Decimal(value as string)}`;
  if (kind === "dateTime") return sql`${new Date(value as string)}`;
  const isDate = kind === "date" || kind === "dateRange";
  return isDate && dialect === "mysql" ? sql`cast(${value} as date)` : sql`${value}`;
}

/** A parameter without a value is null. */
export function bindParameter(binding: Binding, params: object, dialect: Dialect): SQL {
  const { parameter, end, use } = binding;
  const given = (params as Record<string, unknown>)[parameter.name] ?? null;
  const value = end && given ? (given as Record<string, unknown>)[end] : given;
  const items = [value].flat().map((item) => bindValue(item, binding, dialect));
  if (use === "test") return items[0] as SQL;
  const list = sql.join(items, sql`, `);
  if (use === "in") return sql`(${list})`;
  const isArray = parameter.list && use === "value" && dialect === "postgres";
  if (!isArray) return list;
  return value === null ? sql.raw(`null::${POSTGRES_TYPES[parameter.kind] ?? "text"}[]`) : sql`array[${list}]`;
}
