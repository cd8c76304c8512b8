"use server";

// What the schedule pages can do: save, preview times, send, pause, hand over, delete, and limit where mail may go.
import { getPortal } from "../../../lib/portal/instance.ts";
import type { Repeat } from "../../../lib/portal/schedules/recurrence.ts";
import type { ThresholdForm, TimesForm } from "../../../lib/portal/schedules/schedule-form.ts";
import { type ActionResult, getText, runAction } from "../../action-result.ts";
import { getPortalContext } from "../../context.ts";
import { getI18n } from "../../i18n.ts";
import { formToQuery } from "../../report/form/typed-query.ts";
import { ALWAYS, TYPED } from "./choice-values.ts";
import { formatRun } from "./format-run.ts";

function parseDecisions(form: FormData): Map<string, string> {
  const prefix = "$decision.";
  const keys = [...form.keys()].filter((key) => key.startsWith(prefix));
  return new Map(keys.map((key) => [key.slice(prefix.length), getText(form, key)]));
}

function readTimes(form: FormData): TimesForm {
  const field = (name: string) => getText(form, `$${name}`);
  const typed = { when: field("when"), timeZone: field("timeZone") };
  if (!form.has("$repeat") || field("repeat") === TYPED) return typed;
  const recurrence = {
    repeat: field("repeat") as Repeat,
    minutes: field("minutes"),
    hours: field("hours"),
    minute: field("minute").replace(/^0(?=\d)/, ""),
    time: field("time"),
    weekdays: form.getAll("$weekdays").map(String),
    day: field("day"),
    month: field("month"),
  };
  return { ...typed, recurrence };
}

/** The keys without a control come in one field, since `formToQuery` takes a point in a name for a part of a control. */
function readRunQuery(form: FormData): URLSearchParams {
  return new URLSearchParams([...formToQuery(form), ...new URLSearchParams(getText(form, "$carried"))]);
}

function readThreshold(form: FormData): ThresholdForm | undefined {
  const figure = getText(form, "$figure");
  if (!form.has("$figure") || figure === ALWAYS) return undefined;
  return { figure, comparison: getText(form, "$comparison"), value: getText(form, "$threshold") };
}

export async function previewTimes(form: FormData): Promise<ActionResult & { times?: string[] }> {
  return runAction<{ times: string[] }>(async () => {
    const [context, { translations }] = await Promise.all([getPortalContext(), getI18n()]);
    const times = readTimes(form);
    const runs = getPortal().schedules(context).preview(times);
    return { times: runs.map((run) => formatRun(run, times.timeZone, translations.locale)) };
  });
}

/** The schedule's own fields start with `$`, which no parameter's name does. */
export async function saveSchedule(_: ActionResult, form: FormData): Promise<ActionResult> {
  return runAction(async () => {
    const field = (name: string) => getText(form, `$${name}`);
    const values = {
      report: field("report"),
      name: field("name"),
      ...readTimes(form),
      mode: field("mode"),
      format: field("format"),
      recipients: field("recipients"),
      subject: field("subject"),
      message: field("message"),
      body: field("body"),
      threshold: readThreshold(form),
      skipEmpty: form.has("$skipEmpty"),
      query: readRunQuery(form),
      decisions: parseDecisions(form),
      accepted: form.has("$accepted"),
    };
    const context = await getPortalContext();
    const id = await getPortal()
      .schedules(context)
      .save(values, field("id") || undefined);
    return { next: `/schedules/${id}?saved` };
  });
}

export async function sendNow(id: string): Promise<ActionResult> {
  return runAction(async () => {
    const context = await getPortalContext();
    const job = await getPortal().schedules(context).sendNow(String(id));
    return { next: `/history/${job.id}` };
  });
}

export async function pauseSchedule(id: string, paused: boolean): Promise<ActionResult> {
  return runAction(async () => {
    const context = await getPortalContext();
    await getPortal()
      .schedules(context)
      .setPaused(String(id), paused === true);
    return { next: "/schedules" };
  });
}

export async function handOverSchedule(id: string, _: ActionResult, form: FormData): Promise<ActionResult> {
  return runAction(async () => {
    const context = await getPortalContext();
    await getPortal().schedules(context).handOver(String(id), getText(form, "email"));
    return { next: "/schedules" };
  });
}

export async function removeSchedule(id: string): Promise<ActionResult> {
  return runAction(async () => {
    const context = await getPortalContext();
    await getPortal().schedules(context).remove(String(id));
    return { next: "/schedules" };
  });
}

export async function allowDomains(_: ActionResult, form: FormData): Promise<ActionResult> {
  return runAction(async (translate) => {
    const context = await getPortalContext();
    const administration = await getPortal().administration(context, "mail domains");
    await administration.allowMailDomains(getText(form, "domains"));
    return { message: translate("Saved.") };
  });
}
