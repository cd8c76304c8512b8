// Looks at what a folder holds already, and adds the files that it lacks.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import { listFolder, readTextFile } from "../../project/files.ts";
import { toReportId } from "../../project/modules.ts";

/** Contents by their paths in the project. */
export type Files = Readonly<Record<string, string | Uint8Array>>;

/** Undefined if there is no such file. One that cannot be read counts as empty, so that it is left alone. */
export function readExisting(path: string): string | undefined {
  try {
    return readTextFile(path);
  } catch {
    return "";
  }
}

/** Whether the file will have this content afterwards: it has it already, or is not there yet. */
export function willContain(path: string, content: string): boolean {
  const existing = readExisting(path);
  return existing === undefined || existing === content;
}

export function hasReports(): boolean {
  return listFolder("reports").some((name) => toReportId(name) !== undefined);
}

export function cannotWriteError(path: string, cause: unknown): GreenbarError {
  const code = String((cause as NodeJS.ErrnoException).code);
  const message = msg("init.cannot-write", "{path} cannot be written ({code}).", { path, code });
  return new GreenbarError("invalid-project", message, { cause });
}

/** Returns the paths that it wrote. */
export function writeMissingFiles(files: Files): string[] {
  const absent = Object.entries(files).filter(([path]) => !existsSync(path));
  const paths = absent.map(([path]) => path);
  try {
    for (const folder of ["reports", ...paths.map(dirname)]) mkdirSync(folder, { recursive: true });
    for (const [path, content] of absent)
      writeFileSync(path, content, { flag: "wx", mode: path === ".env" ? 0o600 : 0o666 });
  } catch (cause) {
    throw cannotWriteError(String((cause as NodeJS.ErrnoException).path), cause);
  }
  return paths;
}
