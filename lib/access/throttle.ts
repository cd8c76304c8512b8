// Limits the guessing of passwords and codes, in such a way that a stranger's guesses do not lock an account's owner out.
import { and, eq, gt, gte, lt, type SQL, sql } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import { forbiddenError } from "../define/access.ts";
import type { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import type { Store, StoreConnection } from "../store/store.ts";
import { accounts, addressAttempts, knownAddresses, signInAttempts } from "./schema.ts";

/** The wrong passwords allowed within the window. */
const MAX_FOR_EMAIL_AND_ADDRESS = 10;
const MAX_FOR_ADDRESS = 100;
const MAX_FOR_EMAIL = 50;
/** Only someone who has the password can try a code, so this holds for all addresses together. */
const MAX_CODES = 5;
const MAX_RESET_MAILS = 3;
const WINDOW_START = sql`now() - interval '15 minutes'`;
/** An address is known to an account for this long after its right password came from there. */
const KNOWN_SINCE = sql`now() - interval '90 days'`;

/** Keeps these advisory locks apart from others in the same database. */
const LOCK_SPACE = 0x67726e74;

/** These are counted apart from passwords. Emails are in lower case, so none that is typed can pass for such a key. */
const CODE_PREFIX = "CODE ";
const RESET_REQUEST_PREFIX = "RESET ";
const RESET_MAIL_PREFIX = "MAIL ";

export function tooManyAttempts(): GreenbarError {
  return forbiddenError(msg("sign-in.throttled", "There were too many attempts. Try again in 15 minutes."));
}

/** Counts one more, in a new window if the last is over. */
function increment({ count, since }: { count: PgColumn; since: PgColumn }): { count: SQL; since: SQL } {
  const isOver = lt(since, WINDOW_START);
  return {
    count: sql`case when ${isOver} then 1 else ${count} + 1 end`,
    since: sql`case when ${isOver} then now() else ${since} end`,
  };
}

async function isKnownAddress(connection: StoreConnection, email: string, address: string): Promise<boolean> {
  const rows = await connection
    .select({ id: accounts.id })
    .from(knownAddresses)
    .innerJoin(accounts, eq(accounts.id, knownAddresses.accountId))
    .where(and(eq(accounts.email, email), eq(knownAddresses.address, address), gt(knownAddresses.usedAt, KNOWN_SINCE)));
  return rows.length > 0;
}

/** The limits that span many emails or many addresses. Counts the attempt for the email, if both allow it. */
async function admitUnknownAddress(
  connection: StoreConnection,
  email: string,
  attemptsFromAddress: number,
): Promise<boolean> {
  if (attemptsFromAddress >= MAX_FOR_ADDRESS) {
    const unlocked = await connection
      .select()
      .from(signInAttempts)
      .where(and(eq(signInAttempts.email, email), gte(signInAttempts.unlockedAt, WINDOW_START)));
    if (unlocked.length === 0) return false;
  }
  return countUpTo(connection, email, MAX_FOR_EMAIL);
}

/** Counts an attempt under a key, whatever its address. Returns false, uncounted, if the window has `max` already. */
async function countUpTo(connection: StoreConnection, key: string, max: number): Promise<boolean> {
  const counted = await connection
    .insert(signInAttempts)
    .values({ email: key, count: 1 })
    .onConflictDoUpdate({
      target: signInAttempts.email,
      set: increment(signInAttempts),
      setWhere: sql`${lt(signInAttempts.count, max)} or ${lt(signInAttempts.since, WINDOW_START)}`,
    })
    .returning();
  return counted.length > 0;
}

/** Emails that no account has are treated like any other, so a lock does not tell whether there is one. */
export class Throttle {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  /**
   * Whether a password may be checked. The attempt is counted first, so that many at once gain nothing. One that is
   * turned away is not counted, so a single address can never use up what all addresses together may try.
   */
  admit(email: string, address: string): Promise<boolean> {
    return this.#store.transaction(async (transaction) => {
      await transaction.execute(sql`select pg_advisory_xact_lock(${LOCK_SPACE}, hashtext(${address}))`);
      const recent = await transaction
        .select()
        .from(addressAttempts)
        .where(and(eq(addressAttempts.address, address), gte(addressAttempts.since, WINDOW_START)));
      const forEmail = recent.find((row) => row.email === email)?.count ?? 0;
      if (forEmail >= MAX_FOR_EMAIL_AND_ADDRESS) return false;
      if (!(await isKnownAddress(transaction, email, address))) {
        const forAllEmails = recent.reduce((sum, row) => sum + row.count, 0);
        if (!(await admitUnknownAddress(transaction, email, forAllEmails))) return false;
      }
      await transaction
        .insert(addressAttempts)
        .values({ address, email, count: 1 })
        .onConflictDoUpdate({
          target: [addressAttempts.address, addressAttempts.email],
          set: increment(addressAttempts),
        });
      return true;
    });
  }

  /** Whether a forgotten password may be asked about. It has the limits of passwords, but cannot lock the email. */
  admitResetRequest(email: string, address: string): Promise<boolean> {
    return this.admit(RESET_REQUEST_PREFIX + email, address);
  }

  /** Keeps strangers from filling a mailbox. The links that were sent go on working. */
  admitResetMail(email: string): Promise<boolean> {
    return countUpTo(this.#store, RESET_MAIL_PREFIX + email, MAX_RESET_MAILS);
  }

  /** Whether a second factor's code may be checked. Neither the right password nor a new one gives more attempts. */
  admitCode(email: string): Promise<boolean> {
    return countUpTo(this.#store, CODE_PREFIX + email, MAX_CODES);
  }

  recordRightCode(email: string): Promise<void> {
    return this.#uncount(CODE_PREFIX + email);
  }

  async unlockCodes(email: string): Promise<void> {
    await this.#store.delete(signInAttempts).where(eq(signInAttempts.email, CODE_PREFIX + email));
  }

  async #uncount(key: string): Promise<void> {
    await this.#store
      .update(signInAttempts)
      .set({ count: sql`greatest(${signInAttempts.count} - 1, 0)` })
      .where(eq(signInAttempts.email, key));
  }

  /** After the right password: forgets this address's attempts at the account. Those from elsewhere still count. */
  async recordSuccess({ id, email }: { id: string; email: string }, address: string): Promise<void> {
    if (!(await isKnownAddress(this.#store, email, address))) await this.#uncount(email);
    await this.#store
      .delete(addressAttempts)
      .where(and(eq(addressAttempts.address, address), eq(addressAttempts.email, email)));
    await this.#store
      .insert(knownAddresses)
      .values({ accountId: id, address })
      .onConflictDoUpdate({ target: [knownAddresses.accountId, knownAddresses.address], set: { usedAt: sql`now()` } });
  }

  /**
   * Forgets the attempts at an email. For one window it may also be tried from an address that is locked for all
   * others.
   */
  async unlock(email: string): Promise<void> {
    const fresh = { count: 0, since: sql`now()`, unlockedAt: sql`now()` };
    await this.#store.delete(addressAttempts).where(eq(addressAttempts.email, email));
    await this.#store
      .insert(signInAttempts)
      .values({ email, ...fresh })
      .onConflictDoUpdate({ target: signInAttempts.email, set: fresh });
  }

  /** The emails that have had too many wrong passwords, from one address or from all together. */
  async lockedEmails(): Promise<Set<string>> {
    const fromOne = this.#store
      .select({ email: addressAttempts.email })
      .from(addressAttempts)
      .where(and(gte(addressAttempts.count, MAX_FOR_EMAIL_AND_ADDRESS), gte(addressAttempts.since, WINDOW_START)));
    const fromAll = this.#store
      .select({ email: signInAttempts.email })
      .from(signInAttempts)
      .where(and(gte(signInAttempts.count, MAX_FOR_EMAIL), gte(signInAttempts.since, WINDOW_START)));
    const rows = await fromOne.union(fromAll);
    return new Set(rows.map(({ email }) => email));
  }

  /** Deletes what no longer counts. */
  async purge(): Promise<void> {
    await this.#store.delete(signInAttempts).where(lt(signInAttempts.since, WINDOW_START));
    await this.#store.delete(addressAttempts).where(lt(addressAttempts.since, WINDOW_START));
    await this.#store.delete(knownAddresses).where(lt(knownAddresses.usedAt, KNOWN_SINCE));
  }
}
