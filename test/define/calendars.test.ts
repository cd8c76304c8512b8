// Fiscal years and the week's first day: period keys, labels and relative dates.
import { sql as raw } from "drizzle-orm";
import { PgDialect } from "drizzle-orm/pg-core";
import fc from "fast-check";
import { param, report } from "greenbar";
import { describe, expect, test } from "vitest";
import { postgresCompiler } from "../../lib/data/postgres/compiler.ts";
import { WEEKDAYS } from "../../lib/define/api/calendar-schema.ts";
import { isRelative } from "../../lib/define/params/calendar.ts";
import { parseTypedValue } from "../../lib/define/params/parse-value.ts";
import { buildForm } from "../../lib/portal/forms/form.ts";
import { counting, sql } from "../support/database.ts";
import { testProject } from "../support/project.ts";
import { readWorkbook } from "../support/workbook.ts";

const { lines, failure, render } = await testProject();
const APRIL = { fiscalYear: { startMonth: 4 } };
const ISO = { pattern: "yyyy-MM-dd" };

const over = (values, type, options) =>
  counting(values.length, { at: `(array['${values.join("', '")}']::${type}[])[n]` }, options);

const grouped = (start, period, format = undefined) =>
  start.groupBy("period", { by: "at", period, format }).bands((b) => [b.groupFooter("period", [b.key("period")])]);

const keys = (days, period, options, format = undefined, run = {}) =>
  lines(grouped(over(days, "date", options), period, format), run);

const messages = (error) => [error.message, ...(error.problems ?? []).map(({ message }) => message)].join("\n");

describe("period keys", () => {
  /** Searches back, a day at a time, for a day on which such a period begins. */
  async function expectedCounts(instants, timeZone, period, startMonth, isoWeekday) {
    const begins = {
      week: sql`extract(isodow from first) = ${isoWeekday}`,
      "fiscal-quarter": sql`extract(day from first) = 1 and (extract(month from first) - ${startMonth}) % 3 = 0`,
      "fiscal-year": sql`extract(day from first) = 1 and extract(month from first) = ${startMonth}`,
    };
    const rows = await sql`
      select to_char(key, 'YYYY-MM-DD') || '|' || count(*) as line
      from unnest(${instants}::text[]) as instant, lateral (
        select max(first) as key
        from generate_series(0, 366) as back, lateral (select (instant::timestamptz at time zone ${timeZone})::date - back as first) as days
        where ${begins[period]}
      ) as found group by key order by key`;
    return rows.map(({ line }) => line);
  }

  // Within a day and a half of a month's start, the zone decides the period.
  const nearMonthStart = fc
    .tuple(fc.integer({ min: 2019, max: 2025 }), fc.nat(11), fc.integer({ min: -36 * 60, max: 36 * 60 }))
    .map(([year, month, minutes]) => new Date(Date.UTC(year, month, 1, 0, minutes)).toISOString());

  test.each(["week", "fiscal-quarter", "fiscal-year"])("groups and crosstabs by %s match PostgreSQL", (period) =>
    fc.assert(
      fc.asyncProperty(
        fc.array(nearMonthStart, { minLength: 40, maxLength: 60 }),
        fc.constantFrom("Pacific/Kiritimati", "America/Los_Angeles", "Asia/Kathmandu", "Europe/Berlin"),
        fc.integer({ min: 1, max: 12 }),
        fc.integer({ min: 1, max: 7 }),
        async (instants, timeZone, startMonth, weekday) => {
          const options = { fiscalYear: { startMonth }, weekStart: WEEKDAYS[weekday - 1] };
          const start = over(instants, "timestamptz", options);
          const groups = start
            .groupBy("period", { by: "at", period, format: ISO })
            .bands((b) => [b.groupFooter("period", [b.key("period"), b.count()])]);
          const crosstab = start.bands((b) => [
            b.summary([
              b.crosstab({
                rows: [{ by: "at", period, format: ISO }],
                columns: [{ by: () => "All" }],
                values: { Rows: b.count() },
              }),
            ]),
          ]);
          const expected = await expectedCounts(instants, timeZone, period, startMonth, weekday);
          expect(await lines(groups, { timeZone })).toEqual(expected);
          const cells = (await lines(crosstab, { timeZone })).join("|");
          expect(cells.match(/\d{4}-\d\d-\d\d\|[1-9]\d*(?=\|)/g)).toEqual(expected);
        },
      ),
      { seed: Number(process.env.SEED ?? 18), numRuns: Number(process.env.RUNS ?? 5) },
    ),
  );

  test("the first and last dates have periods", async () => {
    const days = ["-infinity", "4714-11-24 BC", "4713-01-02 BC", "0001-02-01", "5874897-12-31", "infinity"];
    expect(await keys(days, "fiscal-year", APRIL)).toEqual([
      "-∞",
      "FY 4714 BC/4713 BC",
      "FY 1 BC/1",
      "FY 5874897/98",
      "∞",
    ]);
    const weeks = await keys(days.slice(2, 5), "week", { weekStart: "sunday" }, { pattern: "EEE" });
    expect(weeks).toEqual(["Sun", "Sun", "Sun"]);
  });

  test("a week from Monday has the SQL that stored rows are recognised by", () => {
    const computedKeys = [{ value: raw`day`, period: "week", calendar: { ...APRIL, weekStart: 1 } }];
    const plan = { select: raw`select 1`, fieldCount: 1, filters: [], computedKeys, groups: [] };
    const { sql: text } = new PgDialect().sqlToQuery(postgresCompiler.identify(plan));
    expect(text).toContain("c0, date_trunc('week', (day)::timestamp)::date as c1");
  });

  test("a crosstab fills in the empty quarters of each fiscal year", async () => {
    const columns = [
      { by: "at", period: "fiscal-year" },
      { by: "at", period: "fiscal-quarter", format: { pattern: "nnn" } },
    ];
    const definition = over(["2024-10-31", "2025-05-01"], "date", { fiscalYear: { startMonth: 2 } }).bands((b) => [
      b.summary([b.crosstab({ rows: [{ by: () => "All" }], columns, values: "n" })]),
    ]);
    const [cells] = await lines(definition);
    expect(cells).toContain("FY 2024/25|FY 2025/26");
    expect(cells).toContain("Q3|Q4|Total|Q1|Q2|Total");
  });
});

describe("labels", () => {
  const days = ["2000-03-31", "2000-04-01"];

  test.each([
    [{ startMonth: 4 }, "en", ["Q4 FY 1999/00", "Q1 FY 2000/01"]],
    [{ startMonth: 4, label: "start" }, "de", ["Q4 GJ 1999", "Q1 GJ 2000"]],
    [{ startMonth: 4, label: "end", prefix: "FY" }, "de", ["Q4 FY2000", "Q1 FY2001"]],
    [{ startMonth: 1, label: "end" }, "ar-EG", ["Q١ السنة المالية ٢٠٠٠", "Q٢ السنة المالية ٢٠٠٠"]],
  ])("%j in %s", async (fiscalYear, locale, expected) => {
    expect(await keys(days, "fiscal-quarter", { fiscalYear }, undefined, { locale })).toEqual(expected);
  });

  test("Excel has the same label", async () => {
    const { bytes } = await render(grouped(over(days, "date", APRIL), "fiscal-year"), { format: "xlsx" });
    expect((await readWorkbook(bytes)).rows.flat()).toEqual(expect.arrayContaining(["FY 1999/00", "FY 2000/01"]));
  });

  test("weeks from Sunday are numbered as the CDC's are", async () => {
    const weeks = await keys(["2021-01-02", "2021-01-03", "2024-12-29"], "week", { weekStart: "sunday" });
    expect(weeks).toEqual(["2020-W53", "2021-W01", "2025-W01"]);
  });
});

describe("relative dates", () => {
  // In Auckland it is Sunday 1 February already.
  const now = new Date("2026-01-31T20:00:00Z");
  const conventions = { locale: "en", timeZone: "Pacific/Auckland", fiscalYear: { startMonth: 11 }, weekStart: 7 };

  test.each([
    ["dateRange", "this-fiscal-year", "2025-11-01..2026-10-31"],
    ["dateRange", "Last Fiscal Year", "2024-11-01..2025-10-31"],
    ["dateRange", "fiscal-year-to-date", "2025-11-01..2026-02-01"],
    ["dateRange", "fiscal-quarter-to-date", "2026-02-01..2026-02-01"],
    ["dateRange", "last-fiscal-quarter", "2025-11-01..2026-01-31"],
    ["dateRange", "start-of-last-fiscal-year..yesterday", "2024-11-01..2026-01-31"],
    ["dateRange", "last-week", "2026-01-25..2026-01-31"],
    ["date", "end-of-fiscal-quarter", "2026-04-30"],
  ])("%s %s", (kind, typed, expected) => {
    expect(parseTypedValue(kind, typed, { ...conventions, now }).text).toBe(expected);
    expect(isRelative(typed)).toBe(true);
  });

  test("a run reads defaults and given names in the project's calendar, or the report's own", async () => {
    const project = await testProject({ config: APRIL });
    const showing = (options) =>
      report({ title: "Test", ...options })
        .params({ period: param.dateRange({ default: "last-fiscal-year" }) })
        .query(({ db, params }) => db.select({ first: raw`${params.period.from}::text` }).from(raw`(select) as one`))
        .bands((b) => [b.detail([b.field("first")])]);
    expect(await project.lines(showing({}), { now })).toEqual(["2024-04-01"]);
    const params = { period: "this-fiscal-year" };
    expect(await project.lines(showing({ fiscalYear: { startMonth: 7 } }), { now, params })).toEqual(["2025-07-01"]);
  });

  test("the range picker offers fiscal presets only with a fiscal year", () => {
    const parameter = { name: "period", kind: "dateRange", label: "Period", defaults: [] };
    const presetsIn = (conventions) =>
      buildForm({
        report: { projectContext: { messages: {} } },
        parameters: { resolved: [{ parameter, parsedValues: [] }] },
        locked: [],
        conventions,
        now,
      })[0].presets;
    expect(presetsIn(conventions)).toMatchObject({
      "last-fiscal-year": ["2024-11-01", "2025-10-31"],
      "this-week": ["2026-02-01", "2026-02-07"],
    });
    expect(Object.keys(presetsIn({ ...conventions, fiscalYear: undefined })).join()).not.toContain("fiscal");
  });
});

describe("faults", () => {
  const plain = (options = {}) => over(["2024-01-01"], "date", options);
  const withRange = (options) =>
    plain()
      .params({ period: param.dateRange(options) })
      .table({ n: {} });
  const holding = (own, parent) => {
    const other = grouped(plain(own), "week");
    return plain(parent).bands((b) => [b.summary([b.subreport(() => other)])]);
  };
  const crosstab = (format) =>
    plain().bands((b) => [
      b.summary([b.crosstab({ rows: [{ by: "at", period: "fiscal-year", format }], columns: ["n"], values: "n" })]),
    ]);

  test.each([
    ["a group", grouped(plain(), "fiscal-year"), "Set fiscalYear"],
    ["a group with a format", grouped(plain(), "fiscal-year", ISO), "Set fiscalYear"],
    ["a crosstab", crosstab(undefined), "Set fiscalYear"],
    ["a crosstab with a format", crosstab(ISO), "Set fiscalYear"],
    ["a default", withRange({ default: "last-fiscal-year" }), "needs a fiscal year"],
    ["a month", plain({ fiscalYear: { startMonth: 13 } }).table({ n: {} }), "from 1 for January to 12"],
    ["a weekday", plain({ weekStart: "sundy" }).table({ n: {} }), "sunday"],
    ["a slip for decimals", grouped(plain(APRIL), "day", { pattern: "ss.fff" }), "decimals are S"],
    ["a subreport's year", holding(APRIL, { fiscalYear: { startMonth: 7 } }), "fiscalYear is not its parent's"],
    ["a subreport's week", holding({}, { weekStart: "sunday" }), "weekStart is not its parent's"],
  ])("%s", async (_, definition, expected) => {
    expect(messages(await failure(definition))).toContain(expected);
  });

  test("a typed name", async () => {
    const error = await failure(withRange({}), { params: { period: "this-fiscal-year" } });
    expect(messages(error)).toContain('"this-fiscal-year" needs a fiscal year');
  });
});
