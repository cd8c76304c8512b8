// An SQLite file as a foreign database. Each transaction has a child process of its own.
import { type ChildProcess, fork } from "node:child_process";
import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { quote } from "../../errors/hints.ts";
import { msg } from "../../errors/message.ts";
import { PACKAGE_ROOT } from "../../paths/package-root.ts";
import type { ForeignConnection, ForeignDatabase, ResultColumn, Row } from "../foreign/database.ts";
import { resolveDriver } from "../foreign/driver.ts";
import { findLineOfName } from "../foreign/error-line.ts";
import { type SourceConfig, StatementError } from "../source.ts";
import { unreachableError } from "../unreachable.ts";
import { createSqliteCatalog } from "./catalog.ts";
import { decodeRows } from "./cells.ts";
import { sqliteDialect } from "./dialect.ts";
import { typeOfColumn } from "./types.ts";
import type { Command, DescribedColumn, Reply } from "./worker.ts";

const WORKER = join(PACKAGE_ROOT, "dist/lib/data/sqlite/worker.js");

/** What a message is about, as in `no such column: total` or `near "form": syntax error`. */
const SUBJECT = /^near "(.+)":|(?:: |function )([^\s:()]+)(?:\(\))?$/;

class SqliteConnection implements ForeignConnection {
  readonly #worker: ChildProcess;
  readonly #source: string;
  readonly #exited: Promise<void>;
  /** Takes the reply to the command that is under way, or nothing if the process has ended. */
  #receive: ((reply?: Reply) => void) | undefined;

  constructor(source: string) {
    this.#source = source;
    // All that it allocates is soon garbage, for which Node would let its heap grow by 50 MB.
    this.#worker = fork(WORKER, {
      execArgv: ["--max-semi-space-size=2"],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    this.#worker.on("message", (reply: Reply) => this.#receive?.(reply));
    this.#exited = new Promise<void>((resolve) => {
      this.#worker.once("exit", () => resolve());
      this.#worker.on("error", () => resolve());
    }).then(() => this.#receive?.());
  }

  /** `text` is the statement that an error would be about. */
  async send<Result>(command: Command, text = ""): Promise<Result> {
    const reply = await new Promise<Reply | undefined>((resolve) => {
      this.#receive = resolve;
      this.#worker.send(command, (error) => error && resolve(undefined));
    });
    if (!reply) throw unreachableError(this.#source, "the process that reads it has ended");
    if ("result" in reply) return reply.result as Result;
    const { message } = reply.error;
    const [, near, named] = SUBJECT.exec(message) ?? [];
    throw new StatementError(message, findLineOfName(near ?? named, text, "sqlite"), reply.error);
  }

  async describe(text: string): Promise<ResultColumn[]> {
    const columns = await this.send<DescribedColumn[]>({ kind: "describe", text }, text);
    return columns.map(({ name, type }) => ({ name, toType: (decoder) => typeOfColumn(type, decoder) }));
  }

  async *batches(text: string, size: number): AsyncGenerator<Row[]> {
    const fetchNext = () => {
      const fetching = this.send<string>({ kind: "fetch", size });
      fetching.catch(() => undefined);
      return fetching;
    };
    await this.send({ kind: "start", text }, text);
    let fetching: Promise<string> | undefined = fetchNext();
    while (fetching) {
      const rows = decodeRows(await fetching);
      // The child reads on while these rows are staged.
      fetching = rows.length === size ? fetchNext() : undefined;
      yield rows;
    }
  }

  close(): Promise<void> {
    this.#worker.kill("SIGKILL");
    return this.#exited;
  }
}

/** `file:shop.db` and `file:./shop.db` start from the project's folder. */
function parseFileUrl(url: string, source: string, directory: string): string {
  const path = url.slice("file:".length);
  if (path === "" || path.includes("?") || path.startsWith(":"))
    throw new GreenbarError(
      "invalid-project",
      msg("database.file-url", "The URL of the source {source} must be a file's path alone, as in file:shop.db.", {
        source: quote(source),
      }),
    );
  return path.startsWith("//") ? fileURLToPath(url) : resolve(directory, path);
}

function describeOpenFailure({ message }: Error): string {
  if (/not a database/.test(message)) return "its file is not an SQLite database";
  return /locked/.test(message) ? "another program keeps its file locked" : "its file cannot be opened";
}

export function openSqlite({ name, url, directory }: Omit<SourceConfig, "staging">): ForeignDatabase {
  const path = parseFileUrl(url, name, directory);
  const driver = resolveDriver("sqlite", directory);
  return {
    dialect: sqliteDialect,
    createCatalog: createSqliteCatalog,
    async connect() {
      const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
      if (!isFile) throw unreachableError(name, "there is no file at its path");
      const connection = new SqliteConnection(name);
      try {
        await connection.send({ kind: "open", driver, path });
        return connection;
      } catch (error) {
        await connection.close();
        throw unreachableError(name, describeOpenFailure(error as Error), error);
      }
    },
  };
}
