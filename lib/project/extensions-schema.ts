// The options through which a project or a plugin adds code of its own: hooks, renderers and thresholds.
import * as v from "valibot";
import type { CustomRenderer } from "../render/custom-renderer.ts";
import { callback, type EntriesFor, optionsOf, positiveAmount, required } from "../schema/options.ts";
import type { RunEnd, RunStart } from "./run-events.ts";

// Callbacks are declared as methods, which cannot be inferred, so that one may take a narrower argument.
/** Functions that a project or a plugin has called around each run. */
export interface Hooks {
  /** Is called before each page, file or job, cached or not. Throw to refuse it; the reader is shown the message. */
  beforeRun?(run: RunStart): void | Promise<void>;
  /** Is called after each page, file or job, however it ended. It is not waited for, and its failure is only logged. */
  afterRun?(run: RunEnd): void | Promise<void>;
}

const hooksSchema: v.GenericSchema<Hooks> = optionsOf(
  {
    beforeRun: v.optional(callback<Required<Hooks>["beforeRun"]>()),
    afterRun: v.optional(callback<Required<Hooks>["afterRun"]>()),
  } satisfies EntriesFor<Hooks>,
  "hook",
);

const INCOMPLETE = "each needs a format of lower-case letters and digits, a contentType and a render function.";

const matches = (pattern: RegExp) => (value: unknown) => typeof value === "string" && pattern.test(value);

const rendererSchema = optionsOf({
  format: required(matches(/^[a-z][a-z\d]*$/), INCOMPLETE),
  label: v.optional(v.string()),
  contentType: required(matches(/^[\w.+-]+\/[ -~]+$/), INCOMPLETE),
  extension: v.optional(required(matches(/^[\w.]+$/), INCOMPLETE)),
  validate: v.optional(callback()),
  prepare: v.optional(callback()),
  render: required((render) => typeof render === "function", INCOMPLETE),
  cleanUp: v.optional(callback()),
} satisfies EntriesFor<CustomRenderer>);

// biome-ignore lint/suspicious/noExplicitAny: each has a state of its own type
const renderersSchema = v.array(rendererSchema) as v.GenericSchema as v.GenericSchema<readonly CustomRenderer<any>[]>;

export const extensionsSchema = optionsOf({
  /** Output formats of your own, each made with `renderer()`. */
  renderers: v.optional(renderersSchema),
  /** Functions that are called before and after each run. */
  hooks: v.optional(hooksSchema),
});

export const pluginSchema = optionsOf({
  /** What error messages call the plugin. */
  name: v.string(),
  ...extensionsSchema.entries,
});

export interface ThresholdListener {
  /** Is called after a run that passed a threshold, with the names of those that it passed. */
  onExceeded?(run: RunEnd, exceeded: readonly ("seconds" | "rows" | "pages")[]): void | Promise<void>;
}

export const thresholdsSchema = optionsOf({
  /** Warns of a run that takes longer than this. Default: 30. */
  seconds: v.optional(positiveAmount("seconds"), 30),
  /** Warns of a run that reads more rows than this. Default: 1,000,000. */
  rows: v.optional(positiveAmount("rows"), 1_000_000),
  /** Warns of a run that makes more pages than this. Default: 10,000. */
  pages: v.optional(positiveAmount("pages"), 10_000),
  onExceeded: v.optional(callback<Required<ThresholdListener>["onExceeded"]>()),
});

export interface Thresholds extends Omit<v.InferInput<typeof thresholdsSchema>, "onExceeded">, ThresholdListener {}

export interface Extensions extends v.InferInput<typeof extensionsSchema> {}

/** Renderers and hooks under one name, for a config's `plugins`. */
export interface Plugin extends v.InferInput<typeof pluginSchema> {}
