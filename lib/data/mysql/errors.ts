// Turns the errors of MySQL and its driver into ones that a reader may see.

import { findLineOfName } from "../foreign/error-line.ts";
import { StatementError } from "../source.ts";
import { findUnreachableReason, unreachableError } from "../unreachable.ts";

interface DriverError extends Error {
  readonly code?: string;
  readonly sqlState?: string;
  readonly fatal?: boolean;
}

/** The server's own messages name hosts and users, which a reader should not learn. */
const UNREACHABLE: readonly (readonly [RegExp, string])[] = [
  [/^ER_ACCESS_DENIED/, "it refused the user name or the password"],
  [/^ER_DBACCESS_DENIED/, "its user may not read that database"],
  [/^ER_HOST_/, "it takes no connections from this machine"],
  [/^ER_BAD_DB_ERROR$/, "the server has no database of that name"],
  [/^ER_(CON_COUNT_ERROR|TOO_MANY_USER_CONNECTIONS|USER_LIMIT_REACHED)$/, "it has too many connections"],
  [/^(PROTOCOL_CONNECTION_LOST|ER_SERVER_SHUTDOWN|ER_CONNECTION_KILLED)$/, "the connection was lost"],
];

/** Without `text`, the error is from connecting. */
export function explainMysqlError(error: unknown, source: string, text?: string): Error {
  const { code = "", message, sqlState, fatal } = error as DriverError;
  const reason = UNREACHABLE.find(([codes]) => codes.test(code))?.[1] ?? findUnreachableReason(code);
  if (reason || fatal || !sqlState || text === undefined)
    return unreachableError(source, reason ?? (code || "the connection was lost"), error);
  const [, line] = / at line (\d+)$/.exec(message) ?? [];
  const [, name] = /'([^']+)'/.exec(message.replace(/ to user '.*'@'.*?'/, "")) ?? [];
  const shortened = message
    .replace(
      /^You have an error in your SQL syntax;.*? to use near '([^\n]*)[\s\S]*' at line \d+$/,
      "syntax error near '$1'",
    )
    .replace(/ to user '.*'@'.*?'/, "");
  return new StatementError(shortened, line ? Number(line) : findLineOfName(name, text, "mysql"), error);
}
