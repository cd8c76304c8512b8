// The link that a portal without an administrator prints as it starts, and that creates the first one.
import { gt, sql } from "drizzle-orm";
import { forbiddenError } from "../define/access.ts";
import { msg } from "../errors/message.ts";
import type { Store } from "../store/store.ts";
import type { Accounts } from "./accounts.ts";
import { ADMIN_ROLE, hasAdministrator } from "./administrators.ts";
import { generateToken, hashToken } from "./passwords.ts";
import { setupLinks } from "./schema.ts";

export class SetupLinks {
  readonly #store: Store;
  readonly #accounts: Accounts;

  constructor(store: Store, accounts: Accounts) {
    this.#store = store;
    this.#accounts = accounts;
  }

  /** The secret of a new link, or undefined if there is an administrator already. */
  async createToken(): Promise<string | undefined> {
    if (await hasAdministrator(this.#store)) return undefined;
    const { token, hash } = generateToken("");
    await this.#store.insert(setupLinks).values({ hash, expiresAt: sql`now() + interval '1 day'` });
    return token;
  }

  async createAdministrator(token: string, email: string, password: string): Promise<void> {
    await this.#store.transaction(async (transaction) => {
      // Deleting every link makes a concurrent use wait, and then find none. A failure rolls the deletion back.
      const links = await transaction.delete(setupLinks).where(gt(setupLinks.expiresAt, sql`now()`)).returning();
      const isValid = links.some(({ hash }) => hash === hashToken(token));
      if (!isValid || (await hasAdministrator(this.#store))) {
        throw forbiddenError(
          msg(
            "setup.link-expired",
            "This link has been used, or has expired. While there is no administrator, each start prints a new one.",
          ),
        );
      }
      await this.#accounts.add("setup link", email, { password, roles: [ADMIN_ROLE] });
    });
  }
}
