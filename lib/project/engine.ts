import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Run, runReport } from "../compute/run.ts";
import { type Parameters, requireValid, resolveParameters } from "../data/parameters.ts";
import type { Report } from "../define/report.ts";
import type { Conventions } from "../format/locale.ts";
import { startPrinting } from "../layout/printing.ts";
import { type Metadata, metadataOf } from "../render/metadata.ts";
import { TypstPool } from "../render/pdf/pool.ts";
import type { Job } from "../render/renderer.ts";
import { rendererFor } from "../render/renderers.ts";
import { Catalogue } from "./catalogue.ts";
import { Databases } from "./databases.ts";
import { conventionsFor, settingsFor } from "./options.ts";
import type { RenderOptions, RunOptions } from "./request.ts";
import { type Environment, readSetup, type Setup } from "./setup.ts";

/** A report, and the values that were given for it. They may have problems. */
export interface Asked {
  readonly report: Report;
  readonly conventions: Conventions;
  readonly now: Date;
  readonly parameters: Parameters;
}

export interface Output {
  readonly contentType: string;
  readonly fileName: string;
  /** Nothing is run until this is read. It ends with the metadata, or throws. */
  readonly body: AsyncGenerator<Uint8Array, Metadata>;
}

export function reportPath(id: string, query: URLSearchParams): string {
  return `/reports/${encodeURIComponent(id)}${query.size > 0 ? `?${query}` : ""}`;
}

function debugWriter(folder: string): NonNullable<Job["debug"]> {
  mkdirSync(folder, { recursive: true });
  return (name, content) => writeFileSync(join(folder, name), content);
}

/** A project that is open. The portal, the command line and the exported functions all run reports through it. */
export class Engine {
  readonly setup: Setup;
  readonly catalogue: Catalogue;
  readonly databases: Databases;
  readonly #typst: TypstPool;

  private constructor(setup: Setup, announce: (message: string) => void) {
    this.setup = setup;
    this.catalogue = new Catalogue(setup);
    this.databases = new Databases(setup, announce);
    this.#typst = new TypstPool(setup.limits);
  }

  static async open(
    directory: string,
    env: Environment,
    announce: (message: string) => void = () => undefined,
  ): Promise<Engine> {
    return new Engine(await readSetup(directory, env), announce);
  }

  async ask(id: string, options: RunOptions, allOptions = false): Promise<Asked> {
    const report = await this.catalogue.report(id);
    const conventions = conventionsFor(options, report.conventions);
    const { now = new Date(), params: given = {}, signal } = options;
    const source = (name: string) => this.databases.source(name);
    return {
      report,
      conventions,
      now,
      parameters: await resolveParameters(report, { ...conventions, now, given, source, allOptions, signal }),
    };
  }

  /** The caller closes the run. */
  async run({ report, ...request }: Asked, signal?: AbortSignal, debug?: Job["debug"]): Promise<Run> {
    requireValid(request.parameters);
    return runReport(report, { ...request, source: await this.databases.source(report.source), signal, debug });
  }

  /** Links to other reports lead to the portal at `origin`. */
  output(id: string, options: RenderOptions, origin: string | undefined = this.setup.url): Output {
    const renderer = rendererFor(options.format);
    const settings = settingsFor(options, renderer);
    const engine = this;
    async function* body(): AsyncGenerator<Uint8Array, Metadata> {
      const debug = options.debug === undefined ? undefined : debugWriter(options.debug);
      const run = await engine.run(await engine.ask(id, options), options.signal, debug);
      const ended = new AbortController();
      const signal = options.signal ? AbortSignal.any([options.signal, ended.signal]) : ended.signal;
      const reportAddress = (target: string, query: URLSearchParams) => origin && origin + reportPath(target, query);
      try {
        const job: Job = {
          ...startPrinting(run, engine.setup.fonts, { ...options, signal, reportAddress }),
          signal,
          settings,
          typst: engine.#typst,
          debug,
        };
        for await (const piece of renderer.render(job)) yield typeof piece === "string" ? Buffer.from(piece) : piece;
        return metadataOf(job);
      } finally {
        ended.abort();
        run.close();
      }
    }
    return {
      contentType: renderer.contentType,
      fileName: `${id}${settings.page ? `-${settings.page}` : ""}.${renderer.format}`,
      body: body(),
    };
  }

  async close(): Promise<void> {
    await Promise.all([this.#typst.close(), this.databases.close()]);
  }
}
