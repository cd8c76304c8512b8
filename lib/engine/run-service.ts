// Runs reports through the cache, so that requests which would get the same rows share one run.
// A run for the screen is also kept under an id, for its further pages and downloads.

import { createHash, createHmac, randomUUID } from "node:crypto";
import type { Cache, CacheLoader, Lease } from "../cache/cache.ts";
import { weakMemo } from "../cache/memo.ts";
import { runPack } from "../compute/pack-run.ts";
import {
  estimateRunSize,
  gatherUserFacts,
  type Recording,
  type Run,
  type RunRequest,
  runAsUser,
  runRecorded,
  runReport,
} from "../compute/run.ts";
import type { ProgressMonitor } from "../concurrency/progress.ts";
import { notePartFacts } from "../data/pack-rights.ts";
import { type ResolvedParameters, requireValidParameters } from "../data/parameters.ts";
import { listReportsToRun } from "../data/queries.ts";
import {
  answerQuestion,
  computeRights,
  givesAnswers,
  listSources,
  type Rights,
  trackUserAccess,
} from "../data/rights.ts";
import { withQueryDiagnostics } from "../data/statement.ts";
import type { User } from "../define/api/user.ts";
import { CODE_SOURCE } from "../define/query/rows.ts";
import type { Report } from "../define/report.ts";
import type { LoadedProject } from "../project/load-project.ts";
import { deriveProjectKey } from "../project/secrets.ts";
import type { Trace } from "../telemetry/trace.ts";
import type { Databases } from "./databases.ts";
import type { Observer, RunCompletion } from "./observer.ts";
import { JOIN_SECONDS, type PreparedRequest } from "./prepare-request.ts";
import { checkNoViewInBurst } from "./view/view.ts";

export interface AcquireOptions extends ProgressMonitor, Pick<RunRequest, "debug"> {
  /** Keeps the run for the screen's further pages and downloads. */
  readonly keep?: boolean;
  /** The id of a kept run. If it has expired, the report is run anew. */
  readonly id?: string;
  /** The output format, which is passed to the hooks. */
  readonly format: string;
  /** Rows that were read earlier, to be used in place of the database. */
  readonly recordings?: readonly Recording[];
}

/** One request's hold on a run. The run stays open until `end` is called. */
export interface RunHandle {
  readonly prepared: PreparedRequest;
  readonly trace: Trace;
  /** Unique to this run, for the cache keys of what is made from it. */
  readonly serial: string;
  /** What code that gave rows, and the report's callbacks since then, have asked about the user. */
  readonly userFacts: Rights["facts"];
  readonly run: Run;
  /** Set for a kept run. It is a hash of the request and the rows, so every machine gives the same data the same id. */
  readonly id: string | undefined;
  /** Whether the run that was asked for by id has expired, and the data has changed since. */
  readonly dataChanged: boolean;
  /** Whether it cost no query of its own. */
  readonly cached: boolean;
  /** Computes something from the run for this user, and caches it for as long as the run is kept. */
  derive<T>(name: string, loader: Omit<CacheLoader<T>, "seconds">, monitor: ProgressMonitor): Promise<Lease<T>>;
  end(ending?: Pick<RunCompletion, "pages" | "error">): void;
}

interface CachedRun {
  readonly run: Run;
  readonly userFacts: Rights["facts"];
  readonly serial: string;
  /** A hash of the rows. Only a run that may be kept has one. */
  readonly digest: string | undefined;
}

interface LeasedRun {
  readonly lease: Lease<CachedRun>;
  readonly id?: string;
  readonly dataChanged?: boolean;
}

// Declared out here so that a cached run does not keep the request that made it in memory.
const closeRun = ({ run }: CachedRun) => run.close();

/** All that a report's rows from code have been seen to depend on. Users who differ in it each get a place in the cache. */
const questionsAsked = weakMemo<Report, Set<string>>(() => new Set());

function hasRowsFromCode(report: Report, user: User): boolean {
  if (report.pack) return report.pack.parts.some((part) => hasRowsFromCode(part.report, user));
  return listReportsToRun(report, user).some(({ source }) => source === CODE_SOURCE);
}

/** A run that is kept must not keep the option lists too. */
function withoutOptions(parameters: ResolvedParameters): ResolvedParameters {
  return { ...parameters, resolved: parameters.resolved.map((each) => ({ ...each, options: undefined })) };
}

function handToUser(run: Run, user: User, { parameters, packParts = [] }: PreparedRequest): Run {
  const parts = run.packParts?.map((part, index) => handToUser(part, user, packParts[index] as PreparedRequest));
  return { ...runAsUser(run, user, parameters), packParts: parts };
}

/** Whether a cached run that began `age` seconds ago will do, for a report that is cached for `cacheSeconds`. */
function isReusable(age: number, isStillReading: boolean, cacheSeconds: number): boolean {
  const isFresh = age < cacheSeconds;
  if (isFresh) return true;
  if (!isStillReading) return false;
  // With a cache, a query that outlasts it is still joined. Without one, only a query that has just begun is.
  return cacheSeconds > 0 || age < JOIN_SECONDS;
}

export class RunService {
  readonly #project: LoadedProject;
  readonly #databases: Databases;
  readonly #cache: Cache;
  readonly #observer: Observer;

  constructor(project: LoadedProject, databases: Databases, cache: Cache, observer: Observer) {
    this.#observer = observer;
    this.#project = project;
    this.#databases = databases;
    this.#cache = cache;
  }

  /** All that decides a run's rows, other than the definition and the data. */
  #requestKey({ report, conventions, parameters, viewer, packParts = [] }: PreparedRequest): string {
    const partKeys = packParts.map((part) => this.#requestKey(part));
    const texts = parameters.resolved.map(({ parsedValues }) => parsedValues.map(({ text }) => text));
    try {
      return JSON.stringify([
        report.id,
        conventions,
        texts,
        computeRights(report, parameters.values, viewer),
        ...partKeys,
      ]);
    } catch {
      // Share nothing. The run itself will meet the same error, and report it with its place in the definition.
      return randomUUID();
    }
  }

  /**
   * A keyed hash, since a run's id is passed on in links and must not reveal the parameters or the rights behind it.
   */
  #hmac(text: string): string {
    return createHmac("sha256", deriveProjectKey(this.#project, "runs")).update(text).digest("base64url").slice(0, 11);
  }

  #createLoader(
    { report, parameters, packParts, ...prepared }: PreparedRequest,
    { keep, debug, recordings }: AcquireOptions,
    trace: Trace,
    seconds: number,
  ): CacheLoader<CachedRun> {
    const { user } = prepared.viewer;
    const parts = packParts?.map((part) => ({ ...part, parameters: withoutOptions(part.parameters) }));
    const read = (request: RunRequest) => {
      if (parts) return runPack(report, parts, request, recordings);
      return recordings ? runRecorded(report, request, recordings) : runReport(report, request);
    };
    return {
      load: async (monitor) => {
        const hash = keep ? createHash("sha1") : undefined;
        const request = {
          ...prepared,
          ...monitor,
          parameters: withoutOptions(parameters),
          source: this.#databases.source,
          hash,
          debug,
          trace,
        };
        const run = await read(request);
        const userFacts = gatherUserFacts(run);
        for (const question of Object.keys(userFacts)) questionsAsked(report).add(question);
        return { run, userFacts, serial: randomUUID(), digest: hash?.update(String(run.limited)).digest("hex") };
      },
      size: ({ run }) => estimateRunSize(run),
      close: closeRun,
      seconds,
      accepts(age, cached) {
        // Until code has given its last row, it is not known what it will ask about its user.
        const suitsUser = cached ? givesAnswers(user, cached.userFacts) : !hasRowsFromCode(report, user);
        return suitsUser && isReusable(age, cached === undefined, seconds);
      },
    };
  }

  /** The cache key of the most recent run of a request. */
  #latestKey({ report, viewer, version, tagStamp }: PreparedRequest, requestKey: string, keep: boolean): string {
    const answers = Array.from(questionsAsked(report), (question) => answerQuestion(viewer.user, question));
    return `run ${version} ${tagStamp} ${keep} ${requestKey} ${JSON.stringify(answers)}`;
  }

  /** Makes the next such request read the data again. Kept runs stay for those who are looking at them. */
  forget(prepared: PreparedRequest): void {
    const requestKey = this.#requestKey(prepared);
    for (const keep of [false, true]) this.#cache.delete(this.#latestKey(prepared, requestKey, keep));
  }

  async #leaseRun(prepared: PreparedRequest, options: AcquireOptions, trace: Trace): Promise<LeasedRun> {
    const { cache, limits } = prepared.report;
    const isUnshared = Boolean(options.debug || options.recordings || prepared.fixedClock);
    const seconds = isUnshared ? 0 : (cache?.seconds ?? 0);
    const onScreen = options.keep || options.id !== undefined;
    // A cached run may be wanted for the screen later.
    const keep = onScreen || seconds > 0;
    const needsKey = onScreen || !isUnshared;
    const requestKey = needsKey ? this.#requestKey(prepared) : "";
    const keptKey = (id: string) => `kept ${prepared.version} ${id} ${requestKey}`;

    let lease = options.id === undefined ? undefined : this.#cache.find<CachedRun>(keptKey(options.id));
    if (lease && !givesAnswers(prepared.viewer.user, lease.value.userFacts)) {
      lease.release();
      lease = undefined;
    }
    if (!lease) {
      const key = isUnshared ? randomUUID() : this.#latestKey(prepared, requestKey, keep);
      const loader = this.#createLoader(prepared, { ...options, keep }, trace, seconds);
      lease = await this.#cache.acquire(key, loader, options);
      // The run may have shown that more about its user matters than the key had.
      const fullKey = isUnshared ? key : this.#latestKey(prepared, requestKey, keep);
      if (fullKey !== key && seconds > 0) lease.keep(fullKey, seconds);
    }
    trace.recordCacheLookup("run", lease.shared);
    if (!onScreen) return { lease };

    const idPrefix = `${this.#hmac(requestKey)}.`;
    const id = idPrefix + this.#hmac(requestKey + lease.value.digest);
    lease.keep(keptKey(id), limits.keepSeconds);
    // A link from a user with other rights has another prefix, and says nothing of whether this user's data has
    // changed.
    const isSameRequest = options.id?.startsWith(idPrefix);
    return { lease, id, dataChanged: isSameRequest && options.id !== id };
  }

  /** What the queries of a pack's parts, and `transaction` for their sources, ask about the user. Stored files keep it. */
  #findPartFacts({ packParts = [], viewer: { user } }: PreparedRequest): Rights["facts"] {
    const facts: Record<string, string> = {};
    for (const { report, parameters } of packParts) {
      withQueryDiagnostics(report, () => notePartFacts(report, parameters.values, user, facts));
      for (const source of listSources(report, parameters.values, user))
        this.#project.transaction?.(trackUserAccess(user, facts), source);
    }
    return facts;
  }

  /** Runs the report, or joins a run of it. The caller must end the handle. */
  async acquire(prepared: PreparedRequest, options: AcquireOptions): Promise<RunHandle> {
    requireValidParameters(prepared.parameters);
    if (options.format === "burst") checkNoViewInBurst(prepared.view);
    const partFacts = this.#findPartFacts(prepared);
    const { trace, end } = await this.#observer.begin(prepared, options.format);
    const { lease, id, dataChanged } = await this.#leaseRun(prepared, options, trace).catch((error) => {
      end({ error });
      throw error;
    });
    const { run, serial } = lease.value;
    const userFacts = { ...partFacts, ...lease.value.userFacts };
    const seconds = id ? prepared.report.limits.keepSeconds : 0;
    return {
      prepared,
      trace,
      serial,
      userFacts,
      id,
      dataChanged: dataChanged ?? false,
      run: handToUser(run, trackUserAccess(prepared.viewer.user, userFacts), prepared),
      cached: lease.shared,
      derive: (name, loader, monitor) =>
        this.#cache.acquire(`from ${serial} ${prepared.userKey} ${name}`, { ...loader, seconds }, monitor),
      end(ending) {
        lease.release();
        end({ ...ending, rows: run.rows.length, cached: lease.shared });
      },
    };
  }

  /** Holds a run for as long as some work takes. */
  async withRun<T>(
    prepared: PreparedRequest,
    options: AcquireOptions,
    work: (handle: RunHandle) => Promise<T>,
  ): Promise<T> {
    const handle = await this.acquire(prepared, options);
    const result = await work(handle).catch((error) => {
      handle.end({ error });
      throw error;
    });
    handle.end();
    return result;
  }
}
