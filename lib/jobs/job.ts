// A background job: an export, a mail, a burst or a snapshot that a worker makes. It is a row of the `job` table.
import type { deliveries, jobs } from "./schema.ts";
import type { JobOutcome, JobState } from "./stored.ts";

export type { JobSpec, JobState } from "./stored.ts";

export type Job = typeof jobs.$inferSelect;

/** One mail of a job: one part, to one recipient. */
export type Delivery = typeof deliveries.$inferSelect;

export type NewDelivery = Omit<typeof deliveries.$inferInsert, "jobId">;

/** What was stored for a job, and the mails that are to be sent with it. */
export interface StoredResult extends Pick<JobOutcome, "files" | "shares" | "bodyFileId" | "figure" | "skippedParts"> {
  readonly mails: readonly NewDelivery[];
  /** Set if nothing passed the threshold. */
  readonly skipped?: boolean;
}

/** The states of a job that has not ended. */
export const ACTIVE_STATES: readonly JobState[] = ["queued", "running", "retrying"];

/** Why a job was cancelled. The text is stored as its error, and is one of the portal's translated texts. */
export const CANCEL_REASONS = {
  byAdministrator: "An administrator cancelled it.",
  schedulePaused: "Its schedule was paused.",
  scheduleDeleted: "Its schedule was deleted.",
  scheduleHandedOver: "Its schedule was handed over.",
} as const;

/** How many jobs a list shows at a time. */
export const JOBS_PAGE_SIZE = 50;

export function isActiveJob({ state }: Pick<Job, "state">): boolean {
  return ACTIVE_STATES.includes(state);
}

/** Whether the job has files that have not expired. */
export function hasStoredFiles({ outcome, expiresAt }: Job): boolean {
  return outcome !== null && (expiresAt === null || expiresAt.getTime() > Date.now());
}
