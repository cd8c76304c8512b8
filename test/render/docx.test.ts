// Word files: their XML, what Microsoft's validator says of it, and the pages that LibreOffice makes.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { pack, renderer } from "greenbar";
import JSZip from "jszip";
import { expect, test } from "vitest";
import { counting, sql } from "../support/database.ts";
import { validateOffice } from "../support/office.ts";
import { readPdf } from "../support/pdf.ts";
import { testProject } from "../support/project.ts";

const LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><circle cx="20" cy="10" r="10"/></svg>';
const HOSTILE = "<w:p/> & {default-bullet-numbering-0} CURRENT";
const project = await testProject({ files: { "logo.svg": LOGO } });
const hasWriter = spawnSync("sh", ["-c", "command -v lowriter"]).status === 0;

const ledger = counting(140, { half: "(n - 1) / 70", amount: "n * 1.25" }, { title: "Ledger" })
  .groupBy("half", { newPage: true, restartPageNumbers: true })
  .bands((b) => [
    b.title([b.label("Ledger")]),
    b.columnHeader([b.label("Number"), b.label("Amount")]),
    b.groupHeader("half", [b.label("Half {half}", { span: 2 })]),
    b.detail([b.field("n"), b.field("amount")]),
    b.groupFooter("half", [b.label("Subtotal"), b.sum("amount")]),
    b.columnFooter([b.label("This page"), b.sum("amount")]),
    b.pageFooter([b.label("Page {page} of {pages}"), b.sum("amount", { over: "page" })]),
  ]);

const letter = counting(
  1,
  { name: `'${HOSTILE}' || chr(7)` },
  { title: "Letter", watermark: "Draft", page: { size: "letter", orientation: "landscape", mirrorMargins: true } },
)
  .columns(1)
  .bands((b) => [
    b.title([b.label("Letter"), b.label("Window", { at: { x: 400, y: 100, width: 100 } })]),
    b.detail([b.markdown("# Terms\n\n3. three\n4. [four](https://example.com/?a=1&b=2)\n   - inner")]),
    b.detail([b.field("name")]),
    b.detail([b.image("logo.svg", { width: 30, height: 30, fit: "fill", alt: "Our logo" })]),
    b.summary([b.chart("bar", { x: "n", y: { Sum: b.sum("n") }, height: 80, alt: "One bar" })]),
    b.summary([b.label("Slip", { style: { rotate: -90 } })], { atBottom: true }),
  ]);

const arabic = counting(6, { name: "'مرحبا ' || n" }, { title: "تقرير", locale: "ar" })
  .flow({ columns: 2 })
  .table({ name: {}, n: { total: "sum" } });

async function open(report) {
  const { bytes } = await project.render(report, { format: "docx" });
  const zip = await JSZip.loadAsync(bytes);
  const read = async (name) => (await Promise.all(zip.file(name).map((file) => file.async("string")))).join("");
  return { bytes, read, body: await read(/word\/document\.xml$/) };
}

/** The text of each paragraph that has a style. */
function textsIn(xml, style) {
  const paragraphs = xml.split("<w:p>").filter((paragraph) => paragraph.includes(`<w:pStyle w:val="${style}"/>`));
  return paragraphs.map((paragraph) => [...paragraph.matchAll(/<w:t [^>]*>([^<]*)/g)].map(([, text]) => text).join(""));
}

const board = await open(pack({ title: "Board", cover: true, contents: true }).add(ledger).add(letter).add(arabic));

test("a pack of rich reports is valid, and gives each part its heading and paper", async () => {
  expect(await validateOffice([board.bytes], "docx")).toEqual([]);
  expect(textsIn(board.body, "Title")).toEqual(["Board"]);
  expect(textsIn(board.body, "Heading1")).toEqual(["Ledger", "Letter", "تقرير"]);
  expect(textsIn(board.body, "TOC2")).toEqual(["Half 0", "Half 1"]);
  expect(board.body).toContain('<w:pgSz w:w="15840" w:h="12240" w:orient="landscape"/>');
  expect(board.body).toMatch(/<w:cols [^>]*w:num="2"/);
  expect(board.body).toContain("<w:bidiVisual/>");
});

test("lists, links, pictures and fixed places are Word's own, and users' text stays text", async () => {
  const { body, read } = await open(letter);
  expect(textsIn(body, "Heading1")).toEqual(["Terms"]);
  expect(textsIn(body, "ListParagraph")).toEqual(["three", "four", "inner"]);
  expect(await read(/numbering\.xml$/)).toContain('<w:start w:val="3"/>');
  expect(await read(/document\.xml\.rels/)).toContain('Target="https://example.com/?a=1&amp;b=2"');
  expect([...body.matchAll(/descr="([^"]+)"/g)].map(([, alt]) => alt)).toEqual(["Our logo", "One bar"]);
  expect(body).toContain(`<wp:posOffset>${400 * 12_700}</wp:posOffset>`);
  expect(await read(/header\d+\.xml$/)).toContain('string="Draft"');
  expect(await read(/settings\.xml/)).toContain("<w:mirrorMargins/>");
  expect(textsIn(body, "TableText")).toContain("&lt;w:p/&gt; &amp; {default-bullet-numbering-0} CURRENT\ufffd");
});

test.skipIf(!hasWriter)(
  "LibreOffice repeats the header, numbers each group's pages and shows its total",
  async () => {
    const cwd = project.directory;
    writeFileSync(join(cwd, "board.docx"), board.bytes);
    const profile = `-env:UserInstallation=${pathToFileURL(join(cwd, "profile"))}`;
    execFileSync("soffice", [profile, "--headless", "--convert-to", "pdf", "board.docx"], { cwd, stdio: "pipe" });
    const { pages, lines } = await readPdf(readFileSync(join(cwd, "board.pdf")));
    const totals = await sql`select to_char(sum(n * 1.25), 'FM9,999.00') as total
    from generate_series(1, 140) as n group by (n - 1) / 70 order by min(n)`;
    expect(lines.filter((line) => line.startsWith("Subtotal"))).toEqual(totals.map(({ total }) => `Subtotal ${total}`));
    const ofLedger = pages.filter((page) => page.lines.includes("Number Amount"));
    expect(ofLedger.map((page) => page.lines.find((line) => line.startsWith("Page")))).toEqual(
      [1, 2, 1, 2].map((number) => `Page ${number} of 2`),
    );
    expect(lines.join()).not.toContain("This page");
  },
  60_000,
);

test("a report that is too large or too wide is refused, with a pointer to other formats", async () => {
  const long = await project.failure(counting(30_001).table({ n: {} }), { format: "docx" });
  expect(long).toMatchObject({ code: "limit-exceeded", message: expect.stringContaining("Choose PDF or Excel") });
  const wide = counting(1).bands((b) => [b.detail(Array.from({ length: 64 }, () => b.field("n")))]);
  expect((await project.failure(wide, { format: "docx" })).message).toContain("64 columns");
});

test("a project's own docx format takes the place of the built-in one", async () => {
  const own = renderer({
    format: "docx",
    contentType: "text/plain",
    async *render() {
      yield "own";
    },
  });
  const other = await testProject({ config: { renderers: [own] } });
  expect(await other.text(counting(1).table({ n: {} }), { format: "docx" })).toBe("own");
});
