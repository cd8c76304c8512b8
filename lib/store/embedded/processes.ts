// Asks the system about the process that a lock file names. After a crash, its number may have gone to another program.
import { spawnSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";

/** What a program prints, or undefined if it cannot be started. */
type RunProgram = (file: string, args: readonly string[]) => string | undefined;

const runProgram: RunProgram = (file, args) => {
  const { error, stdout } = spawnSync(file, args, { encoding: "utf8", windowsHide: true });
  return error ? undefined : stdout;
};

export function processExists(pid: number): boolean {
  try {
    // Zero and negative numbers stand for groups of processes.
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Linux is asked through /proc, because slim images have no `ps`. A process that has ended has no command line. */
function readCommandLine(pid: number): string {
  try {
    return readFileSync(`/proc/${pid}/cmdline`, "utf8");
  } catch {
    return "";
  }
}

/** If the system does not say which program a process is, it counts as PostgreSQL, so that no live server loses its lock. */
export function isPostgres(pid: number, platform: NodeJS.Platform, run: RunProgram = runProgram): boolean {
  if (!processExists(pid)) return false;
  if (platform === "linux") return readCommandLine(pid).includes("postgres");
  const listing =
    platform === "win32"
      ? run("tasklist", ["/fi", `PID eq ${pid}`, "/fo", "csv", "/nh"])
      : run("ps", ["-p", String(pid), "-o", "stat=", "-o", "comm="]);
  if (!listing) return processExists(pid);
  const isZombie = /^\s*Z/.test(listing);
  return !isZombie && listing.includes("postgres");
}

/** Whether a folder is a process's working directory. Undefined if the system does not say, as only Linux does. */
export function worksIn(pid: number, folder: string, platform: NodeJS.Platform): boolean | undefined {
  if (platform !== "linux") return undefined;
  try {
    const its = statSync(`/proc/${pid}/cwd`, { bigint: true });
    const ours = statSync(folder, { bigint: true });
    return its.dev === ours.dev && its.ino === ours.ino;
  } catch {
    return undefined;
  }
}
