// The options of `greenbar.config.ts`, with their defaults.
import * as v from "valibot";
import { sharedOptionsSchema } from "../define/api/report-schema.ts";
import type { Theme } from "../define/api/style-schema.ts";
import type { Identity, User } from "../define/api/user.ts";
import { quote } from "../errors/hints.ts";
import {
  allowKeysOf,
  callback,
  checkedAtKey,
  choice,
  optionsOf,
  positiveAmount,
  required,
  unchecked,
  type WithInput,
  wholeNumberFrom,
} from "../schema/options.ts";
import { extensionsSchema, type Plugin, type Thresholds, thresholdsSchema } from "./extensions-schema.ts";
import { parseSubnets } from "./subnets.ts";

const NEEDS_ENV = 'say which environment variable holds its URL: { env: "NAME" }.';

const sourceSchema = optionsOf({
  /** The environment variable that holds its URL. It may be set in `.env`. */
  env: required<string>((name) => typeof name === "string", NEEDS_ENV),
  /** How Drizzle names columns that the schema gives no name. Default: by their keys, as they are. */
  casing: v.optional(choice(["snake_case", "camelCase"], "casing")),
});

export interface SourceOptions extends v.InferInput<typeof sourceSchema> {}

/** Valibot's own fault would quote the value, which here is likely to be a URL with a password. */
function refuseUrl(value: unknown): void {
  if (typeof value !== "object" || value === null) throw new Error(NEEDS_ENV);
}

const sourcesSchema: v.GenericSchema<Record<string, SourceOptions>> = v.pipe(
  checkedAtKey<Record<string, SourceOptions>>(refuseUrl),
  v.record(v.string(), v.pipe(checkedAtKey<SourceOptions>(refuseUrl), sourceSchema)),
);

const cacheSizeSchema = optionsOf({
  /** The most that the cache holds in memory. Default: 128. */
  memoryMegabytes: v.optional(positiveAmount("memoryMegabytes"), 128),
  /** The most that the cache holds in the temporary folder. Default: 4,096. */
  diskMegabytes: v.optional(positiveAmount("diskMegabytes"), 4096),
});

function count(what: string): v.GenericSchema<number> {
  return v.pipe(positiveAmount(what), wholeNumberFrom(1, what));
}

const jobsSchema = optionsOf({
  /** How many jobs a worker does at once. Default: 2. */
  concurrency: v.optional(count("concurrency"), 2),
  /** How often a scheduled job is tried. The waits grow from seconds to hours. Default: 10. */
  attempts: v.optional(count("attempts"), 10),
  /** A worker that is silent for this long is taken for dead, and others take up its jobs. Default: 60. */
  silenceSeconds: v.optional(positiveAmount("silenceSeconds"), 60),
  /** How long work under way may go on after a process is asked to stop. Default: 20. */
  stopSeconds: v.optional(positiveAmount("stopSeconds"), 20),
  /** How long the files of exports and mails are kept. Default: 7. */
  fileDays: v.optional(positiveAmount("fileDays"), 7),
  /** How long a snapshot is kept, unless its maker says less. Default: 400. */
  snapshotDays: v.optional(positiveAmount("snapshotDays"), 400),
  /** How long the history of jobs and runs is kept. Default: 90. */
  historyDays: v.optional(positiveAmount("historyDays"), 90),
  /** The largest mail as it is sent, with its attachments in Base64, which adds a third. Default: 20. */
  mailMegabytes: v.optional(positiveAmount("mailMegabytes"), 20),
});

/** `user` is declared as a method, which cannot be inferred, so that it may name the claims that it expects. */
export interface ClaimsMapper {
  /** The roles and attributes that the claims give, at each sign-in. Undefined turns the user away. */
  user(claims: Readonly<Record<string, unknown>>): Omit<Identity, "id"> | undefined;
}

function requiredText(what: string): v.GenericSchema<string> {
  return required((text) => typeof text === "string" && text !== "", `it needs ${what}.`);
}

const providerSchema = optionsOf({
  /** What the sign-in button calls the provider. */
  name: requiredText("name"),
  /** The provider's address, below which it has `/.well-known/openid-configuration`. */
  issuer: requiredText("issuer"),
  /** The id under which the portal is registered with the provider. */
  clientId: requiredText("clientId"),
  /** The environment variable that holds the client's secret. */
  secretEnv: requiredText("secretEnv"),
  /** The OAuth scopes to ask for, with spaces between them. Default: `openid email profile`. */
  scope: v.optional(v.string()),
  /** Whether the claims of the userinfo endpoint are added to the ID token's. Default: true. */
  userinfo: v.optional(v.boolean()),
  user: required<ClaimsMapper["user"]>((user) => typeof user === "function", "it needs user."),
});

/** An OpenID Connect provider. Its redirect address is `/api/auth/callback/ID` on the portal. */
export interface ProviderOptions extends Omit<v.InferInput<typeof providerSchema>, "user">, ClaimsMapper {}

const providerIdSchema = checkedAtKey((id: string) => {
  if (!/^[a-z][\w-]*$/.test(id) || id === "credentials" || id === "demo")
    throw new Error("its id must be a word in lower case, other than credentials and demo.");
});

const providersSchema: v.GenericSchema<Record<string, ProviderOptions>> = v.record(providerIdSchema, providerSchema);

const embedOriginsSchema = checkedAtKey((origins: readonly string[]) => {
  if (!Array.isArray(origins)) throw new Error('it must be a list, such as ["https://app.example.com"].');
  const wrong = origins.find((origin) => !/^https?:\/\/(\*\.)?[\w.-]+(:\d+)?$/.test(origin));
  if (wrong !== undefined) throw new Error(`${quote(wrong)} is not an origin, such as "https://app.example.com".`);
});

const mailFromSchema = checkedAtKey((address: string) => {
  if (!/^[^\r\n]*[^\s@]@[^\s@]+$/.test(address))
    throw new Error('it must be an address, such as "Reports <reports@example.com>".');
});

/** The rest of each plugin is checked as it is added, so that its faults are placed under its name. */
const pluginsSchema = checkedAtKey((plugins: readonly Plugin[]) => {
  const isNamed = (plugin: Plugin) => typeof plugin === "object" && typeof plugin?.name === "string";
  if (!Array.isArray(plugins) || !plugins.every(isNamed)) throw new Error("each is an object with a name.");
});

/** Its options are checked once the project's fonts and images are known. */
const namedThemeSchema = checkedAtKey((theme: Theme) => {
  if (typeof theme !== "object" || theme === null)
    throw new Error('it must be a theme, such as { accent: "#123456" }.');
});

export interface TransactionSettings {
  /** The PostgreSQL role that the statements run as. Default: that of the source's URL. */
  role?: string;
  /** Values that row policies can read with `current_setting`, by names such as `app.tenant`. */
  settings?: Record<string, string>;
}

export const configSchema = optionsOf({
  // These are checked once the project's fonts and images are known.
  ...allowKeysOf(sharedOptionsSchema),
  /** The name that the portal shows. Default: Greenbar. */
  name: v.optional(v.string(), "Greenbar"),
  /** Themes by name, for a report's `theme` or for a run to choose. Each is laid over the project's `theme`. */
  themes: v.optional(v.record(v.string(), namedThemeSchema), {}),
  /** Databases that reports can name. `default` is the one in `DATABASE_URL`, unless it is set here. */
  sources: v.optional(sourcesSchema),
  /** Fills a database with sample data, once. It is used, in the embedded server, only while the default source has no URL. */
  demo: v.optional(callback<(url: string) => Promise<void>>()),
  /** Accounts by their emails, which one click signs in to. They exist only in the demo, on loopback. */
  demoUsers: v.optional(v.record(v.string(), unchecked<Omit<Identity, "id">>()), {}),
  /** How long audit events are kept. Default: 365. */
  auditDays: v.optional(wholeNumberFrom(1, "auditDays"), 365),
  /**
   * The addresses and CIDR ranges of the proxies whose `X-Forwarded-For` is believed. Default: one proxy, on this
   * machine or, if `GREENBAR_URL` is `https`, on a private network.
   */
  trustedProxies: v.optional(checkedAtKey(parseSubnets)),
  /** The origins whose pages may frame an embed. Default: none. */
  embedOrigins: v.optional(embedOriginsSchema, []),
  /** The OpenID Connect providers that users can sign in with, by ids of your choice. Default: none. */
  providers: v.optional(providersSchema, {}),
  /** The PostgreSQL role and settings for a user's transactions, for row policies of your own. */
  transaction: v.optional(callback<(user: User, source: string) => TransactionSettings | undefined>()),
  /** Bounds on all that a process caches, the runs on screen included. */
  cacheSize: v.optional(cacheSizeSchema, {}),
  /** How exports, schedules and mail are worked off, and how long their files are kept. */
  jobs: v.optional(jobsSchema, {}),
  /** The sender of mail, such as `Reports <reports@example.com>`. Default: `greenbar@` and the portal's host. */
  mailFrom: v.optional(mailFromSchema),
  /** A run past one of these is logged as a warning. It is not stopped. */
  thresholds: v.optional(thresholdsSchema as WithInput<Thresholds, typeof thresholdsSchema>, {}),
  /** Output formats of your own, each made with `renderer()`. */
  renderers: extensionsSchema.entries.renderers,
  /** Functions that are called before and after each run. */
  hooks: extensionsSchema.entries.hooks,
  /** Named bundles of renderers and hooks, to share between projects. */
  plugins: v.optional(pluginsSchema, []),
});
