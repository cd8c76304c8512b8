// Shares the workers among users, by two rules.
//
// Lanes: a user's reports run in a few named queues, each of which runs one task at a time. That leaves workers free
// for other users.
//
// Turns: a task belongs to a group, by its user and its kind (by hand, scheduled or mail), which is stored in
// graphile-worker's `flags`. When a task ends, the rest of its group go behind whatever else is waiting.
import { sql } from "drizzle-orm";
import type { Job as Task } from "graphile-worker";
import type { Store, StoreConnection } from "../store/store.ts";
import type { Job } from "./job.ts";
import { workers } from "./schema.ts";

/**
 * Each user has three groups of tasks, so that their own exports and mail do not wait for all their schedules either.
 */
export function taskGroup({ accountId, scheduleId }: Job, task: "produce" | "deliver"): string {
  if (task === "deliver") return `${accountId} mail`;
  return `${accountId} ${scheduleId ? "scheduled" : "by hand"}`;
}

/** How many lanes one user's schedules may use: half of what all workers can do at once. */
export async function countLanes(store: Store, concurrency: number): Promise<number> {
  const capacity = (await store.$count(workers)) * concurrency;
  return Math.max(1, Math.floor(capacity / 2));
}

/** The name of a job's queue. What a user starts by hand has one lane, which is also the first of their schedules. */
export function chooseLane({ id, accountId }: Job, lanes: number): string {
  const lane = Number.parseInt(id.slice(0, 8), 16) % lanes;
  return lane === 0 ? accountId : `${accountId} ${lane}`;
}

/** Moves the waiting tasks of this task's group behind those of all other groups, in the order that they had. */
export async function endTurn(connection: StoreConnection, { flags }: Task): Promise<void> {
  if (!flags) return;
  const group = sql`${JSON.stringify(flags)}::text::jsonb`;
  await connection.execute(sql`
    with waiting as (
      select id, run_at, flags from greenbar_queue.jobs where locked_at is null and run_at <= now()
    ), others as (
      select max(run_at) as latest from waiting where flags is distinct from ${group}
    ), ahead as (
      select id, latest + row_number() over (order by run_at, id) * interval '1 microsecond' as behind
      from waiting, others where flags = ${group} and run_at <= latest
    )
    select from ahead, greenbar_queue.reschedule_jobs(array[ahead.id], run_at => behind)`);
}
