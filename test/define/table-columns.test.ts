// The computed columns of `.table`, its headers and summaries, and the bars, colours and marks in cells.
import { describe, expect, test } from "vitest";
import { counting } from "../support/database.ts";
import { testProject } from "../support/project.ts";
import { readWorkbook } from "../support/workbook.ts";

const project = await testProject();
const bodyOf = async (built) => (await project.lines(built)).slice(1);
const workbookOf = async (built) => readWorkbook((await project.render(built, { format: "xlsx" })).bytes);

// The shop A has the revenues 100 and 200, and B has 300 and 400. The costs are 50, 100, 330 and 0.
const sales = counting(4, {
  region: "'North'",
  shop: "case when n < 3 then 'A' else 'B' end",
  revenue: "n * 100",
  cost: "(array[50, 100, 330, 0])[n]",
});

describe("columns", () => {
  const computed = {
    revenue: { total: "sum" },
    profit: { value: ({ row }) => row.revenue - row.cost, total: "sum" },
    markup: { ratio: ["profit", "cost"] },
    share: { element: (b) => b.share("revenue"), total: true },
  };

  test("a function has a total, a ratio's total is that of the totals, and an element follows its band", async () => {
    expect(await bodyOf(sales.groupBy("shop").table({ n: {}, ...computed }))).toEqual([
      "N|Revenue|Profit|Markup|Share",
      "A",
      "1|100|50|100.0%|33.3%",
      "2|200|100|100.0%|66.7%",
      "Total A|300|150|100.0%|30.0%",
      "B",
      "3|300|-30|-9.1%|42.9%",
      "4|400|400||57.1%",
      "Total B|700|370|112.1%|70.0%",
      "Grand total|1,000|520|108.3%|100.0%",
    ]);
  });

  test("without details, each innermost group is one line", async () => {
    const built = sales.groupBy("region").groupBy("shop").table(computed, { details: false });
    expect(await bodyOf(built)).toEqual([
      "Shop|Revenue|Profit|Markup|Share",
      "North",
      "A|300|150|100.0%|30.0%",
      "B|700|370|112.1%|70.0%",
      "Total North|1,000|520|108.3%|100.0%",
      "Grand total|1,000|520|108.3%|100.0%",
    ]);
  });

  test("showIn chooses the bands, and a row counts as 1 in a ratio", async () => {
    const built = sales.groupBy("shop").table({
      n: {},
      orders: { value: "cost", total: "count" },
      each: { ratio: ["revenue", "orders"], format: "integer" },
      most: { element: (b) => b.max("cost"), showIn: [{ group: "shop" }] },
    });
    expect((await bodyOf(built)).slice(-4)).toEqual(["3|330|300", "4|0|400", "Total B|2|350|330", "Grand total|4|250"]);
  });

  test("a header spans the neighbours that share it", async () => {
    const built = sales.table({
      shop: {},
      revenue: { headerGroup: ["2025", "Money"] },
      cost: { headerGroup: ["2025", "Money"] },
      n: { headerGroup: ["2025", "Count"] },
    });
    const { cells } = (await project.json(built, { bands: true })).bands.find(({ kind }) => kind === "columnHeader");
    expect(cells.slice(0, 4)).toMatchObject([
      { text: "2025", row: 0, column: 1, span: 3 },
      { text: "Money", row: 1, column: 1, span: 2 },
      { text: "Count", row: 1, column: 3, span: 1 },
      { text: "Shop", row: 2, column: 0 },
    ]);
  });

  test("a repeat is hidden, but not at the top of a page, at a group's start or in Excel", async () => {
    const built = counting(120, { half: "n > 10", city: "'Oslo'" })
      .groupBy("half")
      .table({ city: { hideRepeats: true }, n: {} });
    const { pages } = await project.pdf(built);
    expect(pages.map(({ lines }) => lines.join().match(/Oslo/g).length)).toEqual([2, 1, 1]);
    const html = await project.text(built, { format: "html" });
    const [, hidden] = /\.(\w+)\{[^}]*color:#00000000/.exec(html);
    expect(html.split(`class="${hidden}">Oslo`).length - 1).toBe(118);
    expect((await workbookOf(built)).rows.filter(([city]) => city === "Oslo")).toHaveLength(120);
  });

  test.each([
    [{ x: { value: "cost", ratio: ["cost", "n"] } }, {}, "only one of"],
    [{ cost: { value: "n" } }, {}, "a field has this name"],
    [{ x: { ratio: ["cots", "n"] } }, {}, 'Did you mean "cost"?'],
    [{ x: { element: () => "cost" } }, {}, "element must return one"],
    [{ cost: {} }, { details: false }, "a column needs a total"],
    [{ cost: {} }, { detail: false }, 'Did you mean "details"?'],
    [{ region: { dataBar: true } }, {}, "need a number"],
    [{ cost: { dataBar: { min: 2, max: 1 } } }, {}, "min must be less"],
    [{ cost: { colorScale: { over: "page" } } }, {}, "not over a page"],
  ])("%j with %j is a fault", async (columns, options, message) => {
    const { problems } = await project.failure(sales.groupBy("shop").table(columns, options));
    expect(problems.map((problem) => problem.message).join()).toContain(message);
  });
});

describe("indicators", () => {
  const changes = counting(5, { shop: "n > 3", change: "(array[-10, null, 30, 0, 8])[n]" }).groupBy("shop");
  const barsOf = async (built, options) =>
    Array.from(
      (await project.text(built, { format: "html", ...options })).matchAll(
        /to (\w+),transparent \S+,#\w+ (\S+ \S+%),/g,
      ),
      ([, side, ends]) => `${side} ${ends}`,
    );

  test("bars run from zero, on the scale of their scope, and the way that the text runs", async () => {
    const inGroups = changes.table({ change: { dataBar: { over: { group: "shop" } } } });
    expect(await barsOf(inGroups)).toEqual(["right 0% 25%", "right 25% 100%", "right 0% 0%", "right 0% 100%"]);
    const computed = changes.table({ twice: { value: ({ row }) => row.change && row.change * 2, dataBar: true } });
    expect(await barsOf(computed, { locale: "he" })).toEqual([
      "left 0% 25%",
      "left 25% 100%",
      "left 25% 25%",
      "left 25% 45%",
    ]);
    const ofGroups = changes.table({ change: { total: "sum", dataBar: true } }, { details: false });
    expect(await barsOf(ofGroups)).toEqual(["right 0% 100%", "right 0% 40%"]);
  });

  test("Excel keeps the numbers, with bars on the rows only and marks in the format", async () => {
    const built = changes.table({ n: {}, change: { total: "sum", dataBar: true, trend: { good: "down" } } });
    expect(await bodyOf(built)).toEqual(expect.arrayContaining(["1|▼ -10", "3|▲ 30", "4|0", "Grand total|▲ 28"]));
    const { sheet } = await workbookOf(built);
    expect(sheet.conditionalFormattings.map(({ ref }) => ref)).toEqual(["B4:B6", "B9:B10"]);
    expect(sheet.conditionalFormattings[0].rules[0].cfvo.map(({ value }) => value)).toEqual([-10, 30]);
    expect(sheet.getCell("B4")).toMatchObject({ value: -10, numFmt: expect.stringMatching(/^"▲ ".*;"▼ "/) });
    expect(sheet.getCell("B4").font.color.argb).toBe("FF1A6B3C");
  });

  test("text on a dark colour of a scale turns white", async () => {
    const { sheet } = await workbookOf(counting(3).table({ n: { colorScale: { colors: ["white", "black"] } } }));
    const cells = ["A3", "A4", "A5"].map((name) => sheet.getCell(name));
    expect(cells.map(({ fill }) => fill.fgColor.argb)).toEqual(["FFFFFFFF", "FF808080", "FF000000"]);
    expect(cells[2].font.color.argb).toBe("FFFFFFFF");
  });
});
