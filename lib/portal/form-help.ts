import { requireValid } from "../data/parameters.ts";
import type { Asked } from "../project/asking.ts";
import { withKeptKeys } from "../report-path.ts";
import { type FormField, formOf, type Offer, offerOf, openQuestions, queryOf } from "./form.ts";
import type { Guest } from "./guest.ts";
import { optionsOfQuery } from "./query.ts";

/** What a report's form asks of the server. `typed` holds its fields as they are. */
export class FormHelp {
  readonly #guest: Guest;
  readonly #id: string;

  constructor(guest: Guest, id: string) {
    this.#guest = guest;
    this.#id = id;
  }

  async #ask(typed: URLSearchParams, form: boolean): Promise<Asked> {
    const guest = this.#guest;
    await guest.count(this.#id);
    const { params, locale, timeZone } = guest.preferring(optionsOfQuery(typed, guest.arrival.door));
    return guest.desk.engine.ask(this.#id, guest.caller, { params, locale, timeZone, form, following: "form" });
  }

  async fields(typed: URLSearchParams): Promise<FormField[]> {
    return formOf(await this.#ask(typed, true));
  }

  /** The query of the address that the form leads to. What cannot be understood stays as typed, to be shown with its problem. */
  async shareableQuery(typed: URLSearchParams): Promise<URLSearchParams> {
    // The page will meet the same failure, and show it.
    return this.#ask(typed, false).then(
      (asked) => withKeptKeys(queryOf(asked), typed),
      () => typed,
    );
  }

  /** The values, checked, for use on another day. */
  async lastingQuery(typed: URLSearchParams): Promise<URLSearchParams> {
    const asked = await this.#ask(typed, false);
    requireValid(asked.parameters);
    return queryOf(asked, { relative: true });
  }

  /** The fields that follow one that has changed, less the values that they no longer offer. */
  async following(typed: URLSearchParams, changed: string): Promise<FormField[]> {
    const after = <Item>(items: Item[], nameOf: (item: Item) => string) =>
      items.slice(items.findIndex((item) => nameOf(item) === changed) + 1);
    const query = new URLSearchParams(typed);
    const cleared = new Set<string>();
    for (;;) {
      const asked = await this.#ask(query, true);
      const stale = after(openQuestions(asked), ({ parameter }) => parameter.name).find(
        ({ parameter, problem }) => problem && typeof parameter.options === "function" && !cleared.has(parameter.name),
      );
      if (!stale)
        return after(formOf(asked), ({ name }) => name)
          .filter(({ follows }) => follows)
          .map((field) => ({ ...field, problem: undefined }));
      const { name } = stale.parameter;
      const offered = new Set(stale.options?.map(({ text }) => text));
      cleared.add(name);
      query.set(name, "");
      for (const text of stale.typed ?? []) if (offered.has(text)) query.append(name, text);
    }
  }

  async search(typed: URLSearchParams, name: string, text: string): Promise<Offer> {
    const question = openQuestions(await this.#ask(typed, true)).find(({ parameter }) => parameter.name === name);
    return offerOf(question?.options ?? [], text.slice(0, 200));
  }
}
