// Checks that every export of lib/ states its type. Drizzle's tables are exempt: theirs can only be inferred.
import { spawnSync } from "node:child_process";
import { root } from "./steps.js";

const tsc = ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json", "--isolatedDeclarations", "--noEmit"];
const { stdout } = spawnSync(process.execPath, tsc, { cwd: root, encoding: "utf8" });
const faults = stdout.split("\n").filter((line) => /error TS/.test(line) && !/^lib\/\w+\/schema\.ts/.test(line));
for (const fault of faults) console.error(fault);
process.exitCode = Number(faults.length > 0);
