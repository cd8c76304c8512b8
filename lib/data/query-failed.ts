// The error for a statement that a database would not run, or whose result cannot be read.
import { GreenbarError } from "../errors/greenbar-error.ts";
import { type Message, msg } from "../errors/message.ts";

export function queryFailedError(reason: string, cause?: unknown, hint?: Message): GreenbarError {
  const message = msg("query.failed", "The query failed: {reason}.", { reason }, hint);
  return new GreenbarError("query-failed", message, { cause });
}
