// Packs Greenbar and installs it outside the checkout. Both are slow, so each is done once, when a test first needs it.
import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { readTutorial, Terminal } from "../../scripts/tutorial.js";
import { ROOT, writeFiles } from "../../test/support/folder.ts";

/** For a test that may be the one to pack and install. */
export const INSTALL_TIMEOUT = 480_000;
const BIN = "node_modules/.bin/greenbar";
const QUICK_NPM = { npm_config_prefer_offline: "true", npm_config_audit: "false", npm_config_fund: "false" };

/** It is made only when it is needed, since Playwright also loads this file merely to list the tests. */
const scratch = join(tmpdir(), `greenbar-installed-${randomUUID()}`);
export const removeInstalls = () => rmSync(scratch, { recursive: true, force: true });

export const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });

let isPacked = false;

/** A terminal in a new, empty folder beside the tarball, which is where the tutorial starts. */
export function openBesideTarball(name, env = {}) {
  mkdirSync(join(scratch, name), { recursive: true });
  if (!isPacked) run(ROOT, "npm", "pack", "--pack-destination", scratch);
  isPacked = true;
  return new Terminal(join(scratch, name), { ...QUICK_NPM, ...env });
}

async function followInstallStep() {
  const terminal = openBesideTarball("npm");
  await terminal.follow(readTutorial().find(({ title }) => title === "Install"));
  return terminal;
}

let installing;

/** The terminal in which the tutorial's first step has installed the tarball with npm. */
export function installWithNpm() {
  installing ??= followInstallStep();
  return installing;
}

/** An empty project that finds its packages in the folder above, which saves an install of its own. */
export async function fromTarball() {
  const { folder } = await installWithNpm();
  return { cwd: mkdtempSync(join(folder, "project-")), bin: join(folder, BIN) };
}

/** A repository of the files as they are now, committed or not. */
export function fromGit() {
  const repository = join(scratch, "repository");
  mkdirSync(repository, { recursive: true });
  for (const file of run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  }
  run(repository, "git", "init");
  run(repository, "git", "add", ".");
  run(
    repository,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "-c",
    "commit.gpgsign=false",
    "commit",
    "-m",
    "All",
  );
  const cwd = join(scratch, "cloned");
  writeFiles(cwd, { "package.json": "{}" });
  run(cwd, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", `git+${pathToFileURL(repository)}`);
  return { cwd, bin: join(cwd, BIN) };
}
