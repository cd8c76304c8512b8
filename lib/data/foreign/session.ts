// A foreign database's transaction as a request uses it: opened when needed, under the time limit, and stopped on cancelling.

import { untilAborted } from "../../concurrency/abort.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import { queryFailedError } from "../query-failed.ts";
import { type ReadRequest, StatementError } from "../source.ts";
import { querySecondsLimit, withinTimeLimit } from "../time-limit.ts";
import type { Catalog, ForeignConnection, ForeignDatabase, ResultColumn, Row } from "./database.ts";

const CATALOG_BATCH_ROWS = 1000;

function queryFailedDiscreetly({ cause }: StatementError): GreenbarError {
  const message = msg(
    "query.foreign-failed-discreetly",
    "The query failed with the error {code}. Its text is withheld, since it may quote data that you may not see.",
    { code: String((cause as { code?: unknown } | undefined)?.code) },
  );
  return new GreenbarError("query-failed", message);
}

export class ForeignSession {
  readonly catalog: Catalog;
  readonly #database: ForeignDatabase;
  readonly #request: Pick<ReadRequest, "limits" | "signal" | "discreet">;
  #connection: Promise<ForeignConnection> | undefined;
  #closing: Promise<void> | undefined;

  constructor(database: ForeignDatabase, request: Pick<ReadRequest, "limits" | "signal" | "discreet">) {
    this.#database = database;
    this.#request = request;
    this.catalog = database.createCatalog((text) => this.readRows(text));
  }

  #connect(): Promise<ForeignConnection> {
    const { signal } = this.#request;
    signal?.throwIfAborted();
    signal?.addEventListener("abort", this.close);
    this.#connection ??= this.#database.connect();
    return untilAborted(this.#connection, signal);
  }

  /** It fails with a `StatementError`, whose message quotes no data. A lock can hold it up, so the time limit applies. */
  async describe(text: string): Promise<ResultColumn[]> {
    const connection = await this.#connect();
    const describing = async function* () {
      yield await connection.describe(text);
    };
    for await (const columns of withinTimeLimit(describing(), querySecondsLimit(this.#request.limits), this.close))
      return columns;
    return [];
  }

  async *batches(text: string, size: number): AsyncGenerator<Row[]> {
    const { limits, signal, discreet } = this.#request;
    const connection = await this.#connect();
    try {
      yield* withinTimeLimit(connection.batches(text, size), querySecondsLimit(limits), this.close);
    } catch (error) {
      signal?.throwIfAborted();
      if (!(error instanceof StatementError)) throw error;
      throw discreet() ? queryFailedDiscreetly(error) : queryFailedError(error.message, error.cause);
    }
  }

  /** For a small result. */
  async readRows(text: string): Promise<Row[]> {
    const rows: Row[] = [];
    for await (const batch of this.batches(text, CATALOG_BATCH_ROWS)) rows.push(...batch);
    return rows;
  }

  readonly close = (): Promise<void> => {
    this.#request.signal?.removeEventListener("abort", this.close);
    // A connection that failed to open has had its error reported.
    this.#closing ??= this.#connection?.then(
      (connection) => connection.close(),
      () => undefined,
    );
    return this.#closing ?? Promise.resolve();
  };
}
