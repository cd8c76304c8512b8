// PostgreSQL as a source of rows: a pool of connections, read through cursors in read-only transactions.

import { pipeline } from "node:stream/promises";
import type { SQL } from "drizzle-orm";
import { PgDialect } from "drizzle-orm/pg-core";
import type postgres from "postgres";
import { ConnectionQueue } from "../connection-queue.ts";
import type { TypeMapper } from "../fields.ts";
import type { QueryCompiler } from "../query-compiler.ts";
import { readAhead } from "../read-ahead.ts";
import type { BoundSql, ReadRequest, ReadTransaction, Source, SourceConfig } from "../source.ts";
import { pastTimeLimit, type TimeLimit, withinTimeLimit } from "../time-limit.ts";
import { bindForPostgres } from "./bind.ts";
import { postgresCompiler } from "./compiler.ts";
import { createSourceClient } from "./connection/postgres-client.ts";
import { type ConnectionSettings, parseSourceUrl } from "./connection/settings.ts";
import { readCursor } from "./cursor.ts";
import { explainEncodingError, isEncodingError } from "./encoding.ts";
import { explainDatabaseError, isStatementTimeout, locateError } from "./errors.ts";
import { LineageReader } from "./lineage/reader.ts";
import { applyOwnSettings, applyProjectSettings, type HookSettings } from "./session.ts";
import { CATALOG_QUERY, identifyTypes } from "./type-catalog.ts";
import { postgresTypes, TYPES } from "./types.ts";

export interface PostgresSourceSettings extends Pick<SourceConfig, "name" | "casing"> {
  readonly connection: ConnectionSettings;
}

/** Gives the driver no parser for any type, so that every value stays text. */
const AS_TEXT = () => null;

/** A transaction in the staging database, which may make temporary tables. */
export interface WriteTransaction extends ReadTransaction {
  execute(text: string): Promise<void>;
  /** Adds rows, given in the text format of `COPY`, to a table. */
  copy(table: string, text: string): Promise<void>;
}

type Work<T> = (transaction: WriteTransaction) => Promise<T>;
type Access = "read only" | "read write";

export class PostgresSource implements Source {
  readonly compiler: QueryCompiler = postgresCompiler;
  readonly types: TypeMapper = postgresTypes;
  readonly #settings: PostgresSourceSettings;
  readonly #dialect: PgDialect;
  readonly #client: postgres.Sql;
  readonly #lineage = new LineageReader();
  readonly #queue: ConnectionQueue;

  constructor(settings: PostgresSourceSettings) {
    this.#settings = settings;
    this.#dialect = new PgDialect({ casing: settings.casing });
    this.#client = createSourceClient(settings.connection, (notice) => this.#lineage.receive(notice));
    const { serializers, max } = this.#client.options;
    for (const { oid } of TYPES.filter((type) => type.encodedByDrizzle))
      serializers[oid] = (value) => (typeof value === "string" ? value : JSON.stringify(value));
    this.#queue = new ConnectionQueue(max);
  }

  bind(query: SQL): BoundSql {
    return bindForPostgres(query, this.#dialect);
  }

  read<T>(request: ReadRequest, work: (transaction: ReadTransaction) => Promise<T>): Promise<T> {
    return this.#runWhenFree(request, work, "read only");
  }

  /** For the staging database alone. */
  write<T>(request: ReadRequest, work: Work<T>): Promise<T> {
    return this.#runWhenFree(request, work, "read write");
  }

  async #runWhenFree<T>(request: ReadRequest, work: Work<T>, access: Access): Promise<T> {
    const { purpose = "run", viewer, limits, signal } = request;
    const user = viewer.connectionUser;
    const release = await this.#queue.acquire({ purpose, user, queueSeconds: limits.queueSeconds, signal });
    try {
      return await this.#runInTransaction(request, work, access);
    } finally {
      release();
    }
  }

  async #runInTransaction<T>(request: ReadRequest, work: Work<T>, access: Access): Promise<T> {
    const { signal, viewer, discreet } = request;
    const { name, connection } = this.#settings;
    const hookSettings = Object.entries(viewer.settings(name));
    let limit: TimeLimit | undefined;
    let pendingResult: Promise<T> | undefined;
    let lastQuery: BoundSql | undefined;
    try {
      const transaction = this.#client.begin(`isolation level repeatable read ${access}`, async (client) => {
        await applyProjectSettings(client, connection.searchPath, hookSettings);
        // These settings are sent first, but not waited for, which saves a round trip.
        const pendingLimit = applyOwnSettings(client, request, hookSettings).then((applied) => {
          limit = applied;
          return applied;
        });
        const wrapped = this.#wrapTransaction(client, hookSettings, pendingLimit, signal);
        pendingResult = work({
          ...wrapped,
          batches(query, size, options) {
            lastQuery = query;
            return wrapped.batches(query, size, options);
          },
        });
        const [, result] = await Promise.all([pendingLimit, pendingResult]);
        return { result };
      });
      return (await transaction.signal(signal)).result;
    } catch (error) {
      // A lost connection fails the transaction at once. The work must end too before the caller closes the files it writes to.
      await Promise.allSettled([pendingResult]);
      signal?.throwIfAborted();
      if (limit && isStatementTimeout(error)) throw pastTimeLimit(limit, error);
      // A staged table is gone by now, so only a source's own can be looked into.
      if (lastQuery?.names && isEncodingError(error) && access === "read only") {
        const explained = await explainEncodingError(error, lastQuery, (probe) => this.#failsToEncode(request, probe));
        if (explained) throw explained;
      }
      throw explainDatabaseError(error, name, discreet() || hookSettings.length > 0);
    }
  }

  /** Whether a statement ends in an encoding error. Any other error is thrown. */
  async #failsToEncode(request: ReadRequest, query: BoundSql): Promise<boolean> {
    let failed = false;
    const probe = async (transaction: ReadTransaction) => {
      try {
        for await (const _batch of transaction.batches(query, 1));
      } catch (error) {
        failed = isEncodingError(error);
        throw error;
      }
    };
    try {
      await this.#runInTransaction(request, probe, "read only");
    } catch (error) {
      if (!failed) throw error;
    }
    return failed;
  }

  #wrapTransaction(
    client: postgres.TransactionSql,
    hookSettings: HookSettings,
    pendingLimit: Promise<TimeLimit>,
    signal: AbortSignal | undefined,
  ): WriteTransaction {
    const toStatement = ({ text, values }: BoundSql) => client.unsafe(text, values as never[]);
    const prepare = (query: BoundSql) => {
      // The driver would describe a statement in spite of an earlier abort, and a lock can hold that up.
      signal?.throwIfAborted();
      return toStatement(query).signal(signal);
    };
    const scalar = async (text: string, values: readonly string[]) => {
      const [row] = await prepare({ text, values }).values().parsers(AS_TEXT);
      return String(row?.[0]);
    };
    return {
      nameColumns: async (select) => {
        const query = this.bind(select);
        try {
          const { columns } = await prepare(query).describe();
          return columns.map(({ name }) => name);
        } catch (error) {
          throw locateError(error, query.text);
        }
      },
      prepare: async ({ plan }) => {
        const { columns } = await prepare(this.bind(this.compiler.compileColumns(plan))).describe();
        const oids = columns.map(({ type }) => type);
        return { plan, typeIds: await identifyTypes(oids, () => scalar(CATALOG_QUERY, [])) };
      },
      async execute(text) {
        await prepare({ text, values: [] });
      },
      async copy(table, text) {
        await pipeline([Buffer.from(text)], await client.unsafe(`copy ${table} from stdin`).writable());
      },
      batches(query, size, options) {
        const statement = toStatement(query).values().parsers(AS_TEXT);
        const cursor = readCursor(statement, size, signal);
        const batches = options?.readsAll ? readAhead(cursor, size) : cursor;
        return withinTimeLimit(batches, pendingLimit, () => statement.cancel());
      },
      lineage: (probe) => {
        const query = this.bind(probe);
        const describe = (text: string) => prepare({ text, values: query.values }).describe();
        return this.#lineage.read(query.text, hookSettings, { describe, scalar });
      },
    };
  }

  async close(): Promise<void> {
    await this.#client.end({ timeout: 2 });
  }
}

export function openPostgresSource({ name, url, casing, variables }: Omit<SourceConfig, "staging">): Source {
  return new PostgresSource({ name, casing, connection: parseSourceUrl(url, name, variables) });
}
