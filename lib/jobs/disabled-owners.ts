// Pauses the schedules of disabled users. Workers look for them, so it does not matter how an account was disabled.
import { and, arrayContains, eq, inArray, isNotNull, not, or } from "drizzle-orm";
import { ADMIN_ROLE } from "../access/administrators.ts";
import { accounts } from "../access/schema.ts";
import { quote } from "../errors/hints.ts";
import { CANCEL_REASONS } from "./job.ts";
import { enqueue } from "./queue.ts";
import { cancelWaitingJobs } from "./schedule-jobs.ts";
import { schedules } from "./schema.ts";
import type { Services } from "./services.ts";

export async function pauseSchedulesOfDisabled({ store, engine, audit }: Services): Promise<void> {
  // Demo accounts count as disabled once the project has a database of its own.
  const isDemoAccountOutsideDemo = engine.databases.isDemo ? undefined : eq(accounts.demo, true);
  const disabled = or(eq(accounts.disabled, true), isDemoAccountOutsideDemo);
  const disabledIds = store.select({ id: accounts.id }).from(accounts).where(disabled);
  const orphaned = and(isNotNull(schedules.nextAt), inArray(schedules.accountId, disabledIds));
  if ((await store.$count(schedules, orphaned)) === 0) return;
  const administrators = await store
    .select({ id: accounts.id })
    .from(accounts)
    .where(and(arrayContains(accounts.roles, [ADMIN_ROLE]), not(inArray(accounts.id, disabledIds))));
  const paused = await store.transaction(async (transaction) => {
    const changed = await transaction
      .update(schedules)
      .set({ nextAt: null, pauseReason: "owner-disabled" })
      .where(orphaned)
      .returning();
    for (const { id } of changed)
      await cancelWaitingJobs(transaction, engine.project, id, CANCEL_REASONS.schedulePaused);
    for (const owner of new Set(changed.map(({ accountId }) => accountId)))
      for (const { id } of administrators) await enqueue(transaction, "ownerDisabled", { owner, administrator: id });
    return changed;
  });
  for (const { spec } of paused) {
    const detail = `schedule ${quote(spec.name)} paused, as its owner is disabled`;
    await audit.record({ actor: "", action: "administration", subject: spec.report, detail });
  }
}
