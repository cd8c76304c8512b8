// The one place where the application is put together: first what a worker and a portal both need, then the portal.
import { Accounts } from "../access/accounts.ts";
import { ApiTokens } from "../access/api-tokens.ts";
import { Audit } from "../access/audit.ts";
import { RefusalLimit } from "../access/refusal-limit.ts";
import { SecondFactorPolicy } from "../access/second-factor-policy.ts";
import { SecondFactors } from "../access/second-factors.ts";
import { Sessions } from "../access/sessions.ts";
import { SetupLinks } from "../access/setup-links.ts";
import { SignIn } from "../access/sign-in.ts";
import { Databases } from "../engine/databases.ts";
import { Engine } from "../engine/engine.ts";
import { Languages } from "../i18n/languages.ts";
import { createRunRecorder } from "../jobs/activity.ts";
import { Mailer } from "../jobs/mailer.ts";
import type { Services } from "../jobs/services.ts";
import { createSharedTags } from "../jobs/shared-tags.ts";
import { type Environment, loadProject } from "../project/load-project.ts";
import { deriveProjectKey, getSecret } from "../project/secrets.ts";
import { PasswordLinks } from "./accounts/password-links.ts";
import { Authenticator } from "./auth/authenticator.ts";
import { resolveProviders } from "./auth/providers.ts";
import { SessionCookie } from "./auth/session-cookie.ts";
import { Brand } from "./brand.ts";
import { isLoopback } from "./http/security-headers.ts";
import { RateLimiter } from "./limits/rate-limiter.ts";
import { RunQueue } from "./limits/run-queue.ts";
import { Portal } from "./portal.ts";
import { PageTasks } from "./reports/page-tasks.ts";

/** Opens a project with its portal database. `services.engine.close()` closes both. */
export async function openServices(
  directory: string,
  env: Environment,
  announce: (message: string) => void = () => undefined,
): Promise<Services> {
  const project = await loadProject(directory, env);
  const databases = new Databases(project, announce);
  try {
    const mailer = new Mailer(project);
    const languages = new Languages(project.projectContext.messages, project.defaults.conventions.locale);
    const store = await databases.store();
    const audit = new Audit(store);
    const accounts = new Accounts(store, audit);
    const engine = new Engine(project, {
      databases,
      tags: createSharedTags(store),
      onRunEnd: createRunRecorder(store),
    });
    return { engine, store, audit, accounts, languages, mailer };
  } catch (error) {
    await databases.close();
    throw error;
  }
}

/** `listenUrl` is where the HTTP server listens. It is the portal's origin unless the project sets `url`. */
export function createPortal(services: Services, listenUrl: string): Portal {
  const { engine, store, accounts, audit } = services;
  const { project } = engine;
  const { limits } = project.defaults;
  const origin = project.url ?? listenUrl;
  const embedSecret = getSecret(project, "GREENBAR_EMBED_SECRET");
  const refusals = new RefusalLimit(audit, limits.requestsPerMinute);
  const apiTokens = new ApiTokens(store, audit, accounts);
  const sessions = new Sessions(store);
  const session = new SessionCookie(sessions, deriveProjectKey(project, "sessions"), origin.startsWith("https:"));
  const secondFactors = new SecondFactors(store, audit, getSecret(project, "GREENBAR_SECRET"));
  const secondFactorPolicy = new SecondFactorPolicy(store, audit);
  const isLocalDemo = engine.databases.isDemo && !project.url && isLoopback(new URL(listenUrl).hostname);
  const demoUsers = isLocalDemo ? project.demoUsers : {};
  return new Portal({
    ...services,
    origin,
    brand: new Brand(project),
    authenticator: new Authenticator({ apiTokens, session, embedSecret, demoUsers }),
    signIn: new SignIn({ store, accounts, audit, refusals, secondFactors, secondFactorPolicy }),
    setupLinks: new SetupLinks(store, accounts),
    apiTokens,
    passwordLinks: new PasswordLinks(services, origin, refusals),
    secondFactors,
    secondFactorPolicy,
    sessions,
    session,
    providers: resolveProviders(project),
    embedSecret,
    refusals,
    rateLimiter: new RateLimiter(limits),
    runQueue: new RunQueue(limits),
    pageTasks: new PageTasks(),
    downloadProgress: new Map(),
  });
}
