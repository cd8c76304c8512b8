// The `produce` task: runs a job's report, stores its files or the rows of its burst, and queues its mails.
import { and, eq, isNull, notInArray, sql } from "drizzle-orm";
import type { ProgressMonitor } from "../concurrency/progress.ts";
import { computeRequirements } from "../data/requirements.ts";
import { computeRights } from "../data/rights.ts";
import type { RunHandle } from "../engine/run-service.ts";
import { holdView } from "../engine/view/view-run.ts";
import { describeParameters } from "../layout/parameters.ts";
import { renderMailBody } from "../render/mail/mail-body.ts";
import { openRecordings, storeFile, storeJson } from "./files.ts";
import type { Job, StoredResult } from "./job.ts";
import { ownerAsCaller } from "./job-access.ts";
import { endJob, endJobIfDelivered, enqueueDeliveries, whereActiveJob } from "./queue.ts";
import { deliveries, files, jobs } from "./schema.ts";
import type { Services } from "./services.ts";
import { storeBurstParts } from "./store-burst.ts";
import type { JobOutcome, StoredFile } from "./stored.ts";
import { createThresholdCheck } from "./threshold.ts";

const SNAPSHOT_FORMATS = ["pdf", "xlsx", "csv", "json", "html"];

/** Returns the id of its file, or undefined if the report is too long for a mail's body. */
async function storeMailBody(
  { engine, store }: Services,
  { id }: Job,
  handle: RunHandle,
  { signal }: ProgressMonitor,
): Promise<string | undefined> {
  const { view } = handle.prepared;
  const heldView = view && (await holdView(handle, view, { signal }));
  try {
    const { run, trace } = heldView?.held ?? handle;
    const body = await renderMailBody(engine.outputs.createContext(run, { signal, trace }));
    return body && (await storeJson(store, id, body));
  } finally {
    heldView?.release();
  }
}

async function storeFiles(
  { engine, store }: Services,
  { id, spec }: Job,
  handle: RunHandle,
  monitor: ProgressMonitor,
): Promise<StoredResult> {
  const outputs = spec.kind === "snapshot" ? SNAPSHOT_FORMATS.map((format) => ({ format })) : [spec.options];
  const stored: StoredFile[] = [];
  // Only an export links to other reports. Mails and snapshots may be read outside the portal.
  const origin = spec.kind === "export" ? engine.project.url : undefined;
  for (const options of outputs) {
    const plan = engine.plan(spec.report, { ...options, ...monitor }, origin);
    const format = plan.burst ? "zip" : options.format;
    const file = await storeFile(store, id, format, { ...plan, body: engine.print(handle, plan) });
    stored.push(file);
  }
  const mails = (spec.recipients ?? []).map((recipient) => ({ part: 0, label: "", recipient }));
  return { files: stored, mails };
}

async function storeWholeRun(
  services: Services,
  job: Job,
  handle: RunHandle,
  monitor: ProgressMonitor,
): Promise<StoredResult> {
  const { threshold, body } = job.spec;
  const { run } = handle;
  const verdict = threshold && createThresholdCheck(run, threshold)({ count: run.rows.length, totals: run.totals });
  const figure = verdict?.value;
  if (verdict && !verdict.passed) return { files: [], mails: [], figure, skipped: true };
  const stored = await storeFiles(services, job, handle, monitor);
  return { ...stored, figure, bodyFileId: body && (await storeMailBody(services, job, handle, monitor)) };
}

function buildOutcome({ run, prepared, userFacts }: RunHandle, result: StoredResult): JobOutcome {
  const { files, shares, bodyFileId, figure, skippedParts } = result;
  const { resolved, values } = prepared.parameters;
  const rights = computeRights(prepared.report, values, prepared.viewer);
  return {
    at: run.now.toISOString(),
    title: run.design.title,
    rows: run.rows.length,
    locale: prepared.conventions.locale,
    files,
    shares,
    bodyFileId,
    figure,
    skippedParts,
    words: describeParameters(run),
    given: Object.fromEntries(
      resolved.map(({ parameter, parsedValues }) => [parameter.name, parsedValues.map(({ text }) => text)]),
    ),
    values: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, value ?? null])),
    rights: { ...rights, facts: { ...rights.facts, ...userFacts } },
    requirements: computeRequirements(prepared.report, values, prepared.viewer.user),
  };
}

/**
 * Saves the outcome and queues the mails in one transaction. If two workers have done the job, only the first counts.
 */
function commitOutcome(
  { store, engine }: Services,
  job: Job,
  outcome: JobOutcome,
  { mails, skipped }: StoredResult,
): Promise<void> {
  // A large burst takes long to write out, and the transaction must not wait for that.
  const mailsAsJson = JSON.stringify(mails);
  return store.transaction(async (transaction) => {
    const updated = await transaction
      .update(jobs)
      .set({ outcome, progress: null, state: "queued" })
      .where(and(whereActiveJob(job.id), isNull(jobs.outcome)))
      .returning({ id: jobs.id });
    if (updated.length === 0) return;
    const usedFileIds = outcome.files.map(({ id }) => id);
    if (outcome.shares) usedFileIds.push(outcome.shares.fileId);
    if (outcome.bodyFileId) usedFileIds.push(outcome.bodyFileId);
    // Any other file was left by an earlier attempt.
    await transaction.delete(files).where(and(eq(files.jobId, job.id), notInArray(files.id, usedFileIds)));
    await transaction.execute(sql`
      insert into ${deliveries} (job_id, part, recipient, label, error)
      select ${job.id}, part, recipient, label, error
      from json_to_recordset(${mailsAsJson}::text::json) as mail (part int, recipient text, label text, error text)`);
    await enqueueDeliveries(transaction, job);
    if (mails.length === 0) await endJob(transaction, engine.project, job, skipped ? "skipped" : "done");
  });
}

async function runAndStore(services: Services, job: Job, monitor: ProgressMonitor): Promise<void> {
  const { engine, store, accounts, audit } = services;
  const { report, options, kind, recorded, skipEmpty, threshold } = job.spec;
  const caller = ownerAsCaller(engine, await accounts.find(job.accountId));
  const prepared = await engine.prepare(report, caller, { ...options, ...monitor, now: job.clock });
  const format = kind === "snapshot" || kind === "burst" ? kind : options.format;
  const recordings = recorded && openRecordings(store, recorded);
  // Relative dates were resolved as of the job's clock, but the run shows when its rows were really read.
  const now = recorded ? new Date(recorded.at) : new Date();
  await engine.runs.withRun({ ...prepared, now }, { ...monitor, format, recordings }, async (handle) => {
    if (skipEmpty && handle.run.rows.length === 0) {
      // A threshold whose figure is gone must fail even on a day without rows.
      if (threshold) createThresholdCheck(handle.run, threshold);
      return endJob(store, engine.project, job, "skipped");
    }
    const result =
      kind === "burst"
        ? await storeBurstParts(services, job, handle, monitor)
        : await storeWholeRun(services, job, handle, monitor);
    // The owner of a job that is skipped can still read its figure.
    const detail = [kind, options.format, ...(result.skipped ? ["skipped"] : (job.spec.recipients ?? []))].join(" ");
    await audit.recordRun(caller.user.id ?? "", result.skipped ? "view" : "download", detail, handle.run);
    await commitOutcome(services, job, buildOutcome(handle, result), result);
  });
}

export async function runJob(services: Services, job: Job, monitor: ProgressMonitor): Promise<void> {
  const { store, engine } = services;
  // A job that is tried again mails what it read the first time.
  if (job.outcome) await store.transaction((transaction) => enqueueDeliveries(transaction, job));
  else await runAndStore(services, job, monitor);
  await endJobIfDelivered(store, engine.project, job);
}
