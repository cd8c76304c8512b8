// One caller's background jobs: starts exports and snapshots, lists them with the runs of their schedules,
// serves their stored files, and cancels, retries or deletes them.

import { randomUUID } from "node:crypto";
import { and, desc, eq, gt, inArray, lt, ne, sql } from "drizzle-orm";
import { accountAsCaller, isAdministrator } from "../../access/caller.ts";
import { accounts } from "../../access/schema.ts";
import { createRecording } from "../../compute/recording.ts";
import { flattenRuns, type ResultDescription, type Run } from "../../compute/run.ts";
import { pickAppearance } from "../../engine/check-render-options.ts";
import { GreenbarError, invalidOptionError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import { FileWriter, readStoredFile } from "../../jobs/files.ts";
import {
  ACTIVE_STATES,
  CANCEL_REASONS,
  hasStoredFiles,
  isActiveJob,
  JOBS_PAGE_SIZE,
  type Job,
  type JobSpec,
} from "../../jobs/job.ts";
import { mayOpenJob } from "../../jobs/job-access.ts";
import { addJob, addJobWithFiles, checkBacklog, endJob, retryJob } from "../../jobs/queue.ts";
import { deliveries, jobs } from "../../jobs/schema.ts";
import { checkName } from "../../store/storable-text.ts";
import { isUuid } from "../../store/uuid.ts";
import { fileResponse } from "../http/file-response.ts";
import { parseOptions } from "../http/query.ts";
import { admitRun } from "../limits/admit.ts";
import { checkRunNotExpired } from "../reports/expired-run.ts";
import type { RequestContext } from "../request-context.ts";
import type { PortalServices } from "../services.ts";
import { buildJobSpec } from "./job-spec.ts";

export interface JobDetail {
  readonly job: Job;
  readonly isOwn: boolean;
  /** Whether the caller may have its files. */
  readonly canOpen: boolean;
  readonly mails: { readonly all: number; readonly sent: number };
  /** The first few, with those that failed first. */
  readonly deliveries: readonly (typeof deliveries.$inferSelect)[];
}

const MAX_DELIVERIES = 500;
/** Rights are checked outside the database, so snapshots are read in batches until a page is full. */
const SNAPSHOT_BATCH = 200;

const notFound = () =>
  new GreenbarError(
    "not-found",
    msg("job.unknown", "There is no such file for you. It may have expired, or your rights may have changed."),
  );

export class JobService {
  readonly #services: PortalServices;
  readonly #context: RequestContext;

  constructor(services: PortalServices, context: RequestContext) {
    this.#services = services;
    this.#context = context;
  }

  async export(id: string, format: string, query: URLSearchParams): Promise<Job> {
    const account = this.#context.requireAccount();
    const { spec } = await buildJobSpec(this.#services, this.#context, id, { ...parseOptions(query), format });
    await checkBacklog(this.#services.store, account.id);
    return this.#services.store.transaction((transaction) =>
      addJob(transaction, { accountId: account.id, spec: { ...spec, kind: "export" } }),
    );
  }

  /** The rows of the run on screen are stored with the job, so whichever worker takes it keeps exactly that run. */
  async snapshot(id: string, query: URLSearchParams, typedName: string, keepDays: number): Promise<Job> {
    const account = this.#context.requireAccount();
    const { snapshotDays } = this.#services.engine.project.jobs;
    if (!(keepDays >= 1 && keepDays <= snapshotDays))
      throw invalidOptionError(
        msg("snapshot.invalid-days", "A snapshot can be kept for 1 to {snapshotDays} days.", { snapshotDays }),
      );
    const name = checkName(typedName);
    const { params, locale, timeZone, ...others } = parseOptions(query, "portal");
    const { prepared, spec } = await buildJobSpec(this.#services, this.#context, id, {
      params,
      locale,
      timeZone,
      ...pickAppearance(others),
      format: "pdf",
    });
    await checkBacklog(this.#services.store, account.id);
    const releaseSlot = await admitRun(this.#services, this.#context, id, new AbortController().signal);
    const options = { format: "screen", keep: true, id: query.get("_run") ?? undefined };
    try {
      return await this.#services.engine.runs.withRun(prepared, options, async (held) => {
        checkRunNotExpired(held);
        return this.#addSnapshotJob(account.id, { ...spec, kind: "snapshot", name, keepDays }, held.run);
      });
    } finally {
      releaseSlot();
    }
  }

  #addSnapshotJob(accountId: string, spec: JobSpec, run: Run): Promise<Job> {
    const { store } = this.#services;
    const fileId = randomUUID();
    const runs = flattenRuns(run);
    const recorded = {
      fileId,
      headings: runs.map(({ resultDescription }) => resultDescription as ResultDescription),
      at: run.now.toISOString(),
    };
    return addJobWithFiles(store, { accountId, spec: { ...spec, recorded } }, async (jobId) => {
      const writer = await FileWriter.open(store, jobId, fileId);
      for (const [part, each] of runs.entries()) await writer.writeRecording(part, createRecording(each));
      await writer.flush();
    });
  }

  /** The latest first. */
  history({ schedule, before }: { schedule?: string; before?: Date } = {}): Promise<Job[]> {
    const account = this.#context.requireAccount();
    const where = and(
      eq(jobs.accountId, account.id),
      schedule ? eq(jobs.scheduleId, schedule) : undefined,
      before && lt(jobs.createdAt, before),
    );
    return this.#services.store.select().from(jobs).where(where).orderBy(desc(jobs.createdAt)).limit(JOBS_PAGE_SIZE);
  }

  /** Anyone's, if the caller may see all that it holds. The latest first. */
  async snapshots(before?: Date): Promise<Job[]> {
    const account = this.#context.requireAccount();
    const found: Job[] = [];
    for (let offset = 0; found.length < JOBS_PAGE_SIZE; offset += SNAPSHOT_BATCH) {
      const kept = and(
        sql`${jobs.spec}->>'kind' = 'snapshot'`,
        eq(jobs.state, "done"),
        gt(jobs.expiresAt, sql`now()`),
        before && lt(jobs.createdAt, before),
      );
      const batch = await this.#services.store
        .select()
        .from(jobs)
        .where(kept)
        .orderBy(desc(jobs.createdAt))
        .limit(SNAPSHOT_BATCH)
        .offset(offset);
      for (const job of batch) {
        if (await mayOpenJob(this.#services.engine, accountAsCaller(account), job)) found.push(job);
      }
      if (batch.length < SNAPSHOT_BATCH) break;
    }
    return found.slice(0, JOBS_PAGE_SIZE);
  }

  /** One's own job, or a snapshot that one may open. */
  async #find(id: string): Promise<{ job: Job; isOwn: boolean; canOpen: boolean }> {
    const account = this.#context.requireAccount();
    const caller = this.#context.requireCaller();
    const [job] = isUuid(id) ? await this.#services.store.select().from(jobs).where(eq(jobs.id, id)) : [];
    if (!job) throw notFound();
    const isOwn = job.accountId === account.id;
    const isVisible = isOwn || job.spec.kind === "snapshot";
    const canOpen = isVisible && hasStoredFiles(job) && (await mayOpenJob(this.#services.engine, caller, job));
    if (!isOwn && !canOpen) throw notFound();
    return { job, isOwn, canOpen };
  }

  async detail(id: string): Promise<JobDetail> {
    const found = await this.#find(id);
    const [mails, listed] = await Promise.all([
      this.#countMails(id),
      // The labels and addresses of a burst's parts come from the report's data.
      found.canOpen ? this.#listDeliveries(id) : [],
    ]);
    return { ...found, mails, deliveries: listed };
  }

  async #countMails(id: string): Promise<JobDetail["mails"]> {
    const [counts] = await this.#services.store
      .select({ all: sql`count(*)`.mapWith(Number), sent: sql`count(${deliveries.sentAt})`.mapWith(Number) })
      .from(deliveries)
      .where(eq(deliveries.jobId, id));
    return counts ?? { all: 0, sent: 0 };
  }

  #listDeliveries(id: string): Promise<JobDetail["deliveries"]> {
    return this.#services.store
      .select()
      .from(deliveries)
      .where(eq(deliveries.jobId, id))
      .orderBy(sql`${deliveries.error} is null`, deliveries.part)
      .limit(MAX_DELIVERIES);
  }

  async file(id: string, format: string, request: Request): Promise<Response> {
    const { job, canOpen } = await this.#find(id);
    const file = canOpen ? job.outcome?.files.find((each) => each.format === format) : undefined;
    if (!file) throw notFound();
    const detail = [`stored ${format}`, job.spec.name, ...(job.outcome?.words ?? [])].join("; ");
    await this.#context.record({ action: "download", subject: job.spec.report, detail, rows: job.outcome?.rows });
    const inline = format === "html" && new URL(request.url).searchParams.has("_inline");
    return fileResponse({ ...file, inline, body: readStoredFile(this.#services.store, file.id) }, request.signal);
  }

  /** A job that the caller may change: their own or, for an administrator, any snapshot that they may open. */
  async #findChangeable(id: string): Promise<Job> {
    const { job, isOwn } = await this.#find(id);
    if (!isOwn && !isAdministrator(this.#context.requireCaller())) throw notFound();
    return job;
  }

  /** The caller's jobs that are under way, the oldest first. An administrator gets everyone's. */
  underWay(): Promise<{ job: Job; owner: string }[]> {
    const account = this.#context.requireAccount();
    const caller = this.#context.requireCaller();
    const ownerCondition = isAdministrator(caller) ? undefined : eq(jobs.accountId, account.id);
    return this.#services.store
      .select({ job: jobs, owner: accounts.email })
      .from(jobs)
      .innerJoin(accounts, eq(accounts.id, jobs.accountId))
      .where(and(inArray(jobs.state, ACTIVE_STATES), ownerCondition))
      .orderBy(jobs.createdAt);
  }

  /** Another user's job, if the caller is an administrator. It may be cancelled, and nothing of it may be shown. */
  async #findForeign(id: string): Promise<Job | undefined> {
    const account = this.#context.requireAccount();
    const caller = this.#context.requireCaller();
    if (!isAdministrator(caller) || !isUuid(id)) return undefined;
    const [job] = await this.#services.store
      .select()
      .from(jobs)
      .where(and(eq(jobs.id, id), ne(jobs.accountId, account.id)));
    return job;
  }

  async cancel(id: string): Promise<void> {
    const { store, engine } = this.#services;
    const foreign = await this.#findForeign(id);
    const job = foreign ?? (await this.#findChangeable(id));
    if (!isActiveJob(job)) return;
    await endJob(store, engine.project, job, "cancelled", foreign && CANCEL_REASONS.byAdministrator);
    await this.#context.record({ action: "administration", subject: job.spec.report, detail: `job ${id} cancelled` });
  }

  async retry(id: string): Promise<void> {
    await retryJob(this.#services.store, await this.#findChangeable(id));
  }

  /** With its files and its history. Another user's job that is under way is only cancelled, so that they learn of it. */
  async remove(id: string): Promise<void> {
    const foreign = await this.#findForeign(id);
    if (foreign && isActiveJob(foreign)) return this.cancel(id);
    const { spec } = await this.#findChangeable(id);
    await this.#services.store.delete(jobs).where(eq(jobs.id, id));
    await this.#context.record({
      action: "administration",
      subject: spec.report,
      detail: `${spec.kind} ${JSON.stringify(spec.name)} deleted`,
    });
  }
}
