// Makes a `Run`: reads a report's rows from its source, from a recording or from a `related` field, and totals them.

import type { Size } from "../cache/cache.ts";
import { runAtOnce } from "../concurrency/steps.ts";
import type { Field } from "../data/fields.ts";
import { guardMasks } from "../data/mask-guard.ts";
import type { ResolvedParameters } from "../data/parameters.ts";
import { setTimeZone } from "../data/postgres/time-zone.ts";
import { listReportsToRun } from "../data/queries.ts";
import { createRanker, type Ranker } from "../data/read-order.ts";
import type { Rights } from "../data/rights.ts";
import type { ReadRequest } from "../data/source.ts";
import { type SourceFinder, withTransactions } from "../data/transactions.ts";
import { isOpenTo } from "../define/access.ts";
import type { User } from "../define/api/user.ts";
import type { Report } from "../define/report.ts";
import { type Closable, completeRun } from "./arrange/arrange.ts";
import { fieldAt } from "./members.ts";
import { ranksWithin } from "./ranked-related.ts";
import { designFor, readStatement, type StatementRequest, type StatementResult } from "./read-statement.ts";
import { createRecordingReader, createSourceReader, type Recording, type ResultDescription } from "./row-reader.ts";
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
  /** For a pack: the runs of the parts that its user may open. */
  readonly packParts?: readonly Run[];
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

/** Reads a report's own statement. */
type ReadStatement = (report: Report) => Promise<StatementResult>;

/** Reads a report and then its subreports. `opened` has everything that must be closed, also if the run fails. */
async function readRun(report: Report, read: ReadStatement, request: RunRequest, opened: Closable[]): Promise<Run> {
  const { parameters, conventions, now, viewer } = request;
  const started = performance.now();
  const result = await read(report);
  const parts = new Map<Report, Run>();
  for (const { report: part } of result.design.subreports) {
    if (part.query && isOpenTo(viewer.user, part)) parts.set(part, await readRun(part, read, request, opened));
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
export function closerOf(opened: readonly Closable[]): () => void {
  return () => {
    for (const each of opened) each.close();
  };
}

const isRestricted = ({ scoped, masks }: Report) => scoped || masks.length > 0;

export async function closingOnFailure(work: (opened: Closable[]) => Promise<Run>): Promise<Run> {
  const opened: Closable[] = [];
  try {
    return await work(opened);
  } catch (error) {
    closerOf(opened)();
    throw error;
  }
}

export interface ReportToRun {
  readonly report: Report;
  readonly request: RunRequest;
}

/** Reads reports and their subreports, in one transaction for each of their sources. Closing `opened` closes the runs. */
export function runReports(
  toRun: readonly ReportToRun[],
  shared: RunRequest & Pick<Report, "limits">,
  opened: Closable[],
): Promise<Run[]> {
  const { viewer, signal, debug, limits } = shared;
  const reports = toRun.flatMap(({ report }) => listReportsToRun(report, viewer.user));
  const sources = reports.map(({ source }) => source);
  const { timeZone: firstZone } = (toRun[0]?.request ?? shared).conventions;
  const hasSeveralZones = toRun.some(({ request }) => request.conventions.timeZone !== firstZone);
  let foreignStatements = 0;
  const readRequest: ReadRequest = {
    viewer,
    signal,
    limits,
    timeZone: firstZone,
    discreet: () => reports.some(isRestricted),
    debug: debug && ((text) => debug(`source-${++foreignStatements}.sql`, `${text};\n`)),
  };
  return shared.trace.during("query", async (trace) => {
    const runs: Run[] = [];
    await withTransactions(sources, shared.source, readRequest, async (inTransaction) => {
      for (const { report, request } of toRun) {
        await guardMasks(report, request.parameters.values, viewer.user, inTransaction);
        const traced = { ...request, trace };
        let number = 0;
        const read: ReadStatement = (each) =>
          inTransaction(each.source, async (source, transaction) => {
            if (hasSeveralZones) await setTimeZone(transaction, request.conventions.timeZone);
            return readStatement(each, createSourceReader(source, transaction), traced, { opened, number: ++number });
          });
        runs.push(await readRun(report, read, traced, opened));
      }
    });
    trace.recordRows(runs.reduce((sum, { rows }) => sum + rows.length, 0));
    return runs;
  });
}

export function runReport(report: Report, request: RunRequest): Promise<Run> {
  return closingOnFailure(async (opened) => {
    const [run] = await runReports([{ report, request }], { ...request, limits: report.limits }, opened);
    return run as Run;
  });
}

/** The runs that each read a statement, in the order in which they did: a run or a pack's parts, and their subreports. */
export function flattenRuns(run: Run): Run[] {
  if (run.packParts) return run.packParts.flatMap(flattenRuns);
  const inner = Array.from(run.parts.values()).flatMap(flattenRuns);
  return [run, ...inner];
}

/** What the code that gave a run's rows asked about its user. The rows are only for those who answer the same. */
export function gatherUserFacts(run: Run): Rights["facts"] {
  return Object.assign({}, ...flattenRuns(run).map(({ resultDescription }) => resultDescription?.userFacts));
}

/** Makes a run of recorded rows, or of some of them, without the database. Its totals are those of these rows alone. */
export function runRecorded(report: Report, request: RunRequest, recordings: readonly Recording[]): Promise<Run> {
  return closingOnFailure((opened) => {
    let number = 0;
    const read: ReadStatement = async (each) => {
      const reader = createRecordingReader(await request.source(each.source), recordings[number], request.viewer.user);
      return readStatement(each, reader, request, { opened, number: ++number });
    };
    return readRun(report, read, request, opened);
  });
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
  const opened: Closable[] = [builder];
  return {
    ...runAtOnce(completeRun(builder.finish(), opened)),
    parameters,
    now,
    user,
    parts: new Map(),
    relatedRanks: textRanks,
    limited: false,
    milliseconds: 0,
    close: closerOf(opened),
  };
}

/** Hands a cached run to another user, whose rights must give the same rows. */
export function runAsUser(run: Run, user: User, parameters: ResolvedParameters): Run {
  const parts = new Map(Array.from(run.parts, ([report, part]) => [report, runAsUser(part, user, parameters)]));
  return { ...run, user, parameters, parts };
}

/** Estimates the bytes that a run takes in the cache. */
export function estimateRunSize(run: Run): Size {
  const { rows, groups, parts, pivots, design, checkpoints, series = [], treeLines = [] } = run;
  const sizes = [
    ...[rows, ...groups, ...series].map(({ size }) => size),
    ...[...parts.values(), ...(run.packParts ?? [])].map(estimateRunSize),
  ];
  const measuresKeepingValues = design.measures.filter(({ method }) =>
    /Distinct|median|percentile|reduce/.test(method),
  );
  const keptValueBytes = 80 * measuresKeepingValues.length * rows.length;
  const checkpointBytes = 500 * checkpoints.length;
  const pivotBytes = 4 * JSON.stringify(pivots).length;
  const treeBytes = treeLines.length * (200 + 100 * design.measures.length);
  const unspooledBytes = 50_000 + treeBytes + keptValueBytes + checkpointBytes + pivotBytes;
  return {
    memory: sizes.reduce((sum, { memory }) => sum + memory, unspooledBytes),
    disk: sizes.reduce((sum, { disk }) => sum + disk, 0),
  };
}
