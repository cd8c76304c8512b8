// Runs one contender in a process of its own, and takes its time and its peak memory.
import { fork } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";

function listChildren(pid) {
  return readdirSync(`/proc/${pid}/task`).flatMap(
    (task) => readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").match(/\d+/g) ?? [],
  );
}

/** The CPU seconds of a process and all its descendants, those that have ended too. It needs Linux. */
export function cpuSecondsOf(pid) {
  try {
    // After the name come the state and ten more fields, and then four counts of hundredths of a second.
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1).split(" ");
    const own = fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0) / 100;
    return listChildren(pid).reduce((sum, child) => sum + cpuSecondsOf(child), own);
  } catch {
    return 0;
  }
}

/** The resident memory of a process and all its descendants, in MB. It needs Linux. */
export function memoryOf(pid) {
  try {
    const own = Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) / 1024;
    return listChildren(pid).reduce((sum, child) => sum + memoryOf(child), own);
  } catch {
    return 0;
  }
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median time and the mean CPU time in seconds, the peak memory in MB, and the file's size in MB. */
export async function measure(task, env) {
  const child = fork(new URL("contend.js", import.meta.url), [JSON.stringify(task)], {
    env,
    execArgv: task.module.includes("peers") ? ["--max-old-space-size=8192"] : [],
  });
  let memory = 0;
  let result;
  const sampling = setInterval(() => {
    memory = Math.max(memory, memoryOf(child.pid));
  }, 50);
  child.on("message", (message) => {
    result = message;
  });
  await once(child, "close");
  clearInterval(sampling);
  if (!result) throw new Error(`${task.module} failed.`);
  return {
    rows: task.rows,
    seconds: median(result.times) / 1000,
    cpuSeconds: result.cpuSeconds,
    memory,
    size: statSync(task.out).size / 2 ** 20,
  };
}
