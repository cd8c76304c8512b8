// Answers what a report's parameter form asks of the server. In each method, `query` holds the form's current values.

import { type ResolvedParameter, requireValidParameters } from "../../data/parameters.ts";
import type { PreparedRequest } from "../../engine/prepare-request.ts";
import type { Message } from "../../errors/message.ts";
import { copyRunKeys } from "../../paths/appearance-keys.ts";
import { withChanges } from "../../paths/report-path.ts";
import { readView, withView } from "../../paths/view-keys.ts";
import { parseOptions } from "../http/query.ts";
import { admitRequest } from "../limits/admit.ts";
import type { RequestContext } from "../request-context.ts";
import type { PortalServices } from "../services.ts";
import { buildForm, buildParameterQuery, type FormField, type OptionList, unlockedParameters } from "./form.ts";
import { searchOptions } from "./option-search.ts";

const MAX_SEARCH_LENGTH = 200;

function itemsAfter<Item>(items: readonly Item[], isStart: (item: Item) => boolean): Item[] {
  return items.slice(items.findIndex(isStart) + 1);
}

/** Whether a parameter's options come from a query, and its value is not valid with them. */
function hasStaleValue({ parameter, problem }: ResolvedParameter): boolean {
  return Boolean(problem) && typeof parameter.options === "function";
}

function valuesStillOffered({ typed = [], options = [] }: ResolvedParameter): string[] {
  const given = new Set(typed);
  const offered = new Set(options.filter(({ text }) => given.has(text)).map(({ text }) => text));
  return typed.filter((text) => offered.has(text));
}

export class FormService {
  readonly #services: PortalServices;
  readonly #context: RequestContext;
  readonly #reportId: string;

  constructor(services: PortalServices, context: RequestContext, reportId: string) {
    this.#services = services;
    this.#context = context;
    this.#reportId = reportId;
  }

  async #prepare(
    query: URLSearchParams,
    { form, signal }: { form: boolean; signal?: AbortSignal },
  ): Promise<PreparedRequest> {
    const context = this.#context;
    await admitRequest(this.#services, context, this.#reportId);
    const { params, locale, timeZone } = context.withPreferences(parseOptions(query, context.channel));
    return this.#services.engine.prepare(this.#reportId, context.requireCallerWithKey(), {
      params,
      locale,
      timeZone,
      form,
      signal,
      continues: "form",
    });
  }

  async fields(query: URLSearchParams): Promise<FormField<Message>[]> {
    return buildForm(await this.#prepare(query, { form: true }));
  }

  /** The query of the URL that the form leads to. An invalid value stays as typed, to be shown with its problem. */
  async shareableQuery(query: URLSearchParams, signal?: AbortSignal): Promise<URLSearchParams> {
    // The page will meet the same failure, and show it.
    const prepared = await this.#prepare(query, { form: false, signal }).catch(() => undefined);
    return prepared ? copyRunKeys(buildParameterQuery(prepared), query) : query;
  }

  /** The checked values and the reader's view, for use on another day: a date such as `last-month` stays relative. */
  async relativeQuery(query: URLSearchParams): Promise<URLSearchParams> {
    const prepared = await this.#prepare(query, { form: false });
    requireValidParameters(prepared.parameters);
    return withView(buildParameterQuery(prepared, { relative: true }), readView(query));
  }

  /** The fields whose options may depend on one that has changed, without the values that they no longer offer. */
  async dependentFields(query: URLSearchParams, changedName: string, signal?: AbortSignal): Promise<FormField[]> {
    let current = query;
    const cleared = new Set<string>();
    // Clearing one field may change the options of the next, so they are cleared one at a time.
    while (true) {
      const prepared = await this.#prepare(current, { form: true, signal });
      const later = itemsAfter(unlockedParameters(prepared), ({ parameter }) => parameter.name === changedName);
      const stale = later.find((resolved) => hasStaleValue(resolved) && !cleared.has(resolved.parameter.name));
      if (!stale) {
        const fields = itemsAfter(buildForm(prepared), ({ name }) => name === changedName);
        return fields.filter(({ dependent }) => dependent).map((field) => ({ ...field, problem: undefined }));
      }
      const { name } = stale.parameter;
      cleared.add(name);
      // The blank keeps the parameter's default from applying when no value is left.
      current = withChanges(current, { [name]: ["", ...valuesStillOffered(stale)] });
    }
  }

  async search(query: URLSearchParams, name: string, text: string, signal?: AbortSignal): Promise<OptionList> {
    const prepared = await this.#prepare(query, { form: true, signal });
    const resolved = unlockedParameters(prepared).find(({ parameter }) => parameter.name === name);
    return searchOptions(resolved?.options ?? [], text.slice(0, MAX_SEARCH_LENGTH), signal);
  }
}
