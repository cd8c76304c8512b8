// Runs the examples of the README and the manual in a copy of the demo. docs/contributing.md has the conventions.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { cpSync, rmSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { afterAll, describe, expect, test, vi } from "vitest";
import { Engine } from "../../lib/engine/engine.ts";
import { BUILT_IN_RENDERERS } from "../../lib/render/renderers.ts";
import { listManualPages, pointToPages, readExamples } from "../../scripts/example-files.js";
import { projectFolder, ROOT, writeFiles } from "../support/folder.ts";

/** The only examples that are not run here, by page, with the reason. */
const NOT_RUN = { "docs/tutorial.md": "Its steps build on each other, so a browser test follows them in order." };

/** The pages whose reports are for another output than PDF. */
const FORMATS = { "docs/excel.md": "xlsx", "docs/word.md": "docx" };

const ENV = { DATABASE_URL: process.env.TEST_DEMO_URL, GREENBAR_EMBED_SECRET: "a secret for the manual's examples" };
/** The demo's data ends with 2025. */
const RUN_OPTIONS = { user: { roles: ["finance"] }, now: new Date("2025-12-15T12:00Z"), onError: "collect" };

const execute = promisify(execFile);
const examples = readExamples(listManualPages().filter((page) => !(page in NOT_RUN)));
const toFiles = (list) => Object.fromEntries(list.map(({ path, source }) => [path, source]));

function copyDemoWithExamples() {
  const folder = projectFolder({ "schema.ts": 'export * from "./demo/schema.ts";' });
  for (const name of ["assets", "demo", "reports", "greenbar.config.ts"])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  for (const name of ["csv-parse", "react"])
    symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name));
  writeFiles(folder, toFiles(examples));
  return folder;
}

/** Stands in for the third party that docs/sources.md reads from. It has two pages. */
async function startHelpDesk() {
  const server = createServer((request, response) => {
    const isLast = request.url === "/more";
    const tickets = [{ id: isLast ? 2 : 1, team: "Billing", opened: "2025-12-02T09:30:00Z" }];
    response.end(JSON.stringify({ tickets, next: isLast ? null : `http://${request.headers.host}/more` }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  vi.stubEnv("HELP_DESK_URL", `http://127.0.0.1:${server.address().port}`);
  return server;
}

const directory = copyDemoWithExamples();
/** A second copy, whose config is replaced by each example of one. */
const configDirectory = copyDemoWithExamples();
const helpDesk = await startHelpDesk();
const engine = await Engine.open(directory, ENV);

afterAll(async () => {
  await engine.close();
  helpDesk.close();
  vi.unstubAllEnvs();
  for (const folder of [directory, configDirectory]) rmSync(folder, { recursive: true });
});

async function expectCleanOutput(projectEngine, id, format) {
  const { body } = projectEngine.output(id, { ...RUN_OPTIONS, format });
  let step = await body.next();
  while (!step.done) step = await body.next();
  const { rows, warnings } = step.value;
  if (warnings.length > 0) throw new Error(`As ${format}, it warns: ${warnings.join(" ")}`);
  if (rows === 0) throw new Error("It has no rows.");
}

const RUNNERS = {
  report: ({ path, page }) => expectCleanOutput(engine, basename(path, ".ts"), FORMATS[page] ?? "pdf"),

  /** The formats that it adds are tried on one of the demo's reports. */
  async config({ path }) {
    writeFiles(configDirectory, { "greenbar.config.ts": `export { default } from "./${path}";` });
    const configured = await Engine.open(configDirectory, ENV);
    try {
      const added = configured.project.renderers.filter((renderer) => !BUILT_IN_RENDERERS.includes(renderer));
      for (const { format } of added) await expectCleanOutput(configured, "price-list", format);
    } finally {
      await configured.close();
    }
  },

  module: ({ path }) => engine.project.importModule(join(directory, path)),

  async script({ path }) {
    const options = { cwd: directory, env: { ...process.env, ...ENV }, timeout: 100_000 };
    const args = [join(ROOT, "test/docs/run-script.js"), join(directory, path)];
    await execute(process.execPath, args, options).catch(({ stdout, stderr }) => {
      throw new Error(`${stderr}${stdout}`.replaceAll(`${directory}/`, ""));
    });
  },
};

async function runExample(example) {
  const { page, line, kind } = example;
  try {
    await RUNNERS[kind](example);
  } catch (cause) {
    const message = [cause.message, cause.location].filter(Boolean).join(" At ");
    throw new Error(`${page}:${line}: ${pointToPages(message, [example, ...examples])}`, { cause });
  }
}

for (const example of examples.filter(({ kind }) => kind !== "data"))
  test(`${example.page}:${example.line} runs as a ${example.kind}`, () => runExample(example));

describe("a wrong example is named by its page and line", () => {
  function writePage(name, blocks) {
    writeFiles(directory, { [name]: blocks.map((code) => `\`\`\`ts\n${code}\n\`\`\`\n`).join("") });
    return join(directory, name);
  }

  test("if it does not compile", async () => {
    const page = writePage("mistyped.md", [
      'b.field("total");',
      'b.field("totl");',
      "auditDays: 30,",
      'auditDays: "30",',
      'import { report } from "greenbar"; report({ title: "A" }).params({ a: param.text() });',
    ]);
    const failure = await execute(process.execPath, [join(ROOT, "scripts/examples.js"), page]).catch((error) => error);
    expect(failure.code).toBe(1);
    expect(failure.stderr.match(/mistyped\.md:\d+/g).sort()).toEqual([
      "mistyped.md:11",
      "mistyped.md:14",
      "mistyped.md:5",
    ]);
  });

  test.each([
    ["a cell fails", 'b.barcode("ean13", "city");', /EAN/i],
    ["it warns", "sales.limit(1);", /limited to 1 rows/],
    ["it has no rows", 'report({ title: "A" }).rows({ n: "integer" }, []);', /no rows/],
    ["its SQL is refused", "sales.groupBy('g', { by: () => sql`no_such_function()` });", /no_such_function/],
    ["its config is refused", "auditDays: -1,", /auditDays/],
    ["it states another result", 'format({ precision: 1 }).apply(2); // "2.00"', /2\.00/],
    [
      "its script throws",
      'import { Decimal } from "greenbar";\nthrow new Error(String(new Decimal(42)));',
      /Error: 42/,
    ],
  ])("if %s", async (title, code, reason) => {
    const page = writePage(`${title.replaceAll(" ", "-")}.md`, [code]);
    const [example] = readExamples([page]);
    for (const folder of [directory, configDirectory]) writeFiles(folder, toFiles([example]));
    const failure = await runExample(example).catch((error) => error);
    expect(failure?.message).toContain(`${page}:1: `);
    expect(failure.message).toMatch(reason);
  });
});
