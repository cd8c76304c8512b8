// Reports whose pages come from an author's Typst template, and the folder that debug mode writes.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { NodeCompiler } from "@myriaddreamin/typst-ts-node-compiler";
import { sql } from "drizzle-orm";
import { integer, numeric, pgTable } from "drizzle-orm/pg-core";
import { unzipSync } from "fflate";
import { param, related, report } from "greenbar";
import sharp from "sharp";
import { expect, test } from "vitest";
import { readFileStates } from "../../lib/cli/watch.ts";
import { Engine } from "../../lib/engine/engine.ts";
import { verifyReport } from "../../lib/engine/verify.ts";
import { counting, sql as database, url } from "../support/database.ts";
import { documentsProject } from "../support/documents.ts";
import { writeFiles } from "../support/folder.ts";
import { boxOfColor, pageImage, readPdf } from "../support/pdf.ts";
import { testProject } from "../support/project.ts";

const SQUARE =
  '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9" fill="#f00"/></svg>';
const project = await testProject({
  files: {
    ".env": "SECRET=1",
    "outside.txt": "secret",
    "reports/.hidden.txt": "secret",
    "reports/_code.ts": "export default 'secret';",
    "reports/_square.svg": SQUARE,
    "reports/parts/note.txt": "A note",
    "reports/parts/faulty.typ": "#let half(x) = {\n  x / 0\n}",
    "reports/parts/unclosed.typ": "Fine\n#let x = (1,",
  },
});
symlinkSync("../outside.txt", join(project.directory, "reports/_out.txt"));
symlinkSync(".hidden.txt", join(project.directory, "reports/_in.txt"));
symlinkSync("..", join(project.directory, "reports/_up"));
const documents = await documentsProject();

let templates = 0;
/** Writes a template whose first line reads the run, and returns its path. */
function template(source) {
  const name = `_t${++templates}.typ`;
  writeFiles(project.directory, { [`reports/${name}`]: `#let run = json("/run.json")\n${source}` });
  return `./${name}`;
}

const prizes = (options = {}) =>
  report({ title: "Prizes", ...options })
    .params({ day: param.date({ default: "2025-03-04" }) })
    .rows({ team: "text", name: "text", prize: "decimal" }, [
      { team: "A", name: "*Ada* #panic()", prize: "1234.50" },
      { team: "A", name: "Bo", prize: "0.25" },
      { team: "B", name: "Cy", prize: "7.00" },
    ])
    .groupBy("team", { burst: true })
    .variables((v) => ({ total: v.sum("prize") }));
const formats = { prize: "currency", total: "currency", day: { dateStyle: "long" } };

test.skipIf(!documents)("the shared certificates have a page for each customer", async () => {
  const customers =
    await documents.sql`select first_name, last_name from customer where country = 'Brazil' order by customer_id`;
  const { pages } = await documents.pdf("certificates");
  expect(pages.map(({ lines }) => lines[1])).toEqual(
    customers.map((row) => `${row.first_name} ${row.last_name}, Brazil`),
  );
});

test("a template gets raw and formatted values as text, and the files beside it", async () => {
  const file = template(`#let shown = run.formatted
#for (raw, row) in run.records.zip(shown.records) [#row.name #raw.prize #row.prize \\ ]
#for group in shown.groups [#group.key #group.aggregates.total \\ ]
#shown.variables.total #shown.params.day #read("parts/note.txt")`);
  const built = prizes({ locale: "de", currency: "EUR" }).typst(file, { formats });
  const { lines, metadata } = await project.pdf(built);
  expect(lines.map((line) => line.replace(/\s+/g, " "))).toEqual([
    "*Ada* #panic() 1234.50 1.234,50 €",
    "Bo 0.25 0,25 €",
    "Cy 7.00 7,00 €",
    "A 1.234,75 €",
    "B 7,00 €",
    "1.241,75 € 4. März 2025 A note",
  ]);
  expect(metadata).toMatchObject({ pages: 1, warnings: [] });
  expect(await project.lines(built)).toContain("B|Cy|7,00\u00a0€");
});

test("related rows keep their shape, and are formatted by their path", async () => {
  await database`create table typst_line as select 1 as id, 1234.5::numeric as price`;
  const line = pgTable("typst_line", { id: integer("id"), price: numeric("price") });
  const file = template("#for row in run.formatted.records [#row.lines.at(0).price #row.first.price]");
  const built = report({ title: "Lines" })
    .query(({ db }) =>
      db
        .select({
          id: line.id,
          lines: related.many(db.select().from(line)),
          first: related.one(db.select().from(line)),
        })
        .from(line),
    )
    .typst(file, { formats: { "lines.price": "currency", "first.price": "integer" } });
  expect((await project.pdf(built)).lines).toEqual(["$1,234.50 1,235"]);
});

test("scopes and masks come first", async () => {
  const built = counting(3, { word: "'secret'" })
    .scope((row) => sql`${row.n} < 3`)
    .mask("word")
    .typst(template('#run.records.len() #run.formatted.records.at(0).word #read("/run.json").contains("secret")'));
  expect((await project.pdf(built, { user: { id: "u" } })).lines.join(" ")).toBe("2 ••• false");
});

test.each([
  ['#read("../.env")', "only the files in and below its folder"],
  ['#read("/.env")', "file not found"],
  ['#read(".hidden.txt")', "file not found"],
  ['#read("_code.ts")', "file not found"],
  ['#read("_out.txt")', "file not found"],
  ['#read("_in.txt")', "file not found"],
  ['#read("_up/outside.txt")', "file not found"],
  ['#import "@local/mine": *', "packages are not downloaded"],
  ['#import "@lo" + "cal/mine:1.0.0" as mine', "packages are not downloaded"],
])("%s is refused, with its line", async (source, message) => {
  const file = template(source);
  const { problems } = await project.failure(prizes().typst(file), { format: "pdf" });
  expect(problems).toMatchObject([
    { location: `reports/${file.slice(2)}:2`, message: expect.stringContaining(message) },
  ]);
});

test("an error names the imported file that it is in, and an unknown font is a warning", async () => {
  const faulty = prizes().typst(template('#import "parts/faulty.typ": half\n#half(1)'));
  expect((await project.failure(faulty, { format: "pdf" })).message).toContain(
    "reports/parts/faulty.typ:2: cannot divide by zero",
  );
  const { metadata } = await project.pdf(prizes().typst(template('#text(font: "Nope")[a]')));
  expect(metadata.warnings).toEqual([expect.stringMatching(/\.typ:2: unknown font family: nope/)]);
});

test("a template that does not end is stopped", async () => {
  const file = template("#for a in range(99999) { for b in range(99999) { let c = a + b } }");
  const error = await project.failure(prizes({ limits: { compileSeconds: 0.3 } }).typst(file), { format: "pdf" });
  expect(error.message).toContain("ran past its limit of 0.3 seconds");
});

test.each([
  [() => prizes().typst("./_none.typ"), 'there is no template "./_none.typ"'],
  [() => prizes().typst("../top.typ"), "top folder"],
  [() => prizes().typst("../../far.typ"), "outside the project"],
  [() => prizes().typst(template(""), { formats: { prise: "currency" } }), 'Did you mean "prize"?'],
  [() => prizes({ pdf: { contents: true } }).typst(template("")), "its own contents"],
  [() => prizes({ page: { background: "#eeeeee" } }).typst(template("")), "its own background"],
])("a faulty definition is refused: %#", async (build, message) => {
  expect((await project.failure(build())).message).toContain(message);
});

test("a page is drawn at its own size", async () => {
  const file = template('One #page(width: 100pt, height: 50pt, margin: 10pt, image("_square.svg", width: 20pt))');
  const built = prizes().typst(file);
  const { bytes } = await project.render(built, { format: "png", page: 2 });
  expect(await sharp(bytes).metadata()).toMatchObject({ width: 200, height: 100 });
  expect(await boxOfColor(bytes, "#ff0000", 2)).toMatchObject({ x: 10, y: 10, width: 20, height: 20 });
  expect((await project.failure(built, { format: "svg", page: 3 })).message).toContain("the report has 2");
});

test("a standard is met, or the reason is given", async () => {
  const plain = prizes({ watermark: "Draft", page: { mirrorMargins: true } }).typst(template("Text"));
  expect(String((await project.pdf(plain, { standard: "a-2b" })).bytes)).toContain("<pdfaid:part>2");
  const accessible = await project.pdf(plain, { standard: "ua-1" });
  expect(String(accessible.bytes)).toContain("<pdfuaid:part>1");
  expect(accessible.lines).toEqual(["Text", "Draft"]);
  const withImage = prizes().typst(template('#image("_square.svg")'));
  expect((await project.failure(withImage, { format: "pdf", standard: "ua-1" })).message).toContain("alt text");
});

test("each part of a burst sees only its own rows", async () => {
  const built = prizes().typst(template('#run.records.map(row => row.name).join(", ") #run.variables.total'));
  const { bytes } = await project.render(built, { format: "pdf", burst: true });
  const parts = [];
  for (const part of Object.values(unzipSync(bytes))) parts.push((await readPdf(part)).lines.join(" "));
  expect(parts).toEqual(["*Ada* #panic(), Bo 1234.75", "Cy 7.00"]);
});

test("check finds faults of syntax without running the template, and dev watches its files", async () => {
  const id = project.idOf(prizes().typst(template('#import "parts/unclosed.typ"\n#include "gone.typ"\n#run.nothing')));
  const engine = await Engine.open(project.directory, { DATABASE_URL: url });
  try {
    const { report: loaded } = (await engine.catalogue.loadAll()).find((entry) => entry.id === id);
    const { problems } = await verifyReport(loaded, engine).catch((error) => error);
    expect(problems).toMatchObject([
      { location: expect.stringMatching(/\.typ:3$/), message: expect.stringContaining("gone.typ") },
      { location: "reports/parts/unclosed.typ:2", message: "unclosed delimiter" },
    ]);
    const before = readFileStates(engine.project);
    writeFiles(project.directory, { "reports/parts/new.txt": "New" });
    expect(readFileStates(engine.project).size).toBe(before.size + 1);
  } finally {
    await engine.close();
  }
});

const image = (b) => b.image("reports/_square.svg", { height: 20 });

test.each([
  ["a template", () => prizes().typst(template('*#run.report.title* #image("_square.svg")'))],
  ["bands in several chunks", () => counting(101).bands((b) => [b.detail([b.field("n"), image(b)], { height: 500 })])],
])("the debug folder of %s compiles by itself to the same pages", async (name, build) => {
  const debug = join(project.directory, name);
  const { bytes, metadata } = await project.render(build(), { format: "pdf", debug });
  const compiler = NodeCompiler.create({ workspace: debug, fontArgs: [{ fontPaths: [debug] }] });
  const document = compiler.compile({ mainFilePath: join(debug, "greenbar.typ") }).result;
  expect(document.numOfPages).toBe(metadata.pages);
  expect(metadata.pages).toBe(name === "a template" ? 1 : 101);
  const expected = await pageImage(bytes, metadata.pages, 1);
  const actual = await pageImage(compiler.pdf(document), metadata.pages, 1);
  expect(Buffer.compare(actual, expected)).toBe(0);
});
