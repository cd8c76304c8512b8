// Keeps the account of an OpenID Connect user in step with what the provider says at each sign-in.
import { eq } from "drizzle-orm";
import type { Identity } from "../define/api/user.ts";
import type { Store } from "../store/store.ts";
import { type Account, normalizeEmail } from "./accounts.ts";
import type { Audit } from "./audit.ts";
import { accounts } from "./schema.ts";
import { normalizeRights } from "./user-rights.ts";

export interface ProviderUser {
  /** The provider's issuer, and its id for the user. */
  readonly subject: string;
  readonly email: { readonly address: string; readonly verified: boolean } | undefined;
  /** Stands in for the email of a user who has no verified one. */
  readonly placeholder: string;
}

export function accountEmail({ email, placeholder }: ProviderUser): string {
  return normalizeEmail(email?.verified ? email.address : placeholder);
}

/**
 * The email that an account should have now. It keeps a verified one until the provider verifies another, or says that
 * this one is no longer verified.
 */
function nextEmail(account: Account, user: ProviderUser): string {
  if (user.email?.verified) return accountEmail(user);
  const isNoLongerVerified = user.email !== undefined && normalizeEmail(user.email.address) === account.email;
  const wasNeverChecked = account.emailVerified === null;
  return isNoLongerVerified || wasNeverChecked ? accountEmail(user) : account.email;
}

async function updateAccount(store: Store, audit: Audit, account: Account, user: ProviderUser, identity: Identity) {
  const { roles = [], attributes = {} } = normalizeRights(identity);
  const wanted = nextEmail(account, user);
  const isTaken = wanted !== account.email && (await store.$count(accounts, eq(accounts.email, wanted))) > 0;
  const email = isTaken ? account.email : wanted;
  const emailVerified = user.email?.verified === true && !isTaken;
  const [updated] = await store
    .update(accounts)
    .set({ email, emailVerified, roles, attributes })
    .where(eq(accounts.id, account.id))
    .returning();
  if (wanted !== account.email) {
    const detail = isTaken ? `email not changed: another account has ${wanted}` : `email changed from ${account.email}`;
    await audit.record({ actor: "OpenID Connect", action: "administration", subject: email, detail });
  }
  return updated;
}

/**
 * Creates or updates the user's account. It belongs to the subject, and is never matched by email, which a provider may
 * let anyone claim. So there is none for a new user whose email another account has.
 */
export async function syncAccount(
  store: Store,
  audit: Audit,
  user: ProviderUser,
  identity: Identity,
): Promise<Account | undefined> {
  const [existing] = await store.select().from(accounts).where(eq(accounts.subject, user.subject));
  if (existing) return existing.disabled ? existing : updateAccount(store, audit, existing, user, identity);
  const { roles = [], attributes = {} } = normalizeRights(identity);
  const emailVerified = user.email?.verified === true;
  const [created] = await store
    .insert(accounts)
    .values({ email: accountEmail(user), emailVerified, subject: user.subject, roles, attributes })
    .onConflictDoNothing()
    .returning();
  return created;
}
