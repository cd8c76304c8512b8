// The interface between Greenbar and a place that rows come from. `postgres/` implements it for PostgreSQL, and
// `staging/` for all others.

import type { SQL } from "drizzle-orm";
import type { Limits } from "../define/limits.ts";
import type { Casing } from "../define/query/select-builder.ts";
import type { ConnectionUser, Purpose } from "./connection-queue.ts";
import type { RawRow, TypeId, TypeMapper } from "./fields.ts";
import type { Lineage } from "./lineage.ts";
import type { Viewer } from "./masks.ts";
import type { ConnectionSettings } from "./postgres/connection/settings.ts";
import type { QueryCompiler, QueryPlan } from "./query-compiler.ts";
import type { Statement } from "./statement.ts";

/** A place that holds a user's data. It is only ever read. */
export interface Source {
  readonly compiler: QueryCompiler;
  readonly types: TypeMapper;
  bind(query: SQL): BoundSql;
  /** Waits for a connection, and does the work in one transaction. The driver's errors leave as GreenbarErrors. */
  read<T>(request: ReadRequest, work: (transaction: ReadTransaction) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** A source as a project configures it. */
export interface SourceConfig {
  readonly name: string;
  readonly url: string;
  readonly casing: Casing;
  /** The environment, which may supply what the URL leaves out. */
  readonly variables: Readonly<Record<string, string | undefined>>;
  /** The project's folder, from which paths in the URL start. */
  readonly directory: string;
  /** The PostgreSQL that the rows of other databases are staged in. */
  staging(): Promise<ConnectionSettings>;
}

/** A database's own account of what is wrong with a statement. */
export class StatementError extends Error {
  /** From 1, if it can be told. */
  readonly line: number | undefined;

  constructor(message: string, line: number | undefined, cause: unknown) {
    super(message, { cause });
    this.line = line;
  }
}

/** A statement that is ready to be compiled and read. */
export interface PreparedStatement {
  readonly plan: QueryPlan;
  /** Those of the fields, and then of the computed keys. */
  readonly typeIds: readonly TypeId[];
}

/** SQL text, and the values bound to it. */
export interface BoundSql {
  readonly text: string;
  readonly values: readonly unknown[];
  /** For errors: the names of the leading result columns, and the report's parameters. */
  readonly names?: { readonly fields: readonly string[]; readonly params: Readonly<Record<string, unknown>> };
}

/** A read-only transaction. All its statements see the data as it was at one moment. */
export interface ReadTransaction {
  /** The names of an SQL file's columns. It reads no rows, and fails with a `StatementError` where it can. */
  nameColumns(select: SQL): Promise<string[]>;
  /** A source that stages its rows reads them now, though not many more than `maxRows` if it can help it. */
  prepare(statement: Statement, maxRows: number | undefined): Promise<PreparedStatement>;
  /** Streams the result, at most `size` rows at a time. */
  batches(query: BoundSql, size: number, options?: BatchOptions): AsyncIterable<RawRow[]>;
  /** The table columns that the result depends on. It reads no rows, and throws a refusal if it cannot tell. */
  lineage(probe: SQL): Promise<Lineage>;
}

export interface ReadRequest {
  /** The zone that instants are printed in, and that their days are counted in. */
  readonly timeZone: string;
  readonly limits: Limits;
  readonly viewer: Viewer & { readonly connectionUser?: ConnectionUser };
  /** Default: "run". */
  readonly purpose?: Purpose;
  /** Whether the statement touches values that the viewer may not see, which the server's errors could quote. */
  discreet(): boolean;
  readonly signal?: AbortSignal;
  /** Is shown what a database other than PostgreSQL is sent. */
  readonly debug?: (text: string) => void;
}

/** Work that reads no rows, in a transaction of its own. It queues as a lookup, since option lists are what need it. */
export function lookUp<T>(
  source: Source,
  { timeZone, limits, viewer, signal }: Omit<ReadRequest, "discreet" | "purpose">,
  work: (transaction: ReadTransaction) => Promise<T>,
): Promise<T> {
  return source.read({ timeZone, limits, viewer, signal, purpose: "options", discreet: () => false }, work);
}

export interface BatchOptions {
  /** Set by a caller that stops early only if it fails, and sends nothing else meanwhile. A source may then fetch ahead. */
  readonly readsAll?: boolean;
}
