// A job's kind and state in the reader's language.
import type { ReactElement } from "react";
import type { Translate } from "../../../lib/i18n/translate.ts";
import type { JobSpec, JobState } from "../../../lib/jobs/job.ts";

export function jobKindLabel(translate: Translate, { kind }: JobSpec): string {
  return {
    export: translate("Export"),
    mail: translate("Mail"),
    burst: translate("A mail for each group"),
    snapshot: translate("Snapshot"),
  }[kind];
}

export function JobStateBadge({ translate, state }: { translate: Translate; state: JobState }): ReactElement {
  const words: Record<JobState, string> = {
    queued: translate("Waiting"),
    running: translate("Running…"),
    retrying: translate("Will be tried again"),
    done: translate("Done"),
    skipped: translate("Skipped"),
    failed: translate("Failed"),
    cancelled: translate("Cancelled"),
  };
  return <span className={`state ${state}`}>{words[state]}</span>;
}
