// The audit log: who viewed, downloaded, changed or was refused what.
import { and, desc, eq, gte, ilike, lt, or, sql } from "drizzle-orm";
import type { Run } from "../compute/run.ts";
import { toStorableText } from "../store/storable-text.ts";
import type { Store } from "../store/store.ts";
import { isDay } from "../value/day.ts";
import { auditEvents } from "./schema.ts";

export const AUDIT_ACTIONS = ["view", "download", "refusal", "failure", "sign-in", "administration"] as const;

export interface AuditEvent {
  readonly actor: string;
  readonly action: (typeof AUDIT_ACTIONS)[number];
  readonly subject: string;
  readonly detail: string;
  readonly rows?: number;
}

interface AuditSearch {
  readonly text?: string;
  readonly action?: string;
  /** Days in UTC, both included. */
  readonly from?: string;
  readonly to?: string;
  /** The id of the last event of the page before. */
  readonly before?: number;
}

type AuditRecord = typeof auditEvents.$inferSelect;

export const AUDIT_PAGE_SIZE = 100;

export class Audit {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  async record({ actor, subject, detail, ...event }: AuditEvent): Promise<void> {
    await this.#store.insert(auditEvents).values({
      ...event,
      actor: toStorableText(actor, 300),
      subject: toStorableText(subject, 300),
      detail: toStorableText(detail, 20_000),
    });
  }

  recordRun(
    actor: string,
    action: "view" | "download",
    channel: string,
    { design, parameters, rows }: Run,
  ): Promise<void> {
    const values = parameters.resolved.flatMap(({ parameter, parsedValues }) =>
      parsedValues.map(({ text }) => `${parameter.name}=${text}`),
    );
    return this.record({
      actor,
      action,
      subject: design.report.id,
      detail: [channel, ...values].join("; "),
      rows: rows.length,
    });
  }

  /** The newest first. */
  search({ text, action, from, to, before }: AuditSearch): Promise<AuditRecord[]> {
    const { id, at, actor, subject, detail } = auditEvents;
    const pattern = `%${toStorableText(text ?? "", 300).replace(/[\\%_]/g, "\\$&")}%`;
    const where = and(
      text ? or(ilike(actor, pattern), ilike(subject, pattern), ilike(detail, pattern)) : undefined,
      action ? eq(auditEvents.action, toStorableText(action, 50)) : undefined,
      isDay(from) ? gte(at, new Date(`${from}T00:00Z`)) : undefined,
      isDay(to) ? lt(at, new Date(Date.parse(`${to}T24:00Z`))) : undefined,
      before && Number.isSafeInteger(before) ? lt(id, before) : undefined,
    );
    return this.#store.select().from(auditEvents).where(where).orderBy(desc(id)).limit(AUDIT_PAGE_SIZE);
  }

  /** Deletes the events that are older than so many days. */
  async purge(days: number): Promise<void> {
    await this.#store.delete(auditEvents).where(lt(auditEvents.at, sql`now() - ${days} * interval '1 day'`));
  }
}
