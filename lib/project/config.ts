import type { SharedOptions } from "../define/api/builder.ts";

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

export interface Config extends SharedOptions {
  /** Shown in the portal. Default: Greenbar. */
  name?: string;
  /** Databases that reports can name. `default` is the one in `DATABASE_URL`, unless it is set here. */
  sources?: Record<string, SourceOptions>;
  limits?: Limits;
  /** Fills a database with sample data, once. It is used, in the embedded server, only while the default source has no URL. */
  demo?: (url: string) => Promise<void>;
}

/** Gives the default export of `greenbar.config.ts` its type. */
export function config(settings: Config): Config {
  return settings;
}
