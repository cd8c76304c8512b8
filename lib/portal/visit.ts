import type { Account, Accounts } from "../access/accounts.ts";
import type { Audit, AuditEvent } from "../access/audit.ts";
import { signEmbedToken } from "../access/embed-token.ts";
import { type Caller, isAdministrator, isGranted } from "../access/gate.ts";
import type { SignIn } from "../access/sign-in.ts";
import type { Run } from "../compute/run.ts";
import { refusal } from "../define/access.ts";
import { GreenbarError, isGreenbarError } from "../errors.ts";
import { translate } from "../format/message.ts";
import { startPrinting } from "../layout/printing.ts";
import type { Engine } from "../project/engine.ts";
import { reportPath } from "../report-path.ts";
import { KEPT_KEYS } from "./bridge.ts";
import { downloadResponse } from "./download.ts";
import { type FormField, formOf, queryOf } from "./form.ts";
import type { Door } from "./portal.ts";
import { type Failure, failureOf, problemResponse } from "./problem.ts";
import { optionsOfQuery } from "./query.ts";
import { type Screen, screenOf } from "./screen.ts";

export interface Listing {
  readonly id: string;
  readonly title: string;
  readonly description?: string;
  readonly category?: string;
  readonly broken: boolean;
}

export interface ReportPage {
  readonly form: readonly FormField[];
  readonly screen?: Screen;
  readonly failure?: Failure;
}

interface Parts {
  readonly engine: Engine;
  readonly audit: Audit;
  readonly accounts: Accounts;
  readonly signIn: SignIn;
  readonly origin: string;
  readonly embedSecret: string;
  readonly door: Door;
  readonly caller: Caller;
  readonly account?: Account;
  /** Why the caller's token was not taken. */
  readonly rejection?: unknown;
}

function withKeptKeys(query: URLSearchParams, from: URLSearchParams, keys = KEPT_KEYS): URLSearchParams {
  for (const key of keys) if (from.has(key)) query.set(key, from.get(key) ?? "");
  return query;
}

/** One caller's request. All that it can do is held to that caller's rights, and written to the audit. */
export class Visit {
  readonly account: Account | undefined;
  readonly isAdministrator: boolean;
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
    this.account = parts.account;
    this.isAdministrator = isAdministrator(parts.caller);
  }

  get #caller(): Caller {
    if (this.#parts.rejection) throw this.#parts.rejection;
    return this.#parts.caller;
  }

  #record(event: Omit<AuditEvent, "actor">): Promise<void> {
    const { kind, user } = this.#parts.caller;
    return this.#parts.audit.record({ ...event, actor: kind === "embed" ? `embed:${user.id}` : (user.id ?? "") });
  }

  #recordRun(action: "view" | "download", how: string, { design, parameters, rows }: Run): Promise<void> {
    const values = parameters.questions.flatMap(({ parameter, answers }) =>
      answers.map(({ text }) => `${parameter.name}=${text}`),
    );
    return this.#record({ action, subject: design.report.id, detail: [how, ...values].join("; "), rows: rows.length });
  }

  async #recordFailure(subject: string, error: unknown): Promise<void> {
    if (!isGreenbarError(error) || error.code === "invalid-parameter" || error.code === "invalid-option") return;
    const refused = ["unauthenticated", "forbidden", "not-found"].includes(error.code);
    await this.#record({ action: refused ? "refusal" : "failure", subject, detail: error.summary }).catch(failureOf);
  }

  /** Undefined if the report does not exist for this caller. */
  async listing(id: string, locale?: string): Promise<Listing | undefined> {
    try {
      const { title, description, category, conventions, surroundings } = await this.#parts.engine.catalogue.report(
        id,
        this.#caller,
      );
      const say = (text: string | undefined) =>
        text && translate(text, locale ?? conventions.locale, surroundings.messages);
      return { id, title: say(title) ?? id, description: say(description), category: say(category), broken: false };
    } catch (error) {
      return isGreenbarError(error) && error.code === "invalid-definition"
        ? { id, title: id, broken: true }
        : undefined;
    }
  }

  async catalogue(): Promise<Listing[]> {
    const { catalogue, setup } = this.#parts.engine;
    const listings = await Promise.all((await catalogue.ids(this.#caller)).map((id) => this.listing(id)));
    const collator = new Intl.Collator(setup.locale, { numeric: true });
    return listings.filter((listing) => listing !== undefined).sort((a, b) => collator.compare(a.title, b.title));
  }

  /** Inside a frame, a link stays in the frame, and leads only where the token allows. */
  #addressFrom(from: URLSearchParams): (id: string, query: URLSearchParams) => string | undefined {
    const { door, caller } = this.#parts;
    if (door !== "embed") return reportPath;
    return (id, query) =>
      isGranted(caller, id) ? reportPath(id, withKeptKeys(query, from, ["_token", "_theme"]), "embed") : undefined;
  }

  /** The form, and the report too once its parameters are good. */
  async reportPage(id: string, query: URLSearchParams): Promise<ReportPage> {
    const { engine, door } = this.#parts;
    let form: FormField[] = [];
    try {
      const { page = 1, params, locale, timeZone, ...others } = optionsOfQuery(query, door);
      const asked = await engine.ask(id, this.#caller, { params, locale, timeZone }, true);
      const [stray] = Object.keys(others);
      if (stray) throw new GreenbarError("invalid-option", `_${stray} applies to downloads only.`);
      form = formOf(asked);
      const problems = asked.parameters.problems.filter(({ place }) => !form.some(({ name }) => name === place));
      if (problems.length > 0)
        throw new GreenbarError("invalid-parameter", "A parameter of this address cannot be used.", { problems });
      if (asked.parameters.problems.length > 0) return { form };
      const run = await engine.run(asked);
      try {
        await this.#recordRun("view", `page ${page}`, run);
        const printing = startPrinting(run, engine.setup.fonts, { reportAddress: this.#addressFrom(query) });
        return { form, screen: await screenOf(printing, page, withKeptKeys(queryOf(asked), query)) };
      } finally {
        run.close();
      }
    } catch (error) {
      await this.#recordFailure(id, error);
      return { form, failure: failureOf(error) };
    }
  }

  /** The query of the address that a submitted form leads to. What cannot be understood stays as typed, to be shown with its problem. */
  async shareableQuery(id: string, typed: URLSearchParams): Promise<string> {
    try {
      return withKeptKeys(
        queryOf(await this.#parts.engine.ask(id, this.#caller, optionsOfQuery(typed, this.#parts.door))),
        typed,
      ).toString();
    } catch {
      // The page will meet the same failure, and show it.
      return typed.toString();
    }
  }

  async download(id: string, format: string, query: URLSearchParams, signal: AbortSignal): Promise<Response> {
    const { engine, origin } = this.#parts;
    try {
      const output = engine.output(
        id,
        { ...optionsOfQuery(query, "api"), format, signal },
        {
          caller: this.#caller,
          // A file outlives a token, and must not carry one.
          reportAddress: this.account && ((target, own) => origin + reportPath(target, own)),
          onRun: (run) => this.#recordRun("download", format, run),
        },
      );
      return await downloadResponse(output, signal);
    } catch (error) {
      if (signal.aborted) return new Response(null, { status: 499 });
      await this.#recordFailure(id, error);
      return problemResponse(error);
    }
  }

  /** The account's sessions end, this one too. */
  async changePassword(current: string, password: string): Promise<void> {
    const { account } = this;
    if (!account || !(await this.#parts.signIn.byPassword(account.email, current)))
      throw refusal("The current password is not right.");
    await this.#parts.accounts.change(account.email, account.id, { password });
  }

  /** What only an administrator may use. `purpose` goes into the audit if this is refused. */
  async administration(purpose: string): Promise<{ actor: string; accounts: Accounts; audit: Pick<Audit, "search"> }> {
    const { accounts, audit } = this.#parts;
    if (this.isAdministrator && this.account) return { actor: this.account.email, accounts, audit };
    const error = refusal("Only an administrator can do this.");
    await this.#recordFailure(purpose, error);
    throw error;
  }

  /** A short-lived token with the administrator's own rights, for the preview of an embed. */
  async embedPreview(report: string): Promise<{ token: string; origin: string; allowed: readonly string[] }> {
    await this.administration("embed preview");
    const { origin, embedSecret: secret, caller, engine } = this.#parts;
    return {
      origin,
      allowed: engine.setup.embedOrigins,
      token: await signEmbedToken({ report, user: caller.user, expiresInSeconds: 300, secret }),
    };
  }
}
