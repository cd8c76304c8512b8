// Logs each run of a report, and reads the administrators' overview of runs, jobs and workers.
import { and, desc, eq, gt, inArray, not, sql } from "drizzle-orm";
import { accounts } from "../access/schema.ts";
import { toLogFields } from "../engine/observer.ts";
import type { RunEnd } from "../project/run-events.ts";
import { toStorableText } from "../store/storable-text.ts";
import type { Store } from "../store/store.ts";
import { log } from "../telemetry/log.ts";
import { ACTIVE_STATES, type Job } from "./job.ts";
import { jobs, runRecords, workers } from "./schema.ts";

export interface Activity {
  readonly recent: readonly (typeof runRecords.$inferSelect)[];
  /** Over the last week's runs that read the database, in milliseconds. */
  readonly slowest: readonly { report: string; runs: number; median: number; longest: number }[];
  /** The jobs that are running, then those that wait, then those that failed in the last day. */
  readonly queue: readonly { job: Job; owner: string }[];
  readonly workers: readonly (typeof workers.$inferSelect)[];
}

/** A listener that writes each finished run to the log and to the run records. */
export function createRunRecorder(store: Store): (run: RunEnd) => Promise<void> {
  return async (run) => {
    const { params: _, user, ...record } = run;
    log("info", "run", toLogFields(run));
    await store.insert(runRecords).values({ ...record, user: toStorableText(user.id, 300) });
  };
}

export async function loadActivity(store: Store): Promise<Activity> {
  const { id, at, report, milliseconds, cached } = runRecords;
  const longest = sql`max(${milliseconds})`.mapWith(Number);
  const median = sql`percentile_disc(0.5) within group (order by ${milliseconds})`.mapWith(Number);
  const [recent, slowest, queue, liveWorkers] = await Promise.all([
    store.select().from(runRecords).orderBy(desc(id)).limit(30),
    store
      .select({ report, runs: sql`count(*)`.mapWith(Number), median, longest })
      .from(runRecords)
      .where(and(gt(at, sql`now() - interval '7 days'`), not(cached)))
      .groupBy(report)
      .orderBy(desc(median))
      .limit(10),
    store
      .select({ job: jobs, owner: accounts.email })
      .from(jobs)
      .innerJoin(accounts, eq(accounts.id, jobs.accountId))
      .where(
        sql`${inArray(jobs.state, ACTIVE_STATES)} or (${jobs.state} = 'failed' and ${jobs.createdAt} > now() - interval '1 day')`,
      )
      .orderBy(desc(eq(jobs.state, "running")), eq(jobs.state, "failed"), desc(jobs.createdAt))
      .limit(100),
    store.select().from(workers).orderBy(workers.host),
  ]);
  return { recent, slowest, queue, workers: liveWorkers };
}
