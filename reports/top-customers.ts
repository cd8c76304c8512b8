// Demo report: the largest customers, with dependent option lists, shares and medians.
import { and, desc, eq } from "drizzle-orm";
import { expr, param, report, within } from "greenbar";
import { customer, invoice } from "../demo/schema.ts";
import { heading } from "./_heading.ts";

const sales = expr.decimal`sum(${invoice.net})`;

export default report({
  title: "Top customers",
  description: "The forty largest customers, each set against the others of its segment.",
  category: "Sales",
})
  .params({
    period: param.dateRange({ default: { from: "2025-01-01", to: "2025-12-31" } }),
    country: param.choice({
      optional: true,
      options: ({ db }) => db.selectDistinct({ value: customer.country }).from(customer),
    }),
  })
  .params((param) => ({
    city: param.choice({
      optional: true,
      options: ({ db, params }) =>
        db
          .selectDistinct({ value: customer.city })
          .from(customer)
          .where(params.country ? eq(customer.country, params.country) : undefined),
    }),
  }))
  .query(({ db, params }) =>
    db
      .select({
        name: customer.name,
        city: customer.city,
        country: customer.country,
        segment: customer.segment,
        invoices: expr.integer`count(*)`,
        sales,
      })
      .from(invoice)
      .innerJoin(customer, eq(customer.id, invoice.customerId))
      .where(
        and(
          within(invoice.issuedOn, params.period),
          params.country ? eq(customer.country, params.country) : undefined,
          params.city ? eq(customer.city, params.city) : undefined,
        ),
      )
      .groupBy(customer.id)
      .orderBy(desc(sales), customer.id)
      // The report is about these forty alone. Its own `.limit` would mark each segment as incomplete.
      .limit(40),
  )
  .groupBy("segment", { keepTogether: true })
  .columns("1fr auto 54pt 84pt 54pt 54pt")
  .bands((b) => [
    ...heading(b, "Top customers"),
    b.columnHeader(["Customer", "City", "Invoices", "Sales", "Share", "z-score"].map((text) => b.label(text))),
    b.groupHeader("segment", [
      b.key("segment", { span: 2 }),
      b.label("Median {median, number, currency}", {
        span: 4,
        values: { median: b.median("sales") },
        style: { textAlign: "end", fontSize: 8, fontWeight: "normal", verticalAlign: "bottom" },
      }),
    ]),
    b.detail([
      b.field("name"),
      b.field("city"),
      b.field("invoices"),
      b.field("sales", { format: "money" }),
      b.share("sales"),
      b.zScore("sales", {
        format: { pattern: "+0.0;-0.0", when: [{ if: (score) => score.gte(2), background: "#d5ecdb" }] },
      }),
    ]),
    b.groupFooter("segment", [
      b.label("Total {segment}", { span: 2 }),
      b.sum("invoices"),
      b.sum("sales", { format: "money" }),
      b.share("sales"),
    ]),
    b.summary([b.label("Grand total", { span: 2 }), b.sum("invoices"), b.sum("sales", { format: "money" })]),
  ]);
