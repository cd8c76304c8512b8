// What the portal stores for one user: preferences, favourites, recent runs and saved sets of parameters.
import { and, desc, eq, sql } from "drizzle-orm";
import { GreenbarError, invalidOptionError, messageOf } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import { checkLocale, checkTimeZone } from "../format/locale.ts";
import { choice } from "../schema/options.ts";
import { parse } from "../schema/parse.ts";
import { checkName } from "../store/storable-text.ts";
import type { Store } from "../store/store.ts";
import { accounts, favourites, recentRuns, savedParameters } from "./schema.ts";

/** Parameter values that a user saved under a name, as a query string. */
export interface SavedParameterSet {
  readonly name: string;
  readonly query: string;
}

const MAX_SAVED_SETS = 100;

const themeSchema = choice(["light", "dark"], "theme");

export class UserData {
  readonly #store: Store;
  readonly #accountId: string;

  constructor(store: Store, accountId: string) {
    this.#store = store;
    this.#accountId = accountId;
  }

  /** An empty text clears the preference. */
  async setPreferences({ locale, timeZone, theme }: Record<"locale" | "timeZone" | "theme", string>): Promise<void> {
    let checked: Pick<typeof accounts.$inferSelect, "locale" | "timeZone" | "theme">;
    try {
      checked = {
        locale: locale ? checkLocale(locale) : null,
        timeZone: timeZone ? checkTimeZone(timeZone) : null,
        theme: theme ? parse(themeSchema, theme) : null,
      };
    } catch (cause) {
      throw new GreenbarError("invalid-option", messageOf(cause), { cause });
    }
    await this.#store.update(accounts).set(checked).where(eq(accounts.id, this.#accountId));
  }

  async favourites(): Promise<string[]> {
    const rows = await this.#store.select().from(favourites).where(eq(favourites.accountId, this.#accountId));
    return rows.map(({ report }) => report);
  }

  async setFavourite(report: string, isFavourite: boolean): Promise<void> {
    const accountId = this.#accountId;
    if (isFavourite) await this.#store.insert(favourites).values({ accountId, report }).onConflictDoNothing();
    else
      await this.#store
        .delete(favourites)
        .where(and(eq(favourites.accountId, accountId), eq(favourites.report, report)));
  }

  /** The latest first. */
  recent(): Promise<{ report: string; query: string; at: Date }[]> {
    const { accountId, report, query, at } = recentRuns;
    return this.#store
      .select({ report, query, at })
      .from(recentRuns)
      .where(eq(accountId, this.#accountId))
      .orderBy(desc(at));
  }

  async recordRun(report: string, query: string): Promise<void> {
    await this.#store
      .insert(recentRuns)
      .values({ accountId: this.#accountId, report, query })
      .onConflictDoUpdate({ target: [recentRuns.accountId, recentRuns.report], set: { query, at: sql`now()` } });
  }

  #whereSaved(report: string) {
    return and(eq(savedParameters.accountId, this.#accountId), eq(savedParameters.report, report));
  }

  saved(report: string): Promise<SavedParameterSet[]> {
    const { name, query } = savedParameters;
    return this.#store.select({ name, query }).from(savedParameters).where(this.#whereSaved(report)).orderBy(name);
  }

  /** A name that is taken is refused, so that nothing is overwritten by a slip. */
  async save(report: string, { name, query }: SavedParameterSet): Promise<void> {
    if ((await this.saved(report)).length >= MAX_SAVED_SETS)
      throw invalidOptionError(
        msg("saved.too-many", "You can save {max} sets for a report. Remove one first.", { max: MAX_SAVED_SETS }),
      );
    const added = await this.#store
      .insert(savedParameters)
      .values({ accountId: this.#accountId, report, name: checkName(name), query })
      .onConflictDoNothing()
      .returning();
    if (added.length === 0)
      throw invalidOptionError(msg("saved.name-taken", "That name is taken. Choose another, or remove the old one."));
  }

  async removeSaved(report: string, name: string): Promise<void> {
    await this.#store.delete(savedParameters).where(and(this.#whereSaved(report), eq(savedParameters.name, name)));
  }
}
