// Watches a project's files, so that `greenbar dev` can reload it after an edit.
import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { listFolder } from "../project/files.ts";
import type { LoadedProject } from "../project/load-project.ts";
import { listTemplateFiles } from "../render/pdf/authored/files.ts";

const POLL_INTERVAL_MS = 150;
const IMPORTABLE = /\.([cm]?[jt]s|json|sql)$/;
/** `dev` writes these itself. */
const DECLARATION = /\.sql\.d\.ts$/;

function listPaths(folder: string): string[] {
  return listFolder(folder).map((name) => join(folder, name));
}

/** All that the project's Typst templates can read. */
function listTemplatePaths(filesRead: LoadedProject["filesRead"]): string[] {
  const folders = new Set([...filesRead].filter((path) => path.endsWith(".typ")).map(dirname));
  return [...folders].flatMap((folder) => listTemplateFiles(folder).map((name) => join(folder, name)));
}

/** The files that a project was read from, and those beside them, among which a missing import may appear. */
function watchedPaths({ directory, filesRead }: LoadedProject): string[] {
  const projectFiles = ["reports", "messages", "fonts"].flatMap((name) => listPaths(join(directory, name)));
  const sourceFolders = new Set([...filesRead].map(dirname)).add(directory);
  const siblings = [...sourceFolders].flatMap(listPaths).filter((path) => IMPORTABLE.test(path));
  const paths = new Set([
    join(directory, ".env"),
    ...projectFiles,
    ...siblings,
    ...filesRead,
    ...listTemplatePaths(filesRead),
  ]);
  return [...paths].filter((path) => !DECLARATION.test(path));
}

/** For each watched path, a text that changes when the file does. */
export function readFileStates(project: LoadedProject): Map<string, string> {
  return new Map(
    watchedPaths(project).map((path) => {
      const { mtimeMs, size, ino } = statSync(path, { throwIfNoEntry: false }) ?? {};
      return [path, `${mtimeMs} ${size} ${ino}`];
    }),
  );
}

/**
 * Polls, since a recursive watch would take in node_modules, and editors that save by renaming defeat one on a file.
 */
export async function untilChanged(
  project: LoadedProject,
  before: ReadonlyMap<string, string>,
  stop: AbortSignal,
): Promise<void> {
  while (!stop.aborted) {
    const now = readFileStates(project);
    const hasChanged = now.size !== before.size || [...now].some(([path, state]) => before.get(path) !== state);
    if (hasChanged) return;
    await sleep(POLL_INTERVAL_MS);
  }
}
