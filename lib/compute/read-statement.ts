// Reads one statement of a run: builds it, binds the design to its columns, and totals its rows.

import type { Hash } from "node:crypto";
import type { ProgressMonitor } from "../concurrency/progress.ts";
import { runYielding } from "../concurrency/steps.ts";
import { createYielder } from "../concurrency/yielder.ts";
import type { RawRow } from "../data/fields.ts";
import { bindFields, type TypeId, type TypeMapper } from "../data/fields.ts";
import type { Viewer } from "../data/masks.ts";
import type { ResolvedParameters } from "../data/parameters.ts";
import type { ComparisonPlan } from "../data/query-compiler.ts";
import { trackUserAccess } from "../data/rights.ts";
import type { BoundSql } from "../data/source.ts";
import { buildQuery, buildStatement, type Statement, withQueryDiagnostics } from "../data/statement.ts";
import { getDesign, knownFields } from "../define/check.ts";
import type { Design } from "../define/design/model.ts";
import type { Report } from "../define/report.ts";
import { printSql } from "../define/selection.ts";
import type { Conventions } from "../format/locale.ts";
import type { Trace } from "../telemetry/trace.ts";
import { addRows, addRowsAgain, batchSize } from "./add-rows.ts";
import { arrangeRows, type Closable, completeRun } from "./arrange/arrange.ts";
import type { OrderColumns } from "./arrange/group-order.ts";
import { findCutGroups, type GroupCompleteness } from "./cut-groups.ts";
import { rankPivots } from "./ranked-keys.ts";
import { type RelatedRanks, ranksMembers } from "./ranked-related.ts";
import { type ResultDescription, type RowReader, storeRanks } from "./row-reader.ts";
import { RunBuilder, type RunData } from "./run-builder.ts";
import type { RunColumns } from "./run-row.ts";

export interface StatementRequest extends ProgressMonitor {
  readonly trace: Trace;
  readonly viewer: Viewer;
  readonly parameters: ResolvedParameters;
  readonly conventions: Conventions;
  /** Is fed all the rows. Given for a run that is to be cached for viewing. */
  readonly hash?: Hash;
  /** Is shown each statement before it is sent, so that one that fails can be looked at too. */
  readonly debug?: (name: string, content: string) => void;
}

export interface StatementResult extends RunData {
  /** Whether the report's limit left rows out. */
  readonly limited: boolean;
  /** Which groups the limit cut short, where the source was asked. */
  readonly completeness?: GroupCompleteness;
  /** The statement that gave its rows. A run of related rows has none. */
  readonly resultDescription?: ResultDescription;
  /** For the subreports over its related rows. */
  readonly relatedRanks: RelatedRanks;
}

export function designFor(
  report: Report,
  columns: RunColumns,
  conventions: Conventions,
  hidden: readonly string[] = [],
): Design {
  const known = {
    fields: knownFields(columns.selection, columns.fields).map((field) => ({
      ...field,
      hidden: hidden.includes(field.name),
    })),
    keyKinds: columns.keyFields.map(({ kind }) => kind),
  };
  // A subreport may have a currency of its own.
  return getDesign(report, known, { ...conventions, currency: report.conventions.currency });
}

function formatForDebugging({ text, values }: BoundSql): string {
  const comments = values.map((value, index) => `-- $${index + 1} = ${JSON.stringify(String(value))}\n`);
  return `${text};\n${comments.join("")}`;
}

export function bindColumns(
  report: Report,
  statement: Statement,
  types: TypeMapper,
  typeIds: readonly TypeId[],
): RunColumns {
  const { selection, keyColumns } = statement;
  const fields = bindFields(types, selection, typeIds);
  const keyFields = keyColumns.map(
    (column, level) => fields[column] ?? types.createField(report.groups[level]?.name ?? "", typeIds[column]),
  );
  return { selection, fields, keyFields, keyColumns };
}

function locateRanks(
  { firstRankColumn }: Statement,
  comparison: ComparisonPlan | undefined,
): RunColumns["rankColumns"] {
  if (!comparison?.rankedColumns.length) return undefined;
  return new Map(comparison.rankedColumns.map((column, index) => [column, firstRankColumn + index]));
}

/** What follows the ranks in a row. */
function locateOrderColumns(
  { breakColumn, firstRankColumn }: Statement,
  comparison: ComparisonPlan | undefined,
): OrderColumns {
  const positionColumn = firstRankColumn + (comparison?.rankedColumns.length ?? 0);
  return { breakColumn, positionColumn, othersColumn: positionColumn + 1 };
}

/** A scope of `true` lets every row through. */
function isNarrowed({ access, filters }: Statement["plan"]): boolean {
  return filters.length > 0 || (access?.scopes ?? []).some((scope) => printSql(scope).sql !== "true");
}

/** `opened` gets everything that must be closed, also if the run fails. `number` counts a run's statements from 1. */
export async function readStatement(
  report: Report,
  reader: RowReader,
  request: StatementRequest,
  { opened, number }: { opened: Closable[]; number: number },
): Promise<StatementResult> {
  const { parameters, conventions, debug, viewer } = request;
  const { source, recording } = reader;
  const params = parameters.values;
  // What a select asks about the user is known before it is run. Code that gives rows may ask at any time.
  const userFacts = { ...recording?.userFacts };
  const select = await reader.resolveSelect(buildQuery(report, params, trackUserAccess(viewer.user, userFacts)));
  const statement = withQueryDiagnostics(report, () => buildStatement(report, select, source.compiler, params, viewer));
  const bound = withQueryDiagnostics(report, () => source.bind(statement.sql));
  const debugName = number === 1 ? "query.sql" : `query-${number}.sql`;
  debug?.(debugName, formatForDebugging(bound));

  const prepared = await reader.prepare(statement, bound);
  const columns = bindColumns(report, statement, source.types, prepared.typeIds);
  const design = designFor(report, columns, conventions, statement.hidden);
  const comparison = await reader.planComparison(prepared, statement.keyColumns, design);
  const query = source.bind(source.compiler.compile(prepared.plan, comparison));
  if (query.text !== bound.text) debug?.(debugName, formatForDebugging(query));

  const orderColumns = locateOrderColumns(statement, comparison);
  const othersColumn = comparison?.withPosition && orderColumns.othersColumn;
  const context = { ...columns, rankColumns: locateRanks(statement, comparison), othersColumn, design, params };
  let builder = new RunBuilder(context, request.hash);
  opened.push(builder);

  const { fields } = columns;
  const yielder = createYielder(request.signal);
  const names = { fields: fields.map(({ name }) => name), params };
  const batches = reader.batches({ ...query, names }, batchSize(fields), { readsAll: true });
  const limited = await addRows(builder, { report, statement, fields, batches }, request, yielder);
  let finished = await builder.finishYielding(yielder);
  const relatedRanks = await reader.rankRelated({ design, fields, prefix: "", rows: () => finished.rows }, yielder);
  const regroup = async (rows: Iterable<RawRow>) => {
    const earlier = builder;
    builder = new RunBuilder({ ...context, textRanks: relatedRanks }, request.hash);
    opened.push(builder);
    const regrouped = await addRowsAgain(builder, rows, statement, yielder);
    opened.splice(opened.indexOf(earlier), 1);
    earlier.close();
    return regrouped;
  };
  if (ranksMembers(relatedRanks)) finished = await regroup(finished.rows);
  const isPartial = limited || isNarrowed(statement.plan);
  finished = await arrangeRows(finished, {
    columns: orderColumns,
    isRecorded: Boolean(recording),
    isPartial,
    yielder,
    regroup,
  });
  const { pivots, keyRanks } = await rankPivots(finished, comparison, reader, yielder);
  const readWithLimit = (limit: number) => {
    const longer = source.bind(source.compiler.compile({ ...prepared.plan, limit }, comparison));
    return reader.batches({ ...longer, names }, batchSize(fields));
  };
  const completeness = limited && !recording ? await findCutGroups(finished, statement, readWithLimit) : undefined;

  const resultDescription = {
    sql: bound.text,
    oids: prepared.typeIds,
    names: select.query.file && names.fields,
    userFacts: select.query.readRows && userFacts,
    comparison,
    keyRanks,
    relatedRanks: storeRanks(relatedRanks),
  };
  const completed = await runYielding(completeRun(finished, opened), yielder);
  return { ...completed, pivots, limited, completeness, resultDescription, relatedRanks };
}
