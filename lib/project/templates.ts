// Finds the Typst templates that reports name, and notes them among the files that the project was read from.
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, relative, resolve, sep } from "node:path";
import type { Locate } from "../define/origin.ts";
import type { ProjectContext } from "../define/settings.ts";
import { quote } from "../errors/hints.ts";
import { MAIN_FILE } from "../render/pdf/authored/main-file.ts";

export function createTemplateFinder(
  directory: string,
  locate: Locate,
  filesRead: Set<string>,
): ProjectContext["findTemplate"] {
  const root = realpathSync(directory);
  return (path, origin) => {
    const module = origin && locate(origin);
    const written = resolve(root, module ? dirname(module) : "reports", path);
    const exists = existsSync(written);
    const file = exists ? realpathSync(written) : written;
    const name = relative(root, file);
    const steps = name.split(sep);
    if (isAbsolute(name) || steps.some((step) => step.startsWith(".")))
      throw new Error(`the template ${quote(path)} is outside the project, or hidden.`);
    if (steps.length === 1)
      throw new Error("a template can read the files beside it, so it cannot be in the project's top folder.");
    filesRead.add(file);
    if (!exists) throw new Error(`there is no template ${quote(path)}. Its path starts from this file's folder.`);
    if (basename(file) === MAIN_FILE) throw new Error(`the name ${quote(MAIN_FILE)} is taken. Rename the template.`);
    return { folder: dirname(file), folderName: steps.slice(0, -1).join("/"), fileName: basename(file) };
  };
}
