// Renders a run into the bytes of a file. For a report with a cache, it also caches the files and their charts.

import { createHash } from "node:crypto";
import type { Cache, CacheLoader } from "../cache/cache.ts";
import type { Run } from "../compute/run.ts";
import { ScratchFile } from "../data/scratch-file.ts";
import { createLayoutContext, type LayoutOptions } from "../layout/context.ts";
import type { Fonts } from "../layout/type/fonts.ts";
import { buildMetadata, type Metadata } from "../render/metadata.ts";
import { requirePackFormat } from "../render/pack/formats.ts";
import { buildPackMetadata } from "../render/pack/metadata.ts";
import { type Typesetter, TypstPool } from "../render/pdf/pool.ts";
import type { FormatSettings, RenderContext, Renderer } from "../render/renderer.ts";
import type { Trace } from "../telemetry/trace.ts";
import type { RunHandle } from "./run-service.ts";

/** The bytes of a file, in chunks. The generator returns the file's metadata, or throws. */
export type OutputBody = AsyncGenerator<Uint8Array, Metadata>;

interface ContextRequest
  extends LayoutOptions,
    Partial<Pick<RenderContext, "debug" | "settings" | "loadPackPagination">> {
  readonly trace: Trace;
}

export interface RenderRequest extends ContextRequest {
  readonly renderer: Renderer;
  readonly settings: FormatSettings;
}

interface CachedFile {
  readonly chunks: ScratchFile;
  readonly metadata: Metadata;
}

// Declared out here so that a cached file does not keep the request that made it in memory.
const closeFile = ({ chunks }: CachedFile) => chunks.close();

export class OutputService {
  readonly #fonts: Fonts;
  readonly #cache: Cache;
  readonly #pool = new TypstPool();

  constructor(fonts: Fonts, cache: Cache) {
    this.#fonts = fonts;
    this.#cache = cache;
  }

  /** The key is a hash of all that is drawn, so a cached chart can never be stale or show another user's data. */
  #withChartCache(draw: Typesetter["drawChart"], seconds: number, trace: Trace): Typesetter["drawChart"] {
    return async (chart, signal) => {
      const key = `chart ${createHash("sha256").update(JSON.stringify(chart)).digest("hex")}`;
      const loader: CacheLoader<string> = {
        load: (monitor) => draw(chart, monitor.signal),
        size: ({ length }) => ({ memory: 2 * length, disk: 0 }),
        seconds,
      };
      const lease = await this.#cache.acquire(key, loader, { signal });
      lease.release();
      trace.recordCacheLookup("chart", lease.shared);
      return lease.value;
    };
  }

  #createTypesetter({ design }: Run, trace: Trace): Typesetter {
    const pool = this.#pool;
    const { limits, cache } = design.report;
    const draw: Typesetter["drawChart"] = (chart, signal) =>
      trace.during("chart", async () => {
        const svg = await pool.perform({ chart }, limits.chartSeconds, signal);
        return Buffer.from(svg).toString();
      });
    return {
      size: pool.size,
      warm: (count) => pool.warm(count),
      compile: (task, signal) => trace.during("compile", () => pool.perform(task, limits.compileSeconds, signal)),
      drawChart: cache ? this.#withChartCache(draw, cache.seconds, trace) : draw,
    };
  }

  /** For rendering, and for counting the pages that only a typesetter can. */
  createContext(run: Run, request: ContextRequest): RenderContext {
    const { settings = {}, signal = new AbortController().signal, debug, trace, loadPackPagination } = request;
    const parts = run.packParts?.map((part, index) =>
      this.createContext(part, {
        ...request,
        loadPagination: undefined,
        loadPackPagination: undefined,
        // A template has files of its own, whose names could clash with another part's.
        debug:
          debug && part.design.report.template ? (name, content) => debug(`part-${index + 1}/${name}`, content) : debug,
      }),
    );
    const layout = createLayoutContext(run, this.#fonts, { ...request, signal });
    if (parts && parts.length !== run.design.report.pack?.parts.length)
      layout.problems.warn("Some parts of this pack are limited to other roles, and are left out.");
    const typesetter = this.#createTypesetter(run, trace);
    return { ...layout, signal, settings, debug, typesetter, parts, loadPackPagination };
  }

  async *render(run: Run, { renderer, ...options }: RenderRequest): OutputBody {
    const ended = new AbortController();
    const trace = options.trace.begin("render");
    const signal = options.signal ? AbortSignal.any([options.signal, ended.signal]) : ended.signal;
    const context = this.createContext(run, { ...options, signal, trace });
    let error: unknown;
    try {
      const chunks = run.packParts ? requirePackFormat(renderer)(context) : renderer.render(context);
      for await (const chunk of chunks) yield typeof chunk === "string" ? Buffer.from(chunk) : chunk;
      return run.packParts ? buildPackMetadata(context) : buildMetadata(context);
    } catch (thrown) {
      error = thrown;
      throw thrown;
    } finally {
      ended.abort();
      trace.end({ error });
    }
  }

  /**
   * Yields the cached file if there is one, and otherwise yields `body` and caches it.
   * `key` must cover all that decides the file, other than the run and the user.
   */
  async *withFileCache(
    { prepared, serial, userFacts, trace, run }: RunHandle,
    key: string,
    body: OutputBody,
  ): OutputBody {
    const seconds = (prepared.report.cache?.seconds ?? 0) - (Date.now() - run.now.getTime()) / 1000;
    if (seconds <= 0 || prepared.fixedClock) return yield* body;
    const resolved = [prepared, ...(prepared.packParts ?? [])].flatMap(({ parameters }) => parameters.resolved);
    const labels = resolved.map(({ parsedValues }) => parsedValues.map(({ label }) => label));
    const sharedKey = `file ${serial} ${JSON.stringify(labels)} ${key}`;
    const userKey = `${sharedKey} ${prepared.userKey}`;
    const found = this.#cache.find<CachedFile>(sharedKey) ?? this.#cache.find<CachedFile>(userKey);
    trace.recordCacheLookup("file", found !== undefined);
    if (found) {
      try {
        for (let index = 0; index < found.value.chunks.length; index++) yield found.value.chunks.block(index);
        return found.value.metadata;
      } finally {
        found.release();
      }
    }
    let chunks: ScratchFile | undefined = new ScratchFile();
    try {
      let next = await body.next();
      while (!next.done) {
        chunks.append(Buffer.from(next.value));
        yield next.value;
        next = await body.next();
      }
      const file = { chunks, metadata: next.value };
      // The cache closes it from here on.
      chunks = undefined;
      const loader = {
        load: async () => file,
        size: () => file.chunks.size,
        close: closeFile,
        seconds,
        accepts: () => false,
      };
      // A file whose callbacks read nothing about the user is the same for everyone.
      const dependsOnUser = Object.keys(userFacts).length > 0;
      const lease = await this.#cache.acquire(dependsOnUser ? userKey : sharedKey, loader);
      lease.release();
      return file.metadata;
    } finally {
      chunks?.close();
      await body.return(undefined as never);
    }
  }

  close(): Promise<void> {
    return this.#pool.close();
  }
}
