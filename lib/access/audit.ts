import { and, desc, eq, gte, ilike, lt, or, sql } from "drizzle-orm";
import { auditEvents, signInAttempts } from "./schema.ts";
import type { Store } from "./store.ts";

export const ACTIONS = ["view", "download", "refusal", "failure", "sign-in", "administration"] as const;

export interface AuditEvent {
  readonly actor: string;
  readonly action: (typeof ACTIONS)[number];
  readonly subject: string;
  readonly detail: string;
  readonly rows?: number;
}

export interface AuditSearch {
  readonly text?: string;
  readonly action?: string;
  /** Days in UTC, both included. */
  readonly from?: string;
  readonly to?: string;
  /** The id of the last event of the page before. */
  readonly before?: number;
}

export type Recorded = typeof auditEvents.$inferSelect;

export const AUDIT_PAGE = 100;

const storable = (text: string, most: number) => text.slice(0, most).toWellFormed().replaceAll("\0", "\ufffd");
const isDay = (text = "") => new Date(text).toJSON()?.slice(0, 10) === text;

export class Audit {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  async record({ actor, subject, detail, ...event }: AuditEvent): Promise<void> {
    await this.#store.insert(auditEvents).values({
      ...event,
      actor: storable(actor, 300),
      subject: storable(subject, 300),
      detail: storable(detail, 20_000),
    });
  }

  /** The newest first. */
  search({ text, action, from, to, before }: AuditSearch): Promise<Recorded[]> {
    const { id, at, actor, subject, detail } = auditEvents;
    const pattern = `%${storable(text ?? "", 300).replace(/[\\%_]/g, "\\$&")}%`;
    const where = and(
      text ? or(ilike(actor, pattern), ilike(subject, pattern), ilike(detail, pattern)) : undefined,
      action ? eq(auditEvents.action, storable(action, 50)) : undefined,
      isDay(from) ? gte(at, new Date(`${from}T00:00Z`)) : undefined,
      isDay(to) ? lt(at, new Date(Date.parse(`${to}T24:00Z`))) : undefined,
      before && Number.isSafeInteger(before) ? lt(id, before) : undefined,
    );
    return this.#store.select().from(auditEvents).where(where).orderBy(desc(id)).limit(AUDIT_PAGE);
  }

  async purge(days: number): Promise<void> {
    await this.#store.delete(auditEvents).where(lt(auditEvents.at, sql`now() - ${days} * interval '1 day'`));
    await this.#store.delete(signInAttempts).where(lt(signInAttempts.since, sql`now() - interval '1 day'`));
  }
}
