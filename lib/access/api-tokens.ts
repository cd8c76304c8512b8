// The tokens with which programs call the API as a user. Only their hashes are stored.
import { and, eq, gt, isNull, or, sql } from "drizzle-orm";
import { GreenbarError, invalidOptionError } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import type { Store } from "../store/store.ts";
import { isUuid } from "../store/uuid.ts";
import type { Account, Accounts } from "./accounts.ts";
import type { Audit } from "./audit.ts";
import { generateToken, hashToken } from "./passwords.ts";
import { accounts, apiTokens } from "./schema.ts";

export type ApiToken = Pick<typeof apiTokens.$inferSelect, "id" | "name" | "expiresAt" | "createdAt">;

const MAX_TOKEN_DAYS = 36_500;
const DAY_MS = 86_400_000;

/** `actor` is who makes a change, for the audit. */
export class ApiTokens {
  readonly #store: Store;
  readonly #audit: Audit;
  readonly #accounts: Accounts;

  constructor(store: Store, audit: Audit, accounts: Accounts) {
    this.#store = store;
    this.#audit = audit;
    this.#accounts = accounts;
  }

  #recordChange(actor: string, { email }: Account, detail: string): Promise<void> {
    return this.#audit.record({ actor, action: "administration", subject: email, detail });
  }

  /** Returns the token, which cannot be read again. Without `days` it never expires. */
  async create(actor: string, idOrEmail: string, name: string, days: number | undefined): Promise<string> {
    if (days !== undefined && !(days > 0 && days <= MAX_TOKEN_DAYS))
      throw invalidOptionError(msg("token.invalid-life", "A token's life must be a number of days above 0."));
    const account = await this.#accounts.get(idOrEmail);
    const { token, hash } = generateToken("gb_");
    const expiresAt = days === undefined ? null : new Date(Date.now() + days * DAY_MS);
    await this.#store.insert(apiTokens).values({ accountId: account.id, name, hash, expiresAt });
    await this.#recordChange(actor, account, `token ${quote(name)} created`);
    return token;
  }

  async list(idOrEmail: string): Promise<ApiToken[]> {
    const { id, name, expiresAt, createdAt, accountId } = apiTokens;
    const account = await this.#accounts.get(idOrEmail);
    return this.#store
      .select({ id, name, expiresAt, createdAt })
      .from(apiTokens)
      .where(eq(accountId, account.id))
      .orderBy(createdAt);
  }

  /** With `ownerId`, another user's token counts as unknown. */
  async revoke(actor: string, id: string, ownerId?: string): Promise<void> {
    const isThisToken = and(eq(apiTokens.id, id), ownerId === undefined ? undefined : eq(apiTokens.accountId, ownerId));
    const [token] = isUuid(id) ? await this.#store.delete(apiTokens).where(isThisToken).returning() : [];
    if (!token)
      throw new GreenbarError(
        "not-found",
        msg("token.unknown", "There is no token with the id {id}.", { id: quote(id) }),
      );
    await this.#recordChange(actor, await this.#accounts.get(token.accountId), `token ${quote(token.name)} revoked`);
  }

  async findAccount(token: string): Promise<Account | undefined> {
    const { hash, expiresAt, accountId } = apiTokens;
    const isValidToken = and(eq(hash, hashToken(token)), or(isNull(expiresAt), gt(expiresAt, sql`now()`)));
    const [found] = await this.#store
      .select()
      .from(apiTokens)
      .innerJoin(accounts, eq(accounts.id, accountId))
      .where(isValidToken);
    return found?.account;
  }
}
