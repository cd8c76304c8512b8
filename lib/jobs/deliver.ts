// The `deliver` task: sends one batch of a job's mails, each with a stored file or with its own part of a burst.
import { and, gte, lt, type SQL, sql } from "drizzle-orm";
import type { Caller } from "../access/caller.ts";
import { forbiddenError } from "../define/access.ts";
import type { PreparedRequest } from "../engine/prepare-request.ts";
import { type GreenbarError, isGreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import { createTranslator } from "../i18n/translate.ts";
import { toStorableText } from "../store/storable-text.ts";
import { claimDelivery, whereDelivery, whereStillPending } from "./claim.ts";
import { composeMail, type MailContent } from "./compose-mail.ts";
import { isTransient } from "./failure.ts";
import type { Delivery, Job } from "./job.ts";
import { mayOpenJob, ownerAsCaller } from "./job-access.ts";
import { loadStoredContent, renderPartContent } from "./mail-content.ts";
import { checkDomain, getAllowedDomains } from "./mail-domains.ts";
import { MailDelay, SenderRefusal } from "./mail-failure.ts";
import { checkMailSize } from "./mail-size.ts";
import type { Mail } from "./mailer.ts";
import { endJobIfDelivered, type Tasks, wherePendingDeliveries } from "./queue.ts";
import { deliveries } from "./schema.ts";
import type { Services } from "./services.ts";
import type { JobOutcome } from "./stored.ts";

async function sendOnce({ store, mailer }: Services, delivery: Delivery, claim: string, mail: Mail): Promise<void> {
  const answer = await claimDelivery(store, delivery, claim);
  if (answer === "finished") return;
  // Returning would take the task off the queue, though it must run again if the other worker fails.
  if (answer === "denied") throw new MailDelay("Another worker is sending it.", undefined, true);
  await mailer.send(mail);
  await store.update(deliveries).set({ sentAt: sql`now()`, error: null }).where(whereDelivery(delivery));
}

function checkComposedSize(megabytes: number, { subject, paragraphs, html, pictures = [], attachment }: Mail): void {
  const pictureBytes = pictures.reduce((sum, { base64 }) => sum + Buffer.byteLength(base64, "base64"), 0);
  const fileBytes = pictureBytes + (attachment?.content.length ?? 0);
  checkMailSize(megabytes, fileBytes, [subject, attachment?.fileName, html, ...paragraphs]);
}

/** Whether an error concerns this mail alone, and would come again at every attempt. */
function isPermanentForMail(error: unknown): error is GreenbarError {
  return isGreenbarError(error) && !isTransient(error) && !(error instanceof SenderRefusal);
}

/**
 * The request with which the parts of a burst are rendered: the same parameters and time as when its rows were read.
 */
function prepareBurst({ engine }: Services, job: Job, caller: Caller, signal: AbortSignal): Promise<PreparedRequest> {
  const { report, options } = job.spec;
  const { given, at } = job.outcome as JobOutcome;
  return engine.prepare(report, caller, { ...options, params: given, now: new Date(at), signal });
}

export function wherePendingInBatch({ job, from, to }: Tasks["deliver"]): SQL | undefined {
  return and(wherePendingDeliveries(job), gte(deliveries.part, from), lt(deliveries.part, to));
}

export async function deliver(
  services: Services,
  job: Job,
  batch: Tasks["deliver"],
  claim: string,
  signal: AbortSignal,
): Promise<void> {
  const { engine, store, accounts, languages } = services;
  const outcome = job.outcome as JobOutcome;
  const caller = ownerAsCaller(engine, await accounts.find(job.accountId));
  if (!(await mayOpenJob(engine, caller, job)))
    throw forbiddenError(msg("job.owner-not-entitled", "Its owner may no longer see all that it holds."));
  const burstRequest = outcome.shares ? await prepareBurst(services, job, caller, signal) : undefined;
  const domains = await getAllowedDomains(store);
  const translate = createTranslator(languages.getTranslations(outcome.locale));
  const pending = await store.select().from(deliveries).where(wherePendingInBatch(batch)).orderBy(deliveries.part);

  // The deliveries are in the order of their parts, so each part's file is made once.
  let current: { part: number; content: MailContent } | undefined;
  let delayed: MailDelay | undefined;
  for (const delivery of pending) {
    signal.throwIfAborted();
    try {
      checkDomain(delivery.recipient, domains);
      if (current?.part !== delivery.part) {
        const content = burstRequest
          ? await renderPartContent(services, job, burstRequest, delivery, signal)
          : await loadStoredContent(services, job);
        current = { part: delivery.part, content };
      }
      const mail = composeMail(job, delivery, current.content, translate);
      checkComposedSize(engine.project.jobs.mailMegabytes, mail);
      await sendOnce(services, delivery, claim, mail);
    } catch (error) {
      if (error instanceof MailDelay && error.affectsOneMail) {
        // A mailbox that is full for now must not hold up the others.
        delayed = error;
      } else if (isPermanentForMail(error)) {
        await store
          .update(deliveries)
          .set({ error: toStorableText(error.message, 1000) })
          .where(whereStillPending(delivery));
      } else {
        throw error;
      }
    }
  }
  if (delayed) throw delayed;
  await endJobIfDelivered(store, engine.project, job);
}
