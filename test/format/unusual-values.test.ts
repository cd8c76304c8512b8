// Values at the edges of their types show truthfully, and stop no report.
import { sql as raw } from "drizzle-orm";
import { expr, report } from "greenbar";
import { expect, test } from "vitest";
import { counting } from "../support/database.ts";
import { testProject } from "../support/project.ts";

const project = await testProject();

async function show(value, format) {
  const shown = counting(1, { value }).bands((b) => [b.detail([b.field("value", { format })])]);
  const [line] = await project.lines(shown);
  return line.replace(/\s/g, " ");
}

test.each([
  ["date '0044-03-15 BC'", undefined, "Mar 15, 44 BC"],
  ["date '0044-03-15 BC'", { pattern: "dd.MM.yyyy" }, "15.03.0044 BC"],
  ["date '0044-03-15 BC'", { pattern: "G y" }, "BC 44"],
  ["timestamp '0044-03-15 12:00 BC'", undefined, "Mar 15, 44 BC, 12:00:00 PM"],
  ["date '0044-03-15 BC'", { dateStyle: "long", locale: "ja" }, "44年3月15日 紀元前"],
  ["date '5874897-12-31'", { dateStyle: "full" }, "Tuesday, December 31, 5874897"],
  ["date '5874897-12-31'", { pattern: "EEE d MMM y" }, "Tue 31 Dec 5874897"],
  ["timestamp '294276-12-31 23:59:59'", undefined, "Dec 31, 294276, 11:59:59 PM"],
  ["timestamptz '294275-12-31 23:00Z'", { pattern: "y-MM-dd HH", timeZone: "Asia/Tokyo" }, "294276-01-01 08"],
  ["time '24:00'", undefined, "24:00:00"],
  ["timetz '13:05+02'", "time", "1:05 PM GMT+2"],
  ["timetz '13:05-03:30'", { pattern: "HH:mm xxx" }, "13:05 -03:30"],
  ["'English'::char(20)", { maxLength: 10 }, "English"],
  ["'{{1,2},{null,4}}'::int[]", undefined, "[1, 2], [–, 4]"],
  ["1e300::float8", undefined, "1E300"],
  ["-1.5e300::float8", "currency", "-$1.5E300"],
  ["1.5e-300::float8", undefined, "1.5E-300"],
  ["0.1::float8 + 0.2", undefined, "0.3"],
  ["0.1::float8 + 0.2", { precision: 17 }, "0.30000000000000004"],
  ["123456789012345678::float8", undefined, "123,456,789,012,346,000"],
  ["interval '1 year 2 mons 1 day 03:45'", undefined, "1 year 2 months 1 day 03:45:00"],
  ["interval '-1 day +02:00:00.5'", undefined, "-1 day +02:00:00.5"],
  ["interval '1 day 03:44:30'", { duration: "h:mm" }, "27:45"],
  ["interval '-00:00:20'", { duration: "h:mm" }, "0:00"],
  ["interval '-1 day +02:00'", { duration: "h:mm:ss" }, "-22:00:00"],
  ["interval '1 day 03:45'", { duration: "long" }, "1 day, 3 hours, 45 minutes"],
  ["interval '2 days 01:00'", { duration: "long", locale: "de" }, "2 Tage, 1 Stunde"],
  ["interval '0'", { duration: "narrow" }, "0s"],
])("%s in the format %j is %s", async (value, format, expected) => {
  expect(await show(value, format)).toBe(expected);
});

test("the totals of floats show no noise", async () => {
  const totals = counting(2, { amount: "(array[1.1::float8 * 3, 4.35::float8 * 100])[n]" }).bands((b) => [
    b.summary([b.sum("amount"), b.average("amount"), b.median("amount")]),
  ]);
  expect(await project.lines(totals)).toEqual(["438.3|219.15|219.15"]);
});

test("an infinite instant passes through a callback", async () => {
  const passed = report({ title: "Test" })
    .query(({ db }) => db.select({ at: expr.instant`'infinity'` }).from(raw`(select) as one`))
    .bands((b) => [b.detail([b.expression(({ row }) => row.at)])]);
  expect(await project.lines(passed)).toEqual(["∞"]);
});

const edges = counting(5, {
  day: "('{-infinity,0044-03-15 BC,2024-01-05,5874897-12-31,infinity}'::date[])[n]",
  at: "('{-infinity,0044-03-15 BC,2024-01-05,294276-12-30,infinity}'::timestamptz[])[n]",
  size: "('{-1.7e308,1e-300,1,1e300,1.7e308}'::float8[])[n]",
  took: "n * interval '9:30'",
});

test("the first date of all has a year", async () => {
  const first = counting(1, { day: "date '4714-11-24 BC'" }).groupBy("year", { by: "day", period: "year" });
  expect(await project.lines(first.bands((b) => [b.groupHeader("year", [b.key("year")])]))).toEqual(["4714 BC"]);
});

test("a crosstab has a period for every date", async () => {
  const years = edges.bands((b) => [
    b.summary([b.crosstab({ rows: [{ by: "day", period: "year" }], columns: ["n"], values: "n" })], { columns: 1 }),
  ]);
  expect(await project.text(years, { format: "html" })).toMatch(/>-∞<.*>44 BC<.*>2024<.*>5874897<.*>∞</s);
});

test("groups have a period for every date", async () => {
  const months = edges.groupBy("month", { by: "day", period: "month" }).table({ n: {} });
  const titles = (await project.lines(months)).slice(2).filter((line) => !/^\d$/.test(line));
  expect(titles).toEqual(["-∞", "March 44 BC", "January 2024", "December 5874897", "∞"]);
});

test("a pie adds up the durations that it has no slice for", async () => {
  const pie = counting(20, { took: "n * interval '1 hour'" }).bands((b) => [
    b.summary([b.chart("pie", { x: "n", y: "took" })], { columns: 1 }),
  ]);
  expect(await project.text(pie, { format: "html" })).toContain("91:00:00");
});

test.each(["html", "pdf", "xlsx", "docx", "csv", "json"])("%s is made of such values", async (format) => {
  const everything = edges
    .groupBy("week", { by: "at", period: "week" })
    .bands((b) => [
      b.detail([b.field("day"), b.field("at"), b.field("size"), b.field("took")]),
      b.summary([b.sum("size"), b.sum("took"), b.max("day"), b.min("at")]),
      b.summary(
        [
          b.chart("bar", { x: { by: "day", period: "week" }, y: "took" }),
          b.chart("line", { x: "at", y: "size" }),
          b.chart("scatter", { x: "day", y: "size" }),
        ],
        { columns: 1 },
      ),
    ]);
  const { bytes } = await project.render(everything, { format, timeZone: "Europe/Berlin" });
  expect(bytes.length).toBeGreaterThan(0);
});
