// Demo report: countries and their best customers in the order of their sales, with ranks and shares.
import { eq } from "drizzle-orm";
import { param, report, within } from "greenbar";
import { customer, invoice } from "../demo/schema.ts";

const EUROS = { number: "currency", precision: 0 } as const;

export default report({
  title: "Sales ranking",
  description: "The best countries and the best customers in each. The rest are gathered, so the total is whole.",
  category: "Sales",
})
  .params({
    period: param.dateRange({ default: { from: "2025-01-01", to: "2025-12-31" } }),
    countries: param.integer({ default: 4, min: 1 }),
    customers: param.integer({ label: "Customers in each", default: 4, min: 1 }),
  })
  .query(({ db, params }) =>
    db
      .select({ country: customer.country, customer: customer.name, number: invoice.number, net: invoice.net })
      .from(invoice)
      .innerJoin(customer, eq(customer.id, invoice.customerId))
      .where(within(invoice.issuedOn, params.period)),
  )
  .groupBy("country", {
    orderBy: { sum: "net" },
    order: "desc",
    top: ({ params }) => params.countries,
    others: "Other countries",
  })
  .groupBy("customer", {
    orderBy: { sum: "net" },
    order: "desc",
    top: ({ params }) => params.customers,
    others: "Other customers",
  })
  .table(
    {
      rank: { element: (b) => b.rank("net") },
      customer: { width: "1fr" },
      number: { header: "Invoices", total: "count" },
      net: { header: "Sales", format: EUROS, total: "sum", width: 76 },
      share: { element: (b) => b.share("net"), dataBar: true, total: true, width: 110 },
      cumulative: { element: (b) => b.runningShare("net") },
    },
    { details: false },
  );
