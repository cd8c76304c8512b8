// The types of reports over SQL files, rows from code, MySQL and SQLite.
import { eq } from "drizzle-orm";
import * as my from "drizzle-orm/mysql-core";
import * as lite from "drizzle-orm/sqlite-core";
import { type Decimal, expr, param, report, type SqlFile, within } from "greenbar";
import undeclared from "./_undeclared.sql";

const start = report({ title: "Types" }).params({ days: param.dateRange(), pick: param.text({ options: undeclared }) });

start
  .query(undeclared)
  .filter("pick", (row, pick) => eq(row.any, pick))
  .groupBy("any")
  .variables((v) => ({ total: v.sum("other") }))
  .table({ other: { total: "sum" } });

declare const declared: SqlFile<{ name: "text"; amount: "decimal" }>;
start.query(declared).bands((b) => [
  b.detail([b.expression(({ row }) => row.amount satisfies Decimal | null), b.sum("amount")]),
  // @ts-expect-error: text has no sum
  b.summary([b.sum("name")]),
]);

start
  .rows({ id: "integer", day: "date" }, async function* ({ params }) {
    yield { id: 1, day: params.days.from };
  })
  .filter("days", (row, days) => within(row.day, days))
  .groupBy("day", { period: "month" })
  .table({ id: { total: "sum" } });
// @ts-expect-error: a date is not a number
start.rows({ day: "date" }, [{ day: 1 }]);

const sale = my.mysqlTable("sale", { id: my.int().notNull(), amount: my.decimal(), name: my.text() });
start
  .query(({ db }) => db.select().from(sale).where(eq(sale.id, 1)))
  .bands((b) => [b.detail([b.expression(({ row }) => row.amount?.plus(row.id))])]);
start
  .query(({ db }) => db.select({ name: sale.name, twice: expr.decimal`2` }).from(sale).orderBy(sale.id))
  // @ts-expect-error: text has no sum
  .table({ twice: { total: "sum" }, name: { total: "sum" } });

const item = lite.sqliteTable("item", { id: lite.integer(), price: lite.numeric() });
start
  .query(({ db }) => db.select().from(item).leftJoin(lite.alias(item, "other"), eq(item.id, 1)))
  .table({ "item.price": { total: "sum" } });
start.query(({ db }) => db.select({ n: expr.integer`1` }).from(item)).table({ n: {} });
