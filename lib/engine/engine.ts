// An open project, and the way from a report's id and options to the bytes of a file. The portal, the workers,
// the command line and the exported functions all run reports through it.

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Caller } from "../access/caller.ts";
import { Cache } from "../cache/cache.ts";
import { createLocalTagVersions, type TagVersions } from "../cache/tags.ts";
import { createRecording } from "../compute/recording.ts";
import type { LayoutContext } from "../layout/context.ts";
import { reportPath } from "../paths/report-path.ts";
import { type Environment, type LoadedProject, loadProject } from "../project/load-project.ts";
import type { Metadata } from "../render/metadata.ts";
import { requirePackFormat } from "../render/pack/formats.ts";
import type { RenderContext } from "../render/renderer.ts";
import { findRenderer } from "../render/renderers.ts";
import { type BurstPart, requireBurstOptions, runBurstPart, zipBurst } from "./burst.ts";
import { cachedPackPagination, cachedPagination } from "./cached-results.ts";
import { Catalogue } from "./catalogue.ts";
import { parseAppearance, parseFormatSettings } from "./check-render-options.ts";
import { Databases } from "./databases.ts";
import { Observer, type RunListener } from "./observer.ts";
import { type OutputBody, OutputService, type RenderRequest } from "./output-service.ts";
import { prepareParts } from "./prepare-pack.ts";
import { type PreparedRequest, type PrepareOptions, prepareRequest } from "./prepare-request.ts";
import type { RenderOptions, RunOptions } from "./render-options.ts";
import { type RunHandle, RunService } from "./run-service.ts";
import { checkNoViewInBurst, checkView } from "./view/view.ts";
import { holdView, holdViewRecords } from "./view/view-run.ts";

/** For whom a file is made, and what the portal adds to the request. */
export interface CallerContext {
  readonly caller: Caller;
  /** The portal that links to other reports lead to. Without it there are none. */
  readonly origin?: string;
  /** The id of the run on screen. */
  readonly run?: string;
  /** Is awaited once the rows are read, before any byte is made. */
  onRun?(held: RunHandle): Promise<void>;
}

/** A file that is yet to be made: nothing is done until its body is read. */
export interface Output {
  readonly contentType: string;
  readonly fileName: string;
  readonly body: OutputBody;
}

/** A checked request for a file. */
export interface OutputPlan extends Omit<Output, "body">, Omit<RenderRequest, "trace"> {
  readonly extension: string;
  readonly burst: boolean;
}

interface EngineOptions {
  /** The engine closes them when it is closed. */
  readonly databases: Databases;
  /** Where invalidations of the cache are counted. Default: in this process. */
  readonly tags?: TagVersions;
  /** Is called after each run, as the project's `afterRun` hooks are. */
  readonly onRunEnd?: RunListener;
}

function debugWriter(folder: string): NonNullable<RenderContext["debug"]> {
  return (name, content) => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  };
}

function holdsOnlyRecords({ renderer: { format }, settings }: OutputPlan): boolean {
  return format === "csv" || Boolean(settings.data) || (format === "json" && !settings.bands);
}

export class Engine {
  readonly project: LoadedProject;
  readonly catalogue: Catalogue;
  readonly databases: Databases;
  readonly cache: Cache;
  readonly observer: Observer;
  readonly runs: RunService;
  readonly outputs: OutputService;
  readonly tags: TagVersions;

  constructor(project: LoadedProject, { databases, tags = createLocalTagVersions(), onRunEnd }: EngineOptions) {
    const { memoryMegabytes, diskMegabytes } = project.cacheSize;
    this.project = project;
    this.catalogue = new Catalogue(project);
    this.databases = databases;
    this.tags = tags;
    this.cache = new Cache({ memory: memoryMegabytes * 2 ** 20, disk: diskMegabytes * 2 ** 20 });
    this.observer = new Observer(project, onRunEnd);
    this.runs = new RunService(project, this.databases, this.cache, this.observer);
    this.outputs = new OutputService(project.fonts, this.cache);
  }

  /** Opens a project without its portal database: cache tags hold in this process only, and runs are not recorded. */
  static async open(
    directory: string,
    env: Environment,
    announce: (message: string) => void = () => undefined,
  ): Promise<Engine> {
    const project = await loadProject(directory, env);
    return new Engine(project, { databases: new Databases(project, announce) });
  }

  async prepare(id: string, caller: Caller, options: PrepareOptions): Promise<PreparedRequest> {
    const definition = await this.catalogue.definition(id, caller);
    const { view, ...appearance } = parseAppearance(options);
    const report = definition.withAppearance(appearance);
    if (view) checkView(view, report);
    const prepared = { ...(await prepareRequest(this, report, caller, options)), view };
    return report.pack ? prepareParts(this, report.pack, prepared, caller, options) : prepared;
  }

  /** Checks the options, and works out the file's name and type. It reads no data. */
  plan(id: string, options: RenderOptions, origin?: string): OutputPlan {
    const renderer = findRenderer(options.format, this.project.renderers);
    const { extension = renderer.format } = renderer;
    const settings = parseFormatSettings(options, renderer);
    const { burst = false, signal, onProgress, onError, debug } = options;
    if (burst) checkNoViewInBurst(parseAppearance(options).view);
    const reportAddress: LayoutContext["reportAddress"] = (target, query) =>
      origin && origin + reportPath(target, query);
    const pageSuffix = settings.page ? `-${settings.page}` : "";
    return {
      renderer,
      settings,
      extension,
      burst,
      signal,
      onProgress,
      onError,
      reportAddress,
      debug: debug === undefined ? undefined : debugWriter(debug),
      contentType: burst ? "application/zip" : renderer.contentType,
      fileName: burst ? `${id}.zip` : `${id}${pageSuffix}.${extension}`,
    };
  }

  async *#printBurstPart({ prepared, run, trace }: RunHandle, { group }: BurstPart, plan: OutputPlan): OutputBody {
    const { source } = this.databases;
    const partRun = await runBurstPart(
      { ...prepared, viewer: { ...prepared.viewer, user: run.user } },
      { source, trace, now: run.now },
      createRecording(run, group),
    );
    try {
      // A part is for someone outside, who has no use for links into the portal.
      return yield* this.outputs.render(partRun, { ...plan, trace, reportAddress: undefined, onProgress: undefined });
    } finally {
      partRun.close();
    }
  }

  #render(held: RunHandle, plan: OutputPlan): OutputBody {
    const loadPagination = held.id === undefined ? undefined : () => cachedPagination(held, this.project.fonts, plan);
    const loadPackPagination = loadPagination && (() => cachedPackPagination(held, this.outputs, plan));
    return this.outputs.render(held.run, { ...plan, loadPagination, loadPackPagination, trace: held.trace });
  }

  /** Renders one file from a run whose rows are already read: the report, or the view that its request has. */
  async *print(held: RunHandle, plan: OutputPlan): OutputBody {
    const { report, view } = held.prepared;
    if (plan.burst) {
      requireBurstOptions(report);
      return yield* zipBurst(held.run, plan.extension, (part) => this.#printBurstPart(held, part, plan));
    }
    if (!view) return yield* this.#render(held, plan);
    const shown = await (holdsOnlyRecords(plan) ? holdViewRecords : holdView)(held, view, plan);
    try {
      // The links of a summary's figures are for the screen, where the run is kept.
      return yield* this.#render(shown.held, { ...plan, reportAddress: undefined });
    } finally {
      shown.release();
    }
  }

  #operatorContext({ user = {} }: RunOptions): CallerContext {
    return { caller: { kind: "operator", user }, origin: this.project.url };
  }

  async *#generateBody(
    id: string,
    options: RenderOptions,
    plan: OutputPlan,
    { caller, origin, run, onRun }: CallerContext,
  ): OutputBody {
    const prepared = await this.prepare(id, caller, { ...options, continues: run === undefined ? undefined : "run" });
    if (plan.burst) requireBurstOptions(prepared.report);
    if (prepared.report.pack) requirePackFormat(plan.renderer);
    const { format } = plan.renderer;
    const held = await this.runs.acquire(prepared, { ...plan, format, id: run });
    // This stands if the consumer stops reading early, when only the `finally` below runs.
    let ending: { pages?: number; error?: unknown } = { error: AbortSignal.abort().reason };
    try {
      await onRun?.(held);
      const body = this.print(held, plan);
      const cacheKey = JSON.stringify([format, plan.settings, plan.burst, plan.onError, prepared.view, origin]);
      const metadata: Metadata = yield* plan.debug ? body : this.outputs.withFileCache(held, cacheKey, body);
      ending = { pages: metadata.pages };
      return metadata;
    } catch (error) {
      ending = { error };
      throw error;
    } finally {
      held.end(ending);
    }
  }

  /** Without a `callerContext`, the caller is the operator: the command line, or a program that imports Greenbar. */
  output(id: string, options: RenderOptions, callerContext: CallerContext = this.#operatorContext(options)): Output {
    const plan = this.plan(id, options, callerContext.origin);
    return {
      contentType: plan.contentType,
      fileName: plan.fileName,
      body: this.#generateBody(id, options, plan, callerContext),
    };
  }

  async close(): Promise<void> {
    await this.observer.close();
    this.cache.close();
    await Promise.all([this.outputs.close(), this.databases.close()]);
  }
}
