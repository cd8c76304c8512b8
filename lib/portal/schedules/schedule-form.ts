// Checks what was typed into a schedule's form, and turns it into the spec of the schedule's jobs.

import { readNumber } from "../../define/params/parse-number.ts";
import { pickAppearance } from "../../engine/check-render-options.ts";
import type { RenderOptions } from "../../engine/render-options.ts";
import { checkNoViewInBurst } from "../../engine/view/view.ts";
import { invalidOptionError } from "../../errors/greenbar-error.ts";
import { quote } from "../../errors/hints.ts";
import { msg } from "../../errors/message.ts";
import { translatableOf } from "../../errors/value-error.ts";
import { checkTimeZone } from "../../format/locale.ts";
import type { JobSpec } from "../../jobs/job.ts";
import { checkDomain, getAllowedDomains } from "../../jobs/mail-domains.ts";
import { parseRecipients } from "../../jobs/recipients.ts";
import { parseScheduleTime } from "../../jobs/schedule-time.ts";
import { COMPARISONS, figureKey, type Threshold } from "../../jobs/stored.ts";
import { findRenderer } from "../../render/renderers.ts";
import { checkName, toStorableText } from "../../store/storable-text.ts";
import { parseOptions } from "../http/query.ts";
import { buildJobSpec } from "../jobs/job-spec.ts";
import type { RequestContext } from "../request-context.ts";
import type { PortalServices } from "../services.ts";
import { type ScheduleChoices, scheduleChoices } from "./choices.ts";
import type { DeliveryMode } from "./delivery-mode.ts";
import type { Decisions } from "./mismatches.ts";
import { type Recurrence, toCron } from "./recurrence.ts";

/** The part of a schedule's form that says when it runs. */
export interface TimesForm {
  /** What the controls hold. Without it, `when` counts. */
  readonly recurrence?: Recurrence;
  /** In English, or as five fields of cron. */
  readonly when: string;
  readonly timeZone: string;
}

export interface ThresholdForm {
  /** A figure's key. */
  readonly figure: string;
  readonly comparison: string;
  /** In the notation of the caller's language. */
  readonly value: string;
}

/** A schedule's form, as typed. */
export interface ScheduleForm extends TimesForm {
  readonly report: string;
  readonly name: string;
  /** A `DeliveryMode`, if it is valid. */
  readonly mode: string;
  readonly format: string;
  readonly recipients: string;
  readonly subject?: string;
  readonly message: string;
  /** A spec's `body`, or empty for a file alone. */
  readonly body?: string;
  readonly threshold?: ThresholdForm;
  readonly query: URLSearchParams;
  readonly skipEmpty: boolean;
  /** What becomes of the stored parameters that no longer fit. */
  readonly decisions: Decisions;
  /** Whether its new owner agrees to a schedule that was handed to them. */
  readonly accepted: boolean;
}

const MAX_MESSAGE_LENGTH = 5000;
const MAX_SUBJECT_LENGTH = 200;
const MAX_THRESHOLD_LENGTH = 100;

function parseMessage(text: string): string {
  const message = toStorableText(text.trim(), Number.POSITIVE_INFINITY);
  if (message.length > MAX_MESSAGE_LENGTH)
    throw invalidOptionError(
      msg("value.too-long", "It cannot have more than {count} characters.", { count: MAX_MESSAGE_LENGTH }),
    );
  return message;
}

function parseSubject(text = ""): string | undefined {
  const subject = text
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
    .toWellFormed();
  if (subject.length > MAX_SUBJECT_LENGTH)
    throw invalidOptionError(
      msg("schedule.subject-too-long", "A subject cannot have more than {count} characters.", {
        count: MAX_SUBJECT_LENGTH,
      }),
    );
  return subject || undefined;
}

function parseBody(body: string | undefined, { canBeBody }: ScheduleChoices): JobSpec["body"] {
  if (!body) return undefined;
  if (canBeBody && (body === "alone" || body === "withFile")) return body;
  throw invalidOptionError(
    msg("schedule.invalid-body", "This report cannot be sent as the body of a mail in that way."),
  );
}

function parseThreshold(form: ThresholdForm, { figures }: ScheduleChoices, locale: string): Threshold {
  const figure = figures.find((each) => figureKey(each) === form.figure);
  const comparison = COMPARISONS.find((each) => each === form.comparison);
  if (!figure || !comparison)
    throw invalidOptionError(msg("threshold.choose-figure", "Choose a figure of the report, and how to compare it."));
  if (form.value.trim() === "" || form.value.length > MAX_THRESHOLD_LENGTH)
    throw invalidOptionError(msg("threshold.no-value", "Give the number to compare the figure with."));
  try {
    return { figure, comparison, value: readNumber(form.value, locale, false) };
  } catch (error) {
    throw invalidOptionError(translatableOf(error));
  }
}

export function parseTimes({ recurrence, when, timeZone }: TimesForm): {
  when: string;
  cron: string;
  timeZone: string;
} {
  const text = recurrence ? toCron(recurrence) : when.trim();
  return { when: text, cron: parseScheduleTime(text), timeZone: checkTimeZone(timeZone) };
}

async function parseAllowedRecipients({ store }: PortalServices, text: string): Promise<string[]> {
  const recipients = parseRecipients(text);
  const domains = await getAllowedDomains(store);
  if (recipients.length === 0) throw invalidOptionError(msg("schedule.no-recipients", "Give at least one recipient."));
  for (const address of recipients) checkDomain(address, domains);
  return recipients;
}

export async function parseScheduleForm(
  services: PortalServices,
  context: RequestContext,
  form: ScheduleForm,
): Promise<JobSpec> {
  const { engine, mailer } = services;
  const { report, mode, timeZone, skipEmpty } = form;
  if (mode === "") throw invalidOptionError(msg("schedule.choose-delivery", "Choose how it is delivered."));
  if (mode !== "snapshot" && form.format === "")
    throw invalidOptionError(msg("schedule.choose-format", "Choose a format."));
  const definition = await engine.catalogue.definition(report, context.requireCaller());
  const choices = scheduleChoices(services, context, definition);
  if (!choices.modes.includes(mode as DeliveryMode))
    throw invalidOptionError(
      msg("schedule.invalid-delivery", "This report cannot be delivered as {mode}.", { mode: quote(mode) }),
    );
  const { params, locale, ...others } = context.withPreferences(parseOptions(form.query));
  const format = mode === "snapshot" ? "pdf" : form.format;
  const options: RenderOptions = { params, locale, timeZone, format, ...pickAppearance(others) };
  if (mode === "burst") checkNoViewInBurst(options.view);
  if (mode === "zip") options.burst = true;
  const { spec, prepared } = await buildJobSpec(services, context, report, options, { relative: true });
  const threshold = form.threshold && parseThreshold(form.threshold, choices, context.translations.locale);
  const named = { ...spec, name: checkName(form.name), skipEmpty, threshold };
  if (mode === "snapshot") return { ...named, kind: mode };
  mailer.requireConfigured();
  const localeOptions = findRenderer(format, engine.project.renderers).settingsForLocale?.(prepared.conventions.locale);
  const mailed = {
    ...named,
    options: { ...spec.options, ...localeOptions },
    subject: parseSubject(form.subject),
    message: parseMessage(form.message),
    // A ZIP holds many reports, and the form does not ask which to show.
    body: mode === "zip" ? undefined : parseBody(form.body, choices),
  };
  if (mode === "burst") return { ...mailed, kind: mode };
  return { ...mailed, kind: "mail", recipients: await parseAllowedRecipients(services, form.recipients) };
}
