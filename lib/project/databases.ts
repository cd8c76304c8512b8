import type { Store } from "../access/store.ts";
import { Source } from "../data/source.ts";
import { DEFAULT_SOURCE } from "../define/report.ts";
import { GreenbarError } from "../errors.ts";
import { type EmbeddedServer, holdEmbeddedServer } from "./embedded/server.ts";
import type { Setup } from "./setup.ts";

/** A project's sources. Each is connected when a report first needs it. */
export class Databases {
  readonly #setup: Setup;
  readonly #announce: (message: string) => void;
  readonly #sources = new Map<string, Promise<Source>>();
  #embedded: Promise<EmbeddedServer> | undefined;
  #store: Promise<Store> | undefined;

  constructor(setup: Setup, announce: (message: string) => void) {
    this.#setup = setup;
    this.#announce = announce;
  }

  #givenUrl(name: string): string | undefined {
    return this.#setup.env[this.#setup.sources[name]?.env ?? ""]?.trim() || undefined;
  }

  /** Whether the default source is the sample data in the embedded server. */
  get isDemo(): boolean {
    return this.#setup.demo !== undefined && this.#givenUrl(DEFAULT_SOURCE) === undefined;
  }

  source(name: string): Promise<Source> {
    const known = this.#sources.get(name);
    if (known) return known;
    const opening = this.#open(name);
    this.#sources.set(name, opening);
    opening.catch(() => this.#sources.delete(name));
    return opening;
  }

  async #open(name: string): Promise<Source> {
    const { sources } = this.#setup;
    const url = name === DEFAULT_SOURCE && this.isDemo ? await this.#demoUrl() : this.#givenUrl(name);
    if (!url)
      throw new GreenbarError(
        "invalid-project",
        `There is no database to read: set ${sources[name]?.env}, in the environment or in .env.`,
      );
    return new Source({ name, url, casing: sources[name]?.casing });
  }

  #server(): Promise<EmbeddedServer> {
    this.#embedded ??= holdEmbeddedServer(this.#setup.directory);
    return this.#embedded;
  }

  async storeUrl(): Promise<string> {
    return (
      this.#setup.env.GREENBAR_DATABASE_URL?.trim() ||
      (await this.#server()).ensureDatabase("portal", async () => undefined)
    );
  }

  /** The portal database. */
  store(): Promise<Store> {
    const open = async () => (await import("../access/store.ts")).openStore(await this.storeUrl());
    this.#store ??= open();
    return this.#store;
  }

  async #demoUrl(): Promise<string> {
    return (await this.#server()).ensureDatabase("demo", async (url) => {
      this.#announce("Filling the demo database…");
      await this.#setup.demo?.(url);
    });
  }

  async close(): Promise<void> {
    await Promise.allSettled([...this.#sources.values()].map(async (source) => (await source).close()));
    await this.#store?.then(
      ({ $client }) => $client.end({ timeout: 2 }),
      () => undefined,
    );
    await this.#embedded?.then(
      (server) => server.release(),
      () => undefined,
    );
    this.#embedded = undefined;
  }
}
