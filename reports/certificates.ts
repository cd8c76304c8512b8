// Demo report: a certificate for each of the best customers, whose pages come from a Typst template.
import { desc, eq } from "drizzle-orm";
import { expr, param, report, within } from "greenbar";
import { customer, invoice } from "../demo/schema.ts";

const purchases = expr.decimal`sum(${invoice.net})`;

export default report({
  title: "Certificates",
  description: "A certificate for each of the best customers, set by a Typst template of its own.",
  category: "Sales",
})
  .params({
    period: param.dateRange({ default: { from: "2025-01-01", to: "2025-12-31" } }),
    customers: param.integer({ default: 3, min: 1, max: 50 }),
  })
  .query(({ db, params }) =>
    db
      .select({
        name: customer.name,
        city: customer.city,
        country: customer.country,
        orders: expr.integer`count(distinct ${invoice.orderId})`,
        purchases,
      })
      .from(invoice)
      .innerJoin(customer, eq(customer.id, invoice.customerId))
      .where(within(invoice.issuedOn, params.period))
      .groupBy(customer.id)
      .orderBy(desc(purchases), customer.id)
      .limit(params.customers),
  )
  .typst("./_certificate.typ", { formats: { purchases: "money", period: { dateStyle: "long" } } });
