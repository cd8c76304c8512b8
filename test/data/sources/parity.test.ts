// One suite of reports gives the same cells from PostgreSQL, MariaDB, SQLite and rows from code. PostgreSQL's are the
// expected ones, and the other tests hold those to its own SQL.
import { and, between, desc, eq, gte, inArray, like, ne, sql as raw } from "drizzle-orm";
import * as my from "drizzle-orm/mysql-core";
import * as pg from "drizzle-orm/pg-core";
import * as lite from "drizzle-orm/sqlite-core";
import fc from "fast-check";
import { expr, param, related, report, within } from "greenbar";
import JSZip from "jszip";
import { describe, expect, test } from "vitest";
import { sql } from "../../support/database.ts";
import { FOREIGN, foreignDatabases } from "../../support/foreign.ts";

const SHOPS = ["North", "north", "North ", "Zürich", "Öland", "O'Neil \\ Sons", "", "7up", "😀\tshop", null];
const FIRST = Date.parse("2024-02-27T00:00Z");
const ROWS = fc
  .sample(
    fc.record({
      shop: fc.constantFrom(...SHOPS),
      hours: fc.nat(24 * 40),
      cents: fc.option(fc.integer({ min: -99_999, max: 9_999_999 })),
      paid: fc.boolean(),
      card: fc.constantFrom("4111111111111111", "5500000000000004", "12", null),
      rank: fc.nat(1000),
    }),
    { seed: 17, numRuns: 150 },
  )
  .map(({ hours, cents, ...rest }, index) => {
    const at = new Date(FIRST + hours * 3_600_000);
    const amount = cents === null ? null : (cents / 100).toFixed(2);
    return { id: index + 1, ...rest, at, day: at.toISOString().slice(0, 10), amount };
  });

const { run, openProject } = await foreignDatabases();
const text = (value) => (value === null ? "null" : `'${value.replaceAll("'", "''")}'`);
const inserts = (printText, printAt) =>
  `insert into parity_sale values ${ROWS.map(
    (row) =>
      `(${row.id}, ${printText(row.shop)}, '${row.day}', ${printAt(row.at)}, ${row.amount}, ${row.paid}, ${text(row.card)}, ${row.rank})`,
  )}`;
const create = (atType) =>
  `create table parity_sale (id integer primary key, shop varchar(40), day date, at ${atType}, amount decimal(12,2), paid boolean, card varchar(20), place integer)`;
await sql.unsafe(
  `${create("timestamptz").replace("(40)", '(40) collate "und-x-icu"')}; ${inserts(text, (at) => `'${at.toISOString()}'`)}`,
);
await run.mysql(
  `${create("timestamp null")}; ${inserts(
    (value) => text(value).replaceAll("\\", "\\\\"),
    (at) => `'${at.toISOString().slice(0, 19)}'`,
  )}`,
);
await run.sqlite(
  `${create("integer").replace("(40)", "(40) collate nocase")}; ${inserts(text, (at) => at.getTime() / 1000)}`,
);

const columns = (integer, string, own) => ({ id: integer(), shop: string(), ...own, card: string(), place: integer() });
const TABLES = {
  default: pg.pgTable(
    "parity_sale",
    columns(pg.integer, pg.text, {
      day: pg.date(),
      at: pg.timestamp({ withTimezone: true }),
      amount: pg.numeric(),
      paid: pg.boolean(),
    }),
  ),
  mysql: my.mysqlTable(
    "parity_sale",
    columns(my.int, my.text, {
      day: my.date({ mode: "string" }),
      at: my.timestamp(),
      amount: my.decimal(),
      paid: my.boolean(),
    }),
  ),
  sqlite: lite.sqliteTable(
    "parity_sale",
    columns(lite.integer, lite.text, {
      day: lite.text(),
      at: lite.integer({ mode: "timestamp" }),
      amount: lite.numeric(),
      paid: lite.integer({ mode: "boolean" }),
    }),
  ),
};
const KINDS = {
  id: "integer",
  shop: "text",
  day: "date",
  at: "instant",
  amount: "decimal",
  paid: "boolean",
  card: "text",
};

/** The rows in the order of a column that is not selected. */
function withRows(builder, source) {
  if (source === "code")
    return builder.rows(
      KINDS,
      ROWS.toSorted((a, b) => b.rank - a.rank || a.id - b.id),
    );
  const table = TABLES[source];
  const fields = Object.fromEntries(Object.keys(KINDS).map((name) => [name, table[name]]));
  return builder.query(({ db }) => db.select(fields).from(table).orderBy(desc(table.place), table.id));
}
const begin = (source) => report({ title: "Sales", source: source === "code" ? undefined : source });
const sales = (source, params = {}) => withRows(begin(source).params(params), source);

const TOTALS = { id: {}, day: { total: "max" }, at: {}, amount: { total: "sum" }, card: { total: "countDistinct" } };
const reader = (attributes) => ({ user: { attributes } });

const SUITE = {
  "every field": [(source) => sales(source).table(), { timeZone: "Asia/Kathmandu" }],
  "groups by text": [(source) => sales(source).groupBy("shop", { order: "desc" }).groupBy("paid").table(TOTALS)],
  "periods in the run's zone": [
    (source) =>
      sales(source)
        .groupBy("month", { by: "at", period: "month" })
        .groupBy("week", { by: "day", period: "week" })
        .table(TOTALS),
    { timeZone: "Pacific/Auckland", locale: "de" },
  ],
  "a computed key": [
    (source) =>
      sales(source)
        .groupBy("letter", { by: (row) => raw`lower(left(${row.shop}, 1))` })
        .table(TOTALS),
  ],
  "a range of instants over a change of the clocks": [
    (source) =>
      sales(source, { period: param.dateRange({ default: { from: "2024-03-05", to: "2024-03-12" } }) })
        .filter("period", (row, period) => within(row.at, period))
        .table(TOTALS),
    { timeZone: "America/Los_Angeles" },
  ],
  "filters on lists, amounts, dates and booleans": [
    (source) =>
      sales(source, {
        shops: param.text({ list: true }),
        least: param.decimal(),
        day: param.date(),
        paid: param.boolean(),
      })
        .filter("shops", (row, shops) => inArray(row.shop, shops))
        .filter("least", (row, least) => gte(row.amount, least))
        .filter("day", (row, day) => between(row.day, "2024-03-01", day))
        .filter("paid", (row, paid) => eq(row.paid, paid))
        .table(TOTALS),
    {
      params: { shops: ["north", "O'Neil \\ Sons", "😀\tshop", "Zurich"], least: "9.5", day: "2024-03-30", paid: true },
    },
  ],
  "a scoped and masked reader": [
    (source) =>
      sales(source, { ending: param.text({ default: "4" }) })
        .scope((row, user) => and(eq(row.shop, user.attribute("shop")), ne(row.shop, "NORTH")))
        .mask("card", { pattern: "**** ####" })
        .mask("amount")
        .filter("ending", (row, ending) => like(row.card, `**** %${ending}`))
        .groupBy("card")
        .table(TOTALS),
    reader({ shop: "North" }),
  ],
  "pseudonyms in a crosstab": [
    (source) =>
      sales(source)
        .mask("card", { pseudonym: true })
        .bands((b) => [b.summary([b.crosstab({ rows: ["card"], columns: ["shop"], values: "amount" })])]),
  ],
  "a limit that cuts groups": [(source) => sales(source).limit(20).groupBy("shop").table(TOTALS)],
  callbacks: [
    (source) =>
      sales(source).bands((b) => [
        b.detail([
          b.expression(
            ({ row }) => `${row.id + 1} ${row.amount?.times(3)} ${row.at.toISOString()} ${row.day} ${!row.paid}`,
          ),
        ]),
      ]),
  ],
  "a subreport on another source than its parent's": [
    (source) =>
      sales("default")
        .limit(1)
        .bands((b) => [
          b.summary([
            b.subreport(
              (sub) => withRows(sub, source).groupBy("paid").table(TOTALS),
              source === "code" ? {} : { source },
            ),
          ]),
        ]),
  ],
};

const project = await openProject();
const resultOf = async (definition, options) => {
  const { records, groups, bands } = await project.json(definition, { ...options, bands: true });
  return { records, groups, bands };
};

describe.each(Object.entries(SUITE))("%s", (_, [define, options]) => {
  let expected;
  test.each([...FOREIGN, "code"])("%s gives what PostgreSQL gives", async (source) => {
    expected ??= await resultOf(define("default"), options);
    expect(expected.records.length).toBeGreaterThan(0);
    expect(await resultOf(define(source), options)).toEqual(expected);
  });
});

test.each([...FOREIGN, "code"])("a burst from %s has PostgreSQL's files", async (source) => {
  const filesOf = async (from) => {
    const definition = sales(from).groupBy("shop", { burst: true }).table(TOTALS);
    const zip = await JSZip.loadAsync((await project.render(definition, { format: "csv", burst: true })).bytes);
    return Promise.all(Object.values(zip.files).map(async (file) => [file.name, await file.async("text")]));
  };
  expect(await filesOf(source)).toEqual(await filesOf("default"));
});

describe.each(FOREIGN)("%s", (source) => {
  test("gives PostgreSQL's related rows", async () => {
    const define = (from, alias) => {
      const table = TABLES[from];
      const other = alias(table, "other");
      const fields = {
        id: other.id,
        shop: other.shop,
        day: other.day,
        amount: expr.decimal`${other.amount} * 2`,
        paid: other.paid,
      };
      return begin(from)
        .query(({ db }) =>
          db
            .select({
              id: table.id,
              next: related.one(
                db
                  .select(fields)
                  .from(other)
                  .where(eq(other.id, raw`${table.id} + 1`)),
              ),
              same: related.many(
                db.select(fields).from(other).where(eq(other.day, table.day)).orderBy(desc(other.id)).limit(3),
              ),
            })
            .from(table)
            .orderBy(table.id),
        )
        .bands((b) => [
          b.detail([
            b.field("next.shop"),
            b.subreport("same", (sub) =>
              sub.table({ id: {}, shop: {}, amount: { format: "currency", total: "sum" }, paid: {} }),
            ),
          ]),
        ]);
    };
    const { alias } = source === "mysql" ? my : lite;
    expect(await project.lines(define(source, alias))).toEqual(await project.lines(define("default", pg.alias)));
  });

  test("offers only the options that a reader's scope lets through", async () => {
    const table = TABLES[source];
    const options = ({ db }) => db.select({ value: table.shop }).from(table);
    const scope = (row, user) => eq(row.value, user.attribute("shop"));
    const definition = sales(source, { shop: param.choice({ options, scope }) }).table({ id: {} });
    const error = await project.failure(definition, { ...reader({ shop: "north" }), params: { shop: "Zürich" } });
    expect(error.message).toContain('Choose from "north".');
  });

  test("refuses an attribute that is no number, rather than take it for one", async () => {
    const definition = sales(source)
      .scope((row, user) => eq(row.id, user.attribute("id")))
      .table({ id: {} });
    expect((await project.json(definition, reader({ id: "7" }))).records.map(({ id }) => id)).toEqual([7]);
    expect((await project.failure(definition, reader({ id: "7up" }))).message).toContain(
      '"7up" cannot be compared with "id"',
    );
  });
});
