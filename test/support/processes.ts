// Runs the `greenbar` command in a child process, and looks for processes that it leaves behind.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { ROOT } from "./folder.ts";

export const BIN = join(ROOT, "bin/greenbar.js");

/** The processes that are alive, not counting those that only wait to be reaped. */
export function processes() {
  return execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,stat=,args="], { encoding: "utf8" })
    .split("\n")
    .flatMap((line) => {
      const [, pid, parent, state, command] = /^\s*(\d+)\s+(\d+)\s+(\S+)\s+(.*)$/.exec(line) ?? [];
      return pid && !state.startsWith("Z") ? { pid: Number(pid), parent: Number(parent), state, command } : [];
    });
}

export const typesettersOf = (pid) =>
  processes().filter(({ parent, command }) => parent === pid && command.includes("pdf/worker.js"));
export const isAlive = (pid) => processes().some((each) => each.pid === pid);

function launch(args, { bin = BIN, env = {}, input = "", ...options }) {
  const child = spawn(process.execPath, [bin, ...args], {
    ...options,
    // Extra certificates would add a tenth of a second to each start.
    env: { ...process.env, DATABASE_URL: undefined, FORCE_COLOR: undefined, NODE_EXTRA_CA_CERTS: undefined, ...env },
  });
  child.stdin.on("error", () => undefined).end(input);
  return child;
}

export async function greenbar(args, options) {
  const child = launch(args, options);
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  return { stdout, stderr, code };
}

/** Starts the portal, or a worker, in a process group of its own, as a terminal would. */
export async function startPortal(options, args = ["start", "--port", "0"]) {
  const child = launch(args, { ...options, detached: true });
  const exited = once(child, "exit");
  let output = "";
  const url = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (data) => {
        output += data;
        const ready = /is ready(?: at (\S+)|\.)\n/.exec(output);
        if (ready) resolve(ready[1]);
      });
    }
    exited.then(() => reject(new Error(`The portal ended: ${output}`)));
  });
  return {
    url,
    pid: child.pid,
    output: () => output,
    async stop(signal = "SIGINT") {
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, signal);
      return (await exited)[0];
    },
  };
}
