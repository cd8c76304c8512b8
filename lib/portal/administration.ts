// What only an administrator may use: accounts, the audit, activity, mail domains, the cache and embed previews.

import type { Accounts } from "../access/accounts.ts";
import type { ApiTokens } from "../access/api-tokens.ts";
import type { Audit } from "../access/audit.ts";
import { signEmbedToken } from "../access/embed-token.ts";
import type { SecondFactorPolicy } from "../access/second-factor-policy.ts";
import { forbiddenError } from "../define/access.ts";
import { checkTags } from "../define/cache-tags.ts";
import { invalidOptionError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import { type Activity, loadActivity } from "../jobs/activity.ts";
import { getAllowedDomains, setAllowedDomains } from "../jobs/mail-domains.ts";
import { countSchedules, deleteUser } from "./accounts/delete-user.ts";
import type { PasswordLinks } from "./accounts/password-links.ts";
import type { RequestContext } from "./request-context.ts";
import type { PortalServices } from "./services.ts";

export interface EmbedPreview {
  /** Short-lived, with the administrator's own rights. */
  readonly token: string;
  readonly origin: string;
  /** The origins that may frame an embed. */
  readonly allowed: readonly string[];
}

export interface Administration {
  readonly actor: string;
  readonly accounts: Accounts;
  readonly apiTokens: ApiTokens;
  readonly invitations: Pick<PasswordLinks, "canMail" | "invite" | "invitedIds">;
  readonly secondFactors: SecondFactorPolicy;
  countSchedules(accountId: string): Promise<number>;
  /** The user's schedules go to `newOwner`, who must accept them. */
  deleteUser(id: string, newOwner: string | undefined): Promise<void>;
  readonly audit: Pick<Audit, "search">;
  /** With the number of pages and downloads that this process has under way. */
  activity(): Promise<Activity & { running: number; waiting: number }>;
  mailDomains(): Promise<string[]>;
  allowMailDomains(text: string): Promise<void>;
  invalidate(tags: unknown): Promise<void>;
  embedPreview(report: string): Promise<EmbedPreview>;
}

const MAX_TAGS = 1000;
const PREVIEW_SECONDS = 300;

/** Rejects unless the caller is an administrator. `purpose` then goes into the audit. */
export async function openAdministration(
  services: PortalServices,
  context: RequestContext,
  purpose: string,
): Promise<Administration> {
  if (!context.isAdministrator) {
    const error = forbiddenError(msg("access.needs-administrator", "Only an administrator can do this."));
    throw await context.recordFailure(purpose, error);
  }
  const { accounts, audit, store, runQueue, engine, origin, embedSecret } = services;
  const recordChange = (subject: string, values: readonly string[]) =>
    context.record({ action: "administration", subject, detail: values.join(", ") });
  return {
    actor: context.actor,
    accounts,
    apiTokens: services.apiTokens,
    invitations: services.passwordLinks,
    secondFactors: services.secondFactorPolicy,
    countSchedules: (accountId) => countSchedules(services, accountId),
    deleteUser: (id, newOwner) => deleteUser(services, context.actor, id, newOwner),
    audit,
    async activity() {
      const activity = await loadActivity(store);
      return { ...activity, ...runQueue.load };
    },
    mailDomains: () => getAllowedDomains(store),
    async allowMailDomains(text) {
      const domains = await setAllowedDomains(store, text);
      await recordChange("mail domains", domains);
    },
    async invalidate(given) {
      const tags = checkTags(given);
      if (tags.length === 0 || tags.length > MAX_TAGS)
        throw invalidOptionError(msg("cache.tag-count", "Give 1 to 1000 tags."));
      await engine.tags.invalidate(tags);
      await recordChange("cache invalidated", tags);
    },
    async embedPreview(report) {
      const { user } = context.requireCaller();
      const token = await signEmbedToken({ report, user, expiresInSeconds: PREVIEW_SECONDS, secret: embedSecret });
      return { origin, allowed: engine.project.embedOrigins, token };
    },
  };
}
