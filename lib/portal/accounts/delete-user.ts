// Deletes a user, and hands their schedules to another. The audit names users by email, so it keeps all they did.

import { eq } from "drizzle-orm";
import type { Account } from "../../access/accounts.ts";
import { invalidOptionError } from "../../errors/greenbar-error.ts";
import { quote } from "../../errors/hints.ts";
import { msg } from "../../errors/message.ts";
import { handOverSchedule, MAX_SCHEDULES } from "../../jobs/hand-over.ts";
import { schedules } from "../../jobs/schema.ts";
import type { Services } from "../../jobs/services.ts";

export function countSchedules({ store }: Services, accountId: string): Promise<number> {
  return store.$count(schedules, eq(schedules.accountId, accountId));
}

async function findNewOwner({ accounts }: Services, leaving: Account, email: string): Promise<Account> {
  const newOwner = await accounts.find(email);
  if (!newOwner || newOwner.disabled)
    throw invalidOptionError(msg("user.not-active", "There is no active user {email}.", { email: quote(email) }));
  if (newOwner.id === leaving.id) throw invalidOptionError(msg("schedule.same-owner", "That is its owner already."));
  return newOwner;
}

/** It does all or nothing. A user who has schedules cannot be deleted without `newOwnerEmail`. */
export async function deleteUser(
  services: Services,
  actor: string,
  idOrEmail: string,
  newOwnerEmail: string | undefined,
): Promise<void> {
  const { accounts, audit, engine } = services;
  const account = await accounts.get(idOrEmail);
  const newOwner = newOwnerEmail ? await findNewOwner(services, account, newOwnerEmail) : undefined;
  const room = newOwner ? MAX_SCHEDULES - (await countSchedules(services, newOwner.id)) : 0;
  const handed = await accounts.remove(actor, account, async (transaction) => {
    const owned = await transaction.select().from(schedules).where(eq(schedules.accountId, account.id)).for("update");
    if (owned.length === 0) return owned;
    if (!newOwner)
      throw invalidOptionError(
        msg("user.has-schedules", "{email} has schedules. Name the user who is to take them over.", {
          email: quote(account.email),
        }),
      );
    if (owned.length > room)
      throw invalidOptionError(msg("schedule.owner-has-too-many", "That user cannot have any more schedules."));
    for (const { id } of owned) await handOverSchedule(transaction, engine.project, id, newOwner.id);
    return owned;
  });
  for (const { spec } of handed) {
    const detail = `schedule ${quote(spec.name)} handed over to ${newOwner?.email}, as ${account.email} was deleted`;
    await audit.record({ actor, action: "administration", subject: spec.report, detail });
  }
}
