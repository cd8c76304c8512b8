// Gets the attachment and the body that a job mails for one part.
import { json } from "node:stream/consumers";
import { runBurstPart, safeFileName } from "../engine/burst.ts";
import type { PreparedRequest } from "../engine/prepare-request.ts";
import { describeParameters } from "../layout/parameters.ts";
import { type MailBody, renderMailBody } from "../render/mail/mail-body.ts";
import { Trace } from "../telemetry/trace.ts";
import { type MailContent, needsAttachment } from "./compose-mail.ts";
import { openRecordings, readStoredFile } from "./files.ts";
import type { Delivery, Job } from "./job.ts";
import { checkMailSize } from "./mail-size.ts";
import type { Mail } from "./mailer.ts";
import type { Services } from "./services.ts";
import type { JobOutcome, StoredFile } from "./stored.ts";

/** Throws as soon as the file is too large for a mail, so that it is never all in memory. */
async function readAttachment({ engine }: Services, body: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const { mailMegabytes } = engine.project.jobs;
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of body) {
    length += chunk.length;
    checkMailSize(mailMegabytes, length);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function readStoredAttachment(services: Services, file: StoredFile): Promise<Mail["attachment"]> {
  const { id, fileName, contentType } = file;
  return { fileName, contentType, content: await readAttachment(services, readStoredFile(services.store, id)) };
}

/** For a job that mails the same to everyone. */
export async function loadStoredContent(services: Services, { spec, outcome }: Job): Promise<MailContent> {
  const { files, words, bodyFileId } = outcome as JobOutcome;
  const body = bodyFileId ? ((await json(readStoredFile(services.store, bodyFileId))) as MailBody) : undefined;
  const attachment = needsAttachment(spec, body)
    ? await readStoredAttachment(services, files[0] as StoredFile)
    : undefined;
  return { parameterLines: words, body, attachment };
}

/** For a burst, whose files are made from each part's stored rows. */
export async function renderPartContent(
  services: Services,
  { spec, outcome }: Job,
  prepared: PreparedRequest,
  { part, label }: Delivery,
  signal: AbortSignal,
): Promise<MailContent> {
  const { engine, store } = services;
  const plan = engine.plan(spec.report, { ...spec.options, signal });
  const [rows] = outcome?.shares ? openRecordings(store, outcome.shares, part) : [];
  const trace = new Trace("report", spec.report);
  try {
    const { source } = engine.databases;
    const run = await runBurstPart(prepared, { source, trace, now: prepared.now }, rows as NonNullable<typeof rows>);
    try {
      const body = spec.body && (await renderMailBody(engine.outputs.createContext(run, { signal, trace })));
      const parameterLines = describeParameters(run);
      if (!needsAttachment(spec, body)) return { parameterLines, body, attachment: undefined };
      const content = await readAttachment(services, engine.outputs.render(run, { ...plan, trace }));
      const fileName = safeFileName(label, plan.extension);
      return { parameterLines, body, attachment: { fileName, contentType: plan.contentType, content } };
    } finally {
      run.close();
    }
  } finally {
    trace.end();
  }
}
