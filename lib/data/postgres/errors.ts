// Turns the errors of PostgreSQL and its drivers into messages that a reader may see.

import { lineAt } from "../../define/query/tokens.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg, verbatim } from "../../errors/message.ts";
import { queryFailedError } from "../query-failed.ts";
import { StatementError } from "../source.ts";
import { findUnreachableReason, unreachableError } from "../unreachable.ts";
import { connectionFault } from "./connection/errors.ts";

/** By SQLSTATE. */
const UNREACHABLE: readonly (readonly [RegExp, string])[] = [
  [/^28...$/, "it refused the user name or the password"],
  [/^3D000$/, "the server has no database of that name"],
  [/^53300$/, "it has too many connections"],
  [/^57P03$/, "it is starting up or shutting down"],
  [/^(57P0[12]|080..)$/, "the connection was lost"],
];

interface DriverError extends Error {
  readonly code?: unknown;
  readonly hint?: string;
  /** The function inside PostgreSQL that raised it. */
  readonly routine?: string;
  readonly errors?: unknown[];
}

/** The classes of SQLSTATE whose messages are about the statement or the server, and not about a value. */
const CLASSES_WITHOUT_DATA = [
  "21", // A subquery gave more than one row
  "25", // The state of the transaction
  "40", // A deadlock, or a standby's conflict with recovery
  "42", // Syntax and privileges
  "53", // Out of memory, disk or temporary space
  "54", // A statement that is too complex
  "55", // A lock that was not granted, or a view that is not populated
  "57", // Cancelled
  "72", // Snapshot too old
];

function mayQuoteData(code: string, routine: string | undefined): boolean {
  // A database function can raise any text under any code.
  return routine === "exec_stmt_raise" || !CLASSES_WITHOUT_DATA.includes(code.slice(0, 2));
}

/**
 * Says what went wrong with a source, in words fit for a reader. Errors from elsewhere pass through.
 * With `discreet`, a message that could quote data is withheld.
 */
export function explainDatabaseError(error: unknown, source: string, discreet = false): unknown {
  const { code, name, message, hint, routine, errors } = error as DriverError;
  if (errors?.[0]) return explainDatabaseError(errors[0], source, discreet);
  if (typeof code !== "string" || name === "GreenbarError") return error;
  const reason =
    connectionFault(error) ?? UNREACHABLE.find(([codes]) => codes.test(code))?.[1] ?? findUnreachableReason(code);
  if (reason || "syscall" in (error as object)) return unreachableError(source, reason ?? code, error);
  if (discreet && mayQuoteData(code, routine)) {
    return new GreenbarError(
      "query-failed",
      msg(
        "query.failed-discreetly",
        "The query failed with PostgreSQL's error {code}. Its text is withheld, since it may quote data that you may not see.",
        { code },
      ),
    );
  }
  return queryFailedError(message, error, hint ? verbatim(hint) : undefined);
}

export function isStatementTimeout(error: unknown): boolean {
  const { code, message } = Object(error) as { code?: unknown; message?: string };
  return code === "57014" && /timeout/.test(message ?? "");
}

/** An error about a place in the statement's text becomes a `StatementError`. Any other passes through. */
export function locateError(error: unknown, text: string): unknown {
  const { position, message, hint } = error as DriverError & { position?: string };
  if (!position) return error;
  // The server counts characters, where a string's index counts UTF-16 units.
  const before = Array.from(text)
    .slice(0, Number(position) - 1)
    .join("");
  return new StatementError(hint ? `${message}. ${hint}` : message, lineAt(text, before.length), error);
}
