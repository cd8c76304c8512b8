// Joined PDFs against the rules of their standards, and in five readers. A reader that is not installed is skipped.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { NodeCompiler } from "@myriaddreamin/typst-ts-node-compiler";
import { pack, report } from "greenbar";
import sharp from "sharp";
import { beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../support/folder.ts";
import { readPdf } from "../support/pdf.ts";
import {
  findFileFaults,
  findTagFaults,
  isInstalled,
  readObjects,
  readProperty,
  runProgram,
} from "../support/pdf-rules.ts";
import { testProject } from "../support/project.ts";

const hasQpdf = isInstalled("qpdf");
const hasPoppler = isInstalled("pdftotext");
const project = await testProject({
  files: {
    "logo.svg": readFileSync(join(ROOT, "assets/logo.svg")),
    "letterhead.pdf": readFileSync(join(ROOT, "assets/letterhead.pdf")),
    "photo.png": await sharp({ create: { width: 31, height: 17, channels: 3, background: "teal" } })
      .png()
      .toBuffer(),
    "letters/letter.typ":
      '= Letter\n#link("https://example.com")[Pay]\n#pagebreak()\n= Terms <terms>\n#link(<terms>)[Here]',
  },
});

async function save(definition, options = {}) {
  const { bytes, metadata } = await project.render(definition, { format: "pdf", ...options });
  const path = join(project.directory, `${project.idOf(definition)}-${options.standard}.pdf`);
  writeFileSync(path, bytes);
  return { path, bytes, pageCount: metadata.pages };
}

const PAGE = { size: { width: 320, height: 260 }, margin: 15 };
const NOTES = "### Notes\n\nSee [the terms](https://example.com/ü?a=(1)).\n\n1. one\n   - **inner**\n2. two";
const entries = (count, options) =>
  report({ title: "Entries & <more>", page: PAGE, ...options }).rows(
    { n: "integer", part: "integer", kind: "text", name: "text" },
    Array.from({ length: count }, (_, index) => ({
      n: index + 1,
      part: Math.floor(index / 50),
      kind: `kind ${index % 3}`,
      name: ["Zoë", "שלום עולם", null, "مرحبا"][index % 4],
    })),
  );

const ledger = (count, options = {}) =>
  entries(count, { description: "The year's entries", watermark: "Draft", ...options })
    .groupBy("part")
    .columns(3)
    .bands((b) => [
      b.title([b.label("Ledger"), b.image("logo.svg", { height: 20, alt: "Logo", link: "https://example.com" })]),
      b.pageHeader([b.image("photo.png", { height: 10 })]),
      b.columnHeader([b.label("Entry"), b.label("Name"), b.label("Kind")]),
      b.groupHeader("part", [b.label("Part {part}", { span: 2 })]),
      b.detail([b.label("entry-{n}"), b.field("name"), b.field("kind", { link: "https://example.com/kinds" })]),
      b.groupFooter("part", [b.label("Sums", { rowSpan: 2 }), b.sum("n"), null, null, b.count()]),
      b.groupFooter("part", [b.markdown(NOTES)], { columns: 1 }),
      b.summary([b.chart("bar", { x: "kind", y: "n", height: 100 })], { columns: 1 }),
      b.summary([b.crosstab({ rows: ["part", "name"], columns: ["kind"], values: "n" })], { columns: 1 }),
      b.summary([b.subreport((own) => own.rows({ code: "text" }, [{ code: "A" }, { code: "B" }]).table())], {
        columns: 1,
      }),
      b.pageFooter([b.label("Page {page} of {pages}")]),
    ]);

const PDF = { contents: true, author: "Åsa & Co", keywords: ["ledger", "año"] };
const ROWS = 300;
const long = ledger(ROWS, { pdf: PDF });

describe("a report of several chunks, as PDF/A-2a", () => {
  let saved;
  const listEntries = (text) => Array.from(text.matchAll(/entry-(\d+)/g), ([, n]) => Number(n));
  const everyEntry = Array.from({ length: ROWS }, (_, index) => index + 1);
  beforeAll(async () => {
    saved = await save(long, { standard: "a-2a" });
  }, 60_000);

  test.runIf(hasQpdf)("keeps the rules", () => {
    expect(saved.pageCount).toBeGreaterThan(40);
    expect(runProgram("qpdf", "--check", saved.path)).toContain("No syntax or stream encoding errors");
    const file = readObjects(saved.path);
    expect(findTagFaults(file)).toEqual([]);
    expect(findFileFaults(file)).toEqual([]);
    expect(readProperty(file, "pdfaid:conformance")).toBe("A");
    expect(readProperty(file, "dc:creator")).toBe("Åsa & Co");
    expect(readProperty(file, "pdf:Keywords")).toBe("ledger, año");
    expect(file.all.filter((object) => object?.["/A"]?.["/RowSpan"] === 2)).toHaveLength(6);
    expect(file.all.filter((object) => object?.["/Subtype"] === "/Image")).toHaveLength(1);
  });

  test.runIf(hasPoppler)("is read by Poppler, with its tags", () => {
    expect(listEntries(runProgram("pdftotext", "-raw", saved.path, "-"))).toEqual(everyEntry);
    const types = runProgram("pdfinfo", "-struct", saved.path)
      .match(/^ *\w+/gm)
      .map((line) => line.trim());
    expect([...new Set(types)]).toEqual(expect.arrayContaining(["H1", "H2", "TH", "TD", "LI", "Link", "Figure"]));
  });

  test.runIf(isInstalled("mutool"))("is read by MuPDF", () => {
    expect(listEntries(runProgram("mutool", "draw", "-q", "-F", "txt", saved.path))).toEqual(everyEntry);
  });

  test("is read by pdf.js, and its contents lead to their groups", async () => {
    const { lines, pages, document } = await readPdf(saved.bytes);
    expect(listEntries(lines.join("\n"))).toEqual(everyEntry);
    const { dest } = (await pages[0].page.getAnnotations()).at(-1);
    expect(pages[await document.getPageIndex(dest[0])].lines).toContain("Part 5");
  });

  test("is read by Typst", () => {
    const compiler = NodeCompiler.create({ workspace: project.directory });
    const mainFileContent = `#image("${saved.path.slice(project.directory.length)}", page: ${saved.pageCount})`;
    expect(compiler.plainSvg({ mainFileContent })).toContain("<image");
  });
});

describe.runIf(hasQpdf)("the rules hold", () => {
  const headerAlone = entries(0, {})
    .columns(2)
    .bands((b) => [b.columnHeader([b.label("Entry"), b.label("Name")]), b.detail([b.field("n"), b.field("name")])]);
  const headerAboveText = entries(2, {})
    .columns(2)
    .bands((b) => [
      b.columnHeader([b.label("Entry"), b.label("Name")]),
      b.detail([b.field("kind")], { columns: 1 }),
      b.detail([b.field("n"), b.field("name")]),
    ]);
  const wide = entries(30, {})
    .columns(1)
    .bands((b) => [b.summary([b.crosstab({ rows: ["kind"], columns: ["name", "n"], values: "part" })])]);
  const board = pack({ title: "Board & <pack>", description: "For the board", cover: true, contents: true })
    .add(ledger(8, { pdf: PDF }))
    .add(wide);
  const bare = pack({ title: "Board" })
    .add(entries(1, { pdf: { author: "Åsa" }, description: "A part" }).table())
    .add(headerAboveText)
    .add(headerAlone);

  test.each([
    ["right to left", ledger(8), { standard: "ua-1", locale: "he" }, { "pdfuaid:part": "1" }],
    [
      "in a pack",
      board,
      { standard: "a-2a" },
      { "pdfaid:conformance": "A", "dc:title": "Board & <pack>", "dc:description": "For the board" },
    ],
    ["where a table has only a header", bare, { standard: "ua-1" }, { "dc:title": "Board", "dc:creator": undefined }],
  ])(
    "%s",
    async (_, definition, options, properties) => {
      const file = readObjects((await save(definition, options)).path);
      expect([...findTagFaults(file), ...findFileFaults(file)]).toEqual([]);
      for (const [name, value] of Object.entries(properties)) expect(readProperty(file, name)).toBe(value);
    },
    30_000,
  );
});

test.runIf(hasQpdf)("a letterhead is stored once for all chunks", async () => {
  const countForms = async (count) => {
    const letters = entries(count, { page: { ...PAGE, background: "letterhead.pdf" } })
      .groupBy("n")
      .columns(1)
      .bands((b) => [b.detail([b.label("Letter")], { height: 200 })]);
    const { all, pages } = readObjects((await save(letters)).path);
    expect(pages).toHaveLength(count);
    return all.filter((object) => object?.["/Subtype"] === "/Form").length;
  };
  expect(await countForms(42)).toBe(await countForms(1));
});

test.each([
  ["a-2a", "\ue000", "U+E000"],
  ["ua-1", "a\ufeffb", "U+FEFF"],
])("%s refuses a character that means nothing to a screen reader", async (standard, text, code) => {
  const definition = report({ title: "Signs" }).rows({ text: "text" }, [{ text }]).table();
  const { message } = await project.failure(definition, { format: "pdf", standard });
  expect(message).toContain(code);
  expect(message).not.toContain("No font");
});

describe("attachments", () => {
  const attachments = ({ rows }) => [
    { name: "rows.csv", content: Array.from(rows, ({ n }) => n).join("\n"), mediaType: "text/csv" },
    { name: "Übersicht (1).bin", content: Uint8Array.of(0, 255), relationship: "source" },
  ];
  const source = `import { report } from "greenbar";
    export default report({ title: "Letter", pdf: { standard: "a-3b", author: "Åsa" } })
      .rows({ n: "integer" }, [{ n: 1 }, { n: 2 }]).typst("../letters/letter.typ").attach(${attachments});`;

  test.runIf(hasQpdf && hasPoppler).each(["bands", "template"])("are in a PDF/A-3b from %s", async (kind) => {
    writeFileSync(join(project.directory, "reports/letter.js"), source);
    const banded = entries(2, { pdf: { standard: "a-3b" } })
      .table()
      .attach(attachments);
    const { path, bytes } = await save(kind === "bands" ? banded : "letter");
    expect(runProgram("qpdf", "--check", path)).toContain("No syntax or stream encoding errors");
    const file = readObjects(path);
    expect(findFileFaults(file)).toEqual([]);
    expect(readProperty(file, "pdfaid:part")).toBe("3");
    expect(runProgram("pdfinfo", "-struct", path)).toContain(kind === "bands" ? "TD" : "Link");
    expect(runProgram("pdfdetach", "-list", "-enc", "UTF-8", path)).toContain("Übersicht (1).bin");
    const found = Object.values(await (await readPdf(bytes)).document.getAttachments());
    expect(found.map(({ filename, content }) => [filename, Buffer.from(content).toString("latin1")])).toEqual([
      ["rows.csv", "1\n2"],
      ["Übersicht (1).bin", "\x00\xff"],
    ]);
  });

  test.each([
    [attachments, "a-2b", "need PDF/A-3b"],
    [() => ({ name: "../a", content: "" }), undefined, "without a folder"],
    [() => ["", ""].map((content) => ({ name: "a", content })), undefined, 'two files are called "a"'],
  ])("are refused with the reason: %#", async (make, standard, reason) => {
    const { message, problems } = await project.failure(entries(1, {}).table().attach(make), {
      format: "pdf",
      standard,
    });
    expect([message, ...problems.map((problem) => problem.message)].join()).toContain(reason);
  });
});
