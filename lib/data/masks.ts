// Which of a report's masks apply to a user.
import { hasRole } from "../define/access.ts";
import type { User } from "../define/api/user.ts";
import type { Mask } from "../define/mask.ts";

/** The user that a run is for, with what is needed to restrict the rows to them. */
export interface Viewer {
  readonly user: User;
  /** The key behind pseudonyms. */
  maskKey(): string;
  /** What to set in a source's transaction, for its own row policies. */
  settings(source: string): Readonly<Record<string, string>>;
}

export function applicableMasks(masks: readonly Mask[], user: User): Mask[] {
  return masks.filter(({ unlessRoles }) => !hasRole(user, unlessRoles));
}

/** Whether a mask shows nothing of the value, and makes it null. */
export function isHidden({ pattern, pseudonym }: Mask): boolean {
  return pattern === undefined && !pseudonym;
}
