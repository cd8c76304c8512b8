import { createHash, createHmac, randomUUID } from "node:crypto";
import { type Run, type RunRequest, runFor, runReport, sizeOfRun } from "../compute/run.ts";
import { requireValid } from "../data/parameters.ts";
import { rightsFor } from "../data/rights.ts";
import type { Lease, Recipe, Shelf } from "../shelf.ts";
import type { Watch } from "../watch.ts";
import type { Asked } from "./asking.ts";
import type { Databases } from "./databases.ts";
import { keyFor } from "./secrets.ts";
import type { Setup } from "./setup.ts";

export interface RunWish extends Watch, Pick<RunRequest, "debug"> {
  /** Keeps the run for the screen's further pages and downloads. */
  readonly keep?: boolean;
  /** The id of a kept run. If it has expired, the report is run anew. */
  readonly id?: string;
}

/** A run that stays open until it is released. */
export interface HeldRun {
  readonly run: Run;
  /** Of a kept run. It is made of the request and of the rows, so it is the same on every machine while the data is. */
  readonly id: string | undefined;
  /** Whether the run that was wished for has expired, and this one's rows differ. */
  readonly newer: boolean;
  /** Whether it cost no query of its own. */
  readonly cached: boolean;
  /** Something worked out from the run for this viewer, which is kept along with it. */
  derive<T>(name: string, recipe: Omit<Recipe<T>, "seconds">, watch: Watch): Promise<Lease<T>>;
  release(): void;
}

interface Stored {
  readonly run: Run;
  readonly serial: string;
  readonly digest: string | undefined;
}

/** A request joins an identical one that began this many seconds before it, and is still reading. */
const SAME_MOMENT = 1;
export const KEEP_SECONDS = 1800;

/** Runs reports, and shares a run between all for whom it would come out the same. */
export class Runs {
  readonly #setup: Setup;
  readonly #databases: Databases;
  readonly #shelf: Shelf;

  constructor(setup: Setup, databases: Databases, shelf: Shelf) {
    this.#setup = setup;
    this.#databases = databases;
    this.#shelf = shelf;
  }

  /** All that decides a run's rows, other than the definition and the data. */
  #requestOf({ report, conventions, parameters, viewer }: Asked): string {
    const answers = parameters.questions.map((question) => question.answers.map(({ text }) => text));
    try {
      return JSON.stringify([report.id, conventions, answers, rightsFor(report, parameters.values, viewer)]);
    } catch {
      // The run meets the same fault, and says where it is.
      return randomUUID();
    }
  }

  /** An id can be passed on in a link, and so must tell nothing of what it is made of. */
  #sealed(text: string): string {
    return createHmac("sha256", keyFor(this.#setup, "runs")).update(text).digest("base64url").slice(0, 11);
  }

  #recipe({ report, parameters, ...request }: Asked, { keep, debug }: RunWish): Recipe<Stored> {
    // A run that is kept must not keep the option lists too.
    const questions = parameters.questions.map((question) => ({ ...question, options: undefined }));
    return {
      make: async (watch) => {
        const hash = keep ? createHash("sha1") : undefined;
        const source = await this.#databases.source(report.source);
        const run = await runReport(report, {
          ...request,
          ...watch,
          parameters: { ...parameters, questions },
          source,
          hash,
          debug,
        });
        return { run, serial: randomUUID(), digest: hash?.update(String(run.limited)).digest("hex") };
      },
      size: ({ run }) => sizeOfRun(run),
      close: ({ run }) => run.close(),
      seconds: 0,
      accepts: (age) => age < SAME_MOMENT,
    };
  }

  /** The next request for the same reads the data anew. Kept runs stay for those who are looking at them. */
  forget(asked: Asked): void {
    for (const keep of [false, true]) this.#shelf.forget(`run ${asked.version} ${keep}  ${this.#requestOf(asked)}`);
  }

  async take(asked: Asked, wish: RunWish): Promise<HeldRun> {
    requireValid(asked.parameters);
    const keep = wish.keep || wish.id !== undefined;
    const request = this.#requestOf(asked);
    const own = wish.debug || asked.fixedClock ? randomUUID() : "";
    const keptAs = (id: string) => `kept ${asked.version} ${id} ${request}`;
    const lease =
      (wish.id === undefined ? undefined : this.#shelf.find<Stored>(keptAs(wish.id))) ??
      (await this.#shelf.take(
        `run ${asked.version} ${keep} ${own} ${request}`,
        this.#recipe(asked, { ...wish, keep }),
        wish,
      ));
    const { run, serial, digest } = lease.value;
    const [ofRequest, ofRows] = keep ? [this.#sealed(request), this.#sealed(request + digest)] : [];
    const id = ofRequest && `${ofRequest}.${ofRows}`;
    if (id) lease.keep(keptAs(id), KEEP_SECONDS);
    return {
      run: runFor(run, asked.viewer.user, asked.parameters),
      id,
      // An id from a link that was made for other rights says nothing of this viewer's data.
      newer: wish.id !== id && (wish.id?.startsWith(`${ofRequest}.`) ?? false),
      cached: lease.shared,
      derive: (name, recipe, watch) =>
        this.#shelf.take(
          `from ${serial} ${asked.identity} ${name}`,
          { ...recipe, seconds: keep ? KEEP_SECONDS : 0 },
          watch,
        ),
      release: lease.release,
    };
  }
}
