// Who has a second factor and who must have one, and an administrator's changes to that. None of it needs a secret.
import { and, eq, isNotNull, notInArray, type SQL, sql } from "drizzle-orm";
import { invalidOptionError } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import type { Store, StoreConnection } from "../store/store.ts";
import { type Account, requirePasswordAccount } from "./accounts.ts";
import type { Audit } from "./audit.ts";
import { accountPolicies, accounts, secondFactors } from "./schema.ts";
import { Throttle } from "./throttle.ts";

export interface SecondFactorStatus {
  readonly enabled: boolean;
  /** Of this user, or of everyone. */
  readonly required: boolean;
  readonly recoveryCodesLeft: number;
}

const POLICY_NAME = "second-factor-required";

/** Ends the sessions of password accounts that have no second factor. If one is required, signing in again sets it up. */
async function signOutUnenrolled(transaction: StoreConnection, among?: SQL): Promise<void> {
  const enrolled = transaction.select({ id: secondFactors.accountId }).from(secondFactors);
  await transaction
    .update(accounts)
    .set({ epoch: sql`${accounts.epoch} + 1` })
    .where(and(among, isNotNull(accounts.passwordHash), notInArray(accounts.id, enrolled)));
}

/** `actor` is who makes a change, for the audit. */
export class SecondFactorPolicy {
  readonly #store: Store;
  readonly #audit: Audit;

  constructor(store: Store, audit: Audit) {
    this.#store = store;
    this.#audit = audit;
  }

  #recordChange(actor: string, subject: string, change: string): Promise<void> {
    return this.#audit.record({ actor, action: "administration", subject, detail: `second factor ${change}` });
  }

  async isRequiredOfAll(): Promise<boolean> {
    return (await this.#store.$count(accountPolicies, eq(accountPolicies.name, POLICY_NAME))) > 0;
  }

  async status(account: Account): Promise<SecondFactorStatus> {
    const [factor] = await this.#store.select().from(secondFactors).where(eq(secondFactors.accountId, account.id));
    return {
      enabled: factor !== undefined,
      required: account.secondFactorRequired || (await this.isRequiredOfAll()),
      recoveryCodesLeft: factor?.recoveryHashes.length ?? 0,
    };
  }

  /** The ids of the accounts that have a second factor. */
  async enrolledIds(): Promise<Set<string>> {
    const rows = await this.#store.select({ id: secondFactors.accountId }).from(secondFactors);
    return new Set(rows.map(({ id }) => id));
  }

  async requireOfAll(actor: string, required: boolean): Promise<void> {
    await this.#store.transaction(async (transaction) => {
      if (required) {
        await transaction.insert(accountPolicies).values({ name: POLICY_NAME }).onConflictDoNothing();
        await signOutUnenrolled(transaction);
      } else {
        await transaction.delete(accountPolicies).where(eq(accountPolicies.name, POLICY_NAME));
      }
    });
    await this.#recordChange(actor, "all users", required ? "required" : "optional");
  }

  async requireOf(actor: string, account: Account, required: boolean): Promise<void> {
    requirePasswordAccount(account);
    const isThisAccount = eq(accounts.id, account.id);
    await this.#store.transaction(async (transaction) => {
      await transaction.update(accounts).set({ secondFactorRequired: required }).where(isThisAccount);
      if (required) await signOutUnenrolled(transaction, isThisAccount);
    });
    await this.#recordChange(actor, account.email, required ? "required" : "optional");
  }

  /** Forgets the app and the recovery codes, and ends the account's sessions. */
  async remove(actor: string, { id, email }: Account): Promise<void> {
    await this.#store.transaction(async (transaction) => {
      const removed = await transaction.delete(secondFactors).where(eq(secondFactors.accountId, id)).returning();
      if (removed.length === 0)
        throw invalidOptionError(msg("second-factor.none", "{email} has no second factor.", { email: quote(email) }));
      await signOutUnenrolled(transaction, eq(accounts.id, id));
    });
    await new Throttle(this.#store).unlockCodes(email);
    await this.#recordChange(actor, email, "removed");
  }
}
