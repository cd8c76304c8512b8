// Keeps a masked value from reaching its reader by another way than the masked field.
//
// A mask replaces a field after the author's select, inside which the real value is still there. So the columns that the
// field is made of are secret, and the server is asked what else depends on them: another field, or which rows come.

import type { SQL } from "drizzle-orm";
import { forbiddenError } from "../define/access.ts";
import type { User } from "../define/api/user.ts";
import type { Mask } from "../define/mask.ts";
import type { Query, Select } from "../define/query/query.ts";
import type { Report } from "../define/report.ts";
import { GreenbarError } from "../errors/greenbar-error.ts";
import { quote, suggestion } from "../errors/hints.ts";
import { type Message, msg } from "../errors/message.ts";
import { buildColumnRefs } from "./column-refs.ts";
import type { Lineage, Origin } from "./lineage.ts";
import { applicableMasks } from "./masks.ts";
import { listReportsToRun } from "./queries.ts";
import type { QueryCompiler } from "./query-compiler.ts";
import { resolveSelect } from "./selection.ts";
import type { ReadTransaction, Source } from "./source.ts";
import { buildFilters, buildQuery, type Params, type Queryable, withQueryDiagnostics } from "./statement.ts";
import type { InTransaction } from "./transactions.ts";

/** What a query's fields depend on. The lineage's columns are the fields, then the filters and the groups' keys. */
export interface TracedQuery {
  readonly fields: readonly string[];
  /** Those that apply to the user. */
  readonly masks: readonly Mask[];
  readonly lineage: Lineage;
}

/** A statement that is only analysed, never run. Scopes are left out: they say who sees a row, and may go by the real value. */
function buildProbe(
  report: Queryable,
  { query, selection }: Select,
  compiler: QueryCompiler,
  params: Params,
  masks: readonly Mask[],
): SQL {
  // Filters and groups get the masked value, so they do not count as reading the real one.
  const row = buildColumnRefs(selection, (index) => {
    const column = compiler.column(index);
    const mask = masks.find(({ field }) => field === selection.fields[index]?.name);
    return mask ? compiler.maskPlaceholder(column, mask) : column;
  });
  const filters = buildFilters(report, row, params);
  const keys = report.groups.flatMap(({ by }) => (typeof by === "string" ? [] : [by(row)]));
  const expressions = [...filters, ...keys].filter(Boolean);
  return compiler.compileProbe(query.getSQL(), selection.fields.length, expressions);
}

/** It reads no rows. */
export async function traceQuery(
  report: Queryable & Pick<Report, "id">,
  query: Query,
  { params, user }: { params: Params; user: User },
  source: Source,
  transaction: ReadTransaction,
): Promise<TracedQuery> {
  const select = await resolveSelect(query, transaction);
  const masks = applicableMasks(report.masks, user);
  const probe = withQueryDiagnostics(report, () => buildProbe(report, select, source.compiler, params, masks));
  // Binding calls the author's encoders, whose faults are the definition's.
  withQueryDiagnostics(report, () => source.bind(probe));
  const fields = select.selection.fields.map(({ name }) => name);
  return { fields, masks, lineage: await transaction.lineage(probe) };
}

function findNamedColumns(mask: Mask, names: readonly string[], origins: readonly Origin[]): Origin[] {
  const columns = origins.filter(({ kind }) => kind === "column");
  return names.flatMap((name) => {
    const named = columns.filter((column) => column.name === name);
    if (named.length > 0) return named;
    const hint = suggestion(name, new Set(columns.map((column) => column.name)));
    throw new GreenbarError(
      "invalid-definition",
      msg(
        "mask.unknown-column",
        "The mask of {field} names {name}, which is not a column that the field reads.",
        { field: quote(mask.field), name: quote(name) },
        hint,
      ),
    );
  });
}

/** The columns whose values go into a masked field. A field that only counts or tests rows keeps all that it reads secret. */
function findFieldSecrets(mask: Mask, origins: readonly Origin[]): readonly Origin[] {
  if (mask.columns) return findNamedColumns(mask, mask.columns, origins);
  const inputs = origins.filter(({ kind, compared }) => kind === "column" && !compared);
  return inputs.length > 0 ? inputs : origins;
}

function findUnknownRead(origins: readonly Origin[]): Message | undefined {
  const unknown = origins.find(({ kind }) => kind === "unknown");
  if (!unknown) return undefined;
  return msg("mask.unknown-reads", "Some fields are masked for you, and what {name} reads cannot be told.", {
    name: unknown.name,
  });
}

/** What a query's masks keep from the user. Refuses if that cannot be told. */
export function findSecrets({ fields, masks, lineage }: TracedQuery): Origin[] {
  return masks.flatMap((mask) => {
    // A mask of a field that does not exist is a fault of the design, which is reported with its place.
    const origins = lineage.columns[fields.indexOf(mask.field)];
    if (!origins) return [];
    const unknown = findUnknownRead(origins);
    if (unknown) throw forbiddenError(unknown);
    return findFieldSecrets(mask, origins);
  });
}

/** Why something that depends on `origins` cannot be shown; undefined if it can. */
export function findLeak(origins: readonly Origin[], secrets: readonly Origin[]): Message | undefined {
  const leaked = origins.filter(({ id }) => secrets.some((secret) => secret.id === id));
  const named = leaked.find(({ kind }) => kind === "column") ?? leaked[0];
  if (!named) return findUnknownRead(origins);
  return msg("mask.column-used", "This would filter, join, sort or compute by {name}, which is masked for you.", {
    name: named.name,
  });
}

/** All that the user gets to see without a mask. */
function unmaskedOrigins({ fields, masks, lineage }: TracedQuery): Origin[] {
  const open = lineage.columns.filter((_, index) => !masks.some(({ field }) => field === fields[index]));
  return [...open.flat(), ...lineage.rows];
}

/** The queries of a run that have a mask for the user. */
export function maskedReports(report: Report, user: User): Report[] {
  return listReportsToRun(report, user).filter(({ masks }) => applicableMasks(masks, user).length > 0);
}

/** Refuses a run in which any query depends on a column that any of them masks. It reads no rows. */
export async function guardMasks(
  report: Report,
  params: Params,
  user: User,
  inTransaction: InTransaction,
): Promise<void> {
  if (maskedReports(report, user).length === 0) return;
  const traced: TracedQuery[] = [];
  for (const each of listReportsToRun(report, user)) {
    const query = buildQuery(each, params, user);
    traced.push(
      await inTransaction(each.source, (source, transaction) =>
        traceQuery(each, query, { params, user }, source, transaction),
      ),
    );
  }
  // Columns go by their names, so a copy of a masked table in another source counts as masked too.
  const secrets = traced.flatMap(findSecrets);
  for (const query of traced) {
    const leak = findLeak(unmaskedOrigins(query), secrets);
    if (leak) throw forbiddenError(leak);
  }
}
