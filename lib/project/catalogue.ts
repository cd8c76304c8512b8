import { join } from "node:path";
import { draftOf } from "../define/api/builder.ts";
import { checkReport } from "../define/check.ts";
import type { Report } from "../define/report.ts";
import { GreenbarError, messageOf, quote, suggest } from "../errors.ts";
import { listFolder } from "./files.ts";
import { reportIdOf } from "./modules.ts";
import type { Setup } from "./setup.ts";

/** The reports in `reports/`. Each is loaded on its own, so a broken one harms no other. */
export class Catalogue {
  readonly #setup: Setup;
  readonly #loaded = new Map<string, Promise<Report>>();

  constructor(setup: Setup) {
    this.#setup = setup;
  }

  /** The folder is read each time, so a new report needs no restart. */
  #files(): Map<string, string> {
    const names = listFolder(join(this.#setup.directory, "reports"));
    return new Map(names.map((name) => [reportIdOf(name) ?? "", name] as const).filter(([id]) => id));
  }

  ids(): string[] {
    return [...this.#files().keys()];
  }

  async report(id: string): Promise<Report> {
    const files = this.#files();
    const file = files.get(id);
    if (!file) throw new GreenbarError("not-found", `There is no report ${quote(id)}.${suggest(id, files.keys())}`);
    const report = this.#loaded.get(id) ?? this.#load(id, file);
    this.#loaded.set(id, report);
    return report;
  }

  async #load(id: string, file: string): Promise<Report> {
    const { directory, importModule, surroundings } = this.#setup;
    const failure = (message: string, cause?: unknown) =>
      new GreenbarError("invalid-definition", `The report "${id}" cannot be loaded.`, {
        problems: [{ place: `reports/${file}`, message }],
        cause,
      });
    const exported = await importModule(join(directory, "reports", file)).catch((error) => {
      throw failure(messageOf(error), error);
    });
    const draft = draftOf(exported);
    if (!draft) throw failure("its default export must be a report. If the file is a helper, start its name with _.");
    return checkReport(id, draft, surroundings);
  }
}
