// The handlers of the queue's tasks, and what surrounds each attempt at a job: progress, cancelling and retries.
import { sql } from "drizzle-orm";
import type { JobHelpers, TaskList } from "graphile-worker";
import type { Progress, ProgressMonitor } from "../concurrency/progress.ts";
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import { toStorableText } from "../store/storable-text.ts";
import type { Store } from "../store/store.ts";
import { log, loggable } from "../telemetry/log.ts";
import { claimFor } from "./claim.ts";
import { deliver, wherePendingInBatch } from "./deliver.ts";
import { describeFailure, isTransient } from "./failure.ts";
import { endTurn } from "./fairness.ts";
import type { Job } from "./job.ts";
import { notifyOfDisabledOwner, notifyOfFailure, notifyOfHandover } from "./notices.ts";
import { endJob, endJobIfDelivered, type Tasks, whereActiveJob } from "./queue.ts";
import { runJob } from "./run-job.ts";
import { deliveries, jobs } from "./schema.ts";
import type { Services } from "./services.ts";

/** Someone is waiting for a job that no schedule made, and would rather hear of its failure soon. */
const ATTEMPTS_BY_HAND = 3;
const PROGRESS_INTERVAL_MS = 1000;

interface TaskSteps {
  work(job: Job, monitor: Required<ProgressMonitor>): Promise<void>;
  giveUp(job: Job, reason: string): Promise<void>;
}

/** Returns false if the job is no longer active, as after it was cancelled. */
async function saveProgress(store: Store, id: string, progress: Progress | null): Promise<boolean> {
  const updated = await store.update(jobs).set({ progress }).where(whereActiveJob(id)).returning({ id: jobs.id });
  return updated.length > 0;
}

/** Runs one attempt of a task. Its progress is stored as it goes, and it stops if its job is cancelled. */
async function runAttempt(
  { store, engine }: Services,
  id: string,
  helpers: JobHelpers,
  { work, giveUp }: TaskSteps,
): Promise<void> {
  const { attempts } = helpers.job;
  const [job] = await store
    .update(jobs)
    .set({ state: "running", attempts: sql`greatest(${jobs.attempts}, ${attempts})` })
    .where(whereActiveJob(id))
    .returning();
  if (!job) return;
  const configured = engine.project.jobs.attempts;
  const maxAttempts = job.scheduleId ? configured : Math.min(configured, ATTEMPTS_BY_HAND);
  const stop = new AbortController();
  const abort = () => stop.abort();
  let progress: Progress | null = null;
  let cancelled = false;
  const reportProgress = async () => {
    cancelled = !(await saveProgress(store, id, progress));
    if (cancelled) abort();
  };
  // A failure is ignored here: if the database is out of reach, the work itself will fail.
  const progressTimer = setInterval(() => reportProgress().catch(() => undefined), PROGRESS_INTERVAL_MS);
  helpers.abortSignal.addEventListener("abort", abort);
  try {
    // An attempt that fails gives up at the limit. One gets past it only if workers were stopped or died.
    if (attempts > maxAttempts + 1)
      throw new GreenbarError(
        "limit-exceeded",
        msg("job.workers-stopped", "Each worker that took it up stopped before it was done."),
      );
    await work(job, {
      signal: stop.signal,
      onProgress(latest) {
        progress = { ...progress, ...latest };
      },
    });
  } catch (error) {
    if (cancelled) return;
    const willRetry = isTransient(error) && (attempts < maxAttempts || stop.signal.aborted);
    const reason = toStorableText(describeFailure(error), 2000);
    log(willRetry ? "warn" : "error", "job-failed", {
      job: id,
      report: job.spec.report,
      attempts,
      again: willRetry,
      ...loggable(error),
    });
    if (!willRetry) return await giveUp(job, reason);
    await store.update(jobs).set({ state: "retrying", error: reason }).where(whereActiveJob(id));
    throw new Error("It will be tried again.");
  } finally {
    clearInterval(progressTimer);
    helpers.abortSignal.removeEventListener("abort", abort);
    await endTurn(store, helpers.job).catch((error) => log("warn", "turn-failed", loggable(error)));
  }
}

export function createTaskList(services: Services): TaskList {
  const { store, engine } = services;
  const tasks: { [Name in keyof Tasks]: (payload: Tasks[Name], helpers: JobHelpers) => Promise<void> } = {
    produce: ({ job: id }, helpers) =>
      runAttempt(services, id, helpers, {
        work: (job, monitor) => runJob(services, job, monitor),
        giveUp: (job, reason) =>
          store.transaction((transaction) => endJob(transaction, engine.project, job, "failed", reason)),
      }),
    deliver: (batch, helpers) =>
      runAttempt(services, batch.job, helpers, {
        work: (job, { signal }) => deliver(services, job, batch, claimFor(helpers.job), signal),
        async giveUp(job, error) {
          await store.update(deliveries).set({ error }).where(wherePendingInBatch(batch));
          await endJobIfDelivered(store, engine.project, job);
        },
      }),
    alert: (notice, { job: task }) => notifyOfFailure(services, notice, task),
    ownerDisabled: (notice, { job: task }) => notifyOfDisabledOwner(services, notice, task),
    handedOver: (notice, { job: task }) => notifyOfHandover(services, notice, task),
  };
  return tasks as TaskList;
}
