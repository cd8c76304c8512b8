// Imports a project's TypeScript files without a build step, and afresh each time that the project is loaded.

import { existsSync, realpathSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { basename, dirname, join, relative, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { runInThisContext } from "node:vm";
import { createJiti } from "jiti";
import { weakMemo } from "../cache/memo.ts";
import { type Draft, getDraft } from "../define/api/builder.ts";
import type { Locate } from "../define/origin.ts";
import { messageOf } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { readTextFile } from "./files.ts";
import { readSqlFile } from "./sql-files.ts";

const REPORT_FILE = /^(?!_)(?!.*\.(?:d|test|spec)\.\w+$)(.+)\.m?[jt]s$/;
/** The names that jiti's output expects. */
const WRAPPER_PARAMETERS = "exports, require, module, __filename, __dirname, jitiImport, jitiESMResolve";

type Exports = Record<string, unknown>;

/** The id of the report in a file of `reports/`; undefined for a helper or a test. */
export function toReportId(fileName: string): string | undefined {
  return REPORT_FILE.exec(fileName)?.[1];
}

/** Why a module cannot be loaded. Readers may see it, so it names files by their place in the project. */
export class ModuleError extends Error {
  readonly location: string | undefined;

  constructor(message: string, location: string | undefined, cause?: unknown) {
    super(message.replace(/\s+/g, " ").trim(), { cause });
    this.location = location;
  }
}

export interface Importer {
  /** Imports a project's TypeScript as it is, and returns the module's default export. It fails with a ModuleError. */
  importModule(path: string): Promise<unknown>;
  /** The id of a report that has been imported, by the project or by another report. */
  findReportId(draft: Draft): string | undefined;
}

/**
 * jiti resolves and transpiles, and loads packages. The project's own files are evaluated here: jiti would keep them
 * in Node's caches for as long as the process lives, and reads only UTF-8. They see `projectProcess` as `process`.
 */
export function createImporter(
  directory: string,
  locate: Locate,
  filesRead: Set<string>,
  projectProcess: NodeJS.Process,
): Importer {
  const root = realpathSync(directory);
  // Without a node_modules to cache in, jiti would use the temporary folder, where other users could read or replace the code.
  const fsCache = existsSync(join(root, "node_modules"));
  const jiti = createJiti(root + sep, { interopDefault: false, jsx: false, fsCache });
  const reports = realpathSync(join(root, "reports"));
  const modules = new Map<string, { exports: Exports }>();
  const projectPath = (path: string) => relative(root, path).split(sep).join("/");

  function resolve(id: string, from: string): string {
    const address = jiti.esmResolve(id, { parentURL: pathToFileURL(from), try: true });
    if (address) return address;
    const advice = id.startsWith(".") ? "there is no such file" : "it is not installed";
    throw new ModuleError(`${quote(id)} cannot be imported: ${advice}.`, locate({ file: projectPath(from) }, [id]));
  }

  async function importFrom(id: string, from: string): Promise<unknown> {
    if (id === "process" || id === "node:process")
      return { ...(await import(id)), __esModule: true, default: projectProcess, env: projectProcess.env };
    if (isBuiltin(id) || id.startsWith("data:")) return import(id);
    const address = resolve(id, from);
    const own =
      /^([./#]|file:)/.test(id) && /\.([cm]?[jt]s|json|sql)$/.test(address) && !/\/node_modules\//.test(address);
    return own ? load(realpathSync(fileURLToPath(address))) : jiti.import(address);
  }

  function read(filename: string): { source: string } | { exports: Exports } {
    try {
      if (filename.endsWith(".sql")) return { exports: { default: readSqlFile(filename, projectPath(filename)) } };
      const source = readTextFile(filename) ?? "";
      return filename.endsWith(".json") ? { exports: JSON.parse(source) } : { source };
    } catch (cause) {
      throw new ModuleError(messageOf(cause), projectPath(filename), cause);
    }
  }

  async function evaluate(filename: string, module: { exports: Exports }): Promise<void> {
    filesRead.add(filename);
    const content = read(filename);
    if ("exports" in content) module.exports = content.exports;
    else {
      const code = jiti.transform({ ...content, filename, ts: filename.endsWith("ts"), async: true });
      // `process` is in a scope of its own, so that a module may still declare that name.
      const wrapper = `(process) => async function (${WRAPPER_PARAMETERS}) { ${code}\n}`;
      await runInThisContext(wrapper, { filename })(projectProcess)(
        module.exports,
        createRequire(filename),
        module,
        filename,
        dirname(filename),
        (id: string) => importFrom(id, filename),
        (id: string) => resolve(id, filename),
      );
    }
    const syntax = module.exports?.__JITI_ERROR__ as { message: string; line: number } | undefined;
    if (syntax) {
      const [message = ""] = syntax.message.replace(`${filename}: `, "").split(/ \(\d+:\d+\)|\n/);
      throw new ModuleError(`syntax error: ${message}`, `${projectPath(filename)}:${syntax.line || 1}`);
    }
    if (!module.exports?.__esModule && /\.(json|c?js)$/.test(filename))
      module.exports = { ...module.exports, default: module.exports };
  }

  async function load(filename: string): Promise<Exports> {
    // In a cycle, this gives the exports that there are so far.
    const known = modules.get(filename);
    if (known) return known.exports;
    const module = { exports: {} };
    modules.set(filename, module);
    try {
      await evaluate(filename, module);
      return module.exports;
    } catch (cause) {
      modules.delete(filename);
      if (cause instanceof ModuleError) throw cause;
      const [message = ""] = messageOf(cause).split("\nRequire stack:");
      const location = locate({ stack: (cause as Error | undefined)?.stack }) ?? projectPath(filename);
      throw new ModuleError(message.replaceAll(root + sep, ""), location, cause);
    }
  }

  let last: Promise<unknown> = Promise.resolve();
  return {
    async importModule(path) {
      // One at a time, or a module that two imports reach at once would be handed to the second unfinished.
      const importing = last.then(() => load(realpathSync(path)));
      last = importing.catch(() => undefined);
      return (await importing).default;
    },
    findReportId: weakMemo((draft) =>
      [...modules]
        .filter(([path, { exports }]) => dirname(path) === reports && getDraft(exports.default) === draft)
        .map(([path]) => toReportId(basename(path)))
        .find(Boolean),
    ),
  };
}
