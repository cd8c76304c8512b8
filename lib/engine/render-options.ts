// The types of the options with which a caller runs a report and renders it.
import type { InferInput } from "valibot";
import type { ProgressMonitor } from "../concurrency/progress.ts";
import type { FormatSettings } from "../render/renderer.ts";
import type { outputOptionsSchema, runOptionsSchema } from "./render-options-schema.ts";

export interface RunOptions extends ProgressMonitor, InferInput<typeof runOptionsSchema> {}

/** What `render` takes: the format, whom and what to run the report for, and the format's own settings. */
export interface RenderOptions extends RunOptions, FormatSettings, InferInput<typeof outputOptionsSchema> {}
