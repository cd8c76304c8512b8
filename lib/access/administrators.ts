// Says who the portal's administrators are, and keeps it from losing the last one.
import { and, arrayContains, isNotNull, not, or, type SQL, sql } from "drizzle-orm";
import { invalidOptionError } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import type { Store, StoreConnection } from "../store/store.ts";
import { accounts } from "./schema.ts";

/** The role that may manage accounts and read the audit. It opens no report by itself. */
export const ADMIN_ROLE = "admin";

/** An advisory lock. Without it, two administrators could each remove the other while both still count. */
const ADMINISTRATORS_LOCK = 0x67726e61;

/** A demo account does not count, since it stops working once the project has a database of its own. */
function whereAdministrator(): SQL | undefined {
  return and(arrayContains(accounts.roles, [ADMIN_ROLE]), not(accounts.disabled), not(accounts.demo));
}

export async function hasAdministrator(store: Store): Promise<boolean> {
  return (await store.$count(accounts, whereAdministrator())) > 0;
}

/**
 * Call it in the transaction that deletes or disables an account, or takes its role away. Throws if that is an
 * administrator and no other one can sign in: an invitation that is still open does not count.
 */
export async function refuseLastAdministrator(transaction: StoreConnection, accountId: string): Promise<void> {
  await transaction.execute(sql`select pg_advisory_xact_lock(${ADMINISTRATORS_LOCK})`);
  const canSignIn = sql<boolean>`${or(isNotNull(accounts.passwordHash), isNotNull(accounts.subject))}`;
  const administrators = await transaction
    .select({ id: accounts.id, email: accounts.email, canSignIn })
    .from(accounts)
    .where(whereAdministrator());
  const leaving = administrators.find(({ id }) => id === accountId);
  if (!leaving || administrators.some((other) => other !== leaving && other.canSignIn)) return;
  throw invalidOptionError(
    msg(
      "user.last-administrator",
      "{email} is the last administrator. First give the role to another user who can sign in.",
      { email: quote(leaving.email) },
    ),
  );
}
