// Turns the schedules that are due into jobs.
import { eq, lte, sql } from "drizzle-orm";
import type { Store } from "../store/store.ts";
import { log } from "../telemetry/log.ts";
import { countLanes } from "./fairness.ts";
import { nextOccurrence } from "./next-occurrence.ts";
import { addJob } from "./queue.ts";
import { hasUnfinishedJob } from "./schedule-jobs.ts";
import { schedules } from "./schema.ts";

type Schedule = typeof schedules.$inferSelect;

function hasSameTimes(a: Schedule, b: Schedule): boolean {
  return a.nextAt?.getTime() === b.nextAt?.getTime() && a.cron === b.cron && a.timeZone === b.timeZone;
}

/**
 * The job is made in the transaction that moves the schedule's time on, so it fires once however many workers there
 * are.
 */
async function fire(store: Store, due: Schedule, now: Date, lanes: number): Promise<void> {
  const { id, cron, timeZone } = due;
  // Working out times is slow, so it is done before the transaction begins.
  const dueAt = due.nextAt ?? now;
  const afterDue = nextOccurrence(cron, timeZone, dueAt);
  // After an outage it runs once: as of its own time if it missed only that one, and else as of now.
  const missedSeveral = afterDue <= now;
  const clock = missedSeveral ? now : dueAt;
  const nextAt = missedSeveral ? nextOccurrence(cron, timeZone, now) : afterDue;
  await store.transaction(async (transaction) => {
    const [schedule] = await transaction
      .select()
      .from(schedules)
      .where(eq(schedules.id, id))
      .for("update", { skipLocked: true });
    if (!schedule || !hasSameTimes(schedule, due)) return;
    const { accountId, spec } = schedule;
    await transaction.update(schedules).set({ nextAt }).where(eq(schedules.id, id));
    if (await hasUnfinishedJob(transaction, id)) log("warn", "schedule-skipped", { schedule: id, report: spec.report });
    else await addJob(transaction, { accountId, scheduleId: id, spec, clock }, lanes);
  });
}

/** `concurrency` is how many jobs a worker does at once. */
export async function fireSchedules(store: Store, concurrency: number): Promise<void> {
  const due = await store
    .select({ schedule: schedules, now: sql`now()`.mapWith(schedules.nextAt) })
    .from(schedules)
    .where(lte(schedules.nextAt, sql`now()`))
    .orderBy(schedules.nextAt)
    .limit(200);
  if (due.length === 0) return;
  const lanes = await countLanes(store, concurrency);
  for (const { schedule, now } of due) await fire(store, schedule, now, lanes);
}
