// The Excel format, read back with ExcelJS and, where it is installed, recalculated by LibreOffice.

import { numeric, text } from "drizzle-orm/pg-core";
import { report } from "greenbar";
import JSZip from "jszip";
import { describe, expect, test } from "vitest";
import { counting, reportOver, sql, tableOf } from "../support/database.ts";
import { testProject } from "../support/project.ts";
import { hasLibreOffice, readWorkbook, shownByLibreOffice } from "../support/workbook.ts";

const project = await testProject();
const renderXlsx = async (built, options = {}) => (await project.render(built, { format: "xlsx", ...options })).bytes;
const workbook = async (built, options = {}) => readWorkbook(await renderXlsx(built, options));

const data = Array.from({ length: 40 }, (_, n) => ({
  region: `R${n % 2}`,
  shop: `S${n % 3}`,
  word: n % 5 ? "w" : null,
  amount: n % 7 ? (n * 13.37 - 100).toFixed(2) : null,
}));
const { table, name } = await tableOf({ region: text(), shop: text(), word: text(), amount: numeric() }, data);
const sales = report({ title: "Sales: Q1/Q2" })
  .query(({ db }) => db.select().from(table).orderBy(table.id))
  .groupBy("region")
  .groupBy("shop");
const ledger = sales.table({
  id: { format: "plain" },
  word: { total: "count" },
  amount: { format: "currency", total: "sum" },
});

test("a report has widths, a frozen header, outline levels, and subtotals as formulas with their values", async () => {
  const { sheet, rows, row } = await workbook(ledger);
  const [{ sum, count }] = await sql`select sum(amount)::float8, count(word)::int from ${sql(name)}`;
  expect(sheet.name).toBe("Sales Q1 Q2");
  expect(sheet.views[0]).toMatchObject({ state: "frozen", ySplit: 2 });
  expect(rows[1]).toEqual(["ID", "Word", "Amount"]);
  expect([3, 4, 5, rows.length].map((number) => sheet.getRow(number).outlineLevel)).toEqual([0, 1, 2, 0]);
  expect(sheet.getColumn(3).width).toBeGreaterThan("$5,000.00".length);
  const range = (column) => `${column}5:${column}${rows.length - 1}`;
  expect(row("Grand total")).toEqual([
    "Grand total",
    { formula: `SUBTOTAL(3,${range("B")})`, result: count },
    { formula: `SUBTOTAL(9,${range("C")})`, result: sum },
  ]);
  expect(rows.filter(([label, , total]) => /^Total/.test(label) && !total.formula)).toEqual([]);
});

test("a total stays a value where the rows above it would give another", async () => {
  const totalOf = async (bands) =>
    (await workbook(sales.bands((b) => [...bands(b), b.summary([b.label("end"), b.sum("amount")])]))).row("end")[1];
  const detail = (b, options = {}) => b.detail([b.field("id"), b.field("amount")], options);
  const [{ sum }] = await sql`select sum(amount)::float8 from ${sql(name)}`;
  expect(await totalOf((b) => [detail(b)])).toMatchObject({ formula: expect.any(String), result: sum });
  expect(await totalOf((b) => [detail(b, { visible: ({ row }) => row.id !== 2 })])).toBe(sum);
  expect(await totalOf((b) => [detail(b), b.groupFooter("shop", [null, b.median("amount")])])).toBe(sum);
});

test("numbers and dates are real; what Excel would change is exact text; and text is never a formula", async () => {
  const fields = {
    long: "1234567890123456.78",
    fits: "1234567890123.45",
    day: "date '2024-02-29'",
    at: "timestamptz '2024-02-29 23:30Z'",
    old: "date '1850-01-02'",
    word: "E'=1+1 <&> _x0041_\\u0007'",
  };
  const built = counting(1, fields).bands((b) => [
    b.detail([
      ...Object.keys(fields).map((each) => b.field(each)),
      b.expression(({ row }) => row.fits.div(7)),
      b.link("site", "https://example.com/?a&b"),
    ]),
  ]);
  const [row] = (await workbook(built, { timeZone: "Europe/Berlin" })).rows;
  expect(row).toEqual([
    "1234567890123456.78",
    1234567890123.45,
    new Date("2024-02-29T00:00Z"),
    new Date("2024-03-01T00:30Z"),
    "Jan 2, 1850",
    "=1+1 <&> _x005F_x0041__x0007_",
    expect.closeTo(1234567890123.45 / 7, 3),
    { text: "site", hyperlink: "https://example.com/?a&b" },
  ]);
});

test("the data variant has the records alone, as a table", async () => {
  const { sheet, rows } = await workbook(
    counting(2, { flag: "n = 1", day: "date '2024-01-01' + n", big: "9007199254740993" })
      .groupBy("flag")
      .table({ n: { total: "sum" } }),
    { data: true },
  );
  expect(rows).toEqual([
    ["n", "flag", "day", "big"],
    [2, false, new Date("2024-01-03"), "9007199254740993"],
    [1, true, new Date("2024-01-02"), "9007199254740993"],
  ]);
  expect(sheet.getTable("Records").table).toMatchObject({ tableRef: "A1:D3", autoFilterRef: "A1:D3" });
  expect(sheet.views[0].ySplit).toBe(1);
});

test("a text that a cell cannot hold is an error, not a shortened one", async () => {
  expect(
    (await project.failure(counting(1, { long: "repeat('x', 40000)" }).table({ long: {} }), { format: "xlsx" }))
      .message,
  ).toContain("Excel holds 32767");
});

/** The first value of each row of a sheet, from its XML. ExcelJS takes half a minute to read a million rows. */
async function readFirstColumn(zip, sheetNumber) {
  const xml = String(await zip.file(`xl/worksheets/sheet${sheetNumber}.xml`).async("nodebuffer"));
  const cells = xml.matchAll(/<c r="A\d+".*?<([vt])\b[^>]*>([^<]*)/g);
  return Array.from(cells, ([, tag, value]) => (tag === "v" ? Number(value) : value));
}

test("rows past a sheet's limit go on in the next, under the header again", async () => {
  const count = 1_048_580;
  const bytes = await renderXlsx(
    counting(count).bands((b) => [b.columnHeader([b.label("N")]), b.detail([b.field("n")]), b.summary([b.sum("n")])]),
  );
  const zip = await JSZip.loadAsync(bytes);
  expect(await zip.file("xl/workbook.xml").async("string")).toMatch(/<sheets>(<sheet [^>]+>){2}<\/sheets>/);
  const sheets = [await readFirstColumn(zip, 1), await readFirstColumn(zip, 2)];
  expect(sheets[0].length).toBe(1_048_576);
  const firstWrongRow = sheets[0].findIndex((value, index) => value !== (index === 0 ? "N" : index));
  expect(firstWrongRow).toBe(-1);
  expect(sheets[1]).toEqual(["N", 1_048_576, 1_048_577, 1_048_578, 1_048_579, 1_048_580, (count * (count + 1)) / 2]);
});

describe.skipIf(!hasLibreOffice)("LibreOffice (skipped when it is not installed)", () => {
  test("recalculates every subtotal to what PostgreSQL gives", async () => {
    const built = sales
      .bands((b) => {
        const totals = ["sum", "average", "min", "max", "count", "standardDeviation"].map((method) =>
          b[method]("amount", { format: { pattern: "0.00" } }),
        );
        return [
          b.detail([b.label("row"), b.field("amount")]),
          b.groupFooter(
            "shop",
            totals.flatMap((total) => [b.label("total"), total]),
          ),
          b.groupFooter("region", [b.label("total"), totals[0]]),
          b.summary([b.label("total"), totals[0]]),
        ];
      })
      .columns(2);
    const bytes = await renderXlsx(built);
    const groups = await sql`
      select shop, array[sum(amount), avg(amount), min(amount), max(amount), count(amount), stddev(amount)]::numeric(12, 2)[] as totals
      from ${sql(name)} group by rollup (region, shop) order by region, shop`;
    expect((await readWorkbook(bytes)).rows.filter(([label, total]) => label === "total" && !total.formula)).toEqual(
      [],
    );
    expect(shownByLibreOffice(bytes).filter((line) => line.startsWith("total"))).toEqual(
      groups.flatMap(({ shop, totals }) => totals.slice(0, shop ? 6 : 1).map((total) => `total|${total}`)),
    );
  });

  test("shows numbers and dates as the report does", async () => {
    const numbers = [
      "currency",
      "accounting",
      "percent",
      "plain",
      "integer",
      undefined,
      { currency: "JPY" },
      { pattern: "#,##0.0K", multiplier: 0.001 },
      { pattern: "0.0%", multiplier: 1 },
      { pattern: "#,##0.###;(#)" },
      { pattern: "0.00E+00" },
      { precision: 1, prefix: "a;0 ", suffix: " kg" },
      { pattern: "0", when: [{ if: (value) => value.lt(0), pattern: "0.000" }] },
    ];
    const dates = [
      "date",
      { dateStyle: "full" },
      { pattern: "dd.MM.yy HH:mm:ss" },
      { pattern: "h:mm a" },
      { pattern: "d. MMMM y", locale: "de" },
      { pattern: "QQQ y" },
    ];
    const stored = await reportOver({ amount: numeric() }, [
      { amount: "-1234.56" },
      { amount: "0.25" },
      { amount: "1000000" },
    ]);
    const built = stored.bands((b) => [
      b.detail(
        [
          ...numbers.map((format) => b.field("amount", { format })),
          ...dates.map((format) => b.expression(() => new Date("2024-03-05T14:07:09Z"), { format })),
        ],
        { columns: 19 },
      ),
    ]);
    const bytes = await renderXlsx(built);
    expect(shownByLibreOffice(bytes)).toEqual(await project.lines(built));
    expect((await readWorkbook(bytes)).rows[0].filter((value) => typeof value === "string")).toEqual(["Q1 2024"]);
  });
});
