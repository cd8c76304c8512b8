// The error for a report whose totals or order cannot be computed.
import { GreenbarError, isGreenbarError, messageOf } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";

/** `cause` is an error, or the reason itself. */
export function computeError(place: string, cause: unknown): GreenbarError {
  if (isGreenbarError(cause) && ["cell-failed", "limit-exceeded"].includes(cause.code)) return cause;
  return new GreenbarError("cell-failed", msg("cell.total-failed", "A total could not be computed."), {
    problems: [{ place, message: messageOf(cause) }],
    cause,
  });
}
