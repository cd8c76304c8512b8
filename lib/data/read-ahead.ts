// Lets a server prepare a cursor's next batch while the one before it is worked on.
import { setImmediate } from "node:timers/promises";

/** The same batches. A failed fetch is thrown in its turn, after the batches before it. */
export async function* readAhead<Row>(batches: AsyncIterable<Row[]>, size: number): AsyncGenerator<Row[]> {
  const cursor = batches[Symbol.asyncIterator]();
  let upcoming: Promise<IteratorResult<Row[]>> | undefined;
  try {
    let fetched = await cursor.next();
    while (!fetched.done) {
      // A short batch is the last.
      if (fetched.value.length === size) {
        upcoming = Promise.resolve(cursor.next());
        upcoming.catch(() => undefined);
        // The driver sends the request only once the event loop has a turn.
        await setImmediate();
      }
      yield fetched.value;
      fetched = await (upcoming ?? cursor.next());
      upcoming = undefined;
    }
  } finally {
    // A cursor can be closed only between fetches.
    await upcoming?.catch(() => undefined);
    await cursor.return?.();
  }
}
