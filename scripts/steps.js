// Runs before anything is installed, so it may use only what comes with Node.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** A change to one of these files outdates every build. */
export const BUILD_SETTINGS = ["package-lock.json", "tsconfig.json", "tsconfig.build.json"];

/** Output goes to standard error, because `npm pack` prints its result on standard output. */
export function succeeds(command, args, env = {}) {
  return spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], env: { ...process.env, ...env } }).status === 0;
}

export function run(command, args, env) {
  if (!succeeds(command, args, env)) process.exit(1);
}

function digest(paths) {
  const hash = createHash("sha256");
  const add = (path) => {
    if (!statSync(join(root, path)).isDirectory()) hash.update(path).update(readFileSync(join(root, path)));
    else for (const name of readdirSync(join(root, path)).sort()) add(join(path, name));
  };
  for (const path of paths) if (existsSync(join(root, path))) add(path);
  return hash.digest("hex");
}

/** Does the work unless it has been done for these very inputs. */
export function unlessDone(stamp, inputs, work) {
  const path = join(root, stamp);
  if (existsSync(path) && readFileSync(path, "utf8") === digest(inputs)) return;
  work();
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, digest(inputs));
}
