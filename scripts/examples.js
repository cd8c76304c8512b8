// Type-checks every `ts` block of the README and the manual, or of the files given. See docs/contributing.md.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { root } from "./steps.js";

const CONTEXT = join(root, "test/types/examples/context.ts");
const OFFERED = [
  ...readFileSync(CONTEXT, "utf8").matchAll(/^export (?:(?:declare )?const (\w+)|\{([^}]+)\})/gm),
].flatMap(([, one, several]) => one ?? several.match(/\w+/g));

/** What goes before and after an example. All of the first stays on one line, so that line numbers hold. */
function surroundingsOf(code) {
  // One that imports from Greenbar is shown as a whole file, so it must be one.
  if (/ from "greenbar[/"]/.test(code)) return ["", ""];
  const declares = (name) =>
    new RegExp(`^(import [^"]*|(export )?(const|let|function) (\\{[^}]*)?)\\b${name}\\b`, "m").test(code);
  const imports = `import { ${OFFERED.filter((name) => !declares(name)).join(", ")} } from ${JSON.stringify(CONTEXT)}; `;
  if (!/,\s*$/.test(code)) return [imports, ""];
  return /^\w+[:(]/.test(code) ? [`${imports}config({ `, "});"] : [`${imports}[`, "];"];
}

const given = process.argv.slice(2).map((page) => resolve(page));
const manual = readdirSync(join(root, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []));
const examples = (given.length > 0 ? given : ["README.md", ...manual]).flatMap((page) => {
  const text = readFileSync(resolve(root, page), "utf8");
  return [...text.matchAll(/^ *```(ts|tsx|typescript)\n(.*?)^ *```/gms)].map(({ 1: language, 2: code, index }) => ({
    page,
    code,
    extension: language === "tsx" ? "tsx" : "ts",
    line: text.slice(0, index).split("\n").length,
  }));
});

mkdirSync(join(root, ".scratch"), { recursive: true });
const folder = mkdtempSync(join(root, ".scratch/examples-"));
const written = new Map();
for (const [index, example] of examples.entries()) {
  const named = /^\/\/ ([\w./-]+\.tsx?)\n/.exec(example.code)?.[1];
  const path =
    named && !written.has(named)
      ? named
      : `${dirname(named ?? "reports/_")}/example-${index}.${example.extension}`.replace(/^\.\//, "");
  const [before, after] = surroundingsOf(example.code);
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), before + example.code + after);
  written.set(path, example);
}
const settings = {
  extends: join(root, "tsconfig.json"),
  compilerOptions: {
    rewriteRelativeImportExtensions: false,
    allowImportingTsExtensions: true,
    rootDirs: [".", dirname(CONTEXT), root],
  },
  include: ["."],
};
writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(settings));
const tsc = [join(root, "node_modules/typescript/bin/tsc"), "--pretty", "false"];
const { status, stdout, stderr } = spawnSync(process.execPath, tsc, { cwd: folder, encoding: "utf8" });
rmSync(folder, { recursive: true });

const onPage = (found, path, line) =>
  written.has(path) ? `${written.get(path).page}:${written.get(path).line + Number(line)}` : found;
process.stderr.write(stdout.replace(/^(\S+)\((\d+),\d+\)/gm, onPage) + stderr);
process.exitCode = Number(status !== 0);
