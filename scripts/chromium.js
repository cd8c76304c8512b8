// Finds a browser for the tests and the benchmark.
import { spawnSync } from "node:child_process";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";

function listOnPath(names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.flatMap((folder) => names.map((name) => join(folder, name)));
}

const starts = (path) => path && spawnSync(path, ["--version"]).status === 0;

/** The path of a Chromium that starts: the one in CHROMIUM, Playwright's own, or one on the PATH. */
export function findChromium() {
  const onPath = listOnPath(["chromium", "chromium-browser", "google-chrome"]);
  return [process.env.CHROMIUM, chromium.executablePath(), ...onPath].find(starts);
}

/** The build without a user interface, which prints a short page more than twice as fast. */
export function findHeadlessShell() {
  return listOnPath(["chromium-headless-shell", "chrome-headless-shell"]).find(starts);
}
