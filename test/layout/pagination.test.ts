// Where pages break, what is repeated and totalled on each, and how text wraps, as read back from PDFs.

import { describe, expect, test } from "vitest";
import { counting } from "../support/database.ts";
import { PLAIN, pageOfRows } from "../support/pages.ts";
import { testProject } from "../support/project.ts";

const project = await testProject();
const pageTexts = async (report) => (await project.pdf(report)).pages.map(({ lines }) => lines.join(", "));
const grouped = (sizes, rows, options = {}) =>
  counting(
    sizes.reduce((a, b) => a + b),
    { g: `(array[${sizes.flatMap((size, index) => Array(size).fill(`'${"ABCD"[index]}'`))}])[n]` },
    pageOfRows(rows),
  ).groupBy("g", options);
const groupBands = (b, header = {}) => [
  b.groupHeader("g", [b.key("g")], { ...PLAIN, ...header }),
  b.detail([b.field("n")]),
  b.groupFooter("g", [b.label("sum"), b.sum("n")], PLAIN),
];
const tall = (lines) => `(select string_agg('line' || i, E'\\n') from generate_series(1, ${lines}) as i)`;

describe("page totals", () => {
  const cashBook = counting(7, {}, pageOfRows(6))
    .variables((v) => ({ balance: v.sum("n"), onPage: v.sum("n", { reset: "page" }) }))
    .bands((b) => [
      b.columnHeader([b.label("brought"), b.variable("balance")], { ...PLAIN, visible: ({ page }) => page > 1 }),
      b.detail([b.field("n"), b.variable("onPage"), b.sum("n", { over: "page" })]),
      b.columnFooter([b.label("page"), b.sum("n")], PLAIN),
      b.columnFooter([b.label("carried"), b.variable("balance")], {
        ...PLAIN,
        visible: ({ page, pages }) => page < pages,
      }),
      b.pageFooter([b.label("{page} of {pages}")], PLAIN),
    ]);

  test("each page is totalled, and its balance carried to the next", async () => {
    expect(await pageTexts(cashBook)).toEqual([
      "1 1 6, 2 3 6, 3 6 6, page 6, carried 6, 1 of 3",
      "brought 6, 4 4 9, 5 9 9, page 9, carried 15, 2 of 3",
      "brought 15, 6 6 13, 7 13 13, page 13, 3 of 3",
    ]);
  });

  test("on screen, what speaks of pages is left out, and the rest is shown once", async () => {
    expect((await project.lines(cashBook)).slice(-2)).toEqual(["6|21|28", "7|28|28"]);
    const report = counting(1).bands((b) => [
      b.pageFooter([b.label("Private"), b.label("{page}"), b.label("paper", { visible: ({ paged }) => paged })]),
    ]);
    expect(await project.lines(report)).toEqual(["Private"]);
  });

  test("a page header can show the page's finished total, and its first and last value", async () => {
    const report = counting(5, {}, pageOfRows(4)).bands((b) => [
      b.pageHeader([b.first("n"), b.last("n"), b.sum("n")], PLAIN),
      b.detail([b.label("r{n}")]),
    ]);
    expect(await pageTexts(report)).toEqual(["1 3 6, r1, r2, r3", "4 5 9, r4, r5"]);
  });

  test("rows that print nothing count on the page of their group's line", async () => {
    const report = grouped([2, 2, 2], 3).bands((b) => [
      b.groupFooter("g", [b.key("g"), b.sum("n")], PLAIN),
      b.columnFooter([b.label("page"), b.sum("n")], PLAIN),
    ]);
    expect(await pageTexts(report)).toEqual(["A 3, B 7, page 10", "C 11, page 11"]);
  });

  test("a footer that turns out taller than foreseen takes a row's place", async () => {
    const report = counting(5, {}, pageOfRows(4)).bands((b) => [
      b.detail([b.field("n")]),
      b.columnFooter([b.label("x")], PLAIN),
      b.columnFooter([b.label("big")], { ...PLAIN, visible: ({ row }) => row.n === 3 }),
    ]);
    expect((await pageTexts(report))[0]).toBe("1, 2, x");
  });
});

describe("groups", () => {
  test("a repeated header says that it is continued, unless it is not repeated", async () => {
    expect(await pageTexts(grouped([5], 4).bands((b) => groupBands(b)))).toEqual([
      "A, 1, 2, 3",
      "A (continued), 4, 5, sum 15",
    ]);
    expect(await pageTexts(grouped([5], 4).bands((b) => groupBands(b, { repeatOnPages: false })))).toEqual([
      "A, 1, 2, 3",
      "4, 5, sum 15",
    ]);
  });

  test("no header is stranded at the foot of a page", async () => {
    expect(await pageTexts(grouped([2, 1], 5).bands((b) => groupBands(b)))).toEqual(["A, 1, 2, sum 3", "B, 3, sum 3"]);
  });

  test("no subtotal stands alone at the top of one", async () => {
    expect(await pageTexts(grouped([3], 4).bands((b) => groupBands(b)))).toEqual([
      "A, 1, 2",
      "A (continued), 3, sum 6",
    ]);
  });

  test("a group can start a page, and count its own pages", async () => {
    const numbered = (options) =>
      pageTexts(
        grouped([1, 4], 5, options).bands((b) => [
          b.detail([b.field("n")]),
          b.groupHeader("g", [b.key("g")], PLAIN),
          b.pageFooter([b.label("{page}/{pages}")], PLAIN),
        ]),
      );
    expect(await numbered({ newPage: true })).toEqual(["A, 1, 1/3", "B, 2, 3, 4, 2/3", "B (continued), 5, 3/3"]);
    expect(await numbered({ restartPageNumbers: true })).toEqual([
      "A, 1, 1/1",
      "B, 2, 3, 4, 1/2",
      "B (continued), 5, 2/2",
    ]);
  });

  test("a group is kept together if a page can hold it", async () => {
    const kept = (sizes) => pageTexts(grouped(sizes, 6, { keepTogether: true }).bands((b) => groupBands(b)));
    expect(await kept([1, 4])).toEqual(["A, 1, sum 1", "B, 2, 3, 4, 5, sum 14"]);
    expect(await kept([1, 5])).toEqual(["A, 1, sum 1, B, 2, 3", "B (continued), 4, 5, 6, sum 20"]);
  });
});

test("which bands repeat on later pages", async () => {
  const repeating = (options) =>
    pageTexts(
      counting(5, {}, pageOfRows(7)).bands((b) => [
        ...["pageHeader", "title", "columnHeader", "detailHeader"].map((kind) =>
          b[kind]([b.label(kind)], { ...PLAIN, ...options }),
        ),
        b.detail([b.field("n")]),
      ]),
    );
  expect((await repeating({}))[1]).toBe("pageHeader, columnHeader, detailHeader, 4, 5");
  expect((await repeating({ repeatOnPages: true }))[1]).toBe("pageHeader, title, columnHeader, detailHeader, 4, 5");
  expect((await repeating({ repeatOnPages: false }))[1]).toBe("4, 5");
});

describe("tall rows", () => {
  const rows = (options) =>
    counting(2, { text: `case when n = 1 then 'first' else ${tall(4)} end` }, pageOfRows(4)).bands((b) => [
      b.detail([b.field("text")], options),
    ]);

  test("a row moves to the next page whole, unless it may be split", async () => {
    expect(await pageTexts(rows({}))).toEqual(["first", "line1, line2, line3, line4"]);
    expect(await pageTexts(rows({ keepTogether: false }))).toEqual(["first, line1, line2, line3", "line4"]);
  });

  test("a row taller than a page flows on, and is totalled once", async () => {
    const report = counting(1, { text: tall(8) }, pageOfRows(4)).bands((b) => [
      b.detail([b.field("text"), b.label("of {pages}")]),
      b.columnFooter([b.label("page"), b.sum("n")], PLAIN),
    ]);
    expect(await pageTexts(report)).toEqual([
      "line1, line2, line3, of 3, page 1",
      "line4, line5, line6, page 0",
      "line7, line8, page 0",
    ]);
  });

  test("a nested table repeats its header", async () => {
    const report = counting(1, {}, pageOfRows(4)).bands((b) => [
      b.detail([
        b.table({
          header: [b.label("head")],
          rows: [1, 2, 3, 4, 5].map((n) => [b.label(`r${n}`)]),
          footer: [b.label("foot")],
        }),
      ]),
    ]);
    expect(await pageTexts(report)).toEqual(["head, r1, r2, r3", "head, r4, r5, foot"]);
  });

  test("what cannot fit is an error, not an overprint", async () => {
    const report = (bands) => project.failure(counting(1, {}, pageOfRows(2)).bands(bands), { format: "pdf" });
    expect((await report((b) => [b.detail([b.field("n", { style: { fontSize: 60 } })])])).message).toContain(
      "cannot be split",
    );
    expect((await report((b) => [b.pageHeader([b.box({ height: 100 })]), b.detail([b.field("n")])])).message).toContain(
      "does not fit",
    );
  });
});

describe("text", () => {
  const narrow = async (value, options = {}) => {
    const { pages, metadata } = await project.pdf(
      counting(1, { value })
        .columns("60pt 1fr")
        .bands((b) => [b.detail([b.field("value"), b.label("|", { style: { padding: { start: 30 } } })], options)]),
    );
    const items = pages[0].items.filter(({ text }) => text !== "|");
    for (const { x, width } of items) {
      expect(x).toBeGreaterThanOrEqual(42);
      expect(x + width).toBeLessThanOrEqual(102);
    }
    return { texts: items.map(({ text }) => text), warnings: metadata.warnings };
  };

  test("wraps by Unicode's rules", async () => {
    expect((await narrow("'well-meaning and/elsewhere'")).texts).toEqual(["well-", "meaning", "and/", "elsewhere"]);
    expect((await narrow("E'aaaaaaaa 10\\u00a0km'")).texts.map((text) => text.replace("\u00a0", " "))).toEqual([
      "aaaaaaaa",
      "10 km",
    ]);
    expect((await narrow("E'Donau\\u00addampf\\u00adschiff'")).texts).toEqual(["Donau-", "dampfschiff"]);
    expect((await narrow("E'a\\r\\nb\\tc\\u0007'")).texts).toEqual(["a", "b c"]);
  });

  test("a long unbroken word breaks", async () => {
    const { texts } = await narrow("repeat('abcdefghij', 5)");
    expect(texts.join("")).toBe("abcdefghij".repeat(5));
    expect(texts.length).toBeGreaterThan(3);
  });

  test("a number is made smaller, and never cut or wrapped", async () => {
    expect(await narrow("123456789012345678.25", { canGrow: false })).toEqual({
      texts: ["123,456,789,012,345,678.25"],
      warnings: [expect.stringContaining("Widen its column")],
    });
    expect((await narrow("'owes 1,234,567,890.25 now'")).texts).toEqual(["owes", "1,234,567,890.25", "now"]);
  });

  test("text that may not grow ends in an ellipsis, with a warning", async () => {
    expect(await narrow("'one two three four five'", { canGrow: false })).toEqual({
      texts: ["one two…"],
      warnings: [expect.stringContaining("shortened")],
    });
  });
});
