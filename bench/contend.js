// One contender in a process of its own: a warm-up, then the timed runs, each from the query to the finished file.

import { rmSync } from "node:fs";
import { cpuSecondsOf } from "./measure.js";

const { module, settings, rows, out, runs, warmUps, warmRows } = JSON.parse(process.argv[2]);
const contender = await (await import(module)).prepare(settings);
for (let run = 0; run < warmUps; run++) await contender.write(warmRows, out);
const times = [];
const cpuBefore = cpuSecondsOf(process.pid);
for (let run = 0; run < runs; run++) {
  // Each run has a different number of rows where it is short, so that nobody's cache holds the whole answer.
  const count = rows < 100 ? rows - (run % 4) : rows;
  // Replacing a file makes some file systems flush it, which would be timed too.
  rmSync(out, { force: true });
  const start = performance.now();
  await contender.write(count, out);
  times.push(performance.now() - start);
}
const cpuSeconds = (cpuSecondsOf(process.pid) - cpuBefore) / runs;
await contender.close();
process.send({ times, cpuSeconds }, () => process.exit());
