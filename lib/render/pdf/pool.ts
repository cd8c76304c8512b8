// A pool of child processes that compile with Typst and draw charts, with a time limit for each task.
import { type ChildProcess, fork } from "node:child_process";
import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import type { FittedChart } from "../../charts/fitted.ts";
import { type FoundProblem, GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import type { FaceFile } from "../../layout/type/face.ts";
import { PACKAGE_ROOT } from "../../paths/package-root.ts";
import { ISOLATION } from "./authored/isolation.ts";
import type { PdfOptions, TemplateTask } from "./authored/task.ts";

export interface CompileTask {
  /** The JSON that the template reads. */
  readonly data: string;
  readonly fonts: readonly FaceFile[];
  /** Whether the fonts can be cut down to their Latin letters. */
  readonly latinOnly: boolean;
  readonly images: readonly (readonly [name: string, bytes: Uint8Array])[];
  readonly output: "svg" | PdfOptions;
  /** Lets Typst remember its work for the next task, which pays for a short document and costs memory for a long one. */
  readonly keepCache: boolean;
}

export type Task = CompileTask | TemplateTask | { readonly chart: FittedChart };

export type TaskResult = { readonly bytes: Uint8Array } | { readonly error: string };

/** With the resident size of the process, in bytes. */
type Reply = TaskResult & { readonly memory: number };

/** The pool, as one rendering uses it. */
export interface Typesetter {
  readonly size: number;
  /** Starts processes ahead of the tasks that will need them. */
  warm(count: number): void;
  /** A chart as an SVG document. */
  drawChart(chart: FittedChart, signal: AbortSignal): Promise<string>;
  compile(task: CompileTask | TemplateTask, signal: AbortSignal): Promise<Uint8Array>;
}

interface PendingTask {
  readonly task: Task;
  readonly seconds: number;
  finish(outcome: Uint8Array | Error): void;
  worker?: ChildProcess;
  timer?: NodeJS.Timeout;
}

const WORKER = join(PACKAGE_ROOT, "dist/lib/render/pdf/worker.js");
/** Typst keeps a little of each document for good, so a process that has grown to this size is replaced. */
const MAX_WORKER_BYTES = 220 * 2 ** 20;
/** The processes already share the cores. More threads in each would only add memory, since glibc gives each its own heap. */
const ONE_THREAD = { RAYON_NUM_THREADS: "1", MALLOC_ARENA_MAX: "1" };

export function typesettingError(reason: string, problems?: FoundProblem[]): GreenbarError {
  const summary = msg("pdf.typesetting-failed", "The pages could not be typeset: {reason}", { reason });
  return new GreenbarError("render-failed", summary, { problems });
}

function killAndWait(worker: ChildProcess): Promise<void> {
  return new Promise((resolve) => {
    worker.once("exit", () => resolve());
    const wasRunning = worker.kill("SIGKILL");
    if (!wasRunning) resolve();
  });
}

/** Processes that run Typst and draw charts, started when first needed and replaced when they hang or die. Tasks are served in order. */
export class TypstPool {
  /** More than three would outrun the layout that feeds them, and only add memory. */
  readonly size: number = Math.min(3, Math.max(2, availableParallelism()));
  /** Each process, with the task that it is busy with. */
  readonly #workers = new Map<ChildProcess, PendingTask | undefined>();
  readonly #queue: PendingTask[] = [];

  warm(count: number): void {
    while (this.#workers.size < Math.min(count, this.size)) this.#start();
  }

  /** The time limit starts when a process takes the task. */
  perform(task: Task, seconds: number, signal: AbortSignal): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const onAbort = () => this.#cancel(pending, signal.reason);
      const pending: PendingTask = {
        task,
        seconds,
        finish(outcome) {
          clearTimeout(pending.timer);
          signal.removeEventListener("abort", onAbort);
          if (outcome instanceof Uint8Array) resolve(outcome);
          else reject(outcome);
        },
      };
      setMaxListeners(0, signal);
      signal.addEventListener("abort", onAbort);
      this.#queue.push(pending);
      this.#dispatch();
    });
  }

  #start(): ChildProcess {
    // The environment holds database passwords, which the typesetter has no use for.
    const env = { ...ISOLATION, ...ONE_THREAD, NODE_ENV: "production", SystemRoot: process.env.SystemRoot } as const;
    const worker = fork(WORKER, {
      execArgv: ["--expose-gc"],
      env,
      serialization: "advanced",
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    this.#workers.set(worker, undefined);
    worker.on("message", (reply: Reply) => {
      const pending = this.#workers.get(worker);
      if (!pending) return;
      this.#workers.set(worker, undefined);
      if (reply.memory > MAX_WORKER_BYTES) {
        this.#workers.delete(worker);
        worker.kill("SIGKILL");
      }
      pending.finish("bytes" in reply ? reply.bytes : typesettingError(reply.error));
      this.#dispatch();
    });
    const onLost = (reason: string) => {
      this.#workers.get(worker)?.finish(typesettingError(`the typesetter stopped unexpectedly (${reason}).`));
      this.#workers.delete(worker);
      worker.kill("SIGKILL");
      this.#dispatch();
    };
    worker.on("error", (error: NodeJS.ErrnoException) => onLost(error.code ?? error.message));
    worker.on("exit", (code, signal) => onLost(signal ?? `exit code ${code}`));
    return worker;
  }

  #dispatch(): void {
    while (this.#queue.length > 0) {
      const idle = [...this.#workers].find(([, busy]) => !busy)?.[0];
      if (!idle && this.#workers.size >= this.size) return;
      const worker = idle ?? this.#start();
      const next = this.#queue.shift() as PendingTask;
      next.worker = worker;
      const { seconds } = next;
      const what = "chart" in next.task ? "a chart" : "the typesetter";
      next.timer = setTimeout(
        () => this.#cancel(next, typesettingError(`${what} ran past its limit of ${seconds} seconds.`)),
        seconds * 1000,
      );
      this.#workers.set(worker, next);
      worker.send(next.task);
    }
  }

  #cancel(pending: PendingTask, reason: Error): void {
    if (pending.worker) {
      this.#workers.delete(pending.worker);
      pending.worker.kill("SIGKILL");
    } else this.#queue.splice(this.#queue.indexOf(pending), 1);
    pending.finish(reason);
    // Tasks that the same signal is about to cancel should not be started first.
    queueMicrotask(() => this.#dispatch());
  }

  async close(): Promise<void> {
    for (const pending of this.#queue.splice(0)) pending.finish(typesettingError("Greenbar is stopping."));
    await Promise.all([...this.#workers.keys()].map(killAndWait));
  }
}
