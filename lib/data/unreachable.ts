// The error for a database that cannot be reached. Drivers' own messages name hosts and users, which a reader should not learn.
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";

const NETWORK_FAULTS: readonly (readonly [RegExp, string])[] = [
  [/^(ECONNREFUSED|ENOENT)$/, "nothing accepts connections at its address"],
  [/^(ENOTFOUND|EAI_AGAIN)$/, "its host name was not found"],
  [/^(ETIMEDOUT|CONNECT_TIMEOUT|EHOSTUNREACH|ENETUNREACH)$/, "it did not answer in time"],
  [/^(ECONNRESET|EPIPE|CONNECTION_\w+)$/, "the connection was lost"],
  [/CERT|TLS|SSL/, "the secure connection could not be set up"],
];

/** For the code of an error that is not the database's own. */
export function findUnreachableReason(code: string): string | undefined {
  return NETWORK_FAULTS.find(([codes]) => codes.test(code))?.[1];
}

export function unreachableError(source: string, reason: string, cause?: unknown): GreenbarError {
  const database = source === "default" ? "The database" : `The database "${source}"`;
  const message = msg("database.unreachable", "{database} cannot be reached: {reason}.", { database, reason });
  return new GreenbarError("database-unreachable", message, { cause });
}
