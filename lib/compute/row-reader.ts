// Where a run's rows come from: its source, or a recording of rows that were read earlier.

import type { Yielder } from "../concurrency/yielder.ts";
import type { RawRow, TypeId } from "../data/fields.ts";
import type { Ordering, Ranks } from "../data/ordering.ts";
import type { ComparisonPlan } from "../data/query-compiler.ts";
import { readOrderings, readRanks } from "../data/read-order.ts";
import { givesAnswers, type Rights } from "../data/rights.ts";
import { resolveSelect, selectNames } from "../data/selection.ts";
import type { BatchOptions, BoundSql, PreparedStatement, ReadTransaction, Source } from "../data/source.ts";
import type { Statement } from "../data/statement.ts";
import type { User } from "../define/api/user.ts";
import type { Design } from "../define/design/model.ts";
import type { Query, Select } from "../define/query/query.ts";
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import { countRowsToLookAt } from "./cut-groups.ts";
import { findRankedColumns } from "./ranked-columns.ts";
import { type RelatedRanks, type RowSet, rankRelated } from "./ranked-related.ts";

/** Ranks as pairs of text and rank, by column. */
export type StoredRanks = Readonly<Record<string, readonly (readonly [string, number])[]>>;

/** Undefined if there are none. */
export function storeRanks(byColumn: ReadonlyMap<number | string, Ranks>): StoredRanks | undefined {
  if (byColumn.size === 0) return undefined;
  return Object.fromEntries(Array.from(byColumn, ([column, ranks]) => [column, [...ranks]]));
}

/** A statement's text, and the types of its columns. */
export interface ResultDescription {
  readonly sql: string;
  /** Stored jobs hold the types under this name, whatever their source. */
  readonly oids: readonly TypeId[];
  /** The names of an SQL file's columns. */
  readonly names?: readonly string[];
  /** What the code that gave the rows asked about the user, with the answers. */
  readonly userFacts?: Rights["facts"];
  /** Rows that were stored without one have no ranks, and their texts compare by the run's locale. */
  readonly comparison?: ComparisonPlan;
  /** Those of the keys of charts and crosstabs, which were asked for after the rows were read. */
  readonly keyRanks?: StoredRanks;
  readonly relatedRanks?: StoredRanks;
}

/** The result of a statement that was read earlier. */
export interface Recording extends ResultDescription {
  batches(): AsyncIterable<RawRow[]>;
}

/** Reads one statement. Its methods are called in this order. */
export interface RowReader {
  readonly source: Source;
  /** A recording can give only the rows of the statements that it was made of. */
  readonly recording?: Recording;
  resolveSelect(query: Query): Promise<Select>;
  /** `bound` is the statement's `sql`. */
  prepare(statement: Statement, bound: BoundSql): Promise<PreparedStatement>;
  planComparison(
    prepared: PreparedStatement,
    keyColumns: readonly number[],
    design: Design,
  ): Promise<ComparisonPlan | undefined>;
  batches(query: BoundSql, size: number, options?: BatchOptions): AsyncIterable<RawRow[]>;
  rankRelated(rows: RowSet, yielder: Yielder): Promise<RelatedRanks>;
  rankKeys(column: number, ordering: Ordering, texts: readonly string[]): Promise<Ranks>;
}

export function createSourceReader(source: Source, transaction: ReadTransaction): RowReader {
  return {
    source,
    resolveSelect: (query) => resolveSelect(query, transaction),
    prepare: (statement) => transaction.prepare(statement, countRowsToLookAt(statement.plan.limit)),
    async planComparison({ plan, typeIds }, keyColumns, design) {
      const described = { sql: source.compiler.compileColumns(plan), typeIds };
      const orderings = await readOrderings(source, transaction, described, design.conventions.locale);
      const { inRows } = findRankedColumns(design, keyColumns, orderings);
      const topLevel = design.report.groups.findIndex(({ top }) => top !== undefined);
      if (topLevel < 0) return orderings.length === 0 ? undefined : { orderings, rankedColumns: inRows };
      // The rows that a `top` gathers are sorted again, by their inner keys and then in the query's order.
      const rankedColumns = [...new Set([...inRows, ...keyColumns.slice(topLevel + 1)])];
      return { orderings, rankedColumns, withPosition: true };
    },
    batches: (query, size, options) => transaction.batches(query, size, options),
    rankKeys: (_, ordering, texts) => readRanks(source, transaction, ordering, texts),
    async rankRelated(rows, yielder) {
      const byPath = new Map<string, Ranks>();
      for await (const [path, ranks] of rankRelated(rows, { source, transaction, yielder })) byPath.set(path, ranks);
      return byPath;
    },
  };
}

function definitionChangedError(): GreenbarError {
  return new GreenbarError(
    "invalid-definition",
    msg(
      "run.definition-changed",
      "The report, or the rights of its user, changed after its rows were read. Run it anew.",
    ),
  );
}

export function createRecordingReader(source: Source, recording: Recording | undefined, user: User): RowReader {
  if (!recording || !givesAnswers(user, recording.userFacts ?? {})) throw definitionChangedError();
  return {
    source,
    recording,
    async resolveSelect(query) {
      if (!query.selection && !recording.names) throw definitionChangedError();
      return selectNames(query, recording.names ?? []);
    },
    async prepare({ plan }, { text }) {
      if (recording.sql !== text) throw definitionChangedError();
      return { plan, typeIds: recording.oids };
    },
    async planComparison(_, keyColumns, design) {
      const { comparison } = recording;
      if (!comparison) return undefined;
      const needed = findRankedColumns(design, keyColumns, comparison.orderings).inRows;
      if (!needed.every((column) => comparison.rankedColumns.includes(column))) throw definitionChangedError();
      return comparison;
    },
    batches: () => recording.batches(),
    async rankKeys(column, _, texts) {
      const ranks = new Map(recording.keyRanks?.[column]);
      if (!texts.every((text) => ranks.has(text))) throw definitionChangedError();
      return ranks;
    },
    async rankRelated() {
      const stored = Object.entries(recording.relatedRanks ?? {});
      return new Map(stored.map(([path, pairs]) => [path, new Map(pairs)]));
    },
  };
}
