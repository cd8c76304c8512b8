// Bounds how many refusals callers without an account can write to the audit, whichever way they come in.
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import type { Audit, AuditEvent } from "./audit.ts";

const MINUTE_MS = 60_000;
/** One address may be refused this fraction of the requests that a user may make in a minute. */
const REFUSAL_FRACTION = 1 / 20;
const MIN_PER_ADDRESS = 10;
/** The limit for all addresses together is this many times that for one. */
const TOTAL_FACTOR = 10;

/** Each process counts for itself, a minute at a time. */
export class RefusalLimit {
  readonly #audit: Audit;
  readonly #perAddress: number;
  readonly #counts = new Map<string, number>();
  #total = 0;
  #minuteEnd = 0;
  #overflowRecorded = false;

  constructor(audit: Audit, requestsPerMinute: number) {
    this.#audit = audit;
    this.#perAddress = Math.max(MIN_PER_ADDRESS, requestsPerMinute * REFUSAL_FRACTION);
  }

  #tryCount(address: string): boolean {
    if (Date.now() >= this.#minuteEnd) {
      this.#minuteEnd = Date.now() + MINUTE_MS;
      this.#counts.clear();
      this.#total = 0;
      this.#overflowRecorded = false;
    }
    const count = this.#counts.get(address) ?? 0;
    if (count >= this.#perAddress || this.#total >= this.#perAddress * TOTAL_FACTOR) return false;
    this.#counts.set(address, count + 1);
    this.#total++;
    return true;
  }

  /** Records a refusal if it is within the limit. Otherwise returns the error to answer with in its place. */
  async record(address: string, event: Omit<AuditEvent, "action">): Promise<GreenbarError | undefined> {
    if (this.#tryCount(address)) {
      await this.#audit.record({ ...event, action: "refusal" });
      return undefined;
    }
    if (!this.#overflowRecorded) {
      this.#overflowRecorded = true;
      await this.#audit.record({
        actor: "",
        action: "refusal",
        subject: address,
        detail: "Too many refused requests. Those over the limit are not recorded for the rest of this minute.",
      });
    }
    return new GreenbarError(
      "too-many-requests",
      msg("limit.too-many-requests", "You have made too many requests. Wait a moment."),
      { retryAfter: Math.max(1, Math.ceil((this.#minuteEnd - Date.now()) / 1000)) },
    );
  }
}
