// Rows from a project's own code, as an input: an array, a promise or an async iterable of objects.
import { untilAborted } from "../../concurrency/abort.ts";
import type { Locate } from "../../define/origin.ts";
import { GreenbarError, isGreenbarError, messageOf } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import type { ScalarKind } from "../../value/kind.ts";
import type { ReadRequest } from "../source.ts";
import type { Statement } from "../statement.ts";
import { querySecondsLimit, withinTimeLimit } from "../time-limit.ts";
import type { Input, InputRows } from "./input.ts";
import { VALUE_WRITERS } from "./values.ts";

type RowIterator = Iterator<unknown> | AsyncIterator<unknown>;

/** Generators and streams that have been read. A second run would find them empty, and give a short report. */
const exhausted = new WeakSet<object>();

function toIterator(rows: unknown): RowIterator {
  const list = (typeof rows === "object" ? rows : undefined) as
    | (Iterable<unknown> & AsyncIterable<unknown>)
    | undefined;
  const iterate = list?.[Symbol.asyncIterator] ?? list?.[Symbol.iterator];
  if (!list || !iterate) throw new Error("the rows must be an array, or an iterable such as a generator or a stream");
  if (exhausted.has(list)) throw new Error("these rows can be read only once. Give a function that makes them anew");
  if (["next", "pipe", "getReader"].some((method) => method in list)) exhausted.add(list);
  return (iterate as () => RowIterator).call(list);
}

/** Reads the author's rows a batch at a time, and stops waiting for them as soon as the signal aborts. */
async function* readBatches(
  { query, selection }: Statement,
  { size, maxRows, signal }: { size: number; maxRows: number; signal: AbortSignal },
): AsyncGenerator<unknown[][]> {
  if (maxRows === 0) return;
  const names = selection.fields.map(({ name }) => name);
  const iterator = toIterator(await untilAborted(Promise.resolve(query.readRows?.(signal)), signal));
  let count = 0;
  let done = false;

  async function readBatch(): Promise<unknown[][]> {
    const batch: unknown[][] = [];
    while (batch.length < size && count < maxRows && !signal.aborted) {
      const next = await iterator.next();
      done = next.done === true;
      if (done) break;
      count++;
      const row = next.value as Record<string, unknown>;
      const isObject = typeof row === "object" && row !== null && !Array.isArray(row) && !(row instanceof Promise);
      if (!isObject) throw new Error(`row ${count} is not an object with a key for each field`);
      batch.push(names.map((name) => row[name]));
    }
    return batch;
  }

  try {
    while (!done && count < maxRows) yield await untilAborted(readBatch(), signal);
  } finally {
    // A generator that is stuck ends only after it goes on, so this is not waited for.
    if (!done) Promise.resolve(iterator.return?.()).catch(() => undefined);
  }
}

function explainFailure(cause: unknown, request: ReadRequest, locate: Locate): unknown {
  if (request.signal?.aborted) return request.signal.reason;
  if (isGreenbarError(cause)) return cause;
  const location = locate({ stack: (cause as Error | undefined)?.stack });
  const reason = request.discreet()
    ? msg("rows.reason-withheld", "Its error is withheld, since it may quote data that you may not see.")
    : messageOf(cause);
  return new GreenbarError("query-failed", msg("rows.failed", "The code that gives the rows failed."), {
    problems: [{ place: "rows", message: reason, ...(location && { location }) }],
    cause,
  });
}

function readRows(statement: Statement, maxRows: number | undefined, request: ReadRequest, locate: Locate): InputRows {
  const { access, filters } = statement.plan;
  const scopes = access?.scopes ?? [];
  const everyRowCounts = scopes.length === 0 && filters.length === 0;
  const wanted = everyRowCounts || maxRows === 0 ? maxRows : undefined;
  const kinds = statement.selection.fields.map(({ kind }) => kind as ScalarKind);
  return {
    columns: kinds.map((kind) => ({ kind, write: VALUE_WRITERS[kind] })),
    scopes,
    filters,
    async *batches(size) {
      const controller = new AbortController();
      const stop = async () => controller.abort();
      request.signal?.addEventListener("abort", stop);
      try {
        request.signal?.throwIfAborted();
        const options = { size, maxRows: wanted ?? Number.POSITIVE_INFINITY, signal: controller.signal };
        yield* withinTimeLimit(readBatches(statement, options), querySecondsLimit(request.limits), stop);
      } catch (error) {
        throw explainFailure(error, request, locate);
      } finally {
        request.signal?.removeEventListener("abort", stop);
        await stop();
      }
    },
  };
}

export function createCodeInput(locate: Locate): Input {
  return {
    hasOwnDialect: false,
    open: (request) => ({
      nameColumns: () => Promise.reject(new Error("Rows from code name their own fields.")),
      lineage: () => undefined,
      read: async (statement, maxRows) => readRows(statement, maxRows, request, locate),
      close: async () => undefined,
    }),
  };
}
