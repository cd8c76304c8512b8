// The `produce` task: runs a job's report, stores its files or the rows of its burst, and queues its mails.
import { and, eq, isNull, notInArray, sql } from "drizzle-orm";
import { createRecording } from "../compute/recording.ts";
import type { ResultDescription, Run } from "../compute/run.ts";
import type { ProgressMonitor } from "../concurrency/progress.ts";
import { applicableMasks } from "../data/masks.ts";
import { computeRequirements } from "../data/requirements.ts";
import { computeRights } from "../data/rights.ts";
import { forbiddenError } from "../define/access.ts";
import { type BurstPart, requireBurstOptions, splitIntoParts } from "../engine/burst.ts";
import type { RunHandle } from "../engine/run-service.ts";
import { holdView } from "../engine/view/view-run.ts";
import { invalidOptionError, messageOf } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import { describeParameters } from "../layout/parameters.ts";
import { renderMailBody } from "../render/mail/mail-body.ts";
import { toStorableText } from "../store/storable-text.ts";
import { plainText } from "../value/plain.ts";
import { FileWriter, openRecordings, storeFile, storeJson } from "./files.ts";
import type { Job } from "./job.ts";
import { ownerAsCaller } from "./job-access.ts";
import { endJob, endJobIfDelivered, enqueueDeliveries, whereActiveJob } from "./queue.ts";
import { parseRecipients } from "./recipients.ts";
import { deliveries, files, jobs } from "./schema.ts";
import type { Services } from "./services.ts";
import type { JobOutcome, StoredFile } from "./stored.ts";
import { createThresholdCheck } from "./threshold.ts";

type NewDelivery = Omit<typeof deliveries.$inferInsert, "jobId">;

/** What was stored for a job, and the mails that are to be sent with it. */
interface StoredResult extends Pick<JobOutcome, "files" | "shares" | "bodyFileId" | "figure" | "skippedParts"> {
  readonly mails: readonly NewDelivery[];
  /** Set if nothing passed the threshold. */
  readonly skipped?: boolean;
}

const SNAPSHOT_FORMATS = ["pdf", "xlsx", "csv", "json", "html"];

/**
 * The recipients of one part of a burst. Throws if its rows disagree, as they may be those of two customers with one
 * name.
 */
function readPartRecipients(run: Run, { group }: BurstPart, field: string): string[] {
  const column = run.fields.findIndex(({ name }) => name === field);
  let text: string | null | undefined;
  for (const row of run.rows.range(group.first, group.first + group.count)) {
    if (text !== undefined && text !== row[column])
      throw new Error(`Its rows differ in ${quote(field)}, so they may not all be one recipient's.`);
    text = row[column];
  }
  const datum = run.fields[column]?.datum(text) ?? null;
  const items = datum?.kind === "list" ? datum.items : [datum];
  const addresses = parseRecipients(items.map(plainText).join());
  if (addresses.length === 0) throw new Error(`It has no address in ${quote(field)}.`);
  return addresses;
}

async function storeBurstParts(
  { store }: Services,
  job: Job,
  { run, prepared }: RunHandle,
  { signal }: ProgressMonitor,
): Promise<StoredResult> {
  const { to } = requireBurstOptions(prepared.report);
  if (!to)
    throw invalidOptionError(
      msg("burst.no-address-field", "The report does not say which field holds the addresses: its burst needs `to`."),
    );
  if (applicableMasks(prepared.report.masks, prepared.viewer.user).some(({ field }) => field === to))
    throw forbiddenError(
      msg("burst.addresses-masked", "The addresses in {to} are masked for its owner.", { to: quote(to) }),
    );
  const check = job.spec.threshold && createThresholdCheck(run, job.spec.threshold);
  const writer = await FileWriter.open(store, job.id);
  const mails: NewDelivery[] = [];
  let part = 0;
  let skippedParts = 0;
  for (const burstPart of splitIntoParts(run)) {
    signal?.throwIfAborted();
    // A part whose figure cannot be judged fails the whole job, so that no mail rests on a guess.
    if (check && !check(burstPart.group).passed) {
      skippedParts++;
      continue;
    }
    const label = toStorableText(burstPart.label, 300);
    try {
      for (const recipient of readPartRecipients(run, burstPart, to)) mails.push({ part, label, recipient });
    } catch (error) {
      mails.push({ part, label, recipient: "", error: toStorableText(messageOf(error), 1000) });
    }
    await writer.writeRecording(part, createRecording(run, burstPart.group));
    part++;
  }
  await writer.flush();
  const shares = { fileId: writer.id, headings: [run.resultDescription as ResultDescription] };
  return { files: [], shares, mails, ...(check && { skippedParts, skipped: part === 0 }) };
}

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

function buildOutcome({ run, prepared, userFacts: facts }: RunHandle, result: StoredResult): JobOutcome {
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
    rights: { ...rights, facts: { ...rights.facts, ...facts } },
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
