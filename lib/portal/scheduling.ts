import { and, desc, eq, sql } from "drizzle-orm";
import { isUuid } from "../access/accounts.ts";
import { storable } from "../access/audit.ts";
import { isAdministrator } from "../access/gate.ts";
import { checkName } from "../access/personal.ts";
import { accounts } from "../access/schema.ts";
import { GreenbarError, quote } from "../errors.ts";
import { checkTimeZone } from "../format/locale.ts";
import type { Brief, Job } from "../jobs/job.ts";
import { addJob, checkBacklog } from "../jobs/queue.ts";
import { allowedDomains, checkDomain, readRecipients } from "../jobs/recipients.ts";
import { jobs, schedules } from "../jobs/schema.ts";
import { cronOf, nextTime } from "../jobs/timing.ts";
import { rendererFor } from "../render/renderers.ts";
import { briefFor } from "./brief.ts";
import type { Guest } from "./guest.ts";
import { optionsOfQuery } from "./query.ts";

export type Schedule = typeof schedules.$inferSelect;

/** How a schedule's result goes out. `zip` is one mail, with a file for each share. */
export type Way = "mail" | "zip" | "burst" | "snapshot";

/** A schedule's form, as typed. */
export interface ScheduleForm
  extends Readonly<Record<"name" | "when" | "timeZone" | "way" | "format" | "recipients" | "message", string>> {
  readonly report: string;
  readonly query: URLSearchParams;
  readonly skipEmpty: boolean;
}

export interface Choices {
  readonly ways: readonly Way[];
  readonly formats: readonly { readonly format: string; readonly label: string }[];
  readonly timeZone: string;
  readonly canMail: boolean;
}

const MOST_SCHEDULES = 200;
const invalid = (reason: string) => new GreenbarError("invalid-option", reason);

/** A user's schedules. An administrator sees everyone's, and can pause or delete them, but not change or send them. */
export class Scheduling {
  readonly #guest: Guest;

  constructor(guest: Guest) {
    this.#guest = guest;
  }

  #where(others: boolean, id?: string) {
    const { account, caller } = this.#guest;
    return and(
      others && isAdministrator(caller) ? undefined : eq(schedules.accountId, account.id),
      id === undefined ? undefined : isUuid(id) ? eq(schedules.id, id) : sql`false`,
    );
  }

  list(): Promise<{ schedule: Schedule; owner: string; last: Job["state"] | null }[]> {
    const { store } = this.#guest.desk;
    const last = store
      .select({ state: jobs.state })
      .from(jobs)
      .where(eq(jobs.scheduleId, schedules.id))
      .orderBy(desc(jobs.createdAt))
      .limit(1);
    return store
      .select({ schedule: schedules, owner: accounts.email, last: sql<Job["state"] | null>`(${last})` })
      .from(schedules)
      .innerJoin(accounts, eq(accounts.id, schedules.accountId))
      .where(this.#where(true))
      .orderBy(sql`${schedules.brief}->>'name'`);
  }

  async get(id: string, others = false): Promise<Schedule> {
    const [schedule] = await this.#guest.desk.store.select().from(schedules).where(this.#where(others, id));
    if (!schedule) throw new GreenbarError("not-found", "There is no such schedule.");
    return schedule;
  }

  upcoming({ cron, timeZone, nextAt }: Schedule): Date[] {
    const times = nextAt ? [nextAt] : [];
    while (times.length > 0 && times.length < 3) times.push(nextTime(cron, timeZone, times.at(-1) as Date));
    return times;
  }

  async choices(id: string): Promise<Choices> {
    const { account, caller, desk } = this.#guest;
    const { groups, conventions } = await desk.engine.catalogue.report(id, caller);
    const burst = groups[0]?.burst;
    return {
      ways: ["mail", ...(burst?.to ? (["burst"] as const) : []), ...(burst ? (["zip"] as const) : []), "snapshot"],
      formats: desk.engine.setup.renderers.flatMap(({ format, label }) => (label ? { format, label } : [])),
      timeZone: account.timeZone ?? conventions.timeZone,
      canMail: desk.mailer.isSetUp,
    };
  }

  async #briefOf(form: ScheduleForm): Promise<Brief> {
    const { engine, store, mailer } = this.#guest.desk;
    const { report, way, timeZone, skipEmpty } = form;
    if (!(await this.choices(report)).ways.includes(way as Way))
      throw invalid(`This report cannot be delivered as ${quote(way)}.`);
    const { params, locale } = this.#guest.preferring(optionsOfQuery(form.query));
    const format = way === "snapshot" ? "pdf" : form.format;
    const options = { params, locale, timeZone, format, ...(way === "zip" && { burst: true }) };
    const { brief, asked } = await briefFor(this.#guest, report, options, { relative: true });
    const named = { ...brief, name: checkName(form.name), skipEmpty };
    if (way === "snapshot") return { ...named, kind: way };
    mailer.require();
    const suited = rendererFor(format, engine.setup.renderers).suited?.(asked.conventions.locale);
    const mailed = {
      ...named,
      options: { ...brief.options, ...suited },
      message: storable(form.message.trim(), Number.POSITIVE_INFINITY),
    };
    if (mailed.message.length > 5000) throw invalid("It cannot have more than 5000 characters.");
    if (way === "burst") return { ...mailed, kind: way };
    const [recipients, domains] = [readRecipients(form.recipients), await allowedDomains(store)];
    if (recipients.length === 0) throw invalid("Give at least one recipient.");
    for (const address of recipients) checkDomain(address, domains);
    return { ...mailed, kind: "mail", recipients };
  }

  #note({ brief }: Pick<Schedule, "brief">, what: string): Promise<void> {
    const detail = [`schedule ${quote(brief.name)} ${what}`, ...(brief.recipients ?? [])].join("; ");
    return this.#guest.record({ action: "administration", subject: brief.report, detail });
  }

  /** Without an id it makes a new one. Returns the id. */
  async save(form: ScheduleForm, id?: string): Promise<string> {
    const { account, desk } = this.#guest;
    const before = id === undefined ? undefined : await this.get(id);
    const [cron, brief] = [cronOf(form.when), await this.#briefOf(form)];
    const timeZone = checkTimeZone(form.timeZone);
    // A change to something else must not skip a time that is due.
    const same = before && (before.nextAt === null || (before.cron === cron && before.timeZone === timeZone));
    const values = {
      brief,
      cron,
      timeZone,
      when: form.when.trim(),
      ...(!same && { nextAt: nextTime(cron, timeZone, new Date()) }),
    };
    if (!before && (await desk.store.$count(schedules, this.#where(false))) >= MOST_SCHEDULES)
      throw invalid(`You can have ${MOST_SCHEDULES} schedules. Delete one first.`);
    const [saved] = await (before
      ? desk.store.update(schedules).set(values).where(eq(schedules.id, before.id)).returning()
      : desk.store
          .insert(schedules)
          .values({ ...values, accountId: account.id })
          .returning());
    await this.#note(values, `saved, for ${cron} in ${timeZone}`);
    return (saved as Schedule).id;
  }

  async setPaused(id: string, paused: boolean): Promise<void> {
    const schedule = await this.get(id, true);
    const nextAt = paused ? null : (schedule.nextAt ?? nextTime(schedule.cron, schedule.timeZone, new Date()));
    await this.#guest.desk.store.update(schedules).set({ nextAt }).where(eq(schedules.id, id));
    await this.#note(schedule, paused ? "paused" : "resumed");
  }

  async remove(id: string): Promise<void> {
    const schedule = await this.get(id, true);
    await this.#guest.desk.store.delete(schedules).where(eq(schedules.id, id));
    await this.#note(schedule, "deleted");
  }

  async sendNow(id: string): Promise<Job> {
    const { store } = this.#guest.desk;
    const { accountId, brief } = await this.get(id);
    await checkBacklog(store, accountId);
    return store.transaction((transaction) => addJob(transaction, { accountId, scheduleId: id, brief }));
  }
}
