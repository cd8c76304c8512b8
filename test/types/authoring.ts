// What must compile in a report, and what must not. It is never run: each @ts-expect-error fails if the line below it compiles.
import { eq, gte, sql, sum } from "drizzle-orm";
import { bigint, numeric, pgTable, timestamp } from "drizzle-orm/pg-core";
import { type DateRange, type Decimal, drill, expr, param, related, report } from "greenbar";
import { expectTypeOf } from "vitest";
import { customer, invoice } from "../../demo/schema.ts";

const base = report({ title: "Types" })
  .params({
    from: param.date({ default: "today" }),
    country: param.text({ optional: true }),
    sizes: param.integer({ list: true }),
    state: param.choice({ options: ["open", { value: "paid", label: "Paid" }] }),
    period: param.dateRange(),
  })
  .query(({ db, params }) => {
    expectTypeOf(params.from).toEqualTypeOf<string>();
    expectTypeOf(params.country).toEqualTypeOf<string | undefined>();
    expectTypeOf(params.sizes).toEqualTypeOf<number[]>();
    expectTypeOf(params.state).toEqualTypeOf<"open" | "paid">();
    expectTypeOf(params.period).toEqualTypeOf<DateRange>();
    return db
      .select({
        id: invoice.id,
        number: invoice.number,
        issued: invoice.issuedOn,
        total: invoice.total,
        summed: sum(invoice.net),
        upper: expr.text`upper(${invoice.number})`,
        half: expr.decimal`${invoice.net} / 2`,
        buyer: { name: customer.name, terms: customer.terms },
        others: related.many(db.select({ total: invoice.total }).from(invoice)),
      })
      .from(invoice)
      .leftJoin(customer, eq(customer.id, invoice.customerId))
      .where(gte(invoice.issuedOn, params.from));
  })
  .groupBy("buyer.name")
  .groupBy("month", { by: "issued", period: "month" })
  .groupBy("large", { by: (row) => sql<boolean>`${row.total} > 100` })
  .variables((v) => ({ revenue: v.sum("total"), rows: v.count(), mean: v.average("id"), latest: v.max("issued") }))
  .variables((v) => ({
    tax: v.derived(({ vars }) => vars.revenue.times(2)),
    ids: v.reduce([] as number[], (ids, { row }) => ids.concat(row.id)),
  }));

base.bands((b) => [
  b.detail([
    b.expression(({ row, vars, keys }) => {
      expectTypeOf(row.id).toEqualTypeOf<number>();
      expectTypeOf(row.total).toEqualTypeOf<Decimal>();
      expectTypeOf(row.half).toEqualTypeOf<Decimal | null>();
      expectTypeOf(row.buyer).toEqualTypeOf<{ name: string; terms: number } | null>();
      expectTypeOf(row.others).toEqualTypeOf<{ total: Decimal }[]>();
      expectTypeOf(vars.mean).toEqualTypeOf<Decimal | null>();
      expectTypeOf(vars.latest).toEqualTypeOf<string | null>();
      expectTypeOf(vars.tax).toEqualTypeOf<Decimal>();
      expectTypeOf(vars.ids).toEqualTypeOf<number[]>();
      expectTypeOf(keys.large).toEqualTypeOf<boolean>();
    }),
    b.field("total", { format: { when: [{ if: (value, row) => value.gt(row.id), color: "red" }] } }),
    b.sum("summed"),
    b.sum("buyer.terms"),
    // @ts-expect-error a misspelt field
    b.field("totl"),
    // @ts-expect-error a misspelt variable
    b.variable("revenu"),
    // @ts-expect-error a sum over a text column
    b.sum("number"),
    // @ts-expect-error a sum over a text expression
    b.sum("upper"),
    // @ts-expect-error an average of dates
    b.average("issued"),
    // @ts-expect-error a misspelt scope
    b.sum("total", { over: { group: "mnth" } }),
    // @ts-expect-error a misspelt style
    b.label("a", { style: { colour: "red" } }),
  ]),
  // @ts-expect-error a misspelt group
  b.groupHeader("mnth", []),
]);

base.table({ id: {}, "buyer.name": { total: "count" }, total: { total: "sum" }, revenue: {} });
// @ts-expect-error a misspelt column
base.table({ id: {}, totl: {} });
// @ts-expect-error a sum over a text column
base.table({ number: { total: "sum" } });
// @ts-expect-error a misspelt group field
base.groupBy("numbr");
// @ts-expect-error a sum over a text column
base.variables((v) => ({ bad: v.sum("number") }));
// @ts-expect-error a variable of the same call, which could be a cycle
base.variables((v) => ({ a: v.derived(({ vars }) => vars.b), b: v.count() }));
// @ts-expect-error a misspelt reset
base.variables((v) => ({ bad: v.count({ reset: { group: "mnth" } }) }));
base.scope((row, user) => user.roles.includes("x") || eq(row.number, user.attribute("number")));
// @ts-expect-error a misspelt masked field
base.mask("numbr");
base
  .mask("number")
  .bands((b) => [b.detail([b.expression(({ row }) => expectTypeOf(row.number).toEqualTypeOf<string | null>())])]);
base.filter("country", (row, country) => eq(row.buyer.name, country));
// @ts-expect-error a misspelt parameter
base.filter("contry", () => undefined);
// @ts-expect-error text compared with a number
base.filter("country", (row, country) => eq(row.id, country));
// @ts-expect-error a misspelt option
param.text({ optional: true, maxLenght: 3 });

base.params((param) => ({
  city: param.choice({
    options: ({ db, params }) =>
      db.select({ value: customer.city }).from(customer).where(eq(customer.country, params.from)),
  }),
}));

const target = report({ title: "Target" }).params({ id: param.integer(), period: param.dateRange() });
base.bands((b) => [
  b.detail([
    b.field("id", { link: ({ row }) => drill(target, { id: row.id, period: { from: row.issued, to: row.issued } }) }),
    // @ts-expect-error a misspelt parameter of the other report
    b.field("id", { link: ({ row }) => drill(target, { idd: row.id }) }),
    // @ts-expect-error text for a number
    b.field("id", { link: ({ row }) => drill(target, { id: row.number }) }),
    b.subreport("others", (others) => others.table({ total: { total: "sum" } })),
    // @ts-expect-error a field that the related rows do not have
    b.subreport("others", (others) => others.table({ id: {} })),
    // @ts-expect-error a field that holds no rows
    b.subreport("total", (others) => others),
    b.chart("bar", { x: { group: "month" }, y: "total", stacked: true }),
    // @ts-expect-error a chart of a text column
    b.chart("bar", { x: "issued", y: "number" }),
    // @ts-expect-error an option of another kind of chart
    b.chart("pie", { x: "number", y: "total", stacked: true }),
    // @ts-expect-error a link on a container, which would be refused when the report is loaded
    b.stack([b.field("id")], { link: "https://example.com" }),
    // @ts-expect-error a misspelt dimension
    b.crosstab({ rows: ["numbr"], columns: ["issued"], values: "total" }),
  ]),
]);

const odd = pgTable("odd", {
  big: bigint({ mode: "bigint" }),
  rate: numeric({ mode: "number" }),
  rates: numeric().array().notNull(),
  at: timestamp(),
});
report({ title: "Whole tables" })
  .query(({ db }) => db.select().from(odd).innerJoin(invoice, sql`true`))
  .bands((b) => [
    b.detail([
      b.sum("invoice.total"),
      b.expression(({ row }) =>
        expectTypeOf(row.odd).toEqualTypeOf<{
          big: bigint | null;
          rate: Decimal | null;
          rates: Decimal[];
          at: Date | null;
        }>(),
      ),
    ]),
  ]);
