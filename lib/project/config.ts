// `config()`, which a project's `greenbar.config.ts` calls, and the type of its options.
import type { InferInput } from "valibot";
import type { SharedOptions } from "../define/api/report-schema.ts";
import type { configSchema } from "./config-schema.ts";

export type { ProviderOptions, SourceOptions } from "./config-schema.ts";

/** A project's settings. Those that a report has too are defaults for all its reports. */
export interface Config extends SharedOptions, InferInput<typeof configSchema> {}

/** Gives the default export of `greenbar.config.ts` its type. */
export function config(settings: Config): Config {
  return settings;
}
