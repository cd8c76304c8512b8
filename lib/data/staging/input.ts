// The interface of a place whose rows are staged in PostgreSQL: another database, or a project's own code.
import type { SQL } from "drizzle-orm";
import type { ScalarKind } from "../../value/kind.ts";
import type { Lineage } from "../lineage.ts";
import type { ReadRequest } from "../source.ts";
import type { Statement } from "../statement.ts";
import type { ValueWriter } from "./values.ts";

export interface InputColumn {
  /** Undefined if only its values can tell. */
  readonly kind: ScalarKind | undefined;
  readonly write: ValueWriter;
  /** For a column without a kind: that of the values that were written so far, if there were any. */
  inferKind?(): ScalarKind | undefined;
}

/** The rows of a statement's select, as far as the input could narrow them. */
export interface InputRows {
  readonly columns: readonly InputColumn[];
  /** The conditions that are still to be applied. */
  readonly scopes: readonly SQL[];
  readonly filters: readonly SQL[];
  batches(size: number): AsyncIterable<readonly (readonly unknown[])[]>;
}

/** What one run reads from an input. All of it is of one snapshot. */
export interface InputSession {
  nameColumns(select: SQL): Promise<string[]>;
  /** Undefined if the select is PostgreSQL's to trace. */
  lineage(probe: SQL): Promise<Lineage> | undefined;
  /** No more than `maxRows` of the rows that pass the conditions will be looked at. */
  read(statement: Statement, maxRows: number | undefined): Promise<InputRows>;
  close(): Promise<void>;
}

export interface Input {
  /** Whether the SQL that authors write for it is not PostgreSQL's. */
  readonly hasOwnDialect: boolean;
  /** It connects only when the session is first asked for something. */
  open(request: ReadRequest): InputSession;
}
