// Builds the one statement that a run reads: the author's select with its scopes, masks, filters, limit and groups.
// What applies is decided here, for every source. The source's compiler writes the SQL.

import { is, SQL, sql } from "drizzle-orm";
import { forbiddenError } from "../define/access.ts";
import type { User } from "../define/api/user.ts";
import { Diagnostics } from "../define/diagnostics.ts";
import type { Group } from "../define/group.ts";
import { isSortedDownByKey } from "../define/group.ts";
import { type Query, readQuery, type Select } from "../define/query/query.ts";
import type { Report } from "../define/report.ts";
import type { Selection } from "../define/selection.ts";
import { suggest } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import { parseBoolean } from "../value/datum.ts";
import type { Calendar } from "../value/period.ts";
import { buildColumnRefs } from "./column-refs.ts";
import type { RawRow } from "./fields.ts";
import { applicableMasks, isHidden, type Viewer } from "./masks.ts";
import type { AccessPlan, QueryCompiler, QueryPlan } from "./query-compiler.ts";

/** The values of a report's parameters, by name. */
export type Params = Readonly<Record<string, unknown>>;

/** The one statement that a run reads, and where things are in its rows. The selected fields come first. */
export interface Statement extends Select {
  /** What is compiled and run, once its columns' orderings are known. */
  readonly plan: QueryPlan;
  /** Its text identifies a recording. */
  readonly sql: SQL;
  /** The fields that a mask makes null. */
  readonly hidden: readonly string[];
  /** The column of each group's key. */
  readonly keyColumns: readonly number[];
  /** Holds the outermost group whose key differs from the previous row's, or null if none does. */
  readonly breakColumn: number;
  /** Holds whether the limit left rows out. */
  readonly limitedColumn: number | undefined;
  /** Holds the rank of the first column that has one. The other ranks follow it. */
  readonly firstRankColumn: number;
}

/** The outermost group whose key differs from the previous row's. Infinity if none does. */
export function readBreak({ breakColumn }: Statement, row: RawRow): number {
  return Number(row[breakColumn] ?? Number.POSITIVE_INFINITY);
}

/** Whether the statement's limit left rows out. Each of its rows tells. */
export function readLimited({ limitedColumn }: Statement, row: RawRow | undefined): boolean {
  return limitedColumn !== undefined && parseBoolean(row?.[limitedColumn] ?? "");
}

/** A report, or an option list in the shape of one. */
export type Queryable = Pick<Report, "scopes" | "masks" | "filters" | "groups" | "limit"> &
  Partial<Pick<Report, "conventions">>;

/** The conditions of the filters whose parameters have a value. */
export function buildFilters({ filters }: Queryable, row: object, params: Params): SQL[] {
  return filters
    .filter(({ name }) => params[name] !== undefined)
    .map(({ name, condition }) => condition(row, params[name]))
    .filter((condition) => condition !== undefined);
}

/** Fails closed: whatever is neither a condition nor a boolean is a refusal. */
export function toScopeCondition(result: unknown): SQL {
  if (typeof result === "boolean") return sql.raw(String(result));
  if (is(result, SQL)) return result;
  throw forbiddenError(msg("access.no-rows", "You have no access to this report's rows. Ask an administrator."));
}

/** Calls a report's own code to build a query. What that throws is a fault of the definition. */
export function withQueryDiagnostics<Built>({ id }: Pick<Report, "id">, build: () => Built): Built {
  const diagnostics = new Diagnostics(id);
  const built = diagnostics.at("query").attempt(build);
  diagnostics.throwIfAny("invalid-definition", `The report "${id}"`);
  return built as Built;
}

function planAccess(
  report: Queryable,
  selection: Selection,
  row: object,
  viewer: Viewer,
  compiler: QueryCompiler,
): AccessPlan | undefined {
  const applied = applicableMasks(report.masks, viewer.user);
  if (report.scopes.length === 0 && applied.length === 0) return undefined;
  const masks = selection.fields.map(({ name }, index) => {
    const mask = applied.find(({ field }) => field === name);
    return mask && compiler.mask(compiler.column(index), mask, () => viewer.maskKey());
  });
  const scopes = report.scopes.map((scope) => toScopeCondition(scope(row, viewer.user)));
  return { masks, scopes };
}

/** A group's key: the index of the field that it is, or else what it is computed from. */
function planKey(
  { by, period }: Group,
  calendar: Calendar,
  selection: Selection,
  row: object,
  compiler: QueryCompiler,
): number | QueryPlan["computedKeys"][number] {
  if (typeof by !== "string") return { value: by(row), period, calendar };
  const names = selection.fields.map(({ name }) => name);
  const index = names.indexOf(by);
  if (index < 0) throw new Error(`the select has no field "${by}" to group by.${suggest(by, names)}`);
  return period ? { value: compiler.column(index), period, calendar } : index;
}

/** Calls a report's query, without sending it. */
export function buildQuery(report: Pick<Report, "id" | "query">, params: Params, user: User): Query {
  return withQueryDiagnostics(report, () => readQuery(report.query?.({ params, user })));
}

export function buildStatement(
  report: Queryable,
  { query, selection }: Select,
  compiler: QueryCompiler,
  params: Params,
  viewer: Viewer,
): Statement {
  const select = query.getSQL();
  const fieldCount = selection.fields.length;
  const row = buildColumnRefs(selection, (index) => compiler.column(index));
  const access = planAccess(report, selection, row, viewer, compiler);
  const filters = buildFilters(report, row, params);

  const computedKeys: QueryPlan["computedKeys"][number][] = [];
  const groups = report.groups.map((group) => {
    const key = planKey(group, report.conventions ?? {}, selection, row, compiler);
    const column = typeof key === "number" ? key : fieldCount + computedKeys.length;
    if (typeof key !== "number") computedKeys.push(key);
    return { column, descending: isSortedDownByKey(group) };
  });

  const hidingMasks = applicableMasks(report.masks, viewer.user).filter(isHidden);
  const breakColumn = fieldCount + computedKeys.length;
  const limitedColumn = report.limit === undefined ? undefined : breakColumn + 1;
  const plan = { select, fieldCount, access, filters, limit: report.limit, computedKeys, groups };
  return {
    plan,
    sql: compiler.identify(plan),
    query,
    selection,
    hidden: hidingMasks.map(({ field }) => field),
    keyColumns: groups.map(({ column }) => column),
    breakColumn,
    limitedColumn,
    firstRankColumn: (limitedColumn ?? breakColumn) + 1,
  };
}
