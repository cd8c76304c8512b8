// Puts together the mail that a job sends to one recipient, from the report's file, its body, or both.
import type { Translate } from "../i18n/translate.ts";
import { type MailBody, toMailDocument } from "../render/mail/mail-body.ts";
import type { Delivery, Job, JobSpec } from "./job.ts";
import type { Mail } from "./mailer.ts";
import type { JobOutcome } from "./stored.ts";

/** What all recipients of one part get. It has an attachment, a body, or both. */
export interface MailContent {
  readonly attachment: Mail["attachment"];
  readonly body: MailBody | undefined;
  /** The run's parameters in words, a line for each. */
  readonly parameterLines: readonly string[];
}

/** `body` is undefined if none was asked for, or if the report was too long for one. */
export function needsAttachment(spec: JobSpec, body: MailBody | undefined): boolean {
  return !body || spec.body !== "alone";
}

export function composeMail(job: Job, delivery: Delivery, content: MailContent, translate: Translate): Mail {
  const { name, subject = name, message } = job.spec;
  const { title } = job.outcome as JobOutcome;
  const { part, recipient, label } = delivery;
  const { attachment, body, parameterLines } = content;
  const notes = [
    attachment ? translate("The report “{title}” is attached.", { title }) : "",
    parameterLines.join("\n"),
  ];
  return {
    id: JSON.stringify([job.id, part, recipient]),
    to: recipient,
    subject: label ? `${subject}: ${label}` : subject,
    paragraphs: [message, body?.text, ...notes],
    html: body && toMailDocument(body, message, notes),
    pictures: body?.pictures,
    attachment,
  };
}
