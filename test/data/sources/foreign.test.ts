// What is particular to MySQL and SQLite: their values, their indexes, stopping them, masks, and `init`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { eq, sql as raw } from "drizzle-orm";
import { openProject as openFolder, param, report, within } from "greenbar";
import Database from "libsql";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { createSqlFile } from "../../../lib/define/api/sql-file.ts";
import { url } from "../../support/database.ts";
import { projectFolder } from "../../support/folder.ts";
import { FOREIGN, foreignDatabases } from "../../support/foreign.ts";
import { hasMariadb } from "../../support/mariadb.ts";
import { greenbar, processes } from "../../support/processes.ts";

const { urls, run, openProject } = await foreignDatabases();
const project = await openProject();
const over = (source, text, options = {}, params = {}) =>
  report({ title: "Test", source, ...options })
    .params(params)
    .query(createSqlFile("reports/_q.sql", text));
const recordsOf = async (definition, options) => (await project.json(definition.table(), options)).records;
const failureOf = async (definition, options) => (await project.failure(definition.table(), options)).message;

for (const source of FOREIGN) {
  await run[source](`
    create table person (id integer primary key, name varchar(20), email varchar(40), boss integer,
      domain varchar(40) generated always as (substr(email, 3)));
    create table orders (id integer primary key, person_id integer references person (id), name varchar(20), region varchar(20), day date, total decimal(10,2));
    create index by_region on orders (region);
    create view contact as select id, lower(email) as address from person;
    insert into person (id, name, email, boss) values (1, 'Ann', 'a@x.org', null), (2, 'Bob', 'b@y.org', 1);
    insert into orders values ${Array.from({ length: 300 }, (_, n) => `(${n}, ${(n % 2) + 1}, 'n${n}', 'r${n % 20}', '2024-01-0${(n % 9) + 1}', ${n}.5)`)}`);
}

describe.skipIf(!hasMariadb)("MariaDB, which it skips without", () => {
  test("every digit arrives", async () => {
    await run.mysql(`create table exact (d decimal(65,30), u bigint unsigned, i int unsigned, f float, b bit(9), flag boolean, j json, t time(3), y year, raw varbinary(4), at datetime(6));
      insert into exact values (12345678901234567890123456789012345.123456789012345678901234567891, 18446744073709551615, 4294967295, 1.2345678, 300, true,
        '{"n": 12345678901234567890}', '23:59:59.5', 2024, x'00ff', '2024-03-31 02:30:00.000001')`);
    const csv = await project.text(
      over("mysql", "select *, timediff('2024-01-01 00:00:00', at) as gap from exact").table(),
      { format: "csv" },
    );
    expect(csv.split("\r\n")[1]).toBe(
      '12345678901234567890123456789012345.123456789012345678901234567891,18446744073709551615,4294967295,1.2345678,300,true,"{""n"": 12345678901234567890}",23:59:59.5,2024,AP8=,2024-03-31T02:30:00.000001,-838:59:59.999999',
    );
  });

  test("a zero date names its row and field, and says what to do", async () => {
    await run.mysql("create table zero (day date); insert into zero values ('2024-01-01'), ('0000-00-00')");
    expect(await failureOf(over("mysql", "select day from zero"))).toMatch(
      /In row 2, the value of "day" is not of kind date: "0000-00-00". A zero date/,
    );
    expect(await recordsOf(over("mysql", "select nullif(day, '0000-00-00') as day from zero"))).toEqual([
      { day: "2024-01-01" },
      { day: null },
    ]);
  });

  test("a function cannot write, and the server's own limit on rows cuts nothing", async () => {
    await run.mysql(
      "create function wipe() returns int begin delete from orders; return 1; end; set global sql_select_limit = 5",
    );
    expect(await failureOf(over("mysql", "select wipe() as wiped"))).toMatch(/READ ONLY/);
    expect(await recordsOf(over("mysql", "select id from orders"))).toHaveLength(300);
    await run.mysql("set global sql_select_limit = default");
  });

  test.each([
    ["mysql://root:secret@127.0.0.1:PORT/test", /refused the user name or the password/],
    ["mysql://root@127.0.0.1:PORT/none", /no database of that name/],
    ["mysql://root@127.0.0.1:PORT/test?ssl-mode=REQUIRED", /secure connection/],
    ["mysql://root@127.0.0.1:PORT/test?sslmode=x", /Did you mean "ssl-mode"/],
  ])("%s says what is wrong", async (address, reason) => {
    const own = await openProject({ env: { MYSQL_URL: address.replace("PORT", new URL(urls.mysql).port) } });
    expect((await own.failure(over("mysql", "select 1 as n").table())).message).toMatch(reason);
  });
});

describe("SQLite's loose types", () => {
  test("a column has its declared kind, and an expression that of its values", async () => {
    await run.sqlite(`create table loose (big bigint, price numeric(10,2), at datetime, zoned datetime, other);
      insert into loose values (9223372036854775807, 12.5, '2024-01-31 23:30:00', '2024-01-31T23:30:00.000Z', 1), (-1, 0.125, '2024-02-01', '2024-01-31T22:30:00Z', 'a')`);
    const definition = over("sqlite", "select *, price * 2 as twice, date(at) as day, big - 1 as less from loose");
    expect(await recordsOf(definition, { timeZone: "Europe/Berlin" })).toEqual([
      {
        big: "9223372036854775807",
        price: "12.50",
        at: "2024-01-31T23:30:00",
        zoned: "2024-02-01T00:30:00+01:00",
        other: "1",
        twice: 25,
        day: "2024-01-31",
        less: "9223372036854775806",
      },
      {
        big: "-1",
        price: "0.125",
        at: "2024-02-01T00:00:00",
        zoned: "2024-01-31T23:30:00+01:00",
        other: "a",
        twice: 0.25,
        day: "2024-02-01",
        less: "-2",
      },
    ]);
    const february = { days: param.dateRange({ default: { from: "2024-02-01", to: "2024-02-29" } }) };
    const filtered = (field) =>
      over("sqlite", "select * from loose", {}, february).filter("days", (row, days) => within(row[field], days));
    expect(await recordsOf(filtered("zoned"), { timeZone: "Europe/Berlin" })).toMatchObject([{ other: "1" }]);
    expect(await recordsOf(filtered("at"), { timeZone: "Europe/Berlin" })).toMatchObject([{ other: "a" }]);
  });

  test("an expression without values can still be totalled", async () => {
    const definition = over("sqlite", "select total * 2 as twice from orders where false").table({
      twice: { total: "sum" },
    });
    expect(await project.lines(definition)).toContain("There is no data to show.");
  });

  test.each([
    ["integer", "'n/a'", /In row 1, the value of "v" is not of kind integer: "n\/a"/],
    ["integer", "1.5", /not of kind integer: 1.5/],
    ["date", "'31/01/2024'", /not of kind date/],
    ["text", "'a' || char(0) || 'b'", /character with the code 0/],
    ["text", "cast(x'61ff' as text)", /row 1 holds text that is not valid UTF-8/],
  ])("in a column of %s, %s is an error", async (type, value, reason) => {
    await run.sqlite(`drop table if exists odd; create table odd (v ${type}); insert into odd values (${value})`);
    expect(await failureOf(over("sqlite", "select v from odd"))).toMatch(reason);
  });

  test("a missing file is an error, and is not made", async () => {
    const own = await openProject({ env: { SQLITE_URL: "file:none.db" } });
    expect((await own.failure(over("sqlite", "select 1 as n").table())).message).toMatch(
      /there is no file at its path/,
    );
  });
});

describe.each(FOREIGN)("%s", (source) => {
  const ENDLESS =
    "select count(*) as endless from orders a, orders b, orders c, orders d where a.id + b.id + c.id > d.id";
  const isRunning = async () =>
    source === "mysql"
      ? (await run.mysql("show full processlist")).some(({ Info }) => Info?.includes("endless"))
      : processes().some(({ parent, command }) => parent === process.pid && command.includes("sqlite/worker.js"));

  test("stops at the time limit, and when it is cancelled", async () => {
    expect(await failureOf(over(source, ENDLESS, { limits: { querySeconds: 0.5 } }))).toMatch(
      /past its limit of 0.5 seconds/,
    );
    await vi.waitFor(async () => expect(await isRunning()).toBe(false), 10_000);
    const controller = new AbortController();
    const failing = project.failure(over(source, ENDLESS).table(), { signal: controller.signal });
    await vi.waitFor(async () => expect(await isRunning()).toBe(true), 10_000);
    controller.abort();
    expect((await failing).name).toBe("AbortError");
    await vi.waitFor(async () => expect(await isRunning()).toBe(false), 10_000);
  });

  test("a report and its subreports read one snapshot", async () => {
    await run[source]("create table tick (n integer); insert into tick values (1)");
    const ticks = createSqlFile("_ticks.sql", "select n from tick");
    const insert = async () => run[source]("insert into tick values (2)").then(() => []);
    const definition = over(source, ticks.text).bands((b) => [
      b.summary([b.subreport((sub) => sub.rows({ n: "integer" }, insert).bands((c) => [c.noData([])]))]),
      b.summary([b.subreport((sub) => sub.query(ticks).bands((c) => [c.summary([c.count()])]))]),
    ]);
    expect((await project.lines(definition)).at(-1)).toBe("1");
  });

  test.each([
    "select id, region from orders order by total desc",
    "select region, sum(total) as total from orders group by region order by total",
  ])("a scope reaches the index under: %s", async (text) => {
    const debug = join(project.directory, "debug");
    await recordsOf(
      over(source, text).scope((row) => eq(row.region, "r7")),
      { debug },
    );
    const sent = readFileSync(join(debug, "source-1.sql"), "utf8");
    const explain = () => new Database(urls.sqlite.slice(5)).prepare(`explain query plan ${sent}`).all();
    const plan = source === "mysql" ? await run.mysql(`explain ${sent}`) : explain();
    expect(JSON.stringify(plan)).toMatch(/"type":"ref".{0,40}"key":"by_region"|SEARCH orders USING INDEX by_region/);
  });

  test.each([
    "select id from orders where id < 30 order by region desc, 0 - id",
    "select id, 0 - id as minus from orders where id < 30 order by minus * 2",
    "select distinct id % 7 as id from orders order by 1 desc",
    "select id from orders order by total desc limit 5",
    "select id from person union all select id + 2 from person order by id desc",
  ])("the order holds under a scope: %s", async (text) => {
    const direct = source === "mysql" ? await run.mysql(text) : new Database(urls.sqlite.slice(5)).prepare(text).all();
    const records = await recordsOf(over(source, text).scope((row) => raw`${row.id} >= 0`));
    expect(records.map(({ id }) => Number(id))).toEqual(direct.map(({ id }) => id));
  });

  test("an SQL file binds lists and ranges, and its errors have their line", async () => {
    const params = {
      ids: param.integer({ list: true }),
      days: param.dateRange(),
      name: param.text({ optional: true }),
    };
    const text =
      "select id, ':ids' as `a:b` from orders -- :none\nwhere id in (:ids) and day < :days.until and (:name is null or name = :name);";
    const given = { ids: [1, 2, 8], days: "2024-01-01..2024-01-03" };
    expect(await recordsOf(over(source, text, {}, params), { params: given })).toEqual(
      [1, 2].map((id) => ({ id, "a:b": ":ids" })),
    );
    expect(await recordsOf(over(source, text, {}, params), { params: { ...given, name: "x' or '' = '\\" } })).toEqual(
      [],
    );
    expect(await failureOf(over(source, "-- Orders\nselect o.id,\n  o.totl\nfrom orders o"))).toMatch(
      /reports\/_q.sql:3: .*totl/,
    );
  });

  test.each([
    "select id, email from person where email like 'a%'",
    "select id, email from person order by 2",
    "select id, email from person where domain = 'x.org'",
    "select id, email, length(email) n from person",
    "select distinct email from person",
    "select p.id, email from person p join contact c on c.address = 'a@x.org' and c.id = p.id",
    "select email from person where exists (select 1 from orders where region < email)",
    "with t(a, b) as (select email, email from person) select a as email, b from t",
    "select email, id from person union all select name, email from person",
    "select email from (select * from person) x order by x.EMAIL",
    "select email, row_number() over w as n from person window w as (order by email)",
    "select a.email from person a join person b using (email)",
    "select email, `upper(email)` as loud from (select email, upper(email) from person) x",
    "with recursive t(email, x, y) as (select email, name, name from person union all select email, y, email from t where x <> email) select email, x from t",
  ])("a masked reader is refused: %s", async (text) => {
    expect(await failureOf(over(source, text).mask("email"))).toMatch(/by person.email, which is masked for you/);
  });

  test.each([
    "select id, name, boss, email from person where boss is null order by name",
    "select p.name as email, o.name from person p left join orders o on o.person_id = p.id where o.name like 'n1%' order by o.name",
    "select address as email, (select count(*) from orders where person_id = c.id) as n from contact c",
    "with recursive t as (select id, email from person where boss is null union all select p.id, p.email from person p join t on p.boss = t.id) select * from t",
  ])("a masked reader gets: %s", async (text) => {
    const records = await recordsOf(over(source, text).mask("email"));
    expect(new Set(records.map(({ email }) => email))).toEqual(new Set([null]));
  });

  test("row policies' settings, which it cannot take, are not ignored", async () => {
    const own = await openProject({ config: { transaction: () => ({ role: "reader" }) } });
    expect((await own.failure(over(source, "select 1 as n").table())).message).toMatch(/only PostgreSQL takes those/);
  });

  test("init writes a schema and a first report, which check accepts", async () => {
    const cwd = projectFolder();
    const env = { GREENBAR_DATABASE_URL: url };
    expect(await greenbar(["init", urls[source]], { cwd })).toMatchObject({ code: 0 });
    expect(await greenbar(["check"], { cwd, env })).toMatchObject({ code: 0, stderr: "" });
    const made = await openFolder({ directory: cwd, env });
    onTestFinished(() => made.close());
    const { bytes } = await made.render("orders", { format: "json", bands: true });
    expect(JSON.parse(bytes).bands.flatMap(({ cells }) => cells.map(({ text }) => text))).toContain("45,000.00");
  });
});
