// Duplex printing, bands at the foot, columns, wide tables and the breaks in subreports, as read back from PDFs.
import { sql } from "drizzle-orm";
import { expr, pack } from "greenbar";
import JSZip from "jszip";
import { describe, expect, test } from "vitest";
import { counting } from "../support/database.ts";
import { documentsProject, hasDocuments } from "../support/documents.ts";
import { PLAIN, pageOfRows, ROW } from "../support/pages.ts";
import { testProject } from "../support/project.ts";

const project = await testProject();
const documents = await documentsProject();
const MM = 72 / 25.4;
const pageTexts = async (report) => (await project.pdf(report)).pages.map(({ lines }) => lines.join(", "));
const faultOf = async (report) => (await project.failure(report)).message;
const find = ({ items }, wanted) => items.find(({ text }) => text === wanted);
const pageNumber = (b) => b.pageFooter([b.label("{page}/{pages}")], PLAIN);
const GROUPS = { g: "(array['A', 'B', 'B', 'B', 'C', 'D'])[n]" };

describe("duplex printing", () => {
  const letters = (options) =>
    counting(6, GROUPS, pageOfRows(3))
      .groupBy("g", options)
      .bands((b) => [b.detail([b.field("n")]), pageNumber(b)]);

  test("starts each group on an odd page, and counts a blank one only where numbers run on", async () => {
    expect(await pageTexts(letters({ newPage: "odd" }))).toEqual([
      "1, 1/7",
      "",
      "2, 3, 3/7",
      "4, 4/7",
      "5, 5/7",
      "",
      "6, 7/7",
    ]);
    expect(await pageTexts(letters({ newPage: "odd", restartPageNumbers: true }))).toEqual([
      "1, 1/1",
      "",
      "2, 3, 1/2",
      "4, 2/2",
      "5, 1/1",
      "",
      "6, 1/1",
    ]);
  });

  test("goes by a pack's pages, in which a part with odd starts begins on an odd page too", async () => {
    const first = counting(1, {}, { title: "First" }).bands((b) => [b.detail([b.label("first")])]);
    const post = pack({ title: "Post" })
      .add(first)
      .add(letters({ newPage: "odd" }));
    const { pages, document } = await project.pdf(post);
    expect(pages.map(({ lines }) => lines[0])).toEqual([
      "first",
      undefined,
      "1",
      undefined,
      "2",
      "4",
      "5",
      undefined,
      "6",
    ]);
    expect(pages[2].lines.at(-1)).toBe("3/9");
    const [, { dest }] = await document.getOutline();
    expect(await document.getPageIndex(dest[0])).toBe(2);
    expect(await project.text(post, { format: "svg", page: 2 })).not.toContain("<use");
    expect(await project.text(post, { format: "svg", page: 3 })).toContain("<use");
    const word = await JSZip.loadAsync((await project.render(post, { format: "docx" })).bytes);
    const starts = (await word.file("word/document.xml").async("string")).match(/(?<=<w:type w:val=")\w+/g);
    expect(starts).toEqual(["nextPage", "oddPage", "oddPage", "oddPage", "oddPage"]);
  });

  test("leaves the watermark off a blank page", async () => {
    const drafts = counting(2, {}, { watermark: "Draft" }).groupBy("n", { newPage: "odd" }).table();
    const texts = await pageTexts(drafts);
    expect(texts[0]).toContain("Draft");
    expect(texts[1]).toBe("");
  });

  test("swaps the margins on even pages", async () => {
    const page = { size: { width: 200, height: 60 }, margin: { top: 20, bottom: 20, start: 50, end: 10 } };
    const report = counting(3, {}, { page: { ...page, mirrorMargins: true } }).bands((b) => [b.detail([b.label("x")])]);
    const { pages } = await project.pdf(report);
    expect(pages.map(({ items }) => Math.round(items[0].x))).toEqual([54, 14, 54]);
    const afterCover = (await project.pdf(pack({ title: "Pack", cover: true }).add(report))).pages.slice(1);
    expect(afterCover.map(({ items }) => Math.round(items[0].x))).toEqual([14, 54, 14]);
  });
});

describe("a band", () => {
  test("can ask for a new page", async () => {
    const report = counting(5, {}, pageOfRows(6)).bands((b) => [
      b.columnHeader([b.label("head")], PLAIN),
      b.detail([b.field("n")], { newPage: ({ row }) => row.n % 3 === 1 }),
      b.summary([b.label("end")], { newPage: "odd" }),
    ]);
    expect(await pageTexts(report)).toEqual(["head, 1, 2, 3", "head, 4, 5", "end"]);
  });

  test("can stand at the foot of its page", async () => {
    const report = counting(4, GROUPS, pageOfRows(8))
      .groupBy("g")
      .bands((b) => [
        b.detail([b.field("n")]),
        b.groupFooter("g", [b.label("slip")], { ...PLAIN, atBottom: true }),
        pageNumber(b),
      ]);
    const { pages } = await project.pdf(report);
    expect(pages.map(({ lines }) => lines.join())).toEqual(["1,slip,1/2", "2,3,4,slip,2/2"]);
    for (const page of pages) expect(page.items.at(-1).y - find(page, "slip").y).toBeCloseTo(ROW, 1);
  });

  test("that shows only on the last page takes no room on the others", async () => {
    const report = counting(13, {}, pageOfRows(6)).bands((b) => [
      b.detail([b.field("n")]),
      b.pageFooter([b.label("sign")], { ...PLAIN, height: 4 * ROW, visible: ({ page, pages }) => page === pages }),
    ]);
    expect(await pageTexts(report)).toEqual(["1, 2, 3, 4, 5, 6", "7, 8, 9, 10, 11, 12", "13, sign"]);
  });

  test("that follows a finished table does not get its header", async () => {
    const report = counting(1, GROUPS, pageOfRows(6))
      .groupBy("g")
      .bands((b) => [
        b.detailHeader([b.label("head")], { ...PLAIN, height: 4 * ROW }),
        b.detail([b.field("n")]),
        b.groupFooter("g", [b.label("terms")], { ...PLAIN, height: 2 * ROW }),
      ]);
    expect(await pageTexts(report)).toEqual(["head, 1", "terms"]);
  });

  test.each([
    [(b) => b.pageFooter([], { newPage: true }), "newPage"],
    [(b) => b.columnHeader([], { atBottom: true }), "atBottom"],
    [(b) => b.detail([], { newPage: "even" }), 'newPage is true, false or "odd"'],
  ])("refuses an option that would have no effect on it (%#)", async (band, fault) => {
    expect(await faultOf(counting(1).bands((b) => [band(b)]))).toContain(fault);
  });
});

describe("a flow", () => {
  test("fills one column after another, repeats its headers, and evens them out above a summary", async () => {
    const report = counting(10, {}, pageOfRows(5))
      .flow({ columns: 2 })
      .bands((b) => [
        b.title([b.label("title")], PLAIN),
        b.columnHeader([b.label("head")], PLAIN),
        b.detail([b.label("r{n}")]),
        b.summary([b.label("end")], { ...PLAIN, columns: 1 }),
      ]);
    const { pages } = await project.pdf(report);
    const column = (page, isSecond) => page.items.filter(({ x }) => x > 150 === isSecond).map(({ text }) => text);
    expect(pages.map((page) => [column(page, false).join(), column(page, true).join()])).toEqual([
      ["title,head,r1,r2,r3", "head,r4,r5,r6"],
      ["head,r7,r8,end", "head,r9,r10"],
    ]);
  });

  test("across starts a line for each group's header", async () => {
    const report = counting(6, GROUPS, pageOfRows(10))
      .groupBy("g")
      .flow({ columns: 2, direction: "across", skip: 1 })
      .bands((b) => [b.groupHeader("g", [b.key("g")], PLAIN), b.detail([b.label("r{n}")])]);
    expect(await pageTexts(report)).toEqual(["A, r1, B, r2 r3, r4, C, r5, D, r6"]);
  });

  test.runIf(hasDocuments)("puts each label within 0.2 mm of its place, on every sheet", async () => {
    const skip = 5;
    const { pages } = await documents.pdf("labels", { params: { skip } });
    const labels = pages.flatMap(({ items }, sheet) =>
      items.filter(({ text }) => text.startsWith("No. ")).map((item) => ({ ...item, sheet })),
    );
    const [{ count }] = await documents.sql`select count(*)::int from customer`;
    expect(labels).toHaveLength(count);
    const textTop = labels[0].y - (15.15 + 38.1) * MM;
    for (const { text, x, y, sheet } of labels) {
      const place = Number(text.slice(4)) - 1 + skip;
      expect(sheet).toBe(Math.floor(place / 21));
      expect(Math.abs(x - 4 - (7.25 + (place % 3) * 66) * MM)).toBeLessThan(0.2 * MM);
      expect(Math.abs(y - textTop - (15.15 + Math.floor((place % 21) / 3) * 38.1) * MM)).toBeLessThan(0.2 * MM);
    }
    expect(textTop).toBeGreaterThan(0);
    expect(textTop).toBeLessThan(ROW);
  });
});

describe("a table that is too wide", () => {
  const months = (count, width) => {
    const names = Array.from({ length: count }, (_, index) => `m${index + 1}`);
    const fields = Object.fromEntries(names.map((name, index) => [name, `(1000000 * n + ${index + 1})`]));
    const columns = Object.fromEntries(names.map((name) => [name, { width, total: "sum" }]));
    return counting(2, { account: "'Depreciation of equipment'", ...fields }).table({ account: { width }, ...columns });
  };

  test.each([
    [8, undefined, 1, [9, 9]],
    [10, undefined, 1, [6.5, 8.9]],
    [10, "1fr", 1, [6.5, 8.9]],
    [30, undefined, 3, [6.5, 9]],
  ])("with %i columns of width %s takes %i pages, and breaks no word", async (count, width, pageCount, sizes) => {
    const { pages } = await project.pdf(months(count, width));
    expect(pages).toHaveLength(pageCount);
    for (const [index, page] of pages.entries()) {
      expect(page.lines.join(" ").match(/Depreciation/g)).toHaveLength(2);
      expect(page.lines.at(-1)).toContain(`Page ${index + 1} of ${pageCount}`);
    }
    const figures = pages.flatMap(({ items }) => items.filter(({ text }) => /^\d,\d{3},\d{3}$/.test(text)));
    const expected = Array.from({ length: count }, (_, index) => [
      1e6 + index + 1,
      2e6 + index + 1,
      3e6 + 2 * index + 2,
    ]);
    const ascending = (numbers) => numbers.toSorted((a, b) => a - b);
    expect(ascending(figures.map(({ text }) => Number(text.replaceAll(",", ""))))).toEqual(ascending(expected.flat()));
    for (const { size } of figures) {
      expect(size).toBeGreaterThanOrEqual(sizes[0] - 0.01);
      expect(size).toBeLessThanOrEqual(sizes[1] + 0.01);
    }
  });
});

test("a word that is a little too wide for a fixed column is set smaller", async () => {
  const report = counting(1, { word: "'Depreciation'" }).table({ word: { width: 52 }, n: {} });
  expect(find((await project.pdf(report)).pages[0], "Depreciation").width).toBeLessThanOrEqual(44.01);
});

describe("a subreport", () => {
  const around = (rows, define, pageRows = 6) =>
    counting(1, {}, pageOfRows(pageRows)).bands((b) => [
      b.detail([
        b.subreport((own) =>
          define(
            own.query(({ db }) =>
              db
                .select({ g: expr.integer`(r.x + 2) / 3`, x: expr.integer`r.x` })
                .from(sql`generate_series(1, ${rows}::int) r(x)`),
            ),
          ),
        ),
      ]),
    ]);
  const rowsAndTotal = (b) => [b.detail([b.field("x")]), b.groupFooter("g", [b.label("sum")], PLAIN)];

  test.each([
    [{ newPage: true }, 6, ["1, 2, 3, sum", "4, 5, 6, sum"]],
    [{ newPage: "odd" }, 6, ["1, 2, 3, sum", "", "4, 5, 6, sum"]],
    [{ keepTogether: true }, 6, ["1, 2, 3, sum", "4, 5, 6, sum"]],
    [{}, 7, ["1, 2, 3, sum, 4, 5", "6, sum"]],
  ])("breaks its pages as a report does, with %o", async (options, pageRows, expected) => {
    expect(await pageTexts(around(6, (own) => own.groupBy("g", options).bands(rowsAndTotal), pageRows))).toEqual(
      expected,
    );
  });

  test("warns that its groups get no bookmarks, if one asks for them", async () => {
    const warningsWith = async (options) =>
      (await project.pdf(around(3, (own) => own.groupBy("g", options).table(), 20))).metadata.warnings;
    expect(await warningsWith({ bookmark: true })).toEqual([expect.stringContaining("get no bookmarks")]);
    expect(await warningsWith({})).toEqual([]);
  });

  test("repeats the headers of its table and of its open group, and keeps its bands' heights", async () => {
    const define = (own) =>
      own
        .groupBy("g")
        .bands((b) => [
          b.columnHeader([b.label("head")], PLAIN),
          b.groupHeader("g", [b.label("G{g}")], PLAIN),
          b.detail([b.field("x")], { height: 2 * ROW }),
        ]);
    expect(await pageTexts(around(4, define, 7))).toEqual(["head, G1, 1, 2", "head, G1, 3, G2, 4"]);
  });

  test.each([
    [(own) => own.groupBy("g", { restartPageNumbers: true }).table(), "no page numbers of its own"],
    [(own) => own.flow({ columns: 2 }).table(), "no pages of its own"],
    [(own) => own.bands((b) => [b.summary([], { atBottom: true })]), "no page whose foot"],
  ])("refuses what needs pages of its own (%#)", async (define, fault) => {
    expect(await faultOf(around(1, define))).toContain(fault);
  });
});

test.runIf(hasDocuments)("each of the sample letters starts an odd page, with its address in the window", async () => {
  const { pages } = await documents.pdf("letters");
  const customers = await documents.sql`select address from customer order by customer_id`;
  const starts = pages.filter(({ lines }) => lines.some((line) => line.startsWith("Dear ")));
  expect(starts).toHaveLength(customers.length);
  for (const [index, page] of starts.entries()) {
    expect(pages.indexOf(page) % 2).toBe(0);
    expect(page.lines).toContain(customers[index].address.trim());
    expect(page.items.some(({ x, y }) => Math.abs(x - 25 * MM) < 5 && y > 50 * MM && y < 50 * MM + ROW)).toBe(true);
    expect(page.items.at(-1).y).toBeCloseTo(page.height - 42 - 60 * MM + ROW, -1);
  }
});
