// Finds out which package manager a project uses, so that a command that Greenbar prints can be run as it is.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

export interface PackageManager {
  readonly name: string;
  /** What the names of packages follow, to install them as dependencies. */
  readonly add: string;
  /** The same, for development dependencies. */
  readonly addDev: string;
  /** What the name of an installed package's command follows, to run it. */
  readonly exec: string;
  readonly lockfiles: readonly string[];
}

const NPM: PackageManager = {
  name: "npm",
  add: "npm install",
  addDev: "npm install --save-dev",
  exec: "npx",
  lockfiles: ["package-lock.json", "npm-shrinkwrap.json"],
};

const OTHERS: readonly PackageManager[] = [
  { name: "pnpm", add: "pnpm add", addDev: "pnpm add --save-dev", exec: "pnpm exec", lockfiles: ["pnpm-lock.yaml"] },
  { name: "yarn", add: "yarn add", addDev: "yarn add --dev", exec: "yarn", lockfiles: ["yarn.lock"] },
  { name: "bun", add: "bun add", addDev: "bun add --dev", exec: "bun run", lockfiles: ["bun.lock", "bun.lockb"] },
];

/** A folder and those above it, the nearest first. */
export function listAncestors(directory: string): string[] {
  const folder = resolve(directory);
  return dirname(folder) === folder ? [folder] : [folder, ...listAncestors(dirname(folder))];
}

function findByLockfile(folder: string): PackageManager | undefined {
  return [...OTHERS, NPM].find(({ lockfiles }) => lockfiles.some((name) => existsSync(join(folder, name))));
}

/**
 * The project's own lockfile counts first, then the manager that started this process, then a workspace's lockfile.
 * Being started by npm says nothing, since people type `npx` in any project.
 */
export function detectPackageManager(directory: string): PackageManager {
  const [own, ...above] = listAncestors(directory).map(findByLockfile);
  const running = OTHERS.find(({ name }) => process.env.npm_config_user_agent?.startsWith(`${name}/`));
  return own ?? running ?? above.find(Boolean) ?? NPM;
}
