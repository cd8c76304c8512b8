// What a workbook has besides values: sheets for groups, rich text, drawings, charts and print settings.
import { pack, report } from "greenbar";
import JSZip from "jszip";
import sharp from "sharp";
import { afterAll, expect, test } from "vitest";
import { counting, sql } from "../support/database.ts";
import { validateOffice } from "../support/office.ts";
import { testProject } from "../support/project.ts";
import { readWorkbook } from "../support/workbook.ts";

const project = await testProject();
const rendered = [];

async function render(built, options = {}) {
  const { bytes, metadata } = await project.render(built, { format: "xlsx", ...options });
  const zip = await JSZip.loadAsync(bytes);
  const { sheet, rows } = await readWorkbook(bytes);
  const parts = (pattern, type = "string") => Promise.all(zip.file(pattern).map((file) => file.async(type)));
  return { bytes, sheet, rows, sheets: sheet.workbook.worksheets, parts, warnings: metadata.warnings };
}

async function renderToValidate(built, options) {
  const workbook = await render(built, options);
  rendered.push(workbook.bytes);
  return workbook;
}

afterAll(async () => expect(await validateOffice(rendered, "xlsx")).toEqual([]), 60_000);

test("newSheet gives each group a well-named sheet, after one with the totals and links", async () => {
  const long = "A name that is longer than Excel allows";
  const regions = [`${long} 1`, `${long} 2`, "Côte d'Ivoire", "History", "'a/b'", "A?B", "Sales", "[]"];
  const records = regions.flatMap((region, index) => [1, 10].map((factor) => ({ region, n: factor * (index + 1) })));
  const { sheet, sheets, rows, parts } = await renderToValidate(
    report({ title: "Sales", page: { size: "a5", orientation: "landscape" } })
      .rows({ region: "text", n: "integer" }, records)
      .groupBy("region", { newSheet: true, newPage: true, order: regions })
      .table({ region: {}, n: { total: "sum" } }),
  );
  expect(sheets.map(({ name }) => name)).toEqual([
    "Sales",
    "A name that is longer than Exce",
    "A name that is longer than (2)",
    "Côte d'Ivoire",
    "History (1)",
    "a b",
    "A B (2)",
    "Sales (2)",
    "(1)",
  ]);
  expect(rows.slice(2).map((row) => row[1])).toEqual([11, 22, 33, 44, 55, 66, 77, 88, 396]);
  expect(sheets[3].getCell("B5").value).toEqual({ formula: "SUBTOTAL(9,B3:B4)", result: 33 });
  expect((await parts(/sheet9.xml$/))[0]).toContain(`<hyperlink ref="A5" location="'Côte d''Ivoire'!A1"/>`);
  expect(sheet.pageSetup).toMatchObject({ paperSize: 11, orientation: "landscape", fitToPage: true, fitToHeight: 0 });
  expect(sheets[3].pageSetup.printTitlesRow).toBe("1:1");
  expect(sheet.headerFooter.oddFooter).toBe("&LSales&RPage &P of &N");
});

test("newSheet is refused on an inner group and past its limit, and warned of in a subreport", async () => {
  const inner = counting(2, { m: "n" }).groupBy("m").groupBy("n", { newSheet: true }).table();
  expect((await project.failure(inner)).message).toContain("outermost group can have newSheet");
  const many = counting(1001).groupBy("n", { newSheet: true }).table();
  expect((await project.failure(many, { format: "xlsx" })).message).toContain("1001 sheets");
  const child = counting(2).groupBy("n", { newSheet: true }).table();
  const { sheets, warnings } = await render(counting(1).bands((b) => [b.summary([b.subreport(() => child)])]));
  expect(sheets).toHaveLength(1);
  expect(warnings).toEqual([expect.stringContaining("newSheet")]);
});

test("groups and bands that start pages do so in print", async () => {
  const { parts } = await render(
    counting(4, { half: "(n + 1) / 2" })
      .groupBy("half", { newPage: true })
      .bands((b) => [b.detail([b.field("n")]), b.summary([b.sum("n")], { newPage: true })]),
  );
  expect((await parts(/sheet1.xml$/))[0].match(/(?<=<brk id=")\d+/g)).toEqual(["2", "4"]);
});

test("rich text keeps its styles, and rows are as tall as their text and images", async () => {
  const { sheet, parts } = await renderToValidate(
    counting(1).bands((b) => [
      b.detail([b.markdown("Pay **now**, ~~later~~ [here](https://example.com/)"), b.label("a\nb\nc")]),
      b.summary([b.label("A long remark that wraps. ".repeat(200))], { columns: 1 }),
      b.summary([b.barcode("qr", () => "x"), b.barcode("qr", () => "x")], { columns: 2 }),
    ]),
  );
  const [xml] = await parts(/sheet1.xml$/);
  expect(xml).toMatch(/<r><rPr><b\/>((?!<r>).)*>now</);
  expect(sheet.getCell("A1").hyperlink).toBe("https://example.com/");
  expect(sheet.getRow(1).height).toBe(45);
  expect(xml).toContain('<mergeCell ref="A2:B3"/>');
  expect(sheet.getImages()).toHaveLength(2);
  expect(await parts(/media/)).toHaveLength(1);
});

test("rows without headings line up with a subreport's wider table, as on paper", async () => {
  const lines = counting(2, { item: "'Tea'", price: "4", amount: "n * 4" }).table();
  const around = (b) => [
    b.detail([b.subreport(() => lines)], { columns: 1 }),
    b.detail([b.label("Total"), b.field("total")]),
  ];
  const invoice = () => counting(1, { total: "12" }).columns("1fr 80pt");
  const columnOf = ({ rows }, value) => rows.find((row) => row.includes(value)).indexOf(value);
  const form = await render(invoice().bands(around));
  expect(columnOf(form, "Amount")).toBe(3);
  expect(columnOf(form, 12)).toBe(3);
  const list = await render(invoice().bands((b) => [b.columnHeader([b.label("What"), b.label("Sum")]), ...around(b)]));
  expect(columnOf(list, 12)).toBe(1);
});

test("a translucent colour is mixed with white", async () => {
  const { sheet } = await render(
    counting(1).bands((b) => [b.detail([b.field("n", { style: { background: "#0000001a" } })])]),
  );
  expect(sheet.getCell("A1").fill.fgColor.argb).toBe("FFE5E5E5");
});

test("charts are Excel's own, drawn from cells, and the kinds that it lacks are pictures", async () => {
  const y = (b) => ({ Sales: b.sum("amount", { format: "currency" }), Orders: b.count() });
  const { sheets, rows, parts } = await renderToValidate(
    counting(9, { shop: "'=<' || n % 3", amount: "n * 1000.25" }).bands((b) =>
      [
        b.chart("bar", {
          x: "shop",
          y: y(b),
          series: { Orders: { kind: "line", axis: "second" } },
          targets: [{ value: 5000, label: "Budget" }],
          axisMax: 30_000,
          dataLabels: true,
        }),
        b.chart("bar", { x: "shop", y: "amount", split: "n", stacked: "percent", horizontal: true }),
        b.chart("line", { x: "n", y: "amount", dataLabels: true }),
        b.chart("area", { x: "n", y: "amount", dataLabels: true }),
        b.chart("pie", { x: "shop", y: "amount", dataLabels: true }),
        b.chart("donut", { x: "shop", y: "amount", dataLabels: true }),
        b.chart("scatter", { x: "n", y: "amount" }),
        b.chart("waterfall", { x: "shop", y: "amount" }),
      ].map((chart) => b.summary([chart], { columns: 1 })),
    ),
  );
  const charts = await parts(/charts\/chart/);
  expect(charts.map((xml) => xml.match(/(?<=<c:)\w+(?=Chart>)/g).join())).toEqual([
    "bar,line,line",
    "bar",
    "line",
    "area",
    "pie",
    "doughnut",
    "scatter",
  ]);
  const totals = await sql`
    select '=<' || n % 3, sum(n * 1000.25)::float8, count(*)::int, 5000 from generate_series(1, 9) n group by 1 order by 1`.values();
  expect([2, 3, 4].map((row) => sheets[1].getRow(row).values.slice(1)).sort()).toEqual([...totals]);
  expect(sheets[1].getCell("B2").numFmt).toBe('"$"#,##0.00');
  expect(charts[0]).toContain("<c:f>'Chart data'!$B$2:$B$4</c:f>");
  expect(charts[0]).toContain('<c:max val="30000"/>');
  expect(rows.flat().join()).not.toContain("Sales");
  const [picture] = await parts(/media/, "nodebuffer");
  expect((await sharp(picture).stats()).entropy).toBeGreaterThan(0.5);
});

test("charts past a workbook's limit are left out with a warning", async () => {
  const { parts, warnings } = await render(
    counting(1001)
      .groupBy("n")
      .bands((b) => [b.groupFooter("n", [b.chart("bar", { x: "n", y: "n" })])]),
  );
  expect(await parts(/charts\/chart/)).toHaveLength(1000);
  expect(warnings).toEqual([expect.stringContaining("1000 charts")]);
});

test("each part of a pack keeps its direction, and its data is a table with distinct headings", async () => {
  const part = (options) =>
    report(options)
      .rows({ a: "text", A: "text" }, [{ a: "x", A: "y" }])
      .table();
  const both = pack({ title: "Both" })
    .add(part({ title: "One" }))
    .add(part({ title: "Two", locale: "ar", theme: { fontSize: 14 } }));
  const cells = (await render(both)).sheets.map((sheet) => sheet.getCell("A3"));
  expect(cells.map(({ alignment }) => alignment.horizontal)).toEqual(["left", "right"]);
  expect(cells.map(({ font }) => font.size)).toEqual([11, 11]);
  const { sheets, rows } = await renderToValidate(both, { data: true });
  expect(rows[0]).toEqual(["a", "A2"]);
  expect(sheets.flatMap(({ tables }) => Object.keys(tables))).toEqual(["Records", "Records2"]);
});
