// Reads a statement's rows in batches, until they end or the reader goes away.
import type postgres from "postgres";
import type { RawRow } from "../fields.ts";

/**
 * The driver must not be told to cancel a cursor that it has not sent yet. It would hold back the transaction's later
 * statements for ever, the rollback among them, and the connection would be lost to the pool. It sends within the
 * event loop's current turn, so it gets the signal in the next.
 */
export async function* readCursor<Rows extends readonly postgres.Row[]>(
  statement: postgres.PendingValuesQuery<Rows>,
  size: number,
  signal: AbortSignal | undefined,
): AsyncGenerator<RawRow[]> {
  signal?.throwIfAborted();
  setImmediate(() => statement.signal(signal));
  yield* statement.cursor(size) as AsyncIterable<RawRow[]>;
}
