// MySQL or MariaDB as a foreign database. Each transaction has a connection of its own, so that none inherits a setting.
import { createRequire } from "node:module";
import type * as mysql from "mysql2";
import type { ForeignConnection, ForeignDatabase, ResultColumn, Row } from "../foreign/database.ts";
import { resolveDriver } from "../foreign/driver.ts";
import type { SourceConfig } from "../source.ts";
import { createMysqlCatalog } from "./catalog.ts";
import { mysqlDialect } from "./dialect.ts";
import { explainMysqlError } from "./errors.ts";
import { typeOfField } from "./types.ts";
import { type MysqlSettings, parseMysqlUrl } from "./url.ts";

/** With these, no value passes through a float or a Date, and the server cannot ask for a file of this machine. */
const DRIVER_OPTIONS: mysql.ConnectionOptions = {
  charset: "utf8mb4_general_ci",
  supportBigNumbers: true,
  bigNumberStrings: true,
  dateStrings: true,
  jsonStrings: true,
  rowsAsArray: true,
  flags: ["-LOCAL_FILES"],
};

const BEGIN = [
  // A server's own `sql_select_limit` and `group_concat_max_len` would cut a result short without an error.
  `set time_zone = '+00:00', sql_select_limit = 18446744073709551615, group_concat_max_len = 1073741824,
    net_write_timeout = 3600`,
  "set session transaction isolation level repeatable read, read only",
  "start transaction with consistent snapshot, read only",
];

type Connect = () => Promise<mysql.Connection>;

function run(connection: mysql.Connection, text: string): Promise<void> {
  return new Promise((resolve, reject) => connection.query(text, (error) => (error ? reject(error) : resolve())));
}

async function connectTo(driver: typeof mysql, { options, allowsPlain }: MysqlSettings): Promise<mysql.Connection> {
  const attempt = (own: mysql.ConnectionOptions) =>
    new Promise<mysql.Connection>((resolve, reject) => {
      const connection = driver.createConnection({ ...own, ...DRIVER_OPTIONS });
      connection.on("error", reject);
      connection.connect((error) => (error ? reject(error) : resolve(connection)));
    });
  return attempt(options).catch((error) => {
    if (!allowsPlain || error.code !== "HANDSHAKE_NO_SSL_SUPPORT") throw error;
    return attempt({ ...options, ssl: undefined });
  });
}

class MysqlConnection implements ForeignConnection {
  readonly #connection: mysql.Connection;
  readonly #connect: Connect;
  readonly #source: string;
  /** Fails the statement that is under way. The driver tells only the connection when that is lost. */
  #interrupt: ((error: unknown) => void) | undefined;

  constructor(connection: mysql.Connection, connect: Connect, source: string) {
    this.#connection = connection;
    this.#connect = connect;
    this.#source = source;
    connection.on("error", (error) => this.#interrupt?.(error));
  }

  async describe(text: string): Promise<ResultColumn[]> {
    try {
      const fields = await new Promise<mysql.FieldPacket[]>((resolve, reject) => {
        this.#interrupt = reject;
        this.#connection.prepare(text, (error, statement) =>
          error ? reject(error) : resolve((statement as unknown as { columns: mysql.FieldPacket[] }).columns),
        );
      });
      return fields.map((field) => ({ name: field.name, toType: (decoder) => typeOfField(field, decoder) }));
    } catch (error) {
      throw explainMysqlError(error, this.#source, text);
    } finally {
      this.#interrupt = undefined;
    }
  }

  /** It is a prepared statement, because the text protocol rounds floats. */
  async *batches(text: string, size: number): AsyncGenerator<Row[]> {
    let rows: Row[] = [];
    let failure: { error: unknown } | undefined;
    let hasEnded = false;
    let wake = () => {};
    const fail = (error: unknown) => {
      failure ??= { error };
      wake();
    };
    this.#interrupt = fail;
    const statement = this.#connection.execute(text);
    statement.on("error", fail);
    statement.on("result", (row) => {
      rows.push(row as unknown as Row);
      if (rows.length < size) return;
      this.#connection.pause();
      wake();
    });
    statement.on("end", () => {
      hasEnded = true;
      wake();
    });

    while (!hasEnded || failure || rows.length > 0) {
      if (!hasEnded && !failure && rows.length < size) await new Promise<void>((resolve) => (wake = resolve));
      if (failure) throw explainMysqlError(failure.error, this.#source, text);
      const batch = rows;
      rows = [];
      this.#connection.resume();
      yield batch;
    }
    this.#interrupt = undefined;
  }

  async close(): Promise<void> {
    const interrupt = this.#interrupt;
    if (!interrupt) return new Promise((resolve) => this.#connection.end(() => resolve()));
    // The server would go on with the statement until it next writes to the closed connection.
    const other = await this.#connect().catch(() => undefined);
    if (other) await run(other, `kill ${this.#connection.threadId}`).catch(() => undefined);
    other?.end();
    this.#connection.destroy();
    interrupt(new Error("The connection was closed."));
  }
}

export function openMysql({ name, url, directory }: Omit<SourceConfig, "staging">): ForeignDatabase {
  const settings = parseMysqlUrl(url, name, directory);
  const driver: typeof mysql = createRequire(import.meta.url)(resolveDriver("mysql", directory));
  const connect = () => connectTo(driver, settings);
  return {
    dialect: mysqlDialect,
    createCatalog: createMysqlCatalog,
    async connect() {
      let connection: mysql.Connection | undefined;
      try {
        connection = await connect();
        for (const statement of BEGIN) await run(connection, statement);
        return new MysqlConnection(connection, connect, name);
      } catch (error) {
        connection?.destroy();
        throw explainMysqlError(error, name);
      }
    },
  };
}
