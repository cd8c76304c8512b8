// The part of `greenbar check` that needs a database: it checks a report against the column types that its source gives.

import { bindColumns, designFor } from "../compute/read-statement.ts";
import type { TypeId } from "../data/fields.ts";
import type { Viewer } from "../data/masks.ts";
import { NEEDS_VALUE, optionsQueryable } from "../data/options.ts";
import { listQueries } from "../data/queries.ts";
import { resolveSelect } from "../data/selection.ts";
import { lookUp, type ReadRequest, type ReadTransaction, type Source } from "../data/source.ts";
import { buildStatement, type Params, type Queryable, type Statement } from "../data/statement.ts";
import { SAMPLE_USER } from "../define/check.ts";
import type { Design } from "../define/design/model.ts";
import { Diagnostics } from "../define/diagnostics.ts";
import { trialValues } from "../define/params/sample-values.ts";
import { readQuery } from "../define/query/query.ts";
import type { Report } from "../define/report.ts";
import { isGreenbarError, messageOf } from "../errors/greenbar-error.ts";
import { checkTemplateSyntax } from "../render/pdf/authored/syntax-check.ts";
import { toProblem } from "../render/pdf/authored/task.ts";
import type { Databases } from "./databases.ts";
import type { Engine } from "./engine.ts";
import { describeFile, listFileUses } from "./sql-declarations.ts";
import { type Trials, verifyMasks } from "./verify-masks.ts";

/** A query's SQL can depend on what is given and on who asks: so with and without the optional values, and in each role. */
function buildTrials(report: Report, signal: AbortSignal | undefined): Trials {
  const parseContext = { ...report.conventions, now: new Date() };
  const reports = listQueries(report, SAMPLE_USER).map((query) => query.report);
  const roleLists = reports.flatMap(({ roles = [], masks }) => [roles, ...masks.map((mask) => mask.unlessRoles)]);
  const named = [...new Set(roleLists.flat())];
  return {
    params: trialValues(report.parameters, parseContext),
    viewers: [named, ...named.map((role) => [role]), []].map((roles) => ({
      user: { ...SAMPLE_USER, roles },
      maskKey: () => "00",
      settings: () => ({}),
    })),
    timeZone: report.conventions.timeZone,
    limits: report.limits,
    signal,
    warnings: new Set(),
  };
}

interface DescribedStatement {
  readonly statement: Statement;
  readonly typeIds: readonly TypeId[];
}

type Verified = Queryable & Pick<Report, "query">;

/** Undefined if the source refuses what it is asked, which is noted as a fault. */
async function askSource<T>(
  source: Source,
  request: Omit<ReadRequest, "discreet">,
  diagnostics: Diagnostics,
  work: (transaction: ReadTransaction) => Promise<T>,
): Promise<T | undefined> {
  try {
    return await lookUp(source, request, work);
  } catch (error) {
    if (!isGreenbarError(error) || error.code !== "query-failed") throw error;
    // The fault of an SQL file has its own line.
    const [problem = { message: error.message, location: undefined }] = error.problems;
    diagnostics.fault(problem.message, problem.location);
    return undefined;
  }
}

/** Each different statement that the trials give, with its columns' types. Reports a query that cannot be built for some of them, or for any. */
async function describeQuery(
  verified: Verified,
  source: Source,
  trials: Trials,
  diagnostics: Diagnostics,
): Promise<DescribedStatement[]> {
  const described = new Map<string, DescribedStatement | undefined>();
  const failures: unknown[] = [];
  let isRefused = false;

  async function tryOne(variant: Verified, params: Params, viewer: Viewer): Promise<void> {
    const request = { ...trials, viewer };
    const query = attempt(() => readQuery(variant.query?.({ params, user: viewer.user })), failures);
    if (!query) return;
    const { selection } = query;
    const resolve = (transaction: ReadTransaction) => resolveSelect(query, transaction);
    const select = selection ? { query, selection } : await askSource(source, request, diagnostics, resolve);
    isRefused ||= !select;
    const statement =
      select && attempt(() => buildStatement(variant, select, source.compiler, params, viewer), failures);
    const text = statement && attempt(() => source.bind(statement.sql).text, failures);
    if (!statement || text === undefined || described.has(text)) return;
    const prepared = await askSource(source, request, diagnostics, (transaction) => transaction.prepare(statement, 0));
    described.set(text, prepared && { statement, typeIds: prepared.typeIds });
  }

  async function tryAll(variant: Verified): Promise<void> {
    for (const viewer of trials.viewers) for (const params of trials.params) await tryOne(variant, params, viewer);
  }

  await tryAll(verified);
  if (isRefused && described.size === 0) return [];
  const fault = failures.find((error) => !(isGreenbarError(error) && error.code === "forbidden"));
  // A scope may well refuse every made-up user.
  if (described.size === 0 && !fault) await tryAll({ ...verified, scopes: [], masks: [] });
  if (described.size === 0)
    diagnostics.fault(`it cannot be built from the defaults and made-up values: ${messageOf(fault ?? failures[0])}`);
  else if (fault)
    trials.warnings.add(`${diagnostics.name}: checked in part, since for some values it throws: ${messageOf(fault)}`);
  return [...described.values()].filter((each) => each !== undefined);
}

/** Undefined if the step throws, which is added to `failures`. */
function attempt<T>(step: () => T, failures: unknown[]): T | undefined {
  try {
    return step();
  } catch (error) {
    failures.push(error);
    return undefined;
  }
}

async function verifyQuery(
  report: Report,
  databases: Databases,
  trials: Trials,
  diagnostics: Diagnostics,
): Promise<void> {
  const source = await databases.source(report.source);
  const at = diagnostics.from(report.findOrigin("query")).at("query");
  for (const { statement, typeIds } of await describeQuery(report, source, trials, at)) {
    const columns = bindColumns(report, statement, source.types, typeIds);
    let parts: Design["subreports"] = [];
    try {
      parts = designFor(report, columns, report.conventions, statement.hidden).subreports;
    } catch (error) {
      if (!isGreenbarError(error)) throw error;
      for (const problem of error.problems) diagnostics.renamed(problem.place).fault(problem.message, problem.location);
    }
    for (const { report: part } of parts)
      if (part.query) await verifyQuery(part, databases, trials, diagnostics.renamed(part.id));
  }
}

async function verifyDeclarations(
  report: Report,
  { project, databases }: Engine,
  diagnostics: Diagnostics,
  signal?: AbortSignal,
) {
  for (const use of listFileUses(report)) {
    const { path, state } = await describeFile(use, project, databases, signal);
    if (state === "stale")
      diagnostics.at("query").fault("its declared types are stale. Run greenbar types.", `${path}:1`);
  }
}

async function verifyTemplate({ template, limits }: Report, diagnostics: Diagnostics, signal?: AbortSignal) {
  if (!template) return;
  for (const fault of await checkTemplateSyntax(template, limits.compileSeconds, signal)) {
    const { message, location } = toProblem(fault, template);
    diagnostics.at("typst").fault(message, location);
  }
}

/**
 * Has the server describe every query of a report, which reads no rows, and checks the design against the types that
 * it gives. Throws with every fault, and returns warnings.
 */
export async function verifyReport(report: Report, engine: Engine, signal?: AbortSignal): Promise<string[]> {
  const { databases } = engine;
  const diagnostics = new Diagnostics(report.id, report.projectContext.locate);
  const trials = buildTrials(report, signal);
  for (const parameter of report.parameters) {
    const { name, options, source } = parameter;
    if (typeof options !== "function") continue;
    const at = diagnostics.at("params").from(report.findOrigin("params", name)).at(`"${name}" > options`);
    const query = { ...optionsQueryable(parameter), query: options };
    for (const { statement } of await describeQuery(query, await databases.source(source), trials, at)) {
      const hasValue = statement.selection.fields.some((field) => field.name === "value");
      if (!hasValue) at.fault(NEEDS_VALUE);
    }
  }
  await verifyTemplate(report, diagnostics, signal);
  await verifyQuery(report, databases, trials, diagnostics);
  diagnostics.throwIfAny("invalid-definition", `The report "${report.id}"`);
  await verifyMasks(report, databases, trials, diagnostics);
  await verifyDeclarations(report, engine, diagnostics, signal);
  diagnostics.throwIfAny("invalid-definition", `The report "${report.id}"`);
  return [...trials.warnings];
}
