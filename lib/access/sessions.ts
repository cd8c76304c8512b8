// The sessions of signed-in users. A cookie only names one; the portal database says whether it still holds.
import { and, desc, eq, gt, lte, sql } from "drizzle-orm";
import { toStorableText } from "../store/storable-text.ts";
import type { Store } from "../store/store.ts";
import type { Account } from "./accounts.ts";
import { accounts, sessions } from "./schema.ts";

export const SESSION_SECONDS: number = 12 * 60 * 60;

export interface LiveSession {
  readonly id: string;
  readonly account: Account;
  readonly expiresAt: Date;
}

export type SessionSummary = Pick<typeof sessions.$inferSelect, "id" | "address" | "userAgent" | "createdAt">;

/** Where a session was begun. */
interface Client {
  readonly address: string;
  readonly userAgent: string;
}

export class Sessions {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Returns the new session's id. Its end is fixed here, and nothing moves it. */
  async start(account: Account, { address, userAgent }: Client): Promise<string> {
    await this.#store.delete(sessions).where(lte(sessions.expiresAt, sql`now()`));
    const id = crypto.randomUUID();
    await this.#store.insert(sessions).values({
      id,
      accountId: account.id,
      epoch: account.epoch,
      address,
      userAgent: toStorableText(userAgent, 300),
      expiresAt: sql`now() + ${SESSION_SECONDS} * interval '1 second'`,
    });
    return id;
  }

  async find(id: string): Promise<LiveSession | undefined> {
    const [session] = await this.#store
      .select({ id: sessions.id, account: accounts, expiresAt: sessions.expiresAt })
      .from(sessions)
      .innerJoin(accounts, and(eq(accounts.id, sessions.accountId), eq(accounts.epoch, sessions.epoch)))
      .where(and(eq(sessions.id, id), gt(sessions.expiresAt, sql`now()`)));
    return session;
  }

  /** Those that still hold, the newest first. */
  list(account: Account): Promise<SessionSummary[]> {
    const { id, address, userAgent, createdAt, accountId, epoch, expiresAt } = sessions;
    return this.#store
      .select({ id, address, userAgent, createdAt })
      .from(sessions)
      .where(and(eq(accountId, account.id), eq(epoch, account.epoch), gt(expiresAt, sql`now()`)))
      .orderBy(desc(createdAt));
  }

  async end(id: string): Promise<void> {
    await this.#store.delete(sessions).where(eq(sessions.id, id));
  }
}
