// Opens and closes the databases of a project: its sources, the portal database, and the embedded server that stands in
// for those that are not configured.

import { openSource } from "../data/open-source.ts";
import type { EnvironmentVariables } from "../data/postgres/connection/parameters.ts";
import { type ConnectionSettings, parseConnectionUrl } from "../data/postgres/connection/settings.ts";
import { PostgresSource } from "../data/postgres/source.ts";
import type { Source } from "../data/source.ts";
import { createCodeInput } from "../data/staging/code-input.ts";
import { StagedSource } from "../data/staging/source.ts";
import { CODE_SOURCE } from "../define/query/rows.ts";
import { DEFAULT_SOURCE } from "../define/report.ts";
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import type { LoadedProject } from "../project/load-project.ts";
import { acquireEmbeddedServer, type EmbeddedServer } from "../store/embedded/server.ts";
import type { Store } from "../store/store.ts";

/** Each database is connected when it is first needed. */
export class Databases {
  readonly #project: LoadedProject;
  readonly #announce: (message: string) => void;
  readonly #sources = new Map<string, Promise<Source>>();
  #embedded: Promise<EmbeddedServer> | undefined;
  #store: Promise<Store> | undefined;

  constructor(project: LoadedProject, announce: (message: string) => void) {
    this.#project = project;
    this.#announce = announce;
  }

  #configuredUrl(name: string): string | undefined {
    return this.#project.env[this.#project.sources[name]?.env ?? ""]?.trim() || undefined;
  }

  /** Whether the default source is the sample data in the embedded server. */
  get isDemo(): boolean {
    return this.#project.demo !== undefined && this.#configuredUrl(DEFAULT_SOURCE) === undefined;
  }

  readonly source = (name: string): Promise<Source> => {
    const known = this.#sources.get(name);
    if (known) return known;
    const opening = this.#open(name);
    this.#sources.set(name, opening);
    opening.catch(() => this.#sources.delete(name));
    return opening;
  };

  async #open(name: string): Promise<Source> {
    const { sources, directory, projectContext } = this.#project;
    const staging = () => this.#stagingSettings();
    if (name === CODE_SOURCE) return new StagedSource(createCodeInput(projectContext.locate), staging);
    const casing = sources[name]?.casing;
    if (name === DEFAULT_SOURCE && this.isDemo)
      return new PostgresSource({ name, connection: await this.#prepareDemo(), casing });
    const url = this.#configuredUrl(name);
    if (!url)
      throw new GreenbarError(
        "invalid-project",
        msg("database.not-set", "There is no database to read: set {env}, in the environment or in .env.", {
          env: String(sources[name]?.env),
        }),
      );
    return openSource({ name, url, casing, variables: this.#variables, directory, staging });
  }

  /** The PG* variables count wherever they are set, also for a program that opens the project with its own `env`. */
  get #variables(): EnvironmentVariables {
    return { ...process.env, ...this.#project.env };
  }

  #embeddedServer(): Promise<EmbeddedServer> {
    this.#embedded ??= acquireEmbeddedServer(this.#project.directory);
    return this.#embedded;
  }

  get #configuredStore(): ConnectionSettings | undefined {
    const url = this.#project.env.GREENBAR_DATABASE_URL?.trim();
    return url ? parseConnectionUrl(url, "GREENBAR_DATABASE_URL", this.#variables) : undefined;
  }

  /** Staging needs only temporary tables, so the embedded server's first database will do. */
  async #stagingSettings(): Promise<ConnectionSettings> {
    return this.#configuredStore ?? (await this.#embeddedServer()).settings("postgres");
  }

  /** How to connect to the portal database. */
  async storeSettings(): Promise<ConnectionSettings> {
    const configured = this.#configuredStore;
    if (configured) return configured;
    const server = await this.#embeddedServer();
    await server.ensureDatabase("portal", async () => undefined);
    return server.settings("portal");
  }

  /** The portal database. */
  store(): Promise<Store> {
    const open = async () => (await import("../store/store.ts")).openStore(await this.storeSettings());
    this.#store ??= open();
    return this.#store;
  }

  async #prepareDemo(): Promise<ConnectionSettings> {
    const server = await this.#embeddedServer();
    await server.ensureDatabase("demo", async (url) => {
      this.#announce("Filling the demo database…");
      // The project's own driver would follow a PGSSLMODE that is meant for another server.
      await this.#project.demo?.(this.#variables.PGSSLMODE ? `${url}?sslmode=disable` : url);
    });
    return server.settings("demo");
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
