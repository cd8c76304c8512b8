// The PDF, SVG and PNG formats: chunks, bookmarks, tags, standards, and the fonts of each script.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { beforeAll, describe, expect, test } from "vitest";
import { counting } from "../support/database.ts";
import { ROOT } from "../support/folder.ts";
import { boxOfColor, pageImage } from "../support/pdf.ts";
import { testProject } from "../support/project.ts";

const project = await testProject({ files: { "logo.svg": readFileSync(join(ROOT, "assets/logo.svg")) } });
const now = new Date("2024-03-15T12:00:00Z");
const SMALL = { size: { width: 300, height: 200 }, margin: 15 };
const ledger = (rows, options = {}, inner = {}) =>
  counting(rows, { part: "'Part ' || chr(65 + (n - 1) / 300)", section: "(n - 1) / 100" }, { page: SMALL, ...options })
    .groupBy("part")
    .groupBy("section", inner)
    .table({ section: {}, n: { format: { pattern: "'r'0" }, total: "sum" } });
const reportWithText = (text, options = {}) =>
  counting(1, { text: `'${text}'` }, options).bands((b) => [b.detail([b.field("text")])]);

async function findPageNumber(document, destination) {
  return (await document.getPageIndex(destination[0])) + 1;
}

function describeRoles({ role, children = [] }) {
  const inner = children.filter((child) => child.role).map(describeRoles);
  return inner.length > 0 ? `${role}(${inner.join(" ")})` : role;
}

describe.each([
  ["in one piece", 450, true],
  ["in chunks", 1250, false],
])("a report compiled %s", (_, rows, tagged) => {
  let rendered;
  beforeAll(async () => {
    rendered = await project.pdf(ledger(rows, { pdf: { contents: true }, description: "About it" }), {
      now,
      locale: "de-CH",
    });
  }, 60_000);

  test("has each row once, in order, and says whether it is tagged", async () => {
    const { lines, document, pages, metadata } = rendered;
    expect(lines.flatMap((line) => /^\d+ r(\d+)$/.exec(line)?.[1] ?? []).map(Number)).toEqual(
      Array.from({ length: rows }, (_, index) => index + 1),
    );
    expect(Boolean((await document.getMarkInfo())?.Marked)).toBe(tagged);
    expect(pages.length <= 100, `${pages.length} pages are few enough to tag`).toBe(tagged);
    expect(metadata.pages).toBe(pages.length);
  });

  test("has a title, a language and the run's date", async () => {
    const { document, pages } = rendered;
    const { info, metadata } = await document.getMetadata();
    expect(info).toMatchObject({
      Title: "Test",
      Subject: "About it",
      Language: "de-CH",
      CreationDate: "D:20240315120000Z",
    });
    expect(metadata.get("xmptpg:npages")).toBe(String(pages.length));
  });

  test("has bookmarks that lead to the groups", async () => {
    const { document, pages } = rendered;
    const [first, second] = await document.getOutline();
    expect(first.title).toBe("Part A");
    expect(first.items.map(({ title }) => title)).toEqual(["0", "1", "2"]);
    expect(second.title).toBe("Part B");
    const { items, height } = pages[(await findPageNumber(document, second.dest)) - 1];
    const belowDestination = items.find(({ text }) => text === "Part B").y - (height - second.dest[3]);
    expect(belowDestination).toBeGreaterThan(0);
    expect(belowDestination).toBeLessThan(25);
  });

  test("has a table of contents whose numbers and links are right", async () => {
    const { document, pages } = rendered;
    const labels = await document.getPageLabels();
    const front = labels.indexOf("1");
    expect(pages[0].lines[0]).toBe("Inhalt");
    expect(labels[0]).toBe("i");
    const number = Number(pages[0].lines.find((line) => line.startsWith("Part B")).split(" ")[2]);
    expect(pages[front + number - 1].lines).toEqual(
      expect.arrayContaining(["Part B", `Test Seite ${number} von ${pages.length - front}`]),
    );
    const targets = await Promise.all(
      (await pages[0].page.getAnnotations()).map(({ dest }) => findPageNumber(document, dest)),
    );
    expect(targets[8]).toBe(front + number);
  });

  test("is the same to the byte for the same run and clock, from another project and process", async () => {
    const again = await (await testProject()).render(
      ledger(rows, { pdf: { contents: true }, description: "About it" }),
      { format: "pdf", now, locale: "de-CH" },
    );
    expect(again.bytes.equals(rendered.bytes)).toBe(true);
  });
});

test("a page is set the same way with tags and without", async () => {
  const fields = { words: "(array['short', 'a text that is long enough to wrap', 'שלום and more'])[n % 3 + 1]" };
  const firstPage = async (rows) => {
    const report = counting(rows, fields, { page: SMALL })
      .columns(4)
      .bands((b) => [
        b.detail([
          b.field("n"),
          b.field("words", { style: { textAlign: "justify" } }),
          b.label("x", { style: { textAlign: "center" } }),
          b.link("y", "https://example.com"),
        ]),
      ]);
    const { pages } = await project.pdf(report);
    return pages[0].items.map(({ text, x, y }) => [text, x.toFixed(1), y.toFixed(1)]);
  };
  expect(await firstPage(900)).toEqual(await firstPage(20));
});

test("a group can go without bookmarks", async () => {
  const outline = await (await project.pdf(ledger(150, {}, { bookmark: false }))).document.getOutline();
  expect(outline).toMatchObject([{ title: "Part A", items: [] }]);
});

test.each([
  [{ size: "letter" }, 612, 792],
  [{ size: "a3", orientation: "landscape" }, 1191, 842],
  [{ size: { width: "200mm", height: "100mm" }, orientation: "portrait" }, 283, 567],
])("the page %j is %i by %i points", async (page, width, height) => {
  const [found] = (await project.pdf(reportWithText("a", { page: { ...page, margin: { top: 100, start: "1in" } } })))
    .pages;
  expect(Math.round(found.width)).toBe(width);
  expect(Math.round(found.height)).toBe(height);
  expect(Math.round(found.items[0].x)).toBe(76);
  expect(Math.round(found.items[0].y)).toBe(111);
});

test("tags give headings, paragraphs, figures and real tables, and leave page headers and footers out", async () => {
  const report = counting(2).bands((b) => [
    b.title(
      [b.label("Title"), b.label("two\nlines"), b.image("logo.svg", { alt: "A sprig (1 0 R)" }), b.image("logo.svg")],
      { columns: 4 },
    ),
    b.columnHeader([b.label("A"), b.label("B")]),
    b.detail([b.field("n"), b.link("x", "https://example.com")]),
    b.pageFooter([b.label("Page {page}")]),
  ]);
  const tree = await (await project.pdf(report)).pages[0].page.getStructTree();
  expect(describeRoles(tree)).toBe(
    "Root(Document(H1 P Figure Table(THead(TR(TH TH)) TBody(TR(TD TD(Link)) TR(TD TD(Link))))))",
  );
  expect(tree.children[0].children[2].alt).toBe("A sprig (1 0 R)");
});

describe("standards", () => {
  const readXmp = async (report, options) =>
    (await (await project.pdf(report, options)).document.getMetadata()).metadata;
  const full = (pdf) =>
    ledger(20, { pdf: { contents: true, ...pdf }, watermark: "Draft", theme: { logo: "logo.svg" } });

  test("PDF/A-2b and PDF/UA-1, by the report or by the run", async () => {
    const archived = await readXmp(full({ standard: "a-2b" }));
    expect(archived.get("pdfaid:part")).toBe("2");
    expect(archived.get("pdfaid:conformance")).toBe("B");
    expect((await readXmp(full({ standard: "a-2b" }), { standard: "ua-1" })).get("pdfuaid:part")).toBe("1");
    expect((await readXmp(reportWithText("no title band"), { standard: "ua-1" })).get("pdfuaid:part")).toBe("1");
    expect((await readXmp(full({}))).get("pdfaid:part")).toBeNull();
  });

  test("one that cannot be met is refused", async () => {
    for (const standard of ["a-2b", "ua-1"])
      expect((await project.failure(reportWithText("漢"), { format: "pdf", standard })).message).toContain("U+6F22");
  });
});

test("a watermark crosses every page", async () => {
  const { pages, bytes } = await project.pdf(ledger(20, { watermark: "Draft" }));
  expect(pages.map(({ items }) => items.at(-1).text)).toEqual(pages.map(() => "Draft"));
  const { x, width } = await boxOfColor(await pageImage(bytes, 1, 1), "#e5e5e5", 1);
  expect(x).toBeLessThan(150);
  expect(x + width).toBeGreaterThan(150);
});

describe("a page as a picture", () => {
  const report = counting(30, {}, { page: SMALL }).bands((b) => [
    b.detail([b.field("n")], { style: ({ page }) => ({ background: page === 2 ? "#ff0000" : "#0000ff" }) }),
  ]);

  test.each(["svg", "png"])("%s shows the page that was asked for", async (format) => {
    const { bytes } = await project.render(report, { format, page: 2 });
    expect((await sharp(bytes).metadata()).format).toBe(format);
    const png = await sharp(bytes).resize({ width: 600 }).png().toBuffer();
    expect(await boxOfColor(png, "#ff0000", 2)).toMatchObject({ x: 15, y: 15, width: 270 });
    expect(await boxOfColor(png, "#0000ff", 2)).toBeUndefined();
    expect((await project.failure(report, { format, page: 4 })).message).toBe("There is no page 4: the report has 3.");
  });
});

describe("scripts", () => {
  const readFontNames = async ({ pages: [{ page, items }] }) => {
    await page.getOperatorList();
    return [...new Set(items.map(({ fontName }) => page.commonObjs.get(fontName).name.replace(/^\w+\+|-400$/g, "")))];
  };

  test.each([
    ["Łódź Việt Ελλάδα Москва", "Inter"],
    ["שלום", "NotoSansHebrew"],
    ["مرحبا", "IBMPlexSansArabic"],
  ])("%s works out of the box", async (text, font) => {
    const rendered = await project.pdf(reportWithText(text));
    expect(rendered.metadata.warnings).toEqual([]);
    expect(await readFontNames(rendered)).toEqual([font]);
    expect([...rendered.lines[0].replace(/\s/g, "")].sort()).toEqual([...text.replace(/\s/g, "")].sort());
  });

  test.each([
    ["汉字", "noto-sans-sc", "NotoSansSC"],
    ["ひらがな", "noto-sans-jp", "NotoSansJP"],
    ["한국어", "noto-sans-kr", "NotoSansKR"],
    ["ภาษาไทย", "noto-sans-thai", "NotoSansThai"],
    ["हिन्दी", "noto-sans-devanagari", "NotoSansDevanagari"],
    ["😀", "noto-emoji", "NotoEmoji"],
  ])("%s gives a warning that names the character and the install that mends it", async (text, name, font) => {
    const [warning] = (await project.pdf(reportWithText(text))).metadata.warnings;
    expect(warning).toContain(
      `"${[...text][0]}" (U+${text.codePointAt(0).toString(16).toUpperCase().padStart(4, "0")})`,
    );
    expect(warning).toContain(`npm install @expo-google-fonts/${name}`);
    const installed = await testProject({
      files: { "package.json": JSON.stringify({ dependencies: { [`@expo-google-fonts/${name}`]: "*" } }) },
    });
    // PDF/A fails on any glyph that is missing.
    const rendered = await installed.pdf(reportWithText(text), { standard: "a-2b" });
    expect(rendered.metadata.warnings).toEqual([]);
    expect(await readFontNames(rendered)).toEqual([font]);
  });

  test("characters that Chinese and Japanese share are drawn the locale's way, and unspaced text wraps between words", async () => {
    const dependencies = Object.fromEntries(
      ["jp", "sc", "thai"].map((name) => [`@expo-google-fonts/noto-sans-${name}`, "*"]),
    );
    const both = await testProject({ files: { "package.json": JSON.stringify({ dependencies }) } });
    expect(await readFontNames(await both.pdf(reportWithText("直"), { locale: "ja" }))).toEqual(["NotoSansJP"]);
    expect(await readFontNames(await both.pdf(reportWithText("直"), { locale: "zh" }))).toEqual(["NotoSansSC"]);
    expect((await both.pdf(reportWithText("ภาษาไทยภาษาไทย").columns("48pt"))).lines).toEqual(["ภาษาไทย", "ภาษาไทย"]);
  });
});
