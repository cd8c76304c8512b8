import type { RawRow } from "../data/fields.ts";
import type { Heading, Recording, Run } from "./run.ts";

const BATCH = { rows: 2000, characters: 1_000_000 };

/** A run's own rows, or those of one of its groups. */
export function recordingOf(
  { heading, rows }: Run,
  { first = 0, count = rows.length }: { first?: number; count?: number } = {},
): Recording {
  async function* batches(): AsyncGenerator<RawRow[]> {
    let [batch, characters]: [RawRow[], number] = [[], 0];
    for (const row of rows.range(first, first + count)) {
      for (const text of row) characters += text?.length ?? 0;
      if (batch.push(row) < BATCH.rows && characters < BATCH.characters) continue;
      yield batch;
      [batch, characters] = [[], 0];
      await new Promise(setImmediate);
    }
    if (batch.length > 0) yield batch;
  }
  return { ...(heading as Heading), batches };
}
