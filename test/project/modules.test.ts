// Importing a project's files, and the file and line that a fault is reported at.

import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { openProject } from "greenbar";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { url } from "../support/database.ts";
import { projectFolder, writeFiles } from "../support/folder.ts";
import { greenbar } from "../support/processes.ts";
import { testProject } from "../support/project.ts";

const START = `import { sql } from "drizzle-orm";
import { param, report } from "greenbar";
interface Erased {
  by: "the transpiler";
}`;
const QUERY = ".query(({ db }) => db.select({ total: sql`1.5`, name: sql`'a'` }).from(sql`(values (1)) as one`))";
const chain = (...calls) => `${START}\nexport default report({ title: "T" })\n  ${[QUERY, ...calls].join("\n  ")};`;
const TABLE = ".table({ name: {} })";
const project = await testProject();

async function reopened(directory, id) {
  const fresh = await openProject({ directory, env: {} });
  return JSON.parse((await fresh.render(id, { format: "json", bands: true }).finally(() => fresh.close())).bytes);
}

describe("a fault has its file and line", () => {
  let count = 0;
  test.each([
    ["a syntax error", `${START}\nconst a = ; // here`, "syntax error: Unexpected token"],
    ["a throw", `${START}\nthrow new Error("out of coffee"); // here`, "out of coffee"],
    ["a missing file", `${START}\nimport "./_absent.ts"; // here`, "there is no such file"],
    ["a missing package", `${START}\nimport "absent-package"; // here`, "it is not installed"],
    ["a misspelt method", chain('.groupby("name") // here', TABLE), "groupby is not a function"],
    ["a table's field", chain(".table({", "  name: {},", "  totl: {}, // here", "})"), 'Did you mean "total"?'],
    ["a table's option", chain(".table({", "  total: {", '    heder: "A", // here', "  },", "})"), '"header"?'],
    ["a table's total", chain(".table({", "  name: {},", '  total: { total: "summ" }, // here', "})"), '"sum"?'],
    ["a group's field", chain('.groupBy("name")', '.groupBy("totl") // here', TABLE), '"total"?'],
    ["a group's option", chain('.groupBy("name", {', "  newpage: true, // here", "})", TABLE), '"newPage"?'],
    [
      "a parameter's option",
      chain(".params({", "  a: param.text(),", "  b: param.text({ optinal: true }), // here", "})", TABLE),
      '"optional"?',
    ],
    ["a variable", chain(".variables((v) => ({", '  a: v.sum("totl"), // here', "}))", TABLE), '"total"?'],
    [
      "a band's field",
      chain(".bands((b) => [", "  b.detail([", '    b.field("name"),', '    b.field("totl"), // here', "  ]),", "])"),
      '"total"?',
    ],
    [
      "a band's option",
      chain(".bands((b) => [", '  b.detail([b.field("name")], {', "    hieght: 9, // here", "  }),", "])"),
      '"height"?',
    ],
    [
      "a slip in a callback",
      chain(".bands((b) => [", '  b.detail([b.feild("name")]), // here', "])"),
      "feild is not a function",
    ],
  ])("%s", async (_, source, hint) => {
    const id = `faulty${count++}`;
    writeFiles(project.directory, { [`reports/${id}.ts`]: source });
    const location = `reports/${id}.ts:${source.split("\n").findIndex((line) => line.endsWith("// here")) + 1}`;
    const { problems, message } = await project.failure(id);
    expect(problems).toMatchObject([{ location, message: expect.stringContaining(hint) }]);
    expect(message).toContain(`\n  ${location}: `);
  });

  test.each(["null.length;", "const = 1;"])(
    "in an imported file, for each report that imports it: %s",
    async (line) => {
      const name = `shared${count++}`;
      const importing = `import "../lib/${name}.ts";`;
      writeFiles(project.directory, {
        [`lib/${name}.ts`]: `\n\n${line}`,
        [`reports/${name}a.ts`]: importing,
        [`reports/${name}b.ts`]: importing,
      });
      for (const id of [`${name}a`, `${name}b`])
        expect((await project.failure(id)).problems).toMatchObject([
          { place: `reports/${id}.ts`, location: `lib/${name}.ts:3` },
        ]);
    },
  );

  test("in the config and in messages", async () => {
    const files = {
      "messages/de.json": '{\n  "a": "b"\n  "c": "d"\n}',
      "greenbar.config.ts": 'export default {\n  name: "A",\n  timezone: "UTC",\n};',
    };
    const { problems } = await testProject({ files }).catch((error) => error);
    expect(problems.map(({ location }) => location)).toEqual(["greenbar.config.ts:3", "messages/de.json:3"]);
  });
});

test("a project that is opened again has the present content of every file", async () => {
  const files = (word) => ({
    ".env": `DATABASE_URL=${url}`,
    "package.json": '{ "type": "module" }',
    "greenbar.config.ts": `export default { formats: { mine: { custom: () => "${word}" } } };`,
    "messages/en.json": `{ "Text": "${word}" }`,
    "schema.ts": `export const a: string = await Promise.resolve("${word}");`,
    "b.js": `import { basename } from "path"; export const b = basename("/${word}");`,
    "c.cjs": `module.exports = { c: "${word}" };`,
    "d.json": `{ "d": "${word}" }`,
    "reports/_words.ts": `import { a } from "../schema"; import { b } from "../b.js"; import c from "../c.cjs"; import d from "../d.json";
      export const words = [a, b, c.c, d.d];`,
    "reports/words.ts": `import { words } from "./_words.ts";
      ${chain(`.bands((b) => [b.detail([...[...words, "${word}", "Text"].map((text) => b.label(text)), b.field("name", { format: "mine" })])])`)}`,
  });
  const { directory } = await testProject();
  for (const word of ["old", "new"]) {
    writeFiles(directory, files(word));
    expect((await reopened(directory, "words")).bands[0].cells.map(({ text }) => text)).toEqual(Array(7).fill(word));
  }
});

test.each([
  ["UTF-8 with a mark", (text) => Buffer.from(`\uFEFF${text}`)],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["big-endian UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
])("files with CRLF in %s are read", async (_, encode) => {
  const files = {
    ".env": `DATABASE_URL=${url}\n`,
    "greenbar.config.ts": 'export default {\n  locale: "de",\n};\n',
    "messages/de.json": '{\n  "Café": "Größe"\n}\n',
    "reports/saved.ts": chain('.bands((b) => [b.detail([b.label("Café"), b.field("total")])])'),
  };
  const encoded = Object.entries(files).map(([path, text]) => [path, encode(text.replaceAll("\n", "\r\n"))]);
  const { directory } = await testProject({ files: Object.fromEntries(encoded) });
  expect((await reopened(directory, "saved")).bands[0].cells.map(({ text }) => text)).toEqual(["Größe", "1,5"]);
});

test("a module in a legacy code page is refused, not misread", async () => {
  writeFiles(project.directory, {
    "reports/legacy.ts": Buffer.from(chain('.table({ name: { header: "Café" } })'), "latin1"),
  });
  expect((await project.failure("legacy")).message).toContain("reports/legacy.ts: it is not in UTF-8");
});

test("each project's code sees its own .env, below the variables that it was opened with", async () => {
  const files = (word) => ({
    ".env": `GB_WORD=${word}\nGB_ONLY_${word}=1\nGB_GIVEN=file\nGB_REAL=file\nDATABASE_URL=${url}`,
    "greenbar.config.ts": "export default { formats: { mine: { custom: () => process.env.GB_WORD } } };",
    "reports/_imported.ts":
      'import process, { env } from "node:process"; export const imported = process.env.GB_WORD + env.GB_WORD;',
    "reports/_own.ts": 'const process = "own"; export const own = process;',
    "reports/seen.ts": `import { imported } from "./_imported.ts"; import { own } from "./_own.ts";
      const { GB_GIVEN, GB_REAL, GB_HOST } = { ...process.env };
      const only = Object.keys(process.env).filter((name) => name.startsWith("GB_ONLY")).join();
      const texts = [imported, own, only, GB_GIVEN, GB_REAL, GB_HOST, process.cwd()];
      ${chain('.bands((b) => [b.detail([b.field("name", { format: "mine" }), ...texts.map((text) => b.label(text))])])')}`,
  });
  vi.stubEnv("GB_REAL", "real");
  vi.stubEnv("GB_HOST", "host");
  onTestFinished(() => vi.unstubAllEnvs());
  const first = await testProject({ files: files("a"), env: { GB_GIVEN: "given" } });
  const second = await openProject({ directory: (await testProject({ files: files("b") })).directory });
  onTestFinished(() => second.close());
  const { bands } = JSON.parse((await second.render("seen", { format: "json", bands: true })).bytes);
  expect(bands[0].cells.map(({ text }) => text).join("|")).toBe(`b|bb|own|GB_ONLY_b|file|real|host|${process.cwd()}`);
  expect(await first.lines("seen")).toEqual([`a|aa|own|GB_ONLY_a|given|file|host|${process.cwd()}`]);
  expect(process.env).not.toHaveProperty("GB_WORD");
});

test("a variable that the config sets is read back, and reaches the real environment", async () => {
  onTestFinished(() => delete process.env.GB_SET);
  const files = {
    ".env": "GB_SET=file",
    "greenbar.config.ts": 'process.env.GB_SET += " and config"; export default {};',
    "reports/set.ts": chain(".bands((b) => [b.detail([b.label(process.env.GB_SET)])])"),
  };
  expect(await (await testProject({ files })).lines("set")).toEqual(["file and config"]);
  expect(process.env.GB_SET).toBe("file and config");
});

test("a column that is gone from the schema is named, with the likely cause", async () => {
  writeFiles(project.directory, { "reports/gone.ts": chain(TABLE).replace("sql`1.5`", "{}.total") });
  const { message } = await project.failure("gone");
  expect(message).toContain(
    '"total" is undefined, not a column or SQL. Is the column misspelt, or gone from the schema?',
  );
});

test("a project without a node_modules of its own leaves no compiled code in the temporary folder", async () => {
  const outer = projectFolder({ "inner/reports/plain.ts": chain(TABLE), "temporary/.keep": "" });
  onTestFinished(() => rmSync(outer, { recursive: true }));
  const options = { cwd: join(outer, "inner"), env: { TMPDIR: join(outer, "temporary") } };
  expect(await greenbar(["list"], options)).toMatchObject({ code: 0, stdout: expect.stringContaining("plain") });
  expect(readdirSync(join(outer, "temporary"))).toEqual([".keep"]);
});
