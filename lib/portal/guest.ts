import type { Account } from "../access/accounts.ts";
import type { AuditEvent } from "../access/audit.ts";
import type { Caller } from "../access/gate.ts";
import { Personal } from "../access/personal.ts";
import type { Run } from "../compute/run.ts";
import { GreenbarError, isGreenbarError } from "../errors.ts";
import type { RunOptions } from "../project/request.ts";
import type { Words } from "../words/say.ts";
import type { Desk } from "./desk.ts";
import { failureOf } from "./problem.ts";

/** Where a request came in, which decides what it may prove itself with: pages take a cookie, embeds a token, the API any. */
export type Door = "portal" | "embed" | "api";

export interface Arrival {
  readonly door: Door;
  readonly caller: Caller;
  readonly words: Words;
  readonly account?: Account;
  /** Why the caller could not be identified. */
  readonly rejection?: unknown;
}

/** Who made a request, and the audit of what they do. */
export class Guest {
  readonly desk: Desk;
  readonly arrival: Arrival;

  constructor(desk: Desk, arrival: Arrival) {
    this.desk = desk;
    this.arrival = arrival;
  }

  get caller(): Caller {
    if (this.arrival.rejection) throw this.arrival.rejection;
    return this.arrival.caller;
  }

  get account(): Account {
    const { account } = this.arrival;
    if (this.caller.kind !== "account" || !account) throw new GreenbarError("unauthenticated", "Sign in first.");
    return account;
  }

  get personal(): Personal {
    return new Personal(this.desk.store, this.account.id);
  }

  /** A user's own language and zone hold on the portal's pages. The API ignores them, so that a script gets what it asks for. */
  preferring<Options extends RunOptions>(options: Options): Options {
    const { locale, timeZone } = (this.arrival.door === "portal" && this.arrival.account) || {};
    return {
      ...options,
      locale: options.locale ?? locale ?? undefined,
      timeZone: options.timeZone ?? timeZone ?? undefined,
    };
  }

  get actor(): string {
    const { kind, user } = this.arrival.caller;
    return kind === "embed" ? `embed:${user.id}` : (user.id ?? "");
  }

  record(event: Omit<AuditEvent, "actor">): Promise<void> {
    return this.desk.audit.record({ ...event, actor: this.actor });
  }

  recordRun(action: "view" | "download", how: string, run: Run): Promise<void> {
    return this.desk.audit.recordRun(this.actor, action, how, run);
  }

  async recordFailure(subject: string, error: unknown): Promise<void> {
    if (!isGreenbarError(error) || error.code === "invalid-parameter" || error.code === "invalid-option") return;
    const refused = ["unauthenticated", "forbidden", "not-found"].includes(error.code);
    await this.record({ action: refused ? "refusal" : "failure", subject, detail: error.summary }).catch(failureOf);
  }
}
