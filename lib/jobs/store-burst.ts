// Stores the rows of each part of a burst, and finds its recipients. The files are made later, as they are mailed.
import { createRecording } from "../compute/recording.ts";
import type { ResultDescription, Run } from "../compute/run.ts";
import type { ProgressMonitor } from "../concurrency/progress.ts";
import { applicableMasks } from "../data/masks.ts";
import { forbiddenError } from "../define/access.ts";
import { type BurstPart, requireBurstOptions, splitIntoParts } from "../engine/burst.ts";
import type { RunHandle } from "../engine/run-service.ts";
import { invalidOptionError, messageOf } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import { toStorableText } from "../store/storable-text.ts";
import { plainText } from "../value/plain.ts";
import { FileWriter } from "./files.ts";
import type { Job, NewDelivery, StoredResult } from "./job.ts";
import { parseRecipients } from "./recipients.ts";
import type { Services } from "./services.ts";
import { createThresholdCheck } from "./threshold.ts";

/**
 * The recipients of one part of a burst. Throws if its rows disagree, as they may be those of two customers with one
 * name.
 */
function readPartRecipients(run: Run, { group }: BurstPart, field: string): string[] {
  const column = run.fields.findIndex(({ name }) => name === field);
  let text: string | null | undefined;
  for (const row of run.rows.range(group.first, group.first + group.count)) {
    if (text !== undefined && text !== row[column])
      throw new Error(`Its rows differ in ${quote(field)}, so they may not all be one recipient's.`);
    text = row[column];
  }
  const datum = run.fields[column]?.datum(text) ?? null;
  const items = datum?.kind === "list" ? datum.items : [datum];
  const addresses = parseRecipients(items.map(plainText).join());
  if (addresses.length === 0) throw new Error(`It has no address in ${quote(field)}.`);
  return addresses;
}

export async function storeBurstParts(
  { store }: Services,
  job: Job,
  { run, prepared }: RunHandle,
  { signal }: ProgressMonitor,
): Promise<StoredResult> {
  const { to } = requireBurstOptions(prepared.report);
  if (!to)
    throw invalidOptionError(
      msg("burst.no-address-field", "The report does not say which field holds the addresses: its burst needs `to`."),
    );
  if (applicableMasks(prepared.report.masks, prepared.viewer.user).some(({ field }) => field === to))
    throw forbiddenError(
      msg("burst.addresses-masked", "The addresses in {to} are masked for its owner.", { to: quote(to) }),
    );
  const check = job.spec.threshold && createThresholdCheck(run, job.spec.threshold);
  const writer = await FileWriter.open(store, job.id);
  const mails: NewDelivery[] = [];
  let part = 0;
  let skippedParts = 0;
  for (const burstPart of splitIntoParts(run)) {
    signal?.throwIfAborted();
    // A part whose figure cannot be judged fails the whole job, so that no mail rests on a guess.
    if (check && !check(burstPart.group).passed) {
      skippedParts++;
      continue;
    }
    const label = toStorableText(burstPart.label, 300);
    try {
      for (const recipient of readPartRecipients(run, burstPart, to)) mails.push({ part, label, recipient });
    } catch (error) {
      mails.push({ part, label, recipient: "", error: toStorableText(messageOf(error), 1000) });
    }
    await writer.writeRecording(part, createRecording(run, burstPart.group));
    part++;
  }
  await writer.flush();
  const shares = { fileId: writer.id, headings: [run.resultDescription as ResultDescription] };
  return { files: [], shares, mails, ...(check && { skippedParts, skipped: part === 0 }) };
}
