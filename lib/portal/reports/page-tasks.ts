// Keeps the work for a page going after its request has been answered. The page polls, by script or by reloading,
// until the work is done.
import { setTimeout as sleep } from "node:timers/promises";

/** Calls `publish` with its state so far, and returns the final one. It must not reject. */
type Work<State> = (signal: AbortSignal, publish: (state: State) => void) => Promise<State>;

interface PageTask<State> {
  state: State;
  /** It is queued until it first publishes its state. */
  stage: "queued" | "running" | "done";
  readonly finished: Promise<void>;
  readonly stop: AbortController;
  readonly expiry: NodeJS.Timeout;
}

/** How long the first request waits for its task, so that most pages never show progress. */
const FIRST_WAIT_MILLISECONDS = 2000;
/**
 * How long a later request waits. A queued task has no progress to show, and a busy portal would otherwise spend much of
 * its time on pages that say so.
 */
const WAIT_MILLISECONDS = { queued: 4000, running: 600, done: 0 };
/** A task that nobody has polled for this long is stopped, and its result dropped. */
const EXPIRY_MILLISECONDS = 30_000;

export class PageTasks<State> {
  readonly #byKey = new Map<string, PageTask<State>>();

  /** The result, or else the state so far. A result is handed out once: the next request starts afresh. */
  async poll(key: string, initial: State, work: Work<State>): Promise<State> {
    const existing = this.#byKey.get(key);
    const task = existing ?? this.#begin(key, initial, work);
    task.expiry.refresh();
    const waited = new AbortController();
    const milliseconds = existing ? WAIT_MILLISECONDS[task.stage] : FIRST_WAIT_MILLISECONDS;
    const timeout = sleep(milliseconds, undefined, { signal: waited.signal });
    await Promise.race([task.finished, timeout]).finally(() => waited.abort());
    if (task.stage === "done" && this.#byKey.get(key) === task) this.cancel(key);
    return task.state;
  }

  #begin(key: string, state: State, work: Work<State>): PageTask<State> {
    const stop = new AbortController();
    const run = async () => {
      // The work may publish its state at once, so it starts only when there is a task to hold that.
      await undefined;
      task.state = await work(stop.signal, (latest) => {
        task.state = latest;
        task.stage = "running";
      });
      task.stage = "done";
    };
    const expiry = setTimeout(() => this.cancel(key), EXPIRY_MILLISECONDS).unref();
    const task: PageTask<State> = { state, stage: "queued", stop, expiry, finished: run() };
    this.#byKey.set(key, task);
    return task;
  }

  cancel(key: string): void {
    const task = this.#byKey.get(key);
    this.#byKey.delete(key);
    clearTimeout(task?.expiry);
    task?.stop.abort();
  }
}
