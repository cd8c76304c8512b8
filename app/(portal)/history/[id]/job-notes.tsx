// Says why a job was skipped, what its threshold's figure came to, and why its report was not the mail's body.
import type { ReactElement } from "react";
import type { JobDetail } from "../../../../lib/portal/jobs/job-service.ts";
import { describeThreshold, formatExact } from "../../../../lib/portal/schedules/threshold-words.ts";
import { getI18n } from "../../../i18n.ts";

export async function JobNotes({ job, isOwn, canOpen }: JobDetail): Promise<ReactElement[]> {
  const { translate, translations } = await getI18n();
  const { locale } = translations;
  const { spec, state, outcome } = job;
  const notes: string[] = [];
  if (state === "skipped" && !outcome) notes.push(translate("Skipped, as it was empty"));
  if (isOwn && spec.threshold) notes.push(describeThreshold(spec.threshold, translate, locale));
  // These come from the report's data, so they need the same rights as its files.
  const { figure, skippedParts } = (isOwn && canOpen && outcome) || {};
  if (figure === null) notes.push(translate("The figure had no value."));
  if (figure) notes.push(translate("The figure was {value}.", { value: formatExact(figure, locale) }));
  if (skippedParts !== undefined)
    notes.push(translate("Groups that did not pass, and got no mail: {count, number}", { count: skippedParts }));
  if (spec.kind === "mail" && spec.body && outcome?.files.length && !outcome.bodyFileId)
    notes.push(translate("The report was too long for the mail’s body, so its file was attached."));
  return notes.map((note) => <p key={note}>{note}</p>);
}
