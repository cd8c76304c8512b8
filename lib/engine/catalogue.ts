// Finds and loads the reports in a project's `reports/` folder, and hands each only to callers who may open it.

import { join } from "node:path";
import { type Caller, mayOpen } from "../access/caller.ts";
import type { Report } from "../define/report.ts";
import { GreenbarError, messageOf } from "../errors/greenbar-error.ts";
import { quote, suggestion } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import { listFolder } from "../project/files.ts";
import type { LoadedProject } from "../project/load-project.ts";
import { type ModuleError, toReportId } from "../project/modules.ts";
import { checkDefinition, type Definition } from "./definition.ts";

/** A report, or the error that kept it from loading. */
export interface CatalogueEntry {
  readonly id: string;
  readonly report?: Report;
  readonly error?: unknown;
}

/** Each report is loaded on its own, so a broken one harms no other. */
export class Catalogue {
  readonly #project: LoadedProject;
  readonly #loaded = new Map<string, Promise<Definition>>();

  constructor(project: LoadedProject) {
    this.#project = project;
  }

  /** File names by report id. The folder is read each time, so a new report needs no restart. */
  #listFiles(): Map<string, string> {
    const files = new Map<string, string>();
    for (const name of listFolder(join(this.#project.directory, "reports"))) {
      const id = toReportId(name);
      if (id) files.set(id, name);
    }
    return files;
  }

  /** Undefined if the report has no file. */
  #loadOnce(id: string): Promise<Definition> | undefined {
    const file = this.#listFiles().get(id);
    if (!file) return undefined;
    if (!this.#loaded.has(id)) this.#loaded.set(id, this.#load(id, file));
    return this.#loaded.get(id);
  }

  async #isOpenTo(caller: Caller, id: string): Promise<boolean> {
    const exists = this.#loadOnce(id) !== undefined;
    return exists && mayOpen(caller, id, await this.findUnchecked(id));
  }

  /** Every report, with no check of access. Use it only for those who can read the project's files anyway. */
  async loadAll(): Promise<CatalogueEntry[]> {
    const ids = [...this.#listFiles().keys()];
    const outcomes = await Promise.allSettled(ids.map((id) => this.#loadOnce(id)));
    return outcomes.map((outcome, index) => {
      const id = ids[index] as string;
      return outcome.status === "fulfilled" ? { id, report: outcome.value?.report } : { id, error: outcome.reason };
    });
  }

  /** One report, with no check of access. Undefined if its file is gone or cannot be loaded. */
  async findUnchecked(id: string): Promise<Report | undefined> {
    const definition = await this.#loadOnce(id)?.catch(() => undefined);
    return definition?.report;
  }

  /** Loads every report, and returns what is wrong with those that fail. */
  async loadErrors(): Promise<string[]> {
    return (await this.loadAll()).flatMap((entry) => ("error" in entry ? messageOf(entry.error) : []));
  }

  /** The ids of the reports that a caller may open. */
  async ids(caller: Caller): Promise<string[]> {
    const all = [...this.#listFiles().keys()];
    const open = await Promise.all(all.map((id) => this.#isOpenTo(caller, id)));
    return all.filter((_, index) => open[index]);
  }

  async report(id: string, caller: Caller): Promise<Report> {
    return (await this.definition(id, caller)).report;
  }

  /** A report that the caller may not open gets the same error as one that does not exist. */
  async definition(id: string, caller: Caller): Promise<Definition> {
    if (await this.#isOpenTo(caller, id)) return this.#loadOnce(id) as Promise<Definition>;
    if (caller.kind === "nobody")
      throw new GreenbarError("unauthenticated", msg("access.needs-sign-in", "Sign in, or send a token."));
    const hint =
      caller.kind === "operator" && this.#listFiles().has(id)
        ? msg("report.needs-roles", "It is limited to roles that were not given.")
        : suggestion(id, await this.ids(caller));
    throw new GreenbarError("not-found", msg("report.unknown", "There is no report {id}.", { id: quote(id) }, hint));
  }

  async #load(id: string, file: string): Promise<Definition> {
    const { directory, importModule, projectContext } = this.#project;
    const loadError = (message: string, cause?: ModuleError) => {
      const place = `reports/${file}`;
      const problem = cause?.location ? { place, message, location: cause.location } : { place, message };
      const summary = msg("report.cannot-load", 'The report "{id}" cannot be loaded.', { id });
      return new GreenbarError("invalid-definition", summary, { problems: [problem], cause });
    };
    const exported = await importModule(join(directory, "reports", file)).catch((error) => {
      throw loadError(messageOf(error), error);
    });
    const definition = checkDefinition(id, exported, projectContext);
    if (!definition)
      throw loadError("its default export must be a report. If the file is a helper, start its name with _.");
    return definition;
  }
}
