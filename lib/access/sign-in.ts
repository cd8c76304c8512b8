import { and, arrayContains, eq, gt, not, sql } from "drizzle-orm";
import type { Identity } from "../define/api/user.ts";
import { GreenbarError } from "../errors.ts";
import { type Account, type Accounts, ADMIN, foldEmail, rightsOf } from "./accounts.ts";
import type { Audit } from "./audit.ts";
import { hashToken, newToken, passwordMatches } from "./passwords.ts";
import { accounts, setupLinks, signInAttempts } from "./schema.ts";
import type { Store } from "./store.ts";

const MOST_ATTEMPTS = 10;
const WINDOW = sql`interval '15 minutes'`;

/** The ways into an account. */
export class SignIn {
  readonly #store: Store;
  readonly #accounts: Accounts;
  readonly #audit: Audit;

  constructor(store: Store, known: Accounts, audit: Audit) {
    this.#store = store;
    this.#accounts = known;
    this.#audit = audit;
  }

  async #outcome(email: string, account: Account | undefined, way: string): Promise<Account | undefined> {
    const admitted = account && !account.disabled ? account : undefined;
    await this.#audit.record({
      actor: admitted?.email ?? "",
      action: admitted ? "sign-in" : "refusal",
      subject: email,
      detail: admitted ? way : `sign-in by ${way}`,
    });
    return admitted;
  }

  /** An attempt is counted before it is checked, so that many at once gain nothing. Unknown emails are treated alike. */
  async byPassword(typed: string, password: string): Promise<Account | undefined> {
    const email = foldEmail(typed);
    const { count, since } = signInAttempts;
    const stale = sql`${since} < now() - ${WINDOW}`;
    const set = {
      count: sql`case when ${stale} then 1 else ${count} + 1 end`,
      since: sql`case when ${stale} then now() else ${since} end`,
    };
    const [attempt] = await this.#store
      .insert(signInAttempts)
      .values({ email, count: 1 })
      .onConflictDoUpdate({ target: signInAttempts.email, set })
      .returning();
    if ((attempt?.count ?? 0) > MOST_ATTEMPTS) {
      await this.#outcome(email, undefined, "password, after too many attempts");
      throw new GreenbarError("forbidden", "There were too many attempts. Try again in 15 minutes.");
    }
    const account = email.includes("@") ? await this.#accounts.find(email) : undefined;
    const admitted = await this.#outcome(
      email,
      (await passwordMatches(password, account?.passwordHash)) ? account : undefined,
      "password",
    );
    if (admitted) await this.#store.delete(signInAttempts).where(eq(signInAttempts.email, email));
    return admitted;
  }

  /**
   * The account belongs to the subject, and takes its rights from the claims each time. It is never matched by email,
   * which a provider may let anyone claim.
   */
  async byProvider(subject: string, given: string, identity: Identity | undefined): Promise<Account | undefined> {
    const email = foldEmail(given);
    if (!identity) return this.#outcome(email, undefined, "OpenID Connect");
    const { roles = [], attributes = {} } = rightsOf(identity);
    const [known] = await this.#store
      .update(accounts)
      .set({ roles, attributes })
      .where(eq(accounts.subject, subject))
      .returning();
    const [account] = known
      ? [known]
      : await this.#store
          .insert(accounts)
          .values({ email, subject, roles, attributes })
          .onConflictDoNothing()
          .returning();
    return this.#outcome(email, account, "OpenID Connect");
  }

  async asDemo(given: string, identity: Identity): Promise<Account | undefined> {
    const email = foldEmail(given);
    const { roles = [], attributes = {} } = rightsOf(identity);
    await this.#store.insert(accounts).values({ email, roles, attributes, demo: true }).onConflictDoNothing();
    const account = await this.#accounts.find(email);
    return this.#outcome(email, account?.demo ? account : undefined, "demo account");
  }

  async #hasAdministrator(): Promise<boolean> {
    return (
      (await this.#store.$count(
        accounts,
        and(arrayContains(accounts.roles, [ADMIN]), not(accounts.disabled), not(accounts.demo)),
      )) > 0
    );
  }

  /** The secret of a link that creates an administrator, while there is none. */
  async offerSetup(): Promise<string | undefined> {
    if (await this.#hasAdministrator()) return undefined;
    const { token, hash } = newToken("");
    await this.#store.insert(setupLinks).values({ hash, expiresAt: sql`now() + interval '1 day'` });
    return token;
  }

  async completeSetup(token: string, email: string, password: string): Promise<void> {
    await this.#store.transaction(async (transaction) => {
      // Taking every link makes a second use wait, and then find none. A failure puts them back.
      const links = await transaction.delete(setupLinks).where(gt(setupLinks.expiresAt, sql`now()`)).returning();
      if (!links.some(({ hash }) => hash === hashToken(token)) || (await this.#hasAdministrator())) {
        throw new GreenbarError(
          "forbidden",
          "This link has been used, or has expired. While there is no administrator, each start prints a new one.",
        );
      }
      await this.#accounts.add("setup link", email, { password, roles: [ADMIN] });
    });
  }
}
