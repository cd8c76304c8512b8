// Keeps two workers from sending the same mail, without a lock or a transaction that stays open while SMTP is spoken.
// A claim names one attempt of one task. It holds while the queue has that attempt running, so it ends when its worker
// dies.
import { and, eq, exists, not, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { Job as Task } from "graphile-worker";
import type { Store } from "../store/store.ts";
import type { Delivery } from "./job.ts";
import { whereActiveJob, wherePendingDeliveries } from "./queue.ts";
import { deliveries, jobs } from "./schema.ts";

export function claimFor({ id, attempts }: Task): string {
  return `${id}/${attempts}`;
}

export function whereDelivery({ jobId, part, recipient }: Delivery): SQL | undefined {
  return and(eq(deliveries.jobId, jobId), eq(deliveries.part, part), eq(deliveries.recipient, recipient));
}

export function whereStillPending(delivery: Delivery): SQL | undefined {
  return and(whereDelivery(delivery), wherePendingDeliveries(delivery.jobId));
}

function isHeld(claim: string | SQLWrapper): SQL {
  return sql`exists (
    select from greenbar_queue.jobs as task
    where task.id = split_part(${claim}, '/', 1)::bigint
      and task.attempts = split_part(${claim}, '/', 2)::int
      and task.locked_at is not null)`;
}

/**
 * A mail is `finished` if it was sent or has failed, and `denied` if another attempt is in charge of it or its job has
 * ended.
 */
export async function claimDelivery(
  store: Store,
  delivery: Delivery,
  claim: string,
): Promise<"granted" | "finished" | "denied"> {
  const [before] = await store.select({ claim: deliveries.claim }).from(deliveries).where(whereStillPending(delivery));
  if (!before) return "finished";
  const isJobActive = exists(store.select({ id: jobs.id }).from(jobs).where(whereActiveJob(delivery.jobId)));
  // A row that another attempt claims during this statement is checked again, and then differs from what was read.
  const unchanged = sql`${deliveries.claim} is not distinct from ${before.claim}`;
  const claimed = await store
    .update(deliveries)
    .set({ claim })
    .where(and(whereStillPending(delivery), unchanged, not(isHeld(deliveries.claim)), isHeld(claim), isJobActive))
    .returning({ claim: deliveries.claim });
  return claimed.length > 0 ? "granted" : "denied";
}
