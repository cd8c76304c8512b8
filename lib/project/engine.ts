import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Caller, lockedFor, withLocked } from "../access/gate.ts";
import { type Run, runReport } from "../compute/run.ts";
import type { Viewer } from "../data/masks.ts";
import { type Parameters, requireValid, resolveParameters } from "../data/parameters.ts";
import { userOf } from "../define/access.ts";
import type { Report } from "../define/report.ts";
import type { Conventions } from "../format/locale.ts";
import { type Printing, startPrinting } from "../layout/printing.ts";
import { type Metadata, metadataOf } from "../render/metadata.ts";
import { TypstPool } from "../render/pdf/pool.ts";
import type { Job } from "../render/renderer.ts";
import { rendererFor } from "../render/renderers.ts";
import { reportPath } from "../report-path.ts";
import { Catalogue } from "./catalogue.ts";
import { Databases } from "./databases.ts";
import { conventionsFor, settingsFor } from "./options.ts";
import type { RenderOptions, RunOptions } from "./request.ts";
import { keyFor } from "./secrets.ts";
import { type Environment, readSetup, type Setup } from "./setup.ts";

/** A report, and the values that were given for it. They may have problems. */
export interface Asked {
  readonly report: Report;
  readonly conventions: Conventions;
  readonly now: Date;
  readonly parameters: Parameters;
  readonly viewer: Viewer;
  /** The names of the parameters that the caller cannot change. */
  readonly locked: readonly string[];
}

/** For whom an output is made, and through what. */
export interface Occasion extends Pick<Printing, "reportAddress"> {
  readonly caller: Caller;
  /** Is awaited once the rows are read, before any byte is made. */
  onRun?(run: Run): Promise<void>;
}

export interface Output {
  readonly contentType: string;
  readonly fileName: string;
  /** Nothing is run until this is read. It ends with the metadata, or throws. */
  readonly body: AsyncGenerator<Uint8Array, Metadata>;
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

  #viewer({ user: identity }: Caller): Viewer {
    const user = userOf(identity);
    return {
      user,
      maskKey: () => keyFor(this.setup, "pseudonyms"),
      settings: (source) => {
        const { role, settings } = this.setup.transaction?.(user, source) ?? {};
        return { ...settings, ...(role !== undefined && { role }) };
      },
    };
  }

  async ask(id: string, caller: Caller, options: RunOptions, allOptions = false): Promise<Asked> {
    const report = await this.catalogue.report(id, caller);
    const conventions = conventionsFor(options, report.conventions);
    const { now = new Date(), params = {}, signal } = options;
    const [viewer, locked] = [this.#viewer(caller), lockedFor(caller, report)];
    const source = (name: string) => this.databases.source(name);
    const parameters = await resolveParameters(report, {
      ...conventions,
      now,
      given: withLocked(params, locked),
      viewer,
      source,
      allOptions,
      signal,
    });
    return { report, conventions, now, viewer, parameters, locked: Object.keys(locked) };
  }

  /** The caller closes the run. */
  async run({ report, ...request }: Asked, signal?: AbortSignal, debug?: Job["debug"]): Promise<Run> {
    requireValid(request.parameters);
    return runReport(report, { ...request, source: await this.databases.source(report.source), signal, debug });
  }

  #byOperator({ user = {} }: RunOptions): Occasion {
    const { url } = this.setup;
    return { caller: { kind: "operator", user }, reportAddress: (id, query) => url && url + reportPath(id, query) };
  }

  output(id: string, options: RenderOptions, occasion: Occasion = this.#byOperator(options)): Output {
    const renderer = rendererFor(options.format);
    const settings = settingsFor(options, renderer);
    const engine = this;
    async function* body(): AsyncGenerator<Uint8Array, Metadata> {
      const debug = options.debug === undefined ? undefined : debugWriter(options.debug);
      const run = await engine.run(await engine.ask(id, occasion.caller, options), options.signal, debug);
      const ended = new AbortController();
      const signal = options.signal ? AbortSignal.any([options.signal, ended.signal]) : ended.signal;
      const { reportAddress } = occasion;
      try {
        await occasion.onRun?.(run);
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
