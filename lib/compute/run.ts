// Makes a `Run`: reads a report's rows from its source, from a recording or from a `related` field, and totals them.

import type { Size } from "../cache/cache.ts";
import type { Field } from "../data/fields.ts";
import { guardMasks } from "../data/mask-guard.ts";
import type { ResolvedParameters } from "../data/parameters.ts";
import { listReportsToRun } from "../data/queries.ts";
import { createRanker, type Ranker } from "../data/read-order.ts";
import type { Rights } from "../data/rights.ts";
import type { ReadRequest } from "../data/source.ts";
import { type SourceFinder, withTransactions } from "../data/transactions.ts";
import { isOpenTo } from "../define/access.ts";
import type { User } from "../define/api/user.ts";
import type { Report } from "../define/report.ts";
import { fieldAt } from "./members.ts";
import { ranksWithin } from "./ranked-related.ts";
import { designFor, readStatement, type StatementRequest, type StatementResult } from "./read-statement.ts";
import {
  createRecordingReader,
  createSourceReader,
  type Recording,
  type ResultDescription,
  type RowReader,
} from "./row-reader.ts";
import { RunBuilder } from "./run-builder.ts";
import type { RunRow } from "./run-row.ts";

export type { Recording, ResultDescription };

/** A report's rows and totals, read once. Everything after this replays it, and needs no database. */
export interface Run extends StatementResult {
  readonly parameters: ResolvedParameters;
  readonly now: Date;
  readonly user: User;
  /** The runs of the subreports that have a query of their own. */
  readonly parts: ReadonlyMap<Report, Run>;
  readonly milliseconds: number;
  /** Asks the source for the order of values that no rank was read for. A run of related rows has none. */
  readonly rank?: Ranker;
  /** Frees its temporary files. */
  close(): void;
}

export interface RunRequest extends StatementRequest {
  readonly source: SourceFinder;
  readonly now: Date;
}

/** Gives some work the reader for a report's statement. */
type WithReader = <T>(report: Report, work: (reader: RowReader) => Promise<T>) => Promise<T>;

/** Reads a report and then its subreports. `opened` gets everything that must be closed, also if the run fails. */
async function readRun(
  report: Report,
  withReader: WithReader,
  request: RunRequest,
  opened: RunBuilder[],
): Promise<Run> {
  const { parameters, conventions, now, viewer } = request;
  const started = performance.now();
  const result = await withReader(report, (reader) => readStatement(report, reader, request, opened));
  const parts = new Map<Report, Run>();
  for (const { report: part } of result.design.subreports) {
    if (part.query && isOpenTo(viewer.user, part)) parts.set(part, await readRun(part, withReader, request, opened));
  }
  const source = await request.source(report.source);
  return {
    ...result,
    parameters,
    now,
    user: viewer.user,
    parts,
    rank: createRanker(source, { viewer, limits: report.limits, timeZone: conventions.timeZone }),
    milliseconds: performance.now() - started,
    close: closerOf(opened),
  };
}

/** It is a function of its own so that a cached run does not keep the request that made it in memory. */
function closerOf(builders: readonly RunBuilder[]): () => void {
  return () => {
    for (const builder of builders) builder.close();
  };
}

const isRestricted = ({ scoped, masks }: Report) => scoped || masks.length > 0;

async function closingOnFailure(work: (opened: RunBuilder[]) => Promise<Run>): Promise<Run> {
  const opened: RunBuilder[] = [];
  try {
    return await work(opened);
  } catch (error) {
    closerOf(opened)();
    throw error;
  }
}

/** Reads a report and its subreports, in one transaction for each of their sources. */
export function runReport(report: Report, request: RunRequest): Promise<Run> {
  const { parameters, viewer, signal, debug } = request;
  const reports = listReportsToRun(report, viewer.user);
  const sources = reports.map(({ source }) => source);
  let foreignStatements = 0;
  const readRequest: ReadRequest = {
    viewer,
    signal,
    limits: report.limits,
    timeZone: request.conventions.timeZone,
    discreet: () => reports.some(isRestricted),
    debug: debug && ((text) => debug(`source-${++foreignStatements}.sql`, `${text};\n`)),
  };
  return request.trace.during("query", async (trace) => {
    const run = await closingOnFailure((opened) =>
      withTransactions(sources, request.source, readRequest, async (inTransaction) => {
        await guardMasks(report, parameters.values, viewer.user, inTransaction);
        const withReader: WithReader = ({ source: name }, work) =>
          inTransaction(name, (source, transaction) => work(createSourceReader(source, transaction)));
        return readRun(report, withReader, { ...request, trace }, opened);
      }),
    );
    trace.recordRows(run.rows.length);
    return run;
  });
}

/** A run and the runs of its subreports, in the order in which they were read. */
export function flattenRuns(run: Run): Run[] {
  const inner = Array.from(run.parts.values()).flatMap(flattenRuns);
  return [run, ...inner];
}

/** What the code that gave a run's rows asked about its user. The rows are only for those who answer the same. */
export function gatherUserFacts(run: Run): Rights["facts"] {
  return Object.assign({}, ...flattenRuns(run).map(({ resultDescription }) => resultDescription?.userFacts));
}

/** Makes a run of recorded rows, or of some of them, without the database. Its totals are those of these rows alone. */
export function runRecorded(report: Report, request: RunRequest, recordings: readonly Recording[]): Promise<Run> {
  const unread = [...recordings];
  const withReader: WithReader = async ({ source }, work) =>
    work(createRecordingReader(await request.source(source), unread.shift(), request.viewer.user));
  return closingOnFailure((opened) => readRun(report, withReader, request, opened));
}

/** Runs a subreport over the related rows that one row of a run holds. The caller closes it. */
export function runRelated(
  report: Report,
  { fields, design, parameters, now, user, relatedRanks }: Run,
  field: number,
  runRow: RunRow | undefined,
): Run {
  const { rows, ...related } = (fieldAt({ fields, design }, field) as Required<Field>).related(runRow?.text(field));
  const textRanks = ranksWithin(relatedRanks, field);
  const columns = { ...related, keyFields: [], keyColumns: [], textRanks };
  const ownDesign = designFor(report, columns, design.conventions);
  const builder = new RunBuilder({ ...columns, design: ownDesign, params: parameters.values });
  for (const raw of rows) builder.add(raw);
  return {
    ...builder.finish(),
    parameters,
    now,
    user,
    parts: new Map(),
    relatedRanks: textRanks,
    limited: false,
    milliseconds: 0,
    close: () => builder.close(),
  };
}

/** Hands a cached run to another user, whose rights must give the same rows. */
export function runAsUser(run: Run, user: User, parameters: ResolvedParameters): Run {
  const parts = new Map(Array.from(run.parts, ([report, part]) => [report, runAsUser(part, user, parameters)]));
  return { ...run, user, parameters, parts };
}

/** Estimates the bytes that a run takes in the cache. */
export function estimateRunSize({ rows, groups, parts, pivots, design, checkpoints }: Run): Size {
  const sizes = [rows.size, ...groups.map(({ size }) => size), ...Array.from(parts.values(), estimateRunSize)];
  const measuresKeepingValues = design.measures.filter(({ method }) =>
    /Distinct|median|percentile|reduce/.test(method),
  );
  const keptValueBytes = 80 * measuresKeepingValues.length * rows.length;
  const checkpointBytes = 500 * checkpoints.length;
  const pivotBytes = 4 * JSON.stringify(pivots).length;
  const unspooledBytes = 50_000 + keptValueBytes + checkpointBytes + pivotBytes;
  return {
    memory: sizes.reduce((sum, { memory }) => sum + memory, unspooledBytes),
    disk: sizes.reduce((sum, { disk }) => sum + disk, 0),
  };
}
