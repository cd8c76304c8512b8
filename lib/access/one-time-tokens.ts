// The single-use tokens of invitations, password resets and sign-ins that wait for a code. Only their hashes are stored.
import { and, eq, gt, inArray, lte, not, type SQL, sql } from "drizzle-orm";
import type { Store } from "../store/store.ts";
import type { Account } from "./accounts.ts";
import { generateToken, hashToken } from "./passwords.ts";
import { accounts, oneTimeTokens } from "./schema.ts";

type TokenPurpose = typeof oneTimeTokens.$inferSelect.purpose;

export interface TokenHolder {
  readonly account: Account;
  readonly purpose: TokenPurpose;
}

const LIFETIME_MINUTES: Record<TokenPurpose, number> = { invitation: 7 * 24 * 60, reset: 60, challenge: 15 };

/** A token is void once its account's epoch is incremented, as by a new password or a change of second factor. */
const isLive = (): SQL | undefined =>
  and(
    eq(accounts.id, oneTimeTokens.accountId),
    eq(accounts.epoch, oneTimeTokens.epoch),
    not(accounts.disabled),
    gt(oneTimeTokens.expiresAt, sql`now()`),
  );

export class OneTimeTokens {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  async issue({ id, epoch }: Account, purpose: TokenPurpose): Promise<string> {
    await this.#store.delete(oneTimeTokens).where(lte(oneTimeTokens.expiresAt, sql`now()`));
    const { token, hash } = generateToken("");
    const expiresAt = sql`now() + ${LIFETIME_MINUTES[purpose]} * interval '1 minute'`;
    await this.#store.insert(oneTimeTokens).values({ hash, accountId: id, purpose, epoch, expiresAt });
    return token;
  }

  /** Does not use the token up, so a mail scanner that opens a link does no harm. */
  async find(token: string, purposes: TokenPurpose[]): Promise<TokenHolder | undefined> {
    const [holder] = await this.#store
      .select({ account: accounts, purpose: oneTimeTokens.purpose })
      .from(oneTimeTokens)
      .innerJoin(accounts, isLive())
      .where(and(eq(oneTimeTokens.hash, hashToken(token)), inArray(oneTimeTokens.purpose, purposes)));
    return holder;
  }

  /** Deletes the token. If several requests race to use it, only one gets true. */
  async consume(token: string): Promise<boolean> {
    const deleted = await this.#store
      .delete(oneTimeTokens)
      .where(eq(oneTimeTokens.hash, hashToken(token)))
      .returning();
    return deleted.length > 0;
  }

  async revoke({ id }: Account, purpose: TokenPurpose): Promise<void> {
    await this.#store
      .delete(oneTimeTokens)
      .where(and(eq(oneTimeTokens.accountId, id), eq(oneTimeTokens.purpose, purpose)));
  }

  /** The ids of the accounts that have an invitation which still works. */
  async invitedIds(): Promise<Set<string>> {
    const rows = await this.#store
      .select({ id: accounts.id })
      .from(oneTimeTokens)
      .innerJoin(accounts, isLive())
      .where(eq(oneTimeTokens.purpose, "invitation"));
    return new Set(rows.map(({ id }) => id));
  }
}
