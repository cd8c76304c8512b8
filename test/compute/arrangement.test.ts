// The order of groups, empty periods and trees: their options, their faults, and each output.
import { eq } from "drizzle-orm";
import { date, integer, text } from "drizzle-orm/pg-core";
import { param } from "greenbar";
import JSZip from "jszip";
import { describe, expect, test } from "vitest";
import { counting, reportOver } from "../support/database.ts";
import { documentsProject, hasDocuments } from "../support/documents.ts";
import { testProject } from "../support/project.ts";
import { readWorkbook } from "../support/workbook.ts";

const project = await testProject();
const documents = await documentsProject();
const sales = await reportOver({ size: text(), day: date(), n: integer() }, [
  { size: "S", day: "2024-02-10", n: 1 },
  { size: "XL", day: "2024-05-01", n: 5 },
  { size: "M", day: "2024-02-11", n: 2 },
  { size: "L", day: null, n: 2 },
]);
const bySize = (options, builder = sales) =>
  builder.groupBy("size", options).bands((b) => [b.groupFooter("size", [b.key("size"), b.sum("n"), b.rank("n")])]);

test("a list gives the first keys, a variable can give the order, and the others have no rank", async () => {
  expect(await project.lines(bySize({ order: ["S", "XS", "M"] }))).toEqual(["S|1|4", "M|2|2", "L|2|2", "XL|5|1"]);
  const withHalf = sales
    .variables((v) => ({ n: v.sum("n") }))
    .variables((v) => ({ less: v.derived(({ vars }) => vars.n.negated()) }));
  const definition = bySize({ orderBy: { variable: "less" }, top: 2 }, withHalf);
  expect(await project.lines(definition)).toEqual(["XL|5|1", "L|2|2", "Others|3|"]);
  expect((await project.json(definition)).groups[2]).toMatchObject({ key: null, others: true, count: 2 });
});

test("a burst and a long report keep the order of a figure", async () => {
  const { bytes } = await project.render(bySize({ orderBy: { sum: "n" }, order: "desc", burst: true }), {
    format: "csv",
    burst: true,
  });
  expect(Object.keys((await JSZip.loadAsync(bytes)).files)).toEqual(["XL.csv", "L.csv", "M.csv", "S.csv"]);
  const long = counting(25_000, { key: "n % 5000" }).groupBy("key", { orderBy: { max: "n" }, order: "desc", top: 1 });
  const { records } = await project.json(long.table({ n: {} }));
  expect([...records.slice(3, 7), records.at(-1)].map(({ n }) => n)).toEqual([20_000, 25_000, 1, 2, 24_999]);
});

test("empty periods reach the ends of a range, have no row, and are in every output", async () => {
  const definition = sales
    .params({ days: param.dateRange({ default: { from: "2024-01-15", to: "2024-06-01" } }) })
    .groupBy("day", { period: "month", includeEmpty: ({ params }) => params.days, format: { pattern: "MMM" } })
    .bands((b) => [b.groupHeader("day", [b.key("day"), b.field("size"), b.count()])]);
  const expected = ["Jan||0", "Feb|S|2", "Mar||0", "Apr||0", "May|XL|1", "Jun||0", "(none)|L|1"];
  expect(await project.lines(definition)).toEqual(expected);
  expect((await project.json(definition)).groups.map(({ count }) => count)).toEqual([0, 2, 0, 0, 1, 0, 1]);
  expect((await project.pdf(definition)).pages[0].lines).toEqual(expected.map((line) => line.replace(/\|+/g, " ")));
});

test.each([
  [{ orderBy: { summ: "n" } }, 'Did you mean "sum"?'],
  [{ orderBy: { sum: "size" } }, "sum needs a number"],
  [{ top: 1, burst: true }, "cannot have top"],
  [{ includeEmpty: true }, "needs a period"],
  [{ top: () => -1 }, "top: it must be a whole number from 0 up"],
])("%o is a fault", async (options, message) => {
  expect((await project.failure(bySize(options))).message).toContain(message);
});

test("a comparison that has nothing to compare with is a fault", async () => {
  const failureOf = async (bands) => (await project.failure(sales.bands(bands))).message;
  expect(await failureOf((b) => [b.summary([b.previous("n")])])).toContain("nothing before it");
  expect(await failureOf((b) => [b.detail([b.change("n", { yearBefore: true })])])).toContain("yearBefore needs");
});

describe("a tree", () => {
  const COLUMNS = { account: text(), parent: text(), n: integer() };
  const tree = async (rows, options = {}) =>
    (
      await reportOver(
        COLUMNS,
        rows.map(([account, parent, n]) => ({ account, parent, n })),
      )
    ).tree({ id: "account", parent: "parent", ...options });
  const ACCOUNTS = [
    ["Coffee", "Sales", 70],
    ["Sales", null, null],
    ["Goods", null, 40],
    ["Rent", null, 25],
    ["Tea", "Sales", 20],
    ["Coffee", "Sales", 10],
  ];
  const lines = [
    { label: "Gross margin", add: ["Sales"], subtract: ["Goods"] },
    { label: "Profit", add: ["Sales"], subtract: ["Goods", "Rent"] },
  ];
  const TABLE = { account: {}, n: { total: "sum" } };

  test("has computed lines, an indent on paper, and outline levels in Excel", async () => {
    const definition = (await tree(ACCOUNTS, { lines })).table(TABLE);
    expect((await project.lines(definition)).slice(2)).toEqual([
      "Sales|100",
      "Coffee|80",
      "Tea|20",
      "Goods|40",
      "Gross margin|60",
      "Rent|25",
      "Profit|35",
      "Grand total|165",
    ]);
    const [{ items }] = (await project.pdf(definition)).pages;
    const left = (word) => items.find(({ text }) => text === word).x;
    expect(left("Coffee") - left("Sales")).toBeCloseTo(12, 1);
    const { sheet } = await readWorkbook((await project.render(definition, { format: "xlsx" })).bytes);
    const levels = {};
    sheet.eachRow((row) => Object.assign(levels, { [row.getCell(1).text]: row.outlineLevel }));
    expect(levels).toMatchObject({ Sales: 0, Coffee: 1, Tea: 1, Goods: 0, Profit: 0 });
  });

  test.each([
    [
      // A long chain that ends in a cycle.
      Array.from({ length: 31 }, (_, index) => [`n${index}`, index < 30 ? `n${index + 1}` : "n29"]),
      {},
      'the row with the id "n29" is its own ancestor: "n29" > "n30" > "n29"',
    ],
    [
      [
        ["a", "b"],
        ["b", "c"],
        ["c", "b"],
      ],
      {},
      'the row with the id "b" is its own ancestor: "b" > "c" > "b"',
    ],
    [
      [
        ["a", null],
        ["b", "x"],
      ],
      {},
      'the row with the id "b" has the parent "x", which no row is',
    ],
    [
      [
        ["a", null],
        ["b", "a"],
        ["b", null],
      ],
      {},
      'the rows with the id "b" have different parents',
    ],
    [[["Sales", null]], { lines }, '"Gross margin" names the id "Goods", which no row has'],
  ])("%j names the row", async (rows, options, message) => {
    expect((await project.failure((await tree(rows, options)).table(TABLE))).message).toContain(message);
  });

  test("under a scope, a computed line holds only what the reader may see", async () => {
    const definition = (await tree(ACCOUNTS, { lines })).scope((row) => eq(row.account, "Goods")).table(TABLE);
    expect((await project.lines(definition)).slice(2, 4)).toEqual(["Goods|40", "Gross margin|-40"]);
  });
});

test.skipIf(!hasDocuments)(
  "best-countries, fiscal-quarters and team run unchanged, which it skips without ../shared",
  async () => {
    const money = (amount) => `$${Number(amount).toLocaleString("en", { minimumFractionDigits: 2 })}`;
    const [{ usa, total, spring, winter }] = await documents.sql`
    select sum(total) filter (where billing_country = 'USA') as usa, sum(total) as total,
      sum(total) filter (where invoice_date >= '2022-02-01' and invoice_date < '2022-05-01') as spring,
      sum(total) filter (where invoice_date >= '2021-11-01' and invoice_date < '2022-02-01') as winter from invoice`;
    const countries = await documents.lines("best-countries");
    expect([countries[1], countries[6], countries[7]].join()).toMatch(`1|USA|${money(usa)}|`);
    expect(countries.slice(6)).toEqual([expect.stringContaining("|Others|"), `Total|${money(total)}`]);
    expect((await documents.lines("fiscal-quarters")).join()).toContain(`|${money(spring)}|${money(winter)}|`);
    expect(await documents.lines("team")).toEqual(
      expect.arrayContaining([`Adams|${money(total)}`, `Grand total|${money(total)}`]),
    );
  },
);
