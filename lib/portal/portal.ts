// All that the routes in app/ can call. The engine and the database stay private: a route gets a `RequestContext`
// and asks for a service with it, and each service holds that caller to their rights and writes the audit.
import { sql } from "drizzle-orm";
import type { Account } from "../access/accounts.ts";
import { enrolmentUri } from "../access/authenticator-codes.ts";
import type { SetupLinks } from "../access/setup-links.ts";
import type { SignIn } from "../access/sign-in.ts";
import { UserData } from "../access/user-data.ts";
import { untilAborted } from "../concurrency/abort.ts";
import type { Progress } from "../concurrency/progress.ts";
import { encodeBarcode } from "../elements/barcode/encode.ts";
import type { Languages } from "../i18n/languages.ts";
import type { Translations } from "../i18n/translate.ts";
import type { PasswordLinks } from "./accounts/password-links.ts";
import { SecurityService } from "./accounts/security-service.ts";
import { type Administration, openAdministration } from "./administration.ts";
import type { Channel, DemoUsers } from "./auth/authenticator.ts";
import type { ProviderSettings } from "./auth/providers.ts";
import type { SessionCookie } from "./auth/session-cookie.ts";
import type { Brand } from "./brand.ts";
import { FormService } from "./forms/form-service.ts";
import { EMBED_HEADER, getClientAddress, type HeaderReader } from "./http/internal-headers.ts";
import { JobService } from "./jobs/job-service.ts";
import { ReportService } from "./reports/report-service.ts";
import { RequestContext } from "./request-context.ts";
import { ScheduleService } from "./schedules/schedule-service.ts";
import type { PortalServices } from "./services.ts";

const READINESS_TIMEOUT_MILLISECONDS = 3000;

export class Portal {
  readonly brand: Brand;
  readonly languages: Languages;
  /** Where readers reach it. */
  readonly origin: string;
  readonly signIn: SignIn;
  readonly setupLinks: SetupLinks;
  /** Inviting is left to `administration`. */
  readonly passwordLinks: Pick<PasswordLinks, "canMail" | "requestReset" | "find" | "setPassword">;
  readonly session: SessionCookie;
  readonly providers: readonly ProviderSettings[];
  /** The longest that a snapshot can be kept. */
  readonly snapshotDays: number;
  stopping = false;
  /** Under `greenbar dev`: `edition` changes with each reload, and `fault` says why the last one failed. */
  development: { readonly edition: number; readonly fault?: string } | undefined;
  readonly #services: PortalServices;

  constructor(services: PortalServices) {
    this.#services = services;
    this.brand = services.brand;
    this.languages = services.languages;
    this.origin = services.origin;
    this.signIn = services.signIn;
    this.setupLinks = services.setupLinks;
    this.passwordLinks = services.passwordLinks;
    this.session = services.session;
    this.providers = services.providers;
    this.snapshotDays = services.engine.project.jobs.snapshotDays;
  }

  /** Bad credentials do not throw here, but in the context's `requireCaller` and `requireAccount`. */
  async createContext(
    channel: Channel,
    headers: HeaderReader,
    embedToken: string | null = null,
  ): Promise<RequestContext> {
    const { authenticator, engine, audit, refusals } = this.#services;
    const authentication = await authenticator.authenticate(channel, headers, embedToken);
    return new RequestContext({
      channel,
      authentication,
      address: getClientAddress(headers),
      translations: this.#chooseTranslations(channel, headers, authentication.account),
      defaultTimeZone: engine.project.defaults.conventions.timeZone,
      audit,
      refusals,
    });
  }

  #chooseTranslations(channel: Channel, headers: HeaderReader, account: Account | undefined): Translations {
    if (channel !== "embed") return this.languages.choose(account?.locale, headers.get("accept-language"));
    // An embed is in the language that its host page asks for, whatever the browser's.
    return this.languages.choose(new URLSearchParams(headers.get(EMBED_HEADER) ?? "").get("_locale"));
  }

  reports(context: RequestContext): ReportService {
    return new ReportService(this.#services, context);
  }

  form(context: RequestContext, reportId: string): FormService {
    return new FormService(this.#services, context, reportId);
  }

  jobs(context: RequestContext): JobService {
    return new JobService(this.#services, context);
  }

  schedules(context: RequestContext): ScheduleService {
    return new ScheduleService(this.#services, context);
  }

  /** The caller's favourites, saved parameters and preferences. */
  personal(context: RequestContext): UserData {
    return new UserData(this.#services.store, context.requireAccount().id);
  }

  /** Rejects unless the caller is an administrator. `purpose` then goes into the audit. */
  administration(context: RequestContext, purpose: string): Promise<Administration> {
    return openAdministration(this.#services, context, purpose);
  }

  /** The caller's password, second factor, sessions and API tokens. */
  security(context: RequestContext): SecurityService {
    return new SecurityService(this.#services, context);
  }

  /** The picture that puts a secret into an authenticator app, as a data URL. */
  enrolmentQrCode(email: string, secret: string): string {
    const { mediaType, bytes } = encodeBarcode("qr", enrolmentUri(secret, this.brand.name, email));
    return `data:${mediaType};base64,${Buffer.from(bytes).toString("base64")}`;
  }

  /** The one-click accounts, which exist only in the demo, for a request from this machine. */
  demoUsers(headers: HeaderReader): DemoUsers {
    return this.#services.authenticator.demoUsers(headers);
  }

  async signInAsDemo(headers: HeaderReader, email: string): Promise<Account | undefined> {
    const identity = new Map(Object.entries(this.demoUsers(headers))).get(email);
    return identity && this.signIn.asDemo(email, identity, getClientAddress(headers));
  }

  downloadProgress(id: string): Progress {
    return this.#services.downloadProgress.get(id) ?? {};
  }

  /** Whether it can serve: it is not stopping, and the portal database answers. */
  async isReady(): Promise<boolean> {
    const ping = Promise.resolve(this.#services.store.execute(sql`select`));
    try {
      await untilAborted(ping, AbortSignal.timeout(READINESS_TIMEOUT_MILLISECONDS));
    } catch {
      return false;
    }
    return !this.stopping;
  }
}
