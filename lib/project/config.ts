import type { SharedOptions } from "../define/api/builder.ts";
import type { Identity, User } from "../define/api/user.ts";

export interface SourceOptions {
  /** The environment variable that holds its URL. It may be set in `.env`. */
  env: string;
  /** How Drizzle names columns that the schema gives no name. */
  casing?: "snake_case" | "camelCase";
}

export interface Limits {
  /** For each statement. Default: 600. */
  querySeconds?: number;
  /** For Typst to set one piece of a PDF, which is at most 100 pages. Default: 120. */
  compileSeconds?: number;
  /** For each chart in a file. Default: 30. */
  chartSeconds?: number;
}

/** An OpenID Connect provider. Its redirect address is `/api/auth/callback/ID` on the portal. */
export interface ProviderOptions {
  /** On the sign-in button. */
  name: string;
  issuer: string;
  clientId: string;
  /** The environment variable that holds the client's secret. */
  secretEnv: string;
  /** Default: `openid email profile`. */
  scope?: string;
  /** The roles and attributes that the ID token's claims give, at each sign-in. Undefined turns the user away. */
  user(claims: Readonly<Record<string, unknown>>): Omit<Identity, "id"> | undefined;
}

export interface Config extends SharedOptions {
  /** Shown in the portal. Default: Greenbar. */
  name?: string;
  /** Databases that reports can name. `default` is the one in `DATABASE_URL`, unless it is set here. */
  sources?: Record<string, SourceOptions>;
  limits?: Limits;
  /** Fills a database with sample data, once. It is used, in the embedded server, only while the default source has no URL. */
  demo?: (url: string) => Promise<void>;
  /** Accounts by their emails, which one click signs in to. They exist only in the demo, on loopback. */
  demoUsers?: Record<string, Omit<Identity, "id">>;
  /** By their ids. */
  providers?: Record<string, ProviderOptions>;
  /** The origins whose pages may frame an embed. Default: none. */
  embedOrigins?: readonly string[];
  /** How long audit events are kept. Default: 365. */
  auditDays?: number;
  /** The PostgreSQL role and settings for a user's transactions, for row policies of your own. */
  transaction?: (user: User, source: string) => { role?: string; settings?: Record<string, string> } | undefined;
}

/** Gives the default export of `greenbar.config.ts` its type. */
export function config(settings: Config): Config {
  return settings;
}
