// The time that one statement may take. A server's own timeout starts afresh with each fetch from a cursor, so the
// fetches are added up here.
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";

export interface TimeLimit {
  readonly seconds: number;
  /** The setting that it comes from, as an error names it. */
  readonly origin: string;
}

export function querySecondsLimit({ querySeconds }: { readonly querySeconds: number }): TimeLimit {
  return { seconds: querySeconds, origin: "limits.querySeconds" };
}

export function pastTimeLimit({ seconds, origin }: TimeLimit, cause?: unknown): GreenbarError {
  const message = msg(
    "query.timed-out",
    "The query failed: it ran past its limit of {seconds} seconds, set by {origin}.",
    { seconds, origin },
  );
  return new GreenbarError("query-failed", message, { cause });
}

/** The batches of a cursor, until the waits for them add up to the limit. The time spent on each batch does not count. */
export async function* withinTimeLimit<Batch>(
  batches: AsyncIterable<Batch>,
  pendingLimit: TimeLimit | Promise<TimeLimit>,
  cancel: () => Promise<unknown>,
): AsyncGenerator<Batch> {
  const limit = await pendingLimit;
  const cursor = batches[Symbol.asyncIterator]();
  let remaining = limit.seconds * 1000;
  let expired = false;
  const expire = () => {
    expired = true;
    // If the request to cancel is lost, the server's own timeout ends this fetch.
    cancel().catch(() => undefined);
  };
  try {
    for (;;) {
      const began = performance.now();
      const timer = setTimeout(expire, remaining);
      let fetched: IteratorResult<Batch>;
      try {
        fetched = await cursor.next();
      } catch (error) {
        throw expired ? pastTimeLimit(limit, error) : error;
      } finally {
        clearTimeout(timer);
      }
      remaining -= performance.now() - began;
      if (expired || remaining <= 0) throw pastTimeLimit(limit);
      if (fetched.done) return;
      yield fetched.value;
    }
  } finally {
    await cursor.return?.();
  }
}
