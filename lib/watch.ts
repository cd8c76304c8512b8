/** How far some work has come. Each step sets the counts that it knows. */
export interface Progress {
  /** Rows read from the database. */
  readonly rows?: number;
  /** Pages counted so far; all of them, once `pages` is set. */
  readonly pageCount?: number;
  /** Pages set. */
  readonly pages?: number;
}

/** How a caller follows long work, and stops it. */
export interface Watch {
  /** Stops the query and the typesetting. */
  signal?: AbortSignal;
  /** Is called now and then, with the rows read or the pages set. */
  onProgress?(progress: Progress): void;
}

/** Waits for work that others may be waiting for too, and so goes on if this signal aborts. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abandon = () => reject(signal?.reason);
    if (signal?.aborted) abandon();
    signal?.addEventListener("abort", abandon);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abandon));
  });
}

/** Lets long synchronous work give way to other requests. */
export interface Turns {
  /** Whether the work has held the event loop for long enough that it should `pause`. */
  due(): boolean;
  /** Lets other requests be served, and throws if this one was abandoned. */
  pause(): Promise<void>;
}

const TURN_MILLISECONDS = 10;

export function turnsUntil(signal: AbortSignal | undefined): Turns {
  let resumed = performance.now();
  return {
    due: () => performance.now() - resumed > TURN_MILLISECONDS,
    async pause() {
      await new Promise(setImmediate);
      signal?.throwIfAborted();
      resumed = performance.now();
    },
  };
}
