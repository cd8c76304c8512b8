// Adds, ends and retries jobs, and puts their tasks on graphile-worker's queue.
import { randomUUID } from "node:crypto";
import { and, eq, inArray, isNull, type SQL, sql } from "drizzle-orm";
import { GreenbarError, invalidOptionError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import type { LoadedProject } from "../project/load-project.ts";
import { toStorableText } from "../store/storable-text.ts";
import type { Store, StoreConnection } from "../store/store.ts";
import { chooseLane, taskGroup } from "./fairness.ts";
import { ACTIVE_STATES, hasStoredFiles, type Job, type JobState } from "./job.ts";
import { deliveries, jobs } from "./schema.ts";

/** The queue's tasks, each with its payload. Names and keys are stored in the queue, so none can be renamed. */
export interface Tasks {
  /** Reads the report, and stores its files or the rows of its burst. */
  produce: { job: string };
  /** Mails the parts from `from` up to, but without, `to`. */
  deliver: { job: string; from: number; to: number };
  /** Tells the owner of a failure. */
  alert: { job: string };
  /** Tells one administrator that a disabled user's schedules were paused. Both are ids of accounts. */
  ownerDisabled: { owner: string; administrator: string };
  /** Tells a schedule's new owner that it waits for them. */
  handedOver: { schedule: string };
}

/** A burst is mailed in batches of this many parts, which any worker may take. */
const PARTS_PER_BATCH = 25;
/** How many unfinished jobs one user may have started by hand. */
const MAX_ACTIVE_JOBS = 20;

/** Adds a task in the caller's transaction, so that a job and its task exist together or not at all. */
export async function enqueue<Name extends keyof Tasks>(
  connection: StoreConnection,
  name: Name,
  payload: Tasks[Name],
  { group, lane }: { group?: string; lane?: string } = {},
): Promise<void> {
  const flags = group ? sql`array[${group}::text]` : null;
  // Groups take turns. A task without one is a short notice, and goes first.
  const priority = group ? 1 : 0;
  // max_attempts is out of reach on purpose: each task counts its own attempts, so that it can record why it gave up.
  await connection.execute(sql`select from greenbar_queue.add_job(${name}, ${JSON.stringify(payload)}::text::json,
    queue_name => ${lane ?? null}, flags => ${flags}, max_attempts => 1000, priority => ${priority})`);
}

export function whereActiveJob(jobId: string): SQL | undefined {
  return and(eq(jobs.id, jobId), inArray(jobs.state, ACTIVE_STATES));
}

/** Matches the deliveries of a job that have neither been sent nor failed. */
export function wherePendingDeliveries(jobId: string): SQL | undefined {
  return and(eq(deliveries.jobId, jobId), isNull(deliveries.sentAt), isNull(deliveries.error));
}

function enqueueJob(connection: StoreConnection, job: Job, lanes = 1): Promise<void> {
  return enqueue(
    connection,
    "produce",
    { job: job.id },
    { group: taskGroup(job, "produce"), lane: chooseLane(job, lanes) },
  );
}

export async function addJob(
  connection: StoreConnection,
  values: Pick<typeof jobs.$inferInsert, "accountId" | "scheduleId" | "clock" | "spec">,
  lanes = 1,
): Promise<Job> {
  const [job] = (await connection.insert(jobs).values(values).returning()) as [Job];
  await enqueueJob(connection, job, lanes);
  return job;
}

/**
 * Adds a job whose files must be stored before a worker takes it. Storing is too slow for a transaction, so the job is
 * first written as cancelled. If the process dies meanwhile, it stays so, and its files expire.
 */
export async function addJobWithFiles(
  store: Store,
  values: Pick<typeof jobs.$inferInsert, "accountId" | "spec">,
  storeFiles: (jobId: string) => Promise<void>,
): Promise<Job> {
  const id = randomUUID();
  await store.insert(jobs).values({ ...values, id, state: "cancelled", expiresAt: sql`now() + interval '1 day'` });
  await storeFiles(id);
  return store.transaction(async (transaction) => {
    const [job] = await transaction
      .update(jobs)
      .set({ state: "queued", expiresAt: null })
      .where(eq(jobs.id, id))
      .returning();
    if (!job) throw new GreenbarError("not-found", msg("job.deleted", "The job was deleted before it could start."));
    await enqueueJob(transaction, job);
    return job;
  });
}

/** Runs of schedules do not count: they cannot pile up, and must not keep their owner from exporting. */
export async function checkBacklog(store: Store, accountId: string): Promise<void> {
  const backlog = and(eq(jobs.accountId, accountId), isNull(jobs.scheduleId), inArray(jobs.state, ACTIVE_STATES));
  if ((await store.$count(jobs, backlog)) >= MAX_ACTIVE_JOBS)
    throw new GreenbarError(
      "too-many-requests",
      msg("limit.too-many-waiting", "You have too many reports waiting. Let them finish first."),
      { retryAfter: 60 },
    );
}

export async function enqueueDeliveries(connection: StoreConnection, job: Job): Promise<void> {
  const group = taskGroup(job, "deliver");
  const batch = sql<number>`${deliveries.part} / ${sql.raw(String(PARTS_PER_BATCH))}`;
  const batches = await connection
    .select({ index: batch })
    .from(deliveries)
    .where(wherePendingDeliveries(job.id))
    .groupBy(batch)
    .orderBy(batch);
  for (const { index } of batches)
    await enqueue(
      connection,
      "deliver",
      { job: job.id, from: index * PARTS_PER_BATCH, to: (index + 1) * PARTS_PER_BATCH },
      { group },
    );
}

/** Ends a job, unless it has ended already. The owner of a job that failed is told by mail. */
export async function endJob(
  connection: StoreConnection,
  { jobs: options }: LoadedProject,
  { id, spec }: Job,
  state: JobState,
  error?: string,
): Promise<void> {
  const isSnapshot = spec.kind === "snapshot" && state === "done";
  const days = isSnapshot ? Math.min(spec.keepDays ?? options.snapshotDays, options.snapshotDays) : options.fileDays;
  const ended = await connection
    .update(jobs)
    .set({
      state,
      error: error ? toStorableText(error, 2000) : null,
      progress: null,
      expiresAt: sql`now() + ${days} * interval '1 day'`,
    })
    .where(whereActiveJob(id))
    .returning({ id: jobs.id });
  if (ended.length > 0 && state === "failed") await enqueue(connection, "alert", { job: id });
}

/** Ends a job that mails, if nothing of it is pending any more. */
export async function endJobIfDelivered(store: Store, project: LoadedProject, job: Job): Promise<void> {
  const [counts] = await store
    .select({
      all: sql`count(*)`.mapWith(Number),
      pending: sql`count(*) filter (where ${wherePendingDeliveries(job.id)})`.mapWith(Number),
      failed: sql`count(${deliveries.error})`.mapWith(Number),
      reason: sql<string | null>`min(${deliveries.error})`,
    })
    .from(deliveries)
    .where(eq(deliveries.jobId, job.id));
  const { all, pending, failed, reason } = counts as NonNullable<typeof counts>;
  if (pending > 0 || all === 0) return;
  const error = failed > 0 ? `${failed} of ${all} mails could not be sent. ${reason}` : undefined;
  await store.transaction((transaction) => endJob(transaction, project, job, error ? "failed" : "done", error));
}

/** Resumes a failed job. It does not read its rows again, and sends no mail a second time. */
export async function retryJob(store: Store, job: Job): Promise<void> {
  if (job.outcome && !hasStoredFiles(job))
    throw invalidOptionError(msg("job.cannot-retry", "Its files are no longer kept, so it cannot be tried again."));
  await store.transaction(async (transaction) => {
    const reset = { state: "queued", error: null, attempts: 0, expiresAt: null } as const;
    const [requeued] = await transaction
      .update(jobs)
      .set(reset)
      .where(and(eq(jobs.id, job.id), eq(jobs.state, "failed")))
      .returning();
    if (!requeued) return;
    await transaction
      .update(deliveries)
      .set({ error: null })
      .where(and(eq(deliveries.jobId, job.id), sql`${deliveries.recipient} <> ''`));
    await enqueueJob(transaction, requeued);
  });
}
