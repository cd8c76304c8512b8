// The files that a report attaches to its PDF.
import type { InferInput } from "valibot";
import type { attachmentSchema } from "./attachment-schema.ts";
import type { Context, Shape } from "./shape.ts";

/** What a callback gets to make an attachment of. */
export interface AttachmentContext<S extends Shape>
  extends Pick<Context<S>, "params" | "user" | "locale" | "timeZone" | "now"> {
  /** The run's rows, after scopes and masks. In a burst, those of one file. */
  rows: Iterable<S["row"]>;
}

export interface Attachment extends InferInput<typeof attachmentSchema> {}

/** A callback that may be asynchronous, and may give nothing. */
export type MakeAttachment<S extends Shape, Made> = (
  context: AttachmentContext<S>,
) => Made | null | undefined | Promise<Made | null | undefined>;
