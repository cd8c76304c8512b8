// One caller's schedules: lists, saves, pauses, hands over, deletes and sends them.

import { and, desc, eq, type SQL, sql } from "drizzle-orm";
import { accounts } from "../../access/schema.ts";
import { GreenbarError, invalidOptionError, isGreenbarError } from "../../errors/greenbar-error.ts";
import { quote } from "../../errors/hints.ts";
import { msg } from "../../errors/message.ts";
import { handOverSchedule, MAX_SCHEDULES } from "../../jobs/hand-over.ts";
import { CANCEL_REASONS, type Job } from "../../jobs/job.ts";
import { nextOccurrence } from "../../jobs/next-occurrence.ts";
import { addJob } from "../../jobs/queue.ts";
import { cancelWaitingJobs, hasUnfinishedJob } from "../../jobs/schedule-jobs.ts";
import { jobs, schedules } from "../../jobs/schema.ts";
import type { StoreConnection } from "../../store/store.ts";
import { isUuid } from "../../store/uuid.ts";
import { admitRequest } from "../limits/admit.ts";
import type { RequestContext } from "../request-context.ts";
import type { PortalServices } from "../services.ts";
import { type ScheduleChoices, scheduleChoices } from "./choices.ts";
import { applyDecisions, findDefinitionMismatches, findValueMismatches, type Mismatch } from "./mismatches.ts";
import { isSameCron } from "./recurrence.ts";
import { parseScheduleForm, parseTimes, type ScheduleForm, type TimesForm } from "./schedule-form.ts";

export type Schedule = typeof schedules.$inferSelect;

/** Whose schedules an operation reaches. For anyone but an administrator, `anyOwner` is the same as `own`. */
type Scope = "own" | "anyOwner";

const UPCOMING_RUNS = 3;
const notFound = () => new GreenbarError("not-found", msg("schedule.unknown", "There is no such schedule."));
const notAccepted = () =>
  invalidOptionError(
    msg("schedule.not-accepted", "It was handed over, and cannot run until its new owner has accepted it."),
  );

/** An administrator sees everyone's, and can pause, hand over or delete them, but not change or send them. */
export class ScheduleService {
  readonly #services: PortalServices;
  readonly #context: RequestContext;

  constructor(services: PortalServices, context: RequestContext) {
    this.#services = services;
    this.#context = context;
  }

  #ownerCondition(scope: Scope): SQL | undefined {
    const account = this.#context.requireAccount();
    if (scope === "anyOwner" && this.#context.isAdministrator) return undefined;
    return eq(schedules.accountId, account.id);
  }

  #idCondition(id: string, scope: Scope): SQL | undefined {
    return and(this.#ownerCondition(scope), isUuid(id) ? eq(schedules.id, id) : sql`false`);
  }

  list(): Promise<{ schedule: Schedule; owner: string; last: Job["state"] | null }[]> {
    const { store } = this.#services;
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
      .where(this.#ownerCondition("anyOwner"))
      .orderBy(sql`${schedules.spec}->>'name'`);
  }

  async get(id: string, scope: Scope = "own"): Promise<Schedule> {
    const [schedule] = await this.#services.store.select().from(schedules).where(this.#idCondition(id, scope));
    if (!schedule) throw notFound();
    return schedule;
  }

  /** Makes a change while the schedule is locked, so that it cannot fire or change hands meanwhile. */
  #withLock<Result>(
    id: string,
    scope: Scope,
    change: (transaction: StoreConnection, schedule: Schedule) => Promise<Result>,
  ): Promise<Result> {
    return this.#services.store.transaction(async (transaction) => {
      const [schedule] = await transaction.select().from(schedules).where(this.#idCondition(id, scope)).for("update");
      if (!schedule) throw notFound();
      return change(transaction, schedule);
    });
  }

  upcoming({ cron, timeZone, nextAt }: Pick<Schedule, "cron" | "timeZone" | "nextAt">): Date[] {
    if (!nextAt) return [];
    const times = [nextAt];
    while (times.length < UPCOMING_RUNS) times.push(nextOccurrence(cron, timeZone, times.at(-1) as Date));
    return times;
  }

  /** The next runs of a form that is not saved yet. Throws as saving it would. */
  preview(form: TimesForm): Date[] {
    this.#context.requireAccount();
    const { cron, timeZone } = parseTimes(form);
    return this.upcoming({ cron, timeZone, nextAt: nextOccurrence(cron, timeZone, new Date()) });
  }

  async choices(id: string): Promise<ScheduleChoices> {
    const caller = this.#context.requireCaller();
    return scheduleChoices(this.#services, this.#context, await this.#services.engine.catalogue.definition(id, caller));
  }

  /** Compares a schedule with its own report, or with one that it is to be moved to. */
  async mismatches({ spec }: Schedule, report: string): Promise<Mismatch[]> {
    await admitRequest(this.#services, this.#context, report);
    const { params, locale, timeZone } = spec.options;
    const prepared = await this.#services.engine.prepare(report, this.#context.requireCaller(), {
      params,
      locale,
      timeZone,
      continues: "form",
    });
    const choices = await this.choices(report);
    return [...findDefinitionMismatches(spec, prepared.report, choices), ...findValueMismatches(prepared.parameters)];
  }

  /** A check that is quick enough for a list, as it leaves the values of parameters aside. */
  async isOutdated({ spec }: Schedule): Promise<boolean> {
    const caller = this.#context.requireCaller();
    try {
      const report = await this.#services.engine.catalogue.report(spec.report, caller);
      return findDefinitionMismatches(spec, report, await this.choices(spec.report)).length > 0;
    } catch (error) {
      if (isGreenbarError(error)) return true;
      throw error;
    }
  }

  #audit({ spec }: Pick<Schedule, "spec">, change: string): Promise<void> {
    const detail = [`schedule ${quote(spec.name)} ${change}`, ...(spec.recipients ?? [])].join("; ");
    return this.#context.record({ action: "administration", subject: spec.report, detail });
  }

  async #isFull(accountId: string): Promise<boolean> {
    return (await this.#services.store.$count(schedules, eq(schedules.accountId, accountId))) >= MAX_SCHEDULES;
  }

  async #parseForm(form: ScheduleForm) {
    const times = parseTimes(form);
    const spec = await parseScheduleForm(this.#services, this.#context, form);
    return { ...times, spec, nextAt: nextOccurrence(times.cron, times.timeZone, new Date()) };
  }

  async #create(form: ScheduleForm): Promise<Schedule> {
    const account = this.#context.requireAccount();
    const values = await this.#parseForm(form);
    if (await this.#isFull(account.id))
      throw invalidOptionError(
        msg("schedule.too-many", "You can have {mostSchedules} schedules. Delete one first.", {
          mostSchedules: MAX_SCHEDULES,
        }),
      );
    const [created] = await this.#services.store
      .insert(schedules)
      .values({ ...values, accountId: account.id })
      .returning();
    return created as Schedule;
  }

  async #update(id: string, form: ScheduleForm): Promise<Schedule> {
    const mismatches = await this.mismatches(await this.get(id), form.report);
    const values = await this.#parseForm({ ...form, query: applyDecisions(form.query, mismatches, form.decisions) });
    return this.#withLock(id, "own", async (transaction, before) => {
      const handedOver = before.pauseReason === "handed-over";
      if (handedOver && !form.accepted) throw notAccepted();
      const paused = before.nextAt === null;
      const sameTimes = isSameCron(before.cron, values.cron) && before.timeZone === values.timeZone;
      // A change to something else must neither skip a time that is due nor end a pause.
      const keepsTime = !handedOver && (paused || sameTimes);
      const [saved] = await transaction
        .update(schedules)
        .set({ ...values, nextAt: keepsTime ? undefined : values.nextAt, pauseReason: null })
        .where(eq(schedules.id, id))
        .returning();
      return saved as Schedule;
    });
  }

  /** Without an id it makes a new one. Returns the id. */
  async save(form: ScheduleForm, id?: string): Promise<string> {
    const saved = await (id === undefined ? this.#create(form) : this.#update(id, form));
    await this.#audit(saved, `saved, for ${saved.cron} in ${saved.timeZone}`);
    return saved.id;
  }

  async #pause(id: string): Promise<Schedule> {
    return this.#withLock(id, "anyOwner", async (transaction, schedule) => {
      await transaction.update(schedules).set({ nextAt: null }).where(eq(schedules.id, id));
      await cancelWaitingJobs(transaction, this.#services.engine.project, id, CANCEL_REASONS.schedulePaused);
      return schedule;
    });
  }

  async #resume(id: string): Promise<Schedule> {
    const { accountId, cron, timeZone } = await this.get(id, "anyOwner");
    const owner = await this.#services.accounts.get(accountId);
    if (owner.disabled)
      throw invalidOptionError(msg("schedule.owner-disabled", "Its owner is disabled. Hand it over to someone else."));
    const next = nextOccurrence(cron, timeZone, new Date());
    return this.#withLock(id, "anyOwner", async (transaction, schedule) => {
      if (schedule.pauseReason === "handed-over") throw notAccepted();
      const nextAt = schedule.nextAt ?? next;
      await transaction.update(schedules).set({ nextAt, pauseReason: null }).where(eq(schedules.id, id));
      return schedule;
    });
  }

  async setPaused(id: string, paused: boolean): Promise<void> {
    const schedule = await (paused ? this.#pause(id) : this.#resume(id));
    await this.#audit(schedule, paused ? "paused" : "resumed");
  }

  /**
   * A schedule runs with its owner's rights, so handing one over could mail the new owner's rows to recipients that
   * someone else chose. It is therefore paused until the new owner has seen and accepted it.
   */
  async handOver(id: string, email: string): Promise<void> {
    const { accounts, engine } = this.#services;
    const { accountId } = await this.get(id, "anyOwner");
    const newOwner = await accounts.find(email);
    if (!newOwner || newOwner.disabled)
      throw invalidOptionError(msg("user.not-active", "There is no active user {email}.", { email: quote(email) }));
    if (newOwner.id === accountId) throw invalidOptionError(msg("schedule.same-owner", "That is its owner already."));
    if (await this.#isFull(newOwner.id))
      throw invalidOptionError(msg("schedule.owner-has-too-many", "That user cannot have any more schedules."));
    const handed = await this.#withLock(id, "anyOwner", async (transaction, schedule) => {
      await handOverSchedule(transaction, engine.project, id, newOwner.id);
      return schedule;
    });
    await this.#audit(handed, `handed over to ${newOwner.email}`);
  }

  async remove(id: string): Promise<void> {
    const removed = await this.#withLock(id, "anyOwner", async (transaction, schedule) => {
      await cancelWaitingJobs(transaction, this.#services.engine.project, id, CANCEL_REASONS.scheduleDeleted);
      await transaction.delete(schedules).where(eq(schedules.id, id));
      return schedule;
    });
    await this.#audit(removed, "deleted");
  }

  sendNow(id: string): Promise<Job> {
    return this.#withLock(id, "own", async (transaction, { accountId, spec, pauseReason }) => {
      if (pauseReason === "handed-over") throw notAccepted();
      if (await hasUnfinishedJob(transaction, id))
        throw invalidOptionError(
          msg("schedule.still-running", "Its last run has not finished. Wait for it, or cancel it under History."),
        );
      return addJob(transaction, { accountId, scheduleId: id, spec });
    });
  }
}
