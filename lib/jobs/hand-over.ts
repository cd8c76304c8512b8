// Gives a schedule to another user.
import { eq } from "drizzle-orm";
import type { LoadedProject } from "../project/load-project.ts";
import type { StoreConnection } from "../store/store.ts";
import { CANCEL_REASONS } from "./job.ts";
import { enqueue } from "./queue.ts";
import { cancelWaitingJobs } from "./schedule-jobs.ts";
import { schedules } from "./schema.ts";

/** How many schedules one user can own. */
export const MAX_SCHEDULES = 200;

/** It would run with the new owner's rights, so it is paused until they accept it. They are told by mail. */
export async function handOverSchedule(
  transaction: StoreConnection,
  project: LoadedProject,
  id: string,
  newOwnerId: string,
): Promise<void> {
  await transaction
    .update(schedules)
    .set({ accountId: newOwnerId, nextAt: null, pauseReason: "handed-over" })
    .where(eq(schedules.id, id));
  await cancelWaitingJobs(transaction, project, id, CANCEL_REASONS.scheduleHandedOver);
  await enqueue(transaction, "handedOver", { schedule: id });
}
