// Reads a `mysql://` URL into the options of the driver.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { ConnectionOptions } from "mysql2";
import { GreenbarError, messageOf } from "../../errors/greenbar-error.ts";
import { quote, suggest } from "../../errors/hints.ts";
import { msg } from "../../errors/message.ts";
import { choice } from "../../schema/options.ts";
import { parse } from "../../schema/parse.ts";

export interface MysqlSettings {
  readonly options: ConnectionOptions;
  /** Whether a server without TLS will do. */
  readonly allowsPlain: boolean;
}

const PARAMETERS = ["ssl-mode", "ssl-ca", "socket", "connect_timeout"];
const SSL_MODE = choice(["DISABLED", "PREFERRED", "REQUIRED", "VERIFY_CA", "VERIFY_IDENTITY"], "ssl-mode");
const DEFAULT_CONNECT_SECONDS = 10;

function readTls(query: URLSearchParams, directory: string): Pick<ConnectionOptions, "ssl"> & { allowsPlain: boolean } {
  const caPath = query.get("ssl-ca");
  const mode = parse(SSL_MODE, query.get("ssl-mode")?.toUpperCase() ?? (caPath ? "VERIFY_CA" : "PREFERRED"));
  const verifies = mode.startsWith("VERIFY");
  if (caPath && !verifies) throw new Error("ssl-ca needs the ssl-mode VERIFY_CA or VERIFY_IDENTITY.");
  if (mode === "DISABLED") return { allowsPlain: true };
  const ca = caPath ? readFileSync(resolve(directory, caPath), "utf8") : undefined;
  return {
    ssl: { ca, rejectUnauthorized: verifies, verifyIdentity: mode === "VERIFY_IDENTITY" },
    allowsPlain: mode === "PREFERRED",
  };
}

function readUrl(text: string, directory: string): MysqlSettings {
  if (!URL.canParse(text))
    throw new Error(
      "it must look like mysql://user:password@host/database. Write a # or a / in a password as %23 or %2F.",
    );
  const { hostname, port, username, password, pathname, searchParams: query } = new URL(text);
  const unknown = [...query.keys()].find((name) => !PARAMETERS.includes(name));
  if (unknown !== undefined)
    throw new Error(`${quote(unknown)} is not a known parameter.${suggest(unknown, PARAMETERS)}`);
  const database = decodeURIComponent(pathname.slice(1));
  if (database === "") throw new Error("it names no database, as in mysql://user:password@host/database.");
  const connectSeconds = Number(query.get("connect_timeout") ?? DEFAULT_CONNECT_SECONDS);
  if (!(connectSeconds > 0)) throw new Error("connect_timeout must be a number of seconds above 0.");
  const { ssl, allowsPlain } = readTls(query, directory);
  const options = {
    host: hostname.replace(/^\[|\]$/g, "") || "localhost",
    port: Number(port || 3306),
    socketPath: query.get("socket") ?? undefined,
    user: decodeURIComponent(username),
    password: decodeURIComponent(password),
    database,
    connectTimeout: connectSeconds * 1000,
    ssl,
  };
  return { options, allowsPlain };
}

/** Its errors never quote the URL, which holds a password. Paths start from `directory`. */
export function parseMysqlUrl(text: string, source: string, directory: string): MysqlSettings {
  try {
    return readUrl(text, directory);
  } catch (error) {
    const values = { source: quote(source), reason: messageOf(error) };
    const message = msg("database.mysql-url", "The URL of the source {source} is not valid: {reason}", values);
    throw new GreenbarError("invalid-project", message);
  }
}
