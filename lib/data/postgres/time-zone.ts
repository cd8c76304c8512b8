// Changes the time zone of a transaction that is under way.
import type { ReadTransaction } from "../source.ts";

export async function setTimeZone(transaction: ReadTransaction, timeZone: string): Promise<void> {
  const query = { text: "select set_config('TimeZone', $1, true)", values: [timeZone] };
  for await (const _batch of transaction.batches(query, 2));
}
