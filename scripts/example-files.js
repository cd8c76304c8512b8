// Turns the code blocks of Markdown pages into the files of a project, which scripts/examples.js compiles and
// test/docs/examples.test.ts runs. docs/contributing.md has the conventions.
import { readdirSync, readFileSync } from "node:fs";
import { basename, posix, resolve } from "node:path";
import { root } from "./steps.js";

/** The page that shows the sample report, on which fragments build. */
export const SAMPLE_PAGE = "docs/data.md";

/** What a fragment may use without importing it. Fragments are saved in reports/. */
const IMPLIED_IMPORTS = {
  greenbar: ["config", "drill", "exchange", "expr", "format", "param", "related", "report", "within"],
  "drizzle-orm": ["and", "desc", "eq", "gte", "inArray", "sql"],
  "../demo/schema.ts": ["customer", "invoice", "order", "orderLine", "payment", "product"],
  "./_sales.ts": ["sales"],
};

const BLOCK = /^(?<indent> *)```(?<language>\w*) *(?<fencePath>.*)\n(?<body>[\s\S]*?)^ *```/gm;
const PATH_COMMENT = /^(?:\/\/|--) ([\w./-]+\.\w+)\n/;
const IMPORT = /^import [^;]*;$/gm;
const BAND = /^b\.(title|detail|summary|noData|\w+Header|\w+Footer)\(/m;
const CONTINUES_SAMPLE = /^\s*\./;
/** A line such as `money.apply(5); // "$5.00"`. */
const STATED_RESULT = /^(\w.*); \/\/ (".*")$/gm;

export function listManualPages() {
  const names = readdirSync(resolve(root, "docs")).filter((name) => name.endsWith(".md"));
  return ["README.md", ...names.map((name) => `docs/${name}`)];
}

function readBlocks(page) {
  const text = readFileSync(resolve(root, page), "utf8");
  return [...text.matchAll(BLOCK)].map(({ groups: { indent, language, fencePath, body }, index }) => {
    const code = body.replace(new RegExp(`^${indent}`, "gm"), "");
    const line = text.slice(0, index).split("\n").length;
    return { page, line, language, code, statedPath: fencePath || PATH_COMMENT.exec(code)?.[1] };
  });
}

function writeImpliedImports(code) {
  const isDeclared = (name) =>
    new RegExp(`^(import [^"]*|(export )?(const|let|function) (\\{[^}]*)?)\\b${name}\\b`, "m").test(code);
  return Object.entries(IMPLIED_IMPORTS)
    .map(([module, names]) => `import { ${names.filter((name) => !isDeclared(name)).join(", ")} } from "${module}";`)
    .join(" ");
}

/** Bands go into the sample report as they are. Elements go into a group's footer, which has both a row and totals. */
function wrapInBands(code) {
  const isList = /,\s*$/.test(code);
  const statements = isList ? `made.push(${code});` : code.replace(/^b\./gm, "made[made.length] = b.");
  const type = BAND.test(code) ? "Band" : "Element";
  const bands = type === "Band" ? "made" : '[b.groupFooter("country", made, { columns: 1 })]';
  const start = `export default sales.groupBy("country").bands((b) => { const made: import("greenbar").${type}[] = [];`;
  return `${start} ${statements} return ${bands}; });`;
}

/** Exports a fragment's report, with rows and a layout if it shows none. */
function completeReport(code) {
  const exported = CONTINUES_SAMPLE.test(code)
    ? `export default sales${code}`
    : code.replace(/^(?=report\(|sales\b)/gm, "export default ");
  const hasRows = /^export default sales\b|\.(query|rows)\(/m.test(exported);
  const hasLayout = /\.(table|bands|typst)\(/.test(exported);
  const missing = [hasRows ? "" : '.rows({ n: "integer" }, [{ n: 1 }])', hasLayout ? "" : ".table()"].join("");
  return missing ? exported.replace(/;?(\s*\/\/.*)?\s*$/, `\n${missing};`) : exported;
}

function assertStatedResults(code) {
  // Formats use no-break spaces, which a page shows as plain ones.
  const asserting = code.replace(STATED_RESULT, 'assertResult(String($1).replace(/\\s/g, " "), $2);');
  return asserting === code ? code : `${asserting}import { strictEqual as assertResult } from "node:assert";\n`;
}

function completeFragment(code) {
  if (/^\w+[:(][\s\S]*,\s*$/.test(code)) return { kind: "config", body: `export default config({ ${code}});` };
  if (/^b\./m.test(code)) return { kind: "report", body: wrapInBands(code) };
  const isReport = CONTINUES_SAMPLE.test(code) || /^(export default )?(report\(|sales\b)/m.test(code);
  return isReport ? { kind: "report", body: completeReport(code) } : { kind: "module", body: code };
}

/** All that is added stands on the first line or after the last, so that the fragment's lines keep their numbers. */
function fragmentToFile(code) {
  const ownImports = (code.match(IMPORT) ?? []).join(" ").replaceAll("\n", " ");
  const withoutImports = code.replace(IMPORT, (statement) => statement.replace(/.+/g, ""));
  const { kind, body } = completeFragment(withoutImports);
  return { kind, source: `${writeImpliedImports(code)} ${ownImports} ${body}` };
}

function classifyWholeFile(code) {
  if (/^export default config\(/m.test(code)) return "config";
  if (/^export default (?!(async )?function)/m.test(code)) return "report";
  const isHelper = /^export (?!default|async function GET\b)/m.test(code);
  return isHelper ? "module" : "script";
}

function toExample({ page, line, language, statedPath, ...block }, takenPaths) {
  const code = assertStatedResults(block.code);
  const isWhole = statedPath !== undefined || / from "(greenbar|\.\/_sales\.ts)[/"]/.test(code);
  const { kind, source } = isWhole ? { kind: classifyWholeFile(code), source: code } : fragmentToFile(code);
  const defaultFolder = isWhole && (kind === "config" || kind === "script") ? "." : "reports";
  const folder = statedPath ? posix.dirname(statedPath) : defaultFolder;
  // Only a report may stand in reports/ without an underscore.
  const prefix = kind === "report" ? "" : "_";
  const name = `${prefix}${basename(page, ".md").toLowerCase()}-${line}.${language === "tsx" ? "tsx" : "ts"}`;
  const path = statedPath && !takenPaths.has(statedPath) ? statedPath : posix.join(folder, name);
  // The blank lines give each line of the file the number that it has on the page.
  return { page, line, kind, path, source: "\n".repeat(line) + source };
}

/**
 * Each TypeScript block, and each other block that states its path, as `{ page, line, kind, path, source }`.
 * `kind` is `report`, `config`, `module`, `script`, or `data` for a file that is not TypeScript.
 */
export function readExamples(pages) {
  const takenPaths = new Set(["greenbar.config.ts"]);
  const examples = [];
  for (const block of pages.flatMap(readBlocks)) {
    const { page, line, language, code, statedPath } = block;
    if (["ts", "tsx", "typescript"].includes(language)) examples.push(toExample(block, takenPaths));
    else if (statedPath) examples.push({ page, line, kind: "data", path: statedPath, source: code });
    if (statedPath) takenPaths.add(statedPath);
  }
  return examples;
}

/** Replaces the examples' paths in a message by their pages. */
export function pointToPages(message, examples) {
  const pages = new Map(examples.filter(({ kind }) => kind !== "data").map(({ path, page }) => [path, page]));
  return message.replace(/[\w./-]+\.tsx?(?=:\d)/g, (path) => pages.get(path) ?? path);
}
