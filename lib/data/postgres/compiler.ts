// Writes the PostgreSQL statement around an author's select. The select's columns are renamed by position, to c0, c1 and
// so on, since their own names may clash.

import { and, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { columnNames } from "../column-names.ts";
import type { Orderings } from "../ordering.ts";
import type { ComparisonPlan, QueryCompiler, QueryPlan } from "../query-compiler.ts";
import { mask, maskPlaceholder } from "./masks.ts";
import { comparable, compileRanking, probeOrderings, sortable } from "./ordering.ts";
import { startOfFarPeriod, startOfPeriod } from "./periods.ts";

type PeriodStart = typeof startOfPeriod;

function commaList(parts: readonly (string | SQL)[]): SQL {
  const fragments = parts.map((part) => (typeof part === "string" ? sql.raw(part) : part));
  return sql.join(fragments, sql`, `);
}

function asSelected(select: SQL, fieldCount: number): SQL {
  return sql`(${select}) as selected(${commaList(columnNames(fieldCount))})`;
}

function whereAll(conditions: readonly SQL[]): SQL {
  // A filter in plain JavaScript may give false or null, which is bound as a value and lets no row through.
  const all = and(...conditions.map((condition) => condition && sql`(${condition})`));
  return all ? sql` where ${all}` : sql``;
}

/** The author's select, with only the rows and values that the user may see. */
function applyAccess({ select, fieldCount, access }: QueryPlan): SQL {
  if (!access) return select;
  const columns = columnNames(fieldCount).map((name, index) => access.masks[index] ?? name);
  return sql`select ${commaList(columns)} from ${asSelected(select, fieldCount)}${whereAll(access.scopes)}`;
}

/** Reads one row more than the limit, to learn whether any were left out. */
function applyLimit(numbered: SQL, limit: number | undefined): SQL {
  if (limit === undefined) return numbered;
  const counted = sql`select *, count(*) over () > ${limit} as limited from (${numbered} limit ${limit + 1}) as leading_rows`;
  return sql`select * from (${counted}) as counted where position <= ${limit}`;
}

/** The server says where keys change, since only it knows that 1.0 equals 1.00, or what a collation holds equal. */
function breakColumn(groups: QueryPlan["groups"], orderings: Orderings): string {
  if (groups.length === 0) return "null as break";
  const cases = groups.map(({ column }, level) => {
    const key = comparable(`c${column}`, orderings[column]);
    return `when ${key} is distinct from lag(${key}) over sorted then ${level}`;
  });
  return `case ${cases.join(" ")} end as break`;
}

/** The fields, the computed keys and any `extras`, of the rows that pass the filters. */
function compileColumns(plan: QueryPlan, periodStart: PeriodStart, extras: readonly string[] = []): SQL {
  const { fieldCount, filters, computedKeys } = plan;
  const keys = computedKeys.map(({ value, period, calendar }, index) => {
    const key = period ? periodStart(value, period, calendar) : value;
    return sql`${key} as ${sql.raw(`c${fieldCount + index}`)}`;
  });
  const columns = commaList([...columnNames(fieldCount), ...keys, ...extras]);
  return sql`select ${columns} from ${asSelected(applyAccess(plan), fieldCount)}${whereAll(filters)}`;
}

const NO_COMPARISON: ComparisonPlan = { orderings: [], rankedColumns: [] };

function compile(
  plan: QueryPlan,
  { orderings, rankedColumns, withPosition }: ComparisonPlan,
  periodStart: PeriodStart,
): SQL {
  const { fieldCount, limit, computedKeys, groups } = plan;
  if (groups.length === 0 && limit === undefined && rankedColumns.length === 0)
    return compileColumns(plan, periodStart);

  const sortKey = (column: number) => sortable(`c${column}`, orderings[column]);
  const numbered = compileColumns(plan, periodStart, ["row_number() over () as position"]);
  const outputs = [...columnNames(fieldCount + computedKeys.length), breakColumn(groups, orderings)];
  if (limit !== undefined) outputs.push("limited");
  for (const column of rankedColumns) outputs.push(`dense_rank() over (order by ${sortKey(column)})`);
  if (withPosition) outputs.push("position");
  const sortKeys = groups.map(
    ({ column, descending }) => `${sortKey(column)} ${descending ? "desc" : "asc"} nulls last`,
  );
  const order = commaList([...sortKeys, "position"]);
  return sql`select ${commaList(outputs)} from (${applyLimit(numbered, limit)}) as numbered window sorted as (order by ${order}) order by ${order}`;
}

function compileProbe(select: SQL, fieldCount: number, expressions: readonly SQLWrapper[]): SQL {
  const extras = expressions.map((expression) => sql`, (${expression})`);
  return sql`select ${commaList(columnNames(fieldCount))}${sql.join(extras)} from ${asSelected(select, fieldCount)}`;
}

export const postgresCompiler: QueryCompiler = {
  column: (index) => sql.raw(`selected.c${index}`),
  mask,
  maskPlaceholder,
  compile: (plan, comparison = NO_COMPARISON) => compile(plan, comparison, startOfFarPeriod),
  identify: (plan) => compile(plan, NO_COMPARISON, startOfPeriod),
  compileColumns: (plan) => compileColumns(plan, startOfPeriod),
  compileProbe,
  probeOrderings,
  compileRanking,
};
