import { realpathSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { createJiti } from "jiti";
import { type Draft, draftOf } from "../define/api/builder.ts";
import { messageOf } from "../errors.ts";
import { weakMemo } from "../memo.ts";

const REPORT_FILE = /^(?!_)(?!.*\.(?:d|test|spec)\.\w+$)(.+)\.m?[jt]s$/;

/** The id of the report in a file of `reports/`; undefined for a helper or a test. */
export function reportIdOf(fileName: string): string | undefined {
  return REPORT_FILE.exec(fileName)?.[1];
}

export interface Importer {
  /** Imports a project's TypeScript as it is, and returns the module's default export. */
  importModule(path: string): Promise<unknown>;
  /** The id of a report that has been imported, by the project or by another report. */
  idOf(draft: Draft): string | undefined;
}

export function importerFor(directory: string): Importer {
  const jiti = createJiti(directory + sep, { interopDefault: false, jsx: false });
  const reports = realpathSync(join(directory, "reports"));
  let last: Promise<unknown> = Promise.resolve();
  return {
    async importModule(path) {
      // One at a time: a module that two imports reach at once is evaluated twice, and `idOf` would know only one copy.
      const importing = last.then(() => jiti.import<{ default?: unknown }>(path));
      last = importing.catch(() => undefined);
      try {
        return (await importing).default;
      } catch (cause) {
        // Readers may see this, so it names files by their place in the project.
        const message = messageOf(cause)
          .split("\nRequire stack:")[0]
          ?.replaceAll(directory + sep, "")
          .replace(/\s+/g, " ")
          .trim();
        throw new Error(message, { cause });
      }
    },
    idOf: weakMemo((draft) => {
      const exporting = Object.keys(jiti.cache).filter(
        (path) => relative(reports, dirname(path)) === "" && draftOf(jiti.cache[path]?.exports?.default) === draft,
      );
      return exporting.map((path) => reportIdOf(basename(path))).find(Boolean);
    }),
  };
}
