// Type-checks every `ts` block of the README and the manual, or of the files given. See docs/contributing.md.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { listManualPages, pointToPages, readExamples, SAMPLE_PAGE } from "./example-files.js";
import { root } from "./steps.js";

const given = process.argv.slice(2).map((page) => relative(root, resolve(page)));
const examples = readExamples(given.length > 0 ? [...new Set([SAMPLE_PAGE, ...given])] : listManualPages());

const settings = {
  extends: join(root, "tsconfig.json"),
  compilerOptions: {
    rewriteRelativeImportExtensions: false,
    allowImportingTsExtensions: true,
    // An import that no example answers is looked for in the demo.
    rootDirs: [".", root],
  },
  include: ["."],
};
const files = [
  { path: "tsconfig.json", source: JSON.stringify(settings) },
  { path: "schema.ts", source: 'export * from "./demo/schema.ts";' },
  ...examples,
];

mkdirSync(join(root, ".scratch"), { recursive: true });
const folder = mkdtempSync(join(root, ".scratch/examples-"));
for (const { path, source } of files) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), source);
}
const tsc = [join(root, "node_modules/typescript/bin/tsc"), "--pretty", "false"];
const { status, stdout, stderr } = spawnSync(process.execPath, tsc, { cwd: folder, encoding: "utf8" });
rmSync(folder, { recursive: true });

process.stderr.write(pointToPages(stdout.replace(/^(\S+)\((\d+),\d+\)/gm, "$1:$2"), examples) + stderr);
process.exitCode = Number(status !== 0);
