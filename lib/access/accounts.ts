// Creates, changes and finds the portal's user accounts. Each change is written to the audit.
import { and, asc, eq, sql } from "drizzle-orm";
import type { Identity } from "../define/api/user.ts";
import { GreenbarError, invalidOptionError } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import type { Store, StoreConnection } from "../store/store.ts";
import { isUuid } from "../store/uuid.ts";
import { ADMIN_ROLE, refuseLastAdministrator } from "./administrators.ts";
import type { Audit } from "./audit.ts";
import { hashPassword } from "./passwords.ts";
import { accounts } from "./schema.ts";
import { Throttle } from "./throttle.ts";
import { listAttributes, normalizeRights } from "./user-rights.ts";

export type Account = typeof accounts.$inferSelect;

export interface AccountChanges extends Pick<Identity, "roles" | "attributes"> {
  readonly password?: string;
  readonly disabled?: boolean;
}

export function normalizeEmail(email: string): string {
  return email.trim().toLowerCase().slice(0, 254).toWellFormed().replaceAll("\0", "");
}

/**
 * The address for mail to a user. There is none if their OpenID Connect provider has not verified the account's email.
 */
export function mailAddressOf({ email, subject, emailVerified }: Account): string | undefined {
  if (!subject) return email;
  // Older accounts lack the flag. A placeholder email shows by its domain, which is a provider's id and has no dot.
  const isVerified = emailVerified ?? /\.[^@]+$/.test(email);
  return isVerified ? email : undefined;
}

/** Throws for a demo account, and for one that signs in through a provider. */
export function requirePasswordAccount({ subject, demo }: Account): void {
  if (subject || demo)
    throw invalidOptionError(msg("user.has-no-password", "This account signs in without a password."));
}

function describeChanges(changes: AccountChanges): string {
  const { roles, attributes } = normalizeRights(changes);
  const parts: string[] = [];
  if (roles) parts.push(`roles: ${roles.join(", ") || "none"}`);
  if (attributes) parts.push(`attributes: ${listAttributes({ attributes }).join(", ") || "none"}`);
  if (changes.disabled !== undefined) parts.push(changes.disabled ? "disabled" : "enabled");
  if (changes.password !== undefined) parts.push("new password");
  return parts.join("; ");
}

/** `actor` is who makes a change, for the audit. */
export class Accounts {
  readonly #store: Store;
  readonly #audit: Audit;
  readonly #throttle: Throttle;

  constructor(store: Store, audit: Audit) {
    this.#store = store;
    this.#audit = audit;
    this.#throttle = new Throttle(store);
  }

  #recordChange(actor: string, { email }: Account, detail: string): Promise<void> {
    return this.#audit.record({ actor, action: "administration", subject: email, detail });
  }

  list(): Promise<Account[]> {
    return this.#store.select().from(accounts).orderBy(asc(accounts.email));
  }

  /** By its id or its email. */
  async find(idOrEmail: string): Promise<Account | undefined> {
    const [account] = await this.#store
      .select()
      .from(accounts)
      .where(isUuid(idOrEmail) ? eq(accounts.id, idOrEmail) : eq(accounts.email, normalizeEmail(idOrEmail)));
    return account;
  }

  async get(idOrEmail: string): Promise<Account> {
    const account = await this.find(idOrEmail);
    if (!account)
      throw new GreenbarError("not-found", msg("user.unknown", "There is no user {name}.", { name: quote(idOrEmail) }));
    return account;
  }

  async add(actor: string, given: string, changes: AccountChanges): Promise<Account> {
    const email = normalizeEmail(given);
    if (!/^[^\s@]+@[^\s@]+$/.test(email))
      throw invalidOptionError(
        msg("mail.invalid-address", "{value} is not an email address.", { value: quote(given) }),
      );
    const { roles = [], attributes = {} } = normalizeRights(changes);
    const passwordHash = changes.password === undefined ? null : await hashPassword(changes.password);
    const [account] = await this.#store
      .insert(accounts)
      .values({ email, roles, attributes, passwordHash })
      .onConflictDoNothing()
      .returning();
    if (!account)
      throw invalidOptionError(msg("user.exists", "There is a user {email} already.", { email: quote(email) }));
    await this.#throttle.unlock(email);
    await this.#recordChange(actor, account, `added; ${describeChanges(changes)}`);
    return account;
  }

  /** A new password, or being disabled, ends the account's sessions. A new password also lifts a lock. */
  async change(actor: string, idOrEmail: string, changes: AccountChanges): Promise<void> {
    const account = await this.get(idOrEmail);
    const { password, disabled } = changes;
    if (password !== undefined) requirePasswordAccount(account);
    const passwordHash = password === undefined ? undefined : await hashPassword(password);
    const endsSessions = passwordHash !== undefined || disabled;
    const epoch = sql`${accounts.epoch} + ${endsSessions ? 1 : 0}`;
    const rights = normalizeRights(changes);
    const dropsAdminRole = rights.roles !== undefined && !rights.roles.includes(ADMIN_ROLE);
    await this.#store.transaction(async (transaction) => {
      if (disabled || dropsAdminRole) await refuseLastAdministrator(transaction, account.id);
      await transaction
        .update(accounts)
        .set({ ...rights, passwordHash, disabled, epoch })
        .where(eq(accounts.id, account.id));
    });
    if (passwordHash) await this.#throttle.unlock(account.email);
    await this.#recordChange(actor, account, describeChanges(changes));
  }

  /**
   * Sets the password that a user chose by a link, and increments the epoch, which voids every link and session.
   * Returns false if the epoch has changed since `account` was read, so a link cannot be used twice at once.
   */
  async setOwnPassword(account: Account, password: string, auditDetail: string): Promise<boolean> {
    const passwordHash = await hashPassword(password);
    const updated = await this.#store
      .update(accounts)
      .set({ passwordHash, epoch: account.epoch + 1 })
      .where(and(eq(accounts.id, account.id), eq(accounts.epoch, account.epoch)))
      .returning();
    if (updated.length === 0) return false;
    await this.#throttle.unlock(account.email);
    await this.#recordChange(account.email, account, auditDetail);
    return true;
  }

  /** Deletes an account with all that it owns. `beforeDelete` can hand things to others in the same transaction. */
  async remove<Result>(
    actor: string,
    account: Account,
    beforeDelete: (transaction: StoreConnection) => Promise<Result>,
  ): Promise<Result> {
    const isThisAccount = eq(accounts.id, account.id);
    const result = await this.#store.transaction(async (transaction) => {
      await refuseLastAdministrator(transaction, account.id);
      // While the row is locked, the account can gain nothing that `beforeDelete` would miss.
      await transaction.select().from(accounts).where(isThisAccount).for("update");
      const outcome = await beforeDelete(transaction);
      await transaction.delete(accounts).where(isThisAccount);
      return outcome;
    });
    await this.#recordChange(actor, account, "deleted");
    return result;
  }

  /** The emails that are locked, for some addresses at least, after too many wrong passwords. */
  lockedEmails(): Promise<Set<string>> {
    return this.#throttle.lockedEmails();
  }

  async unlock(actor: string, idOrEmail: string): Promise<void> {
    const account = await this.get(idOrEmail);
    await this.#throttle.unlock(account.email);
    await this.#throttle.unlockCodes(account.email);
    await this.#recordChange(actor, account, "unlocked");
  }
}
