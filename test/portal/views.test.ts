// A reader's views of a run: summaries, picked values and totals, on screen, in files and in schedules.

import { eq, sql as raw } from "drizzle-orm";
import { report } from "greenbar";
import sharp from "sharp";
import { afterAll, expect, test } from "vitest";
import { Engine } from "../../lib/engine/engine.ts";
import { createLayoutContext } from "../../lib/layout/context.ts";
import { copyRunKeys } from "../../lib/paths/appearance-keys.ts";
import { reportPath } from "../../lib/paths/report-path.ts";
import { buildDataScreen } from "../../lib/portal/views/data.ts";
import { buildSheetScreen } from "../../lib/portal/views/sheet.tsx";
import { buildSummaryScreen } from "../../lib/portal/views/summary.ts";
import { counting, sql, url } from "../support/database.ts";
import { poll, scheduleForm, startJobs } from "../support/jobs.ts";
import { testProject } from "../support/project.ts";
import { readWorkbook } from "../support/workbook.ts";

const project = await testProject();
const engine = await Engine.open(project.directory, { DATABASE_URL: url });
afterAll(() => engine.close());

await sql.unsafe(`
  create type view_size as enum ('small', 'medium', 'large');
  create collation view_folded (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
  create table view_sale as select
    n, (array['north', 'south'])[n % 2 + 1] as team,
    (array['Tea', 'tea', 'Tea = <b>', '', null])[n % 5 + 1] as item,
    (array['Oslo', 'OSLO', 'Rome'])[n % 3 + 1] collate view_folded as town,
    (enum_range(null::view_size))[n % 3 + 1] as size, n % 7 = 0 as paid,
    timestamptz '2024-01-31 22:30Z' + (n % 4) * interval '29 days' as at,
    (array['EUR', 'USD', 'USD'])[n % 3 + 1] as code, 0.10 as rate,
    n * 1000000000000000.01 as amount, n * 1.5 as salary
  from generate_series(1, 90) as n`);

const FIELDS = ["n", "team", "item", "town", "size", "paid", "at", "code", "rate", "amount", "salary"];
const sales = (options = {}) =>
  report({ title: "Sales", ...options }).query(({ db }) =>
    db
      .select(Object.fromEntries(FIELDS.map((name) => [name, raw.raw(name).as(name)])))
      .from(raw`view_sale`)
      .orderBy(raw`n`),
  );
const TWO_PLACES = { pattern: "0.00" };
const ledger = sales({ cache: { seconds: 60 } })
  .scope((row, user) => user.roles.length > 0 || eq(row.team, user.attribute("team")))
  .mask("salary", { unlessRole: ["hr"] })
  .bands((b) => [
    b.columnHeader([b.label("No."), b.label("Rebate"), b.label("Net")]),
    b.detail([b.field("n"), b.field("rate", { format: { pattern: "0%" } }), b.field("amount", { format: TWO_PLACES })]),
    b.summary([b.sum("salary"), b.sum("amount", { column: 2 })]),
  ]);
const HR = { roles: ["hr"] };
const NORTH = { attributes: { team: "north" } };

const csv = async (of, view, options = {}) =>
  (await project.text(of, { format: "csv", user: HR, view, ...options })).trim().split("\r\n");
const asLines = (rows) => rows.map((row) => Object.values(row).join());

async function screenOf(build, of, query, { user = HR, ...options } = {}) {
  const prepared = await engine.prepare(project.idOf(of), { kind: "operator", user }, options);
  return engine.runs.withRun(prepared, { keep: true, format: "screen" }, (held) => {
    const layout = createLayoutContext(held.run, engine.project.fonts, { reportAddress: reportPath });
    return build({ held, layout, query: new URLSearchParams(query), runQuery: new URLSearchParams() });
  });
}
const totalOf = ({ columns }, name) => columns.find((column) => column.name === name).total?.amounts;

test("a summary has SQL's figures, in SQL's order, with periods in the run's zone", async () => {
  const view = { rows: ["size"], columns: ["at:month"], figures: ["sum:amount", "count", "countDistinct:town"] };
  const expected = await sql`
    select size, to_char(at at time zone 'Asia/Tokyo', 'YYYY-MM-01'), sum(amount), count(*), count(distinct town) as towns
    from view_sale where n > 10 group by 1, 2 order by 1, 2`;
  expect(await csv(ledger, { ...view, filters: { n: ">10" } }, { timeZone: "Asia/Tokyo" })).toEqual([
    "size,at:month,sum:amount,count,countDistinct:town",
    ...asLines(expected),
  ]);
});

test("a summary is laid out as a report, which says what it holds", async () => {
  const view = { rows: ["team"], figures: ["sum:amount", "average:rate"], only: ["size=small", "size=large"] };
  const [north, south, all] = await sql`
    select sum(amount) from view_sale where size <> 'medium' group by rollup (team) order by team`;
  const lines = await project.lines(ledger, { user: HR, view });
  expect(lines[0]).toBe("Sales|Net, Rebate (Average) · Team|Size: small, large");
  expect(lines[1]).toBe(`Team|Net|Rebate (Average)|north|${north.sum}|10%|south|${south.sum}|10%|Total|${all.sum}|10%`);
  for (const format of ["xlsx", "docx", "html"])
    expect((await project.render(ledger, { format, user: HR, view })).bytes.length).toBeGreaterThan(1000);
  const records = await project.render(ledger, { format: "xlsx", data: true, user: HR, view });
  expect((await readWorkbook(records.bytes)).rows).toHaveLength(3);
  const { pages } = await project.pdf(ledger, { user: HR, view: { ...view, chart: "bar" }, orientation: "landscape" });
  expect(pages[0].width).toBeGreaterThan(pages[0].height);
  expect(pages.flatMap(({ lines }) => lines).join()).toContain(all.sum);
});

test.each([
  "_rows=item&_columns=paid",
  "_rows=town&_rows=size",
  "_rows=at:week&_columns=rate&_filter.n=>20&_only=size=small&_only=size=large",
  "_rows=at:month&_only=at:year=2024-01-01&_filter.at=>2024-02-15",
])("each figure of %s leads to as many records as it counts", async (query) => {
  const options = { timeZone: "Asia/Tokyo" };
  const { sheet } = await screenOf(buildSummaryScreen, ledger, query, options);
  const links = [...sheet.html.matchAll(/<a [^>]*href="\/reports\/\w+\?([^"]*)"[^>]*>(\d+)</g)];
  expect(links.length).toBeGreaterThan(2);
  for (const [, href, figure] of links) {
    const { count } = await screenOf(buildDataScreen, ledger, href.replaceAll("&amp;", "&"), options);
    expect(`${href}: ${count}`).toBe(`${href}: ${figure}`);
  }
});

test("the data view has the report's headers and formats, a column's values, and totals that follow the filters", async () => {
  const screen = await screenOf(buildDataScreen, ledger, "_only=item=Tea&_only=item&_filter.n=<50&_sort=-n");
  const [{ sum, count }] = await sql`
    select sum(amount), count(*)::int from view_sale where (item = 'Tea' or item is null) and n < 50`;
  expect(screen.count).toBe(count);
  expect(totalOf(screen, "amount")).toEqual([sum]);
  expect(totalOf(screen, "n")).toBeUndefined();
  expect(screen.records[0]).toMatchObject({ n: "49", rate: "10%" });
  expect(screen.columns.map(({ label }) => label)).toEqual(expect.arrayContaining(["No.", "Rebate", "Net"]));
  const valuesOf = (name) => screen.columns.find((column) => column.name === name).values.map(({ label }) => label);
  expect(valuesOf("size")).toEqual(["small", "medium", "large"]);
  expect(valuesOf("town").map((town) => town.toLowerCase())).toEqual(["oslo", "rome"]);
  expect(valuesOf("at")).toEqual(["January 2024", "February 2024", "March 2024", "April 2024"]);
  expect(valuesOf("item").at(-1)).toBe("(none)");
});

test("scopes and masks hold in every view, and the cache mixes neither views nor users", async () => {
  const byTeam = { rows: ["team"], figures: ["sum:salary", "count"] };
  const expected = asLines(await sql`select team, sum(salary), count(*) from view_sale group by 1 order by 1`);
  for (let round = 0; round < 2; round++) {
    expect((await csv(ledger, byTeam)).slice(1)).toEqual(expected);
    expect((await csv(ledger, byTeam, { user: NORTH })).slice(1)).toEqual(["north,,45"]);
    expect(await csv(ledger, { rows: ["paid"] })).toEqual(["paid,count", "false,78", "true,12"]);
    expect(await csv(ledger, undefined)).toHaveLength(91);
  }
  const data = await screenOf(buildDataScreen, ledger, "", { user: NORTH });
  expect(totalOf(data, "salary")).toEqual(["•••"]);
  expect(JSON.stringify(data)).not.toContain("south");
  const { choices, failure } = await screenOf(buildSummaryScreen, ledger, "_rows=salary", { user: NORTH });
  expect(JSON.stringify(choices)).not.toContain("salary");
  expect(failure.detail).toContain('cannot be grouped or picked by "salary"');
});

test("amounts in several currencies are never added together", async () => {
  const format = { number: "currency", currency: { field: "code" } };
  const mixed = sales().table({ team: {}, salary: { format, total: "sum" } });
  const sums = await sql`select code, sum(salary) from view_sale where team = 'north' group by 1 order by 1`;
  const texts = sums.map(({ code, sum }) => Number(sum).toLocaleString("en", { style: "currency", currency: code }));
  const view = { rows: ["team"], figures: ["sum:salary", "count"], only: ["team=north"] };
  expect(totalOf(await screenOf(buildDataScreen, mixed, "_only=team=north&_hide=code"), "salary")).toEqual(texts);
  expect((await project.lines(mixed, { view }))[1]).toContain(`north|${texts.join("|")}|45`);
  expect((await csv(mixed, view)).slice(1)).toEqual([
    "north,,,45",
    ...sums.map(({ code, sum }) => `north,${code},${sum},`),
  ]);
});

test("filtered records are a table in any format, and say when the report's limit cut them short", async () => {
  const limited = counting(9, { half: "round(n / 2.0, 1)" }).limit(4).table();
  const view = { filters: { n: ">2" }, sort: ["-n"] };
  const lines = await project.lines(limited, { view });
  expect(lines.slice(0, 5)).toEqual(["Test|N: >2", "N|Half", "4|2.0", "3|1.5", "Grand total|3.5"]);
  expect(lines).toContain("This report is limited to its first 4 rows.");
  expect((await project.json(limited, { view: { ...view, hidden: ["half"] } })).records).toEqual([{ n: 4 }, { n: 3 }]);
  const nothing = await project.lines(limited, { view: { rows: ["n"], only: ["n=x"] } });
  expect(nothing).toContain("There is no data to show.");
});

const many = counting(2500, { word: "'a'", day: "current_date" }).table();

test.each([
  [{ rows: ["n"] }, "at most 2000 rows"],
  [{ rows: ["word"], columns: ["n"], filters: { n: "<200" } }, "100 columns"],
  [{ rows: ["n", "n", "n", "n"] }, "at most 3 fields"],
  [{ figures: ["count"] }, "needs something to group"],
  [{ rows: ["wrod"] }, 'Did you mean "word"'],
  [{ rows: ["word:month"] }, "cannot be grouped"],
  [{ rows: ["day:fiscal-year"] }, "cannot be grouped"],
  [{ rows: ["word"], figures: ["sum:word"] }, 'no figure "sum:word"'],
  [{ rows: ["word"], chart: "gantt" }, "chart"],
  [{ rows: ["word"], sort: ["n"] }, "not to a summary"],
  [{ row: ["word"] }, "rows"],
])("%j is refused", async (view, reason) => {
  const error = await project.failure(many, { view });
  expect(error.code).toBe("invalid-option");
  expect(error.message.replace("2,000", "2000")).toContain(reason);
});

test("a schedule and a snapshot keep the view of their address", async () => {
  const site = await startJobs();
  const { scheduleService, jobService } = await site.user("owner");
  const query = copyRunKeys(new URLSearchParams(), new URLSearchParams("_rows=text&_figures=sum:n&_filter.n=>1"));
  const mail = await scheduleService.sendNow(await scheduleService.save(scheduleForm({ query })));
  const snapshot = await jobService.snapshot("numbers", query, "Kept", 1);
  site.startWorker();
  for (const job of [mail, snapshot]) await poll(() => site.jobOf(job)).toMatchObject({ state: "done" });
  const expected = "text,sum:n\r\n2,2\r\n3,3";
  expect(Buffer.from(site.mailbox.to(/^reader@/)[0].attachments[0].content).toString()).toContain(expected);
  expect(await (await jobService.file(snapshot.id, "csv", new Request("http://127.0.0.1/"))).text()).toContain(
    expected,
  );
});

test("a photograph on screen is scaled to its frame, as on paper", async () => {
  const photo = await sharp({ create: { width: 1200, height: 600, channels: 3, background: "red" } })
    .jpeg()
    .toBuffer();
  const album = counting(1).bands((b) => [b.detail([b.image(() => photo, { width: "0.5in" })])]);
  const screen = await screenOf(buildSheetScreen, album, "");
  const [, data] = /base64,([\w+/=]+)/.exec(JSON.stringify(screen));
  expect(await sharp(Buffer.from(data, "base64")).metadata()).toMatchObject({ width: 150, height: 75 });
});
