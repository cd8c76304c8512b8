// The CSV, JSON and HTML formats, and the package's functions that render a report.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { buffer } from "node:stream/consumers";
import { numeric, text } from "drizzle-orm/pg-core";
import fc from "fast-check";
import * as greenbar from "greenbar";
import { describe, expect, test } from "vitest";
import { counting, reportOver, sql, url } from "../support/database.ts";
import { show } from "../support/media.ts";
import { testProject } from "../support/project.ts";

const project = await testProject();

describe("CSV", () => {
  test("is a header of field names, then the records, unformatted", async () => {
    const fields = {
      amount: "-1234.50",
      day: "date '2024-01-02'",
      flag: "true",
      nothing: "null",
      empty: "''",
      quoted: `E'a "b",\\nc'`,
    };
    expect(
      await project.text(counting(1, fields).table({ amount: { format: "currency" } }), {
        format: "csv",
        locale: "de",
      }),
    ).toBe('n,amount,day,flag,nothing,empty,quoted\r\n1,-1234.50,2024-01-02,true,,"","a ""b"",\nc"\r\n');
  });

  test("text that a spreadsheet would run stays text, and a negative number a number", async () => {
    const stored = await reportOver(
      { word: text(), amount: numeric() },
      ["=1+1", "+1", "-1", "@a", " =1", "a=1"].map((word) => ({ word, amount: -1 })),
    );
    const lines = (await project.text(stored.table({ id: {} }), { format: "csv" })).split("\r\n").slice(1, -1);
    expect(lines).toEqual(["1,'=1+1,-1", "2,'+1,-1", "3,'-1,-1", "4,'@a,-1", "5,' =1,-1", "6,a=1,-1"]);
  });

  test.each([
    [{ decimal: ",", bom: true }, '\ufeffn;amount;word\r\n1;-1234,5;"a;1.5"\r\n'],
    [{ decimal: ",", separator: "," }, 'n,amount,word\r\n1,"-1234,5","a;1.5"\r\n'],
    [{ separator: "tab" }, 'n\tamount\tword\r\n1\t-1234.5\t"a;1.5"\r\n'],
  ])("takes the options %j", async (options, expected) => {
    expect(
      await project.text(counting(1, { amount: "-1234.5", word: "'a;1.5'" }).table({ n: {} }), {
        format: "csv",
        ...options,
      }),
    ).toBe(expected);
  });

  test("PostgreSQL reads back the text that went in", async () => {
    const words = fc.sample(
      fc.option(fc.string({ unit: fc.constantFrom("a", ",", '"', "\n", "\r\n", "é", "😀", ";", "'") })),
      { seed: 6, numRuns: 300 },
    );
    const stored = await reportOver(
      { word: text() },
      words.map((word) => ({ word })),
    );
    const { bytes } = await project.render(stored.table({ id: {} }), { format: "csv" });
    const expected = words.map((word) => (word?.startsWith("\r") ? `'${word}` : word));
    await sql`create table read_back (id int, word text)`;
    const stream = await sql`copy read_back from stdin (format csv, header)`.writable();
    await new Promise((resolve) => stream.end(bytes, resolve));
    expect((await sql`select word from read_back order by id`).map(({ word }) => word)).toEqual(expected);
  });
});

test("JSON has the report, its parameters, records, nested groups and final variables, and bands on request", async () => {
  const report = counting(2, { half: "n / 2.0::numeric(2, 1)", kind: "'k'" })
    .params({ from: greenbar.param.date({ default: "2024-01-01" }) })
    .groupBy("kind")
    .groupBy("n")
    .variables((v) => ({ inner: v.sum("n", { reset: { group: "n" } }) }))
    .bands((b) => [b.groupFooter("kind", [b.sum("n", { column: 1, link: "https://example.com" })])]);
  const document = await project.json(report);
  const inner = (key) => ({ name: "n", key, count: 1, aggregates: { inner: String(key) }, groups: [] });
  expect(Object.keys(document)).toEqual(["report", "params", "records", "groups", "variables", "metadata"]);
  expect(document).toMatchObject({ params: { from: "2024-01-01" }, variables: { inner: "2" } });
  expect(document.groups).toEqual([
    { name: "kind", key: "k", count: 2, aggregates: { inner: "3" }, groups: [inner(1), inner(2)] },
  ]);
  expect((await project.json(report, { bands: true })).bands).toEqual([
    {
      kind: "groupFooter",
      group: "kind",
      cells: [{ kind: "text", column: 1, row: 0, span: 1, rowSpan: 1, text: "3", link: "https://example.com/" }],
    },
  ]);
});

test("HTML is one real table, however long, and carries its fonts", async () => {
  const page = await show(
    await project.text(
      counting(1200, { half: "n % 2" }, { watermark: "Draft" })
        .groupBy("half")
        .table({ half: {}, n: { total: "sum" } }),
      { format: "html" },
    ),
  );
  const texts = (selector) => page.locator(selector).allTextContents();
  expect(await page.locator("table").count()).toBe(1);
  expect(await texts("thead th[scope=col]")).toEqual(["Half", "N"]);
  expect(await texts("tbody > tr:first-child > th[scope=rowgroup]")).toEqual(["0", "1"]);
  expect(await texts("th[scope=row], th[scope=row] + td")).toEqual([
    "Total 0",
    "360,600",
    "Total 1",
    "360,000",
    "Grand total",
    "720,600",
  ]);
  expect(await page.locator("[data-band=detail]").count()).toBe(1200);
  expect(await page.getByRole("heading").textContent()).toBe("Test");
  expect(await page.evaluate(() => [...document.fonts].map(({ status }) => status))).toEqual([
    "loaded",
    "loaded",
    "loaded",
  ]);
  expect(await page.evaluate(() => getComputedStyle(document.querySelector(".gb-watermark"), "::before").content)).toBe(
    '"Draft"',
  );
});

describe("the exported functions", () => {
  const report = counting(2).table({ n: {} });

  test("are these and no others", () => {
    expect(Object.keys(greenbar).sort()).toEqual([
      "Decimal",
      "GreenbarError",
      "config",
      "drill",
      "exchange",
      "expr",
      "format",
      "openProject",
      "pack",
      "param",
      "related",
      "render",
      "renderer",
      "report",
      "signEmbedToken",
      "svg",
      "within",
    ]);
  });

  test("render opens a project for one report", async () => {
    const { fileName } = await project.render(report, { format: "csv" });
    const rendered = await greenbar.render(fileName.replace(".csv", ""), {
      format: "csv",
      directory: project.directory,
      env: { DATABASE_URL: url },
    });
    expect(rendered.contentType).toContain("text/csv");
    expect(String(rendered.bytes)).toBe("n\r\n1\r\n2\r\n");
  });

  test("out takes a stream or a path", async () => {
    const stream = new PassThrough();
    const path = join(project.directory, "out.csv");
    await project.render(report, { format: "csv", out: stream });
    await project.render(report, { format: "csv", out: path });
    expect(String(await buffer(stream.end()))).toBe("n\r\n1\r\n2\r\n");
    expect(readFileSync(path, "utf8")).toBe("n\r\n1\r\n2\r\n");
  });

  test("a failure leaves no file, and does not touch the one that was there", async () => {
    const late = counting(5000).bands((b) => [
      b.detail([b.expression(({ row }) => (row.n < 5000 ? row.n : row.no.such))]),
    ]);
    const kept = join(project.directory, "kept.html");
    const fresh = join(project.directory, "fresh.html");
    writeFileSync(kept, "before");
    for (const out of [kept, fresh])
      expect((await project.failure(late, { format: "html", out })).code).toBe("cell-failed");
    expect(readFileSync(kept, "utf8")).toBe("before");
    expect(existsSync(fresh)).toBe(false);
    expect(readdirSync(project.directory).filter((name) => name.startsWith("."))).toEqual([]);
  });
});
