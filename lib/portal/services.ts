// What all requests to a portal share. The routes never see it; wiring.ts builds it.

import type { ApiTokens } from "../access/api-tokens.ts";
import type { RefusalLimit } from "../access/refusal-limit.ts";
import type { SecondFactorPolicy } from "../access/second-factor-policy.ts";
import type { SecondFactors } from "../access/second-factors.ts";
import type { Sessions } from "../access/sessions.ts";
import type { SetupLinks } from "../access/setup-links.ts";
import type { SignIn } from "../access/sign-in.ts";
import type { Progress } from "../concurrency/progress.ts";
import type { Services } from "../jobs/services.ts";
import type { PasswordLinks } from "./accounts/password-links.ts";
import type { Authenticator } from "./auth/authenticator.ts";
import type { ProviderSettings } from "./auth/providers.ts";
import type { SessionCookie } from "./auth/session-cookie.ts";
import type { Brand } from "./brand.ts";
import type { RateLimiter } from "./limits/rate-limiter.ts";
import type { RunQueue } from "./limits/run-queue.ts";
import type { ReportPage } from "./reports/page-data.ts";
import type { PageTasks } from "./reports/page-tasks.ts";

export interface PortalServices extends Services {
  /** Where readers reach the portal. */
  readonly origin: string;
  readonly brand: Brand;
  readonly authenticator: Authenticator;
  readonly signIn: SignIn;
  readonly setupLinks: SetupLinks;
  readonly apiTokens: ApiTokens;
  readonly passwordLinks: PasswordLinks;
  readonly secondFactors: SecondFactors;
  readonly secondFactorPolicy: SecondFactorPolicy;
  readonly sessions: Sessions;
  readonly session: SessionCookie;
  readonly providers: readonly ProviderSettings[];
  readonly embedSecret: string;
  readonly refusals: RefusalLimit;
  readonly rateLimiter: RateLimiter;
  readonly runQueue: RunQueue;
  readonly pageTasks: PageTasks<ReportPage>;
  /** Of the downloads under way, by the random ids that their browsers chose. */
  readonly downloadProgress: Map<string, Progress>;
}
