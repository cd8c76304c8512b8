// A worker's periodic maintenance: its heartbeat, freeing the tasks of dead workers, and deleting what has expired.
import { and, inArray, isNull, lt, notInArray, or, sql } from "drizzle-orm";
import { Throttle } from "../access/throttle.ts";
import type { Store } from "../store/store.ts";
import { ACTIVE_STATES } from "./job.ts";
import { files, jobs, runRecords, workers } from "./schema.ts";
import type { Services } from "./services.ts";

export async function sendHeartbeat(store: Store, id: string, host: string): Promise<void> {
  await store
    .insert(workers)
    .values({ id, host })
    .onConflictDoUpdate({ target: workers.id, set: { seenAt: sql`now()` } });
}

/**
 * Unlocks the tasks of workers that have sent no heartbeat for this long. graphile-worker alone would wait four hours.
 */
export async function unlockDeadWorkers(store: Store, seconds: number): Promise<void> {
  await store.execute(sql`
    with silent as (delete from ${workers} where seen_at < now() - ${seconds} * interval '1 second')
    select greenbar_queue.force_unlock_workers(array_agg(distinct locked_by)) from greenbar_queue.jobs
    where locked_at < now() - ${seconds} * interval '1 second'
      and locked_by not in (select id from ${workers} where seen_at >= now() - ${seconds} * interval '1 second')
    having count(*) > 0`);
}

/** Deletes the files, jobs, run records, audit events and sign-in attempts that are no longer kept. */
export async function purgeExpired({ store, audit, engine }: Services): Promise<void> {
  const { auditDays, jobs: options } = engine.project;
  const historyStart = sql`now() - ${options.historyDays} * interval '1 day'`;
  const expired = lt(jobs.expiresAt, sql`now()`);
  await store.delete(files).where(inArray(files.jobId, store.select({ id: jobs.id }).from(jobs).where(expired)));
  await store
    .delete(jobs)
    .where(
      and(
        lt(jobs.createdAt, historyStart),
        or(expired, isNull(jobs.expiresAt)),
        notInArray(jobs.state, [...ACTIVE_STATES]),
      ),
    );
  await store.delete(runRecords).where(lt(runRecords.at, historyStart));
  await audit.purge(auditDays);
  await new Throttle(store).purge();
}
