// Checks what was typed into a schedule's form, and turns it into the spec of the schedule's jobs.

import { toStorableText } from "../../access/audit.ts";
import { checkName } from "../../access/user-data.ts";
import { pickAppearance } from "../../engine/check-render-options.ts";
import type { RenderOptions } from "../../engine/render-options.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { quote } from "../../errors/hints.ts";
import { type Message, msg } from "../../errors/message.ts";
import type { JobSpec } from "../../jobs/job.ts";
import { checkDomain, getAllowedDomains, parseRecipients } from "../../jobs/recipients.ts";
import { findRenderer } from "../../render/renderers.ts";
import { parseOptions } from "../http/query.ts";
import { buildJobSpec } from "../jobs/job-spec.ts";
import type { RequestContext } from "../request-context.ts";
import type { PortalServices } from "../services.ts";
import { scheduleChoices } from "./choices.ts";
import type { DeliveryMode } from "./delivery-mode.ts";
import type { Decisions } from "./mismatches.ts";

/** A schedule's form, as typed. */
export interface ScheduleForm {
  readonly report: string;
  readonly name: string;
  /** In English, or as five fields of cron. */
  readonly when: string;
  readonly timeZone: string;
  /** A `DeliveryMode`, if it is valid. */
  readonly way: string;
  readonly format: string;
  readonly recipients: string;
  readonly message: string;
  readonly query: URLSearchParams;
  readonly skipEmpty: boolean;
  /** What becomes of the stored parameters that no longer fit. */
  readonly decisions: Decisions;
  /** Whether its new owner agrees to a schedule that was handed to them. */
  readonly accepted: boolean;
}

const MAX_MESSAGE_LENGTH = 5000;

const invalid = (reason: Message) => new GreenbarError("invalid-option", reason);

function parseMessage(text: string): string {
  const message = toStorableText(text.trim(), Number.POSITIVE_INFINITY);
  if (message.length > MAX_MESSAGE_LENGTH)
    throw invalid(msg("value.too-long", "It cannot have more than {count} characters.", { count: MAX_MESSAGE_LENGTH }));
  return message;
}

async function parseAllowedRecipients({ store }: PortalServices, text: string): Promise<string[]> {
  const recipients = parseRecipients(text);
  const domains = await getAllowedDomains(store);
  if (recipients.length === 0) throw invalid(msg("schedule.no-recipients", "Give at least one recipient."));
  for (const address of recipients) checkDomain(address, domains);
  return recipients;
}

export async function parseScheduleForm(
  services: PortalServices,
  context: RequestContext,
  form: ScheduleForm,
): Promise<JobSpec> {
  const { engine, mailer } = services;
  const { report, way, timeZone, skipEmpty } = form;
  if (way === "") throw invalid(msg("schedule.choose-delivery", "Choose how it is delivered."));
  if (way !== "snapshot" && form.format === "") throw invalid(msg("schedule.choose-format", "Choose a format."));
  const definition = await engine.catalogue.definition(report, context.requireCaller());
  const { modes } = scheduleChoices(services, context, definition);
  if (!modes.includes(way as DeliveryMode))
    throw invalid(msg("schedule.invalid-delivery", "This report cannot be delivered as {way}.", { way: quote(way) }));
  const { params, locale, ...others } = context.withPreferences(parseOptions(form.query));
  const format = way === "snapshot" ? "pdf" : form.format;
  const options: RenderOptions = { params, locale, timeZone, format, ...pickAppearance(others) };
  if (way === "zip") options.burst = true;
  const { spec, prepared } = await buildJobSpec(services, context, report, options, { relative: true });
  const named = { ...spec, name: checkName(form.name), skipEmpty };
  if (way === "snapshot") return { ...named, kind: way };
  mailer.requireConfigured();
  const localeOptions = findRenderer(format, engine.project.renderers).settingsForLocale?.(prepared.conventions.locale);
  const mailed = { ...named, options: { ...spec.options, ...localeOptions }, message: parseMessage(form.message) };
  if (way === "burst") return { ...mailed, kind: way };
  return { ...mailed, kind: "mail", recipients: await parseAllowedRecipients(services, form.recipients) };
}
