import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Caller } from "../access/gate.ts";
import type { Slice } from "../compute/slice/slice.ts";
import { type Printing, startPrinting } from "../layout/printing.ts";
import { type Metadata, metadataOf } from "../render/metadata.ts";
import { TypstPool } from "../render/pdf/pool.ts";
import type { Job } from "../render/renderer.ts";
import { rendererFor } from "../render/renderers.ts";
import { reportPath } from "../report-path.ts";
import { Shelf } from "../shelf.ts";
import { type Asked, type AskOptions, ask } from "./asking.ts";
import { Catalogue } from "./catalogue.ts";
import { Databases } from "./databases.ts";
import { sliceOf, surveyOf } from "./derived.ts";
import { settingsFor } from "./options.ts";
import type { RenderOptions, RunOptions } from "./request.ts";
import { type HeldRun, KEEP_SECONDS, Runs } from "./runs.ts";
import { type Environment, readSetup, type Setup } from "./setup.ts";

/** For whom an output is made, and through what. */
export interface Occasion extends Pick<Printing, "reportAddress"> {
  readonly caller: Caller;
  /** The id of the run on screen. */
  readonly run?: string;
  /** For the formats that hold records alone. */
  readonly slice?: Slice;
  /** Is awaited once the rows are read, before any byte is made. */
  onRun?(held: HeldRun): Promise<void>;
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
  readonly shelf: Shelf = new Shelf({ memory: 256 * 2 ** 20, disk: 4096 * 2 ** 20 });
  readonly runs: Runs;
  readonly #typst: TypstPool;

  private constructor(setup: Setup, announce: (message: string) => void) {
    this.setup = setup;
    this.catalogue = new Catalogue(setup);
    this.databases = new Databases(setup, announce);
    this.runs = new Runs(setup, this.databases, this.shelf);
    this.#typst = new TypstPool(setup.limits);
  }

  static async open(
    directory: string,
    env: Environment,
    announce: (message: string) => void = () => undefined,
  ): Promise<Engine> {
    return new Engine(await readSetup(directory, env), announce);
  }

  async ask(id: string, caller: Caller, options: AskOptions): Promise<Asked> {
    return ask(this, await this.catalogue.report(id, caller), caller, options);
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
      const { fonts } = engine.setup;
      const asked = await engine.ask(id, occasion.caller, {
        ...options,
        optionsAge: occasion.run === undefined ? 0 : KEEP_SECONDS,
      });
      const held = await engine.runs.take(asked, { ...options, debug, id: occasion.run });
      const ended = new AbortController();
      const signal = options.signal ? AbortSignal.any([options.signal, ended.signal]) : ended.signal;
      const { reportAddress, slice } = occasion;
      const survey = held.id === undefined ? undefined : () => surveyOf(held, fonts, options);
      let sliced: Awaited<ReturnType<typeof sliceOf>> | undefined;
      try {
        await occasion.onRun?.(held);
        sliced = slice && (await sliceOf(held, slice, options));
        const job: Job = {
          ...startPrinting(sliced?.value ?? held.run, fonts, { ...options, signal, reportAddress, survey }),
          signal,
          settings,
          typst: engine.#typst,
          debug,
        };
        for await (const piece of renderer.render(job)) yield typeof piece === "string" ? Buffer.from(piece) : piece;
        return metadataOf(job);
      } finally {
        ended.abort();
        sliced?.release();
        held.release();
      }
    }
    return {
      contentType: renderer.contentType,
      fileName: `${id}${settings.page ? `-${settings.page}` : ""}.${renderer.format}`,
      body: body(),
    };
  }

  async close(): Promise<void> {
    this.shelf.close();
    await Promise.all([this.#typst.close(), this.databases.close()]);
  }
}
