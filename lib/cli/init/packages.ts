// The packages that a new project needs, and the commands that install those that it lacks.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { DRIVERS } from "../../data/foreign/driver.ts";
import type { Dialect } from "../../define/query/tokens.ts";
import { listAncestors, type PackageManager } from "../../paths/package-manager.ts";
import { PACKAGE_ROOT } from "../../paths/package-root.ts";
import { readExisting } from "./existing-files.ts";

/** What the demo's files import, beside Greenbar. */
export const DEMO_PACKAGES: readonly string[] = ["drizzle-orm", "postgres", "@e-invoice-eu/core"];
/** What `tsc` needs. Reports run without them. */
export const DEV_PACKAGES: readonly string[] = ["typescript", "@types/node"];

const GREENBAR = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8"));

export function packagesFor(dialect: Dialect): string[] {
  return dialect === "postgres" ? ["drizzle-orm"] : ["drizzle-orm", DRIVERS[dialect].name];
}

/** The versions of a package that Greenbar itself is built and tested with. */
export function versionRange(name: string): string {
  return GREENBAR.peerDependencies[name] ?? GREENBAR.dependencies[name] ?? GREENBAR.devDependencies[name];
}

/** `^4.3.0` is written `4`, and `^0.45.4` is written `0.45`, because some shells give the caret a meaning. */
function withVersion(name: string): string {
  return `${name}@${versionRange(name).replace(/^\^(0\.\d+|\d+).*/, "$1")}`;
}

function listDependencies(folder: string): string[] {
  try {
    const { dependencies, devDependencies } = JSON.parse(readExisting(join(folder, "package.json")) ?? "{}");
    return Object.keys({ ...dependencies, ...devDependencies });
  } catch {
    // The package manager will say what is wrong with the file.
    return [];
  }
}

/**
 * A package counts only if the project asks for it and can import it. What is there by way of Greenbar may go with the
 * next install. Node's own search is not used: it takes in NODE_PATH, which pnpm points at Greenbar's dependencies.
 */
function isInstalled(name: string, manager: PackageManager): boolean {
  const folders = listAncestors(".");
  // Only npm runs the commands of a package that a folder further up depends on.
  const declaring = manager.name === "npm" ? folders : ["."];
  const isDeclared = declaring.flatMap(listDependencies).includes(name);
  return isDeclared && folders.some((folder) => existsSync(join(folder, "node_modules", name)));
}

/** `packages` are those that the project needs beside Greenbar and the compiler. */
export function installSteps(packages: readonly string[], manager: PackageManager): string[] {
  const add = (command: string, names: readonly string[]) => {
    const missing = names.filter((name) => !isInstalled(name, manager));
    return missing.length > 0 ? [[command, ...missing.map(withVersion)].join(" ")] : [];
  };
  const steps = [...add(manager.add, packages), ...add(manager.addDev, DEV_PACKAGES)];
  if (isInstalled("greenbar", manager)) return steps;
  const tarball = `/path/to/greenbar-${GREENBAR.version}.tgz`;
  return [`Install Greenbar here, from its packed file: ${manager.add} ${tarball}`, ...steps];
}
