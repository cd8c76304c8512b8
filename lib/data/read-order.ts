// Asks a source how the columns of a result compare, and for the ranks of values.
import type { SQL } from "drizzle-orm";
import type { RawRow, TypeId } from "./fields.ts";
import type { Ordering, Orderings, Ranks } from "./ordering.ts";
import { lookUp, type ReadRequest, type ReadTransaction, type Source } from "./source.ts";

const BATCH_ROWS = 5000;

export async function readOrderings(
  source: Source,
  transaction: ReadTransaction,
  { sql, typeIds }: { readonly sql: SQL | undefined; readonly typeIds: readonly TypeId[] },
  locale: string,
): Promise<Orderings> {
  const probe = source.compiler.probeOrderings(sql, typeIds, locale);
  if (!probe) return [];
  const rows: RawRow[] = [];
  for await (const batch of transaction.batches(source.bind(probe.sql), BATCH_ROWS)) rows.push(...batch);
  return probe.parse(rows);
}

/** Has the source rank some texts of a column whose ordering has a `type`. */
export type Ranker = (ordering: Ordering, texts: readonly string[], signal: AbortSignal | undefined) => Promise<Ranks>;

export async function readRanks(
  source: Source,
  transaction: ReadTransaction,
  ordering: Ordering,
  texts: readonly string[],
): Promise<Ranks> {
  const ranks = new Map<string, number>();
  const query = source.bind(source.compiler.compileRanking(texts, ordering));
  for await (const batch of transaction.batches(query, BATCH_ROWS)) {
    for (const [index, rank] of batch) ranks.set(texts[Number(index)] as string, Number(rank));
  }
  return ranks;
}

/** Each call has a transaction of its own, which reads no table. */
export function createRanker(source: Source, request: Pick<ReadRequest, "timeZone" | "limits" | "viewer">): Ranker {
  return (ordering, texts, signal) =>
    lookUp(source, { ...request, signal }, (transaction) => readRanks(source, transaction, ordering, texts));
}
