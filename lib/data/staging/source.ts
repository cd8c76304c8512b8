// A source that is not PostgreSQL. Its rows are copied into a temporary table of a PostgreSQL that Greenbar has, and are
// masked, grouped and compared there, by the same SQL as PostgreSQL's own.

import { type SQL, sql } from "drizzle-orm";
import { GreenbarError, isGreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import type { ScalarKind } from "../../value/kind.ts";
import type { TypeId, TypeMapper } from "../fields.ts";
import { bindForPostgres } from "../postgres/bind.ts";
import { postgresCompiler } from "../postgres/compiler.ts";
import type { ConnectionSettings } from "../postgres/connection/settings.ts";
import { OID } from "../postgres/oids.ts";
import { probeOrderings } from "../postgres/ordering.ts";
import { PostgresSource, type WriteTransaction } from "../postgres/source.ts";
import { postgresTypes } from "../postgres/types.ts";
import type { QueryCompiler } from "../query-compiler.ts";
import type { BoundSql, ReadRequest, ReadTransaction, Source } from "../source.ts";
import type { Input, InputSession } from "./input.ts";
import { stageRows } from "./table.ts";

const stagedCompiler: QueryCompiler = {
  ...postgresCompiler,
  // Staged text sorts the same whichever PostgreSQL it is staged in.
  probeOrderings: (statement, typeIds, locale) => probeOrderings(statement, typeIds, locale, sql`true`),
  maskPlaceholder: () => sql`null`,
};

/** Adds the kind to a type that does not tell it. A mask may have changed the type, and then that counts. */
function withStagedKind(typeId: TypeId, kind: ScalarKind | undefined): TypeId {
  if (kind === "integer" && typeId === OID.int8) return { oid: typeId, kind };
  if (kind === "bigint" && typeId === OID.numeric) return { oid: typeId, kind };
  return kind === undefined && typeId === OID.text ? { oid: typeId, kind: "unknown" } : typeId;
}

function wrapTransaction(staging: WriteTransaction, session: InputSession, request: ReadRequest): ReadTransaction {
  let tables = 0;
  return {
    batches: staging.batches,
    nameColumns: (select) => session.nameColumns(select),
    lineage: (probe) => session.lineage(probe) ?? staging.lineage(probe),
    async prepare(statement, maxRows) {
      const input = await session.read(statement, maxRows);
      const names = statement.selection.fields.map(({ name }) => name);
      tables++;
      const { select, kinds } = await stageRows(staging, { table: `staged_${tables}`, names, input, request });
      const { access } = statement.plan;
      const plan = {
        ...statement.plan,
        select,
        access: access && { ...access, scopes: input.scopes },
        filters: input.filters,
      };
      const { typeIds } = await staging.prepare({ ...statement, plan }, maxRows);
      const fieldTypes = kinds.map((kind, index) => withStagedKind(typeIds[index] as TypeId, kind));
      return { plan, typeIds: [...fieldTypes, ...typeIds.slice(kinds.length)] };
    },
  };
}

/** Says why PostgreSQL speaks up about the SQL of a report on another database. */
function explainStagingError(error: unknown): unknown {
  if (!isGreenbarError(error) || error.code !== "query-failed") return error;
  const { name, code } = Object(error.cause) as { name?: string; code?: string };
  if (name !== "PostgresError" || !code?.startsWith("42")) return error;
  const hint = msg(
    "query.postgres-dialect",
    "On every source, the SQL of a group's key, and of a filter on a masked field, is PostgreSQL's.",
  );
  return new GreenbarError(error.code, { ...error.translatable.summary, hint }, { cause: error.cause });
}

export class StagedSource implements Source {
  readonly compiler: QueryCompiler = stagedCompiler;
  readonly types: TypeMapper = postgresTypes;
  readonly #input: Input;
  readonly #findStaging: () => Promise<ConnectionSettings>;
  #staging: PostgresSource | undefined;

  /** The staging database is asked for only when rows are read, which a replay of stored rows never does. */
  constructor(input: Input, findStaging: () => Promise<ConnectionSettings>) {
    this.#input = input;
    this.#findStaging = findStaging;
  }

  bind(query: SQL): BoundSql {
    return bindForPostgres(query);
  }

  async #openStaging(): Promise<PostgresSource> {
    if (this.#staging) return this.#staging;
    const connection = await this.#findStaging();
    this.#staging ??= new PostgresSource({ name: "staging", connection, casing: undefined });
    return this.#staging;
  }

  async read<T>(request: ReadRequest, work: (transaction: ReadTransaction) => Promise<T>): Promise<T> {
    const session = this.#input.open(request);
    const staging = await this.#openStaging();
    // The project's `transaction` settings are meant for its own databases.
    const own = { ...request, viewer: { ...request.viewer, settings: () => ({}) } };
    try {
      return await staging.write(own, (transaction) => work(wrapTransaction(transaction, session, request)));
    } catch (error) {
      throw this.#input.hasOwnDialect ? explainStagingError(error) : error;
    } finally {
      await session.close();
    }
  }

  async close(): Promise<void> {
    await this.#staging?.close();
  }
}
