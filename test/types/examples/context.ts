// The names that a fragment in the manual may use without declaring them. scripts/examples.js reads the exports.
import { eq } from "drizzle-orm";
import { type ReportBuilder, related, report } from "greenbar";
import type { BandFactory } from "../../../lib/define/api/bands.ts";
import type { Database } from "../../../lib/define/api/database.ts";
import type { VariableFactory } from "../../../lib/define/api/variables.ts";
import { customer, invoice, order, orderLine, product } from "./schema.ts";

export { and, desc, eq, gte, inArray, sql } from "drizzle-orm";
export { config, drill, exchange, expr, format, param, related, report, svg, within } from "greenbar";
export { customer, invoice, order, orderLine, payment, product } from "./schema.ts";

export const sales = report({ title: "Sales" }).query(({ db }) =>
  db
    .select({
      id: invoice.id,
      number: invoice.number,
      order: invoice.orderId,
      date: invoice.issuedOn,
      day: invoice.issuedOn,
      placed: order.placedAt,
      address: customer.street,
      city: customer.city,
      country: customer.country,
      currency: customer.segment,
      amount: invoice.net,
      total: invoice.total,
      lines: related.many(
        db
          .select({ product: product.name, amount: orderLine.amount })
          .from(orderLine)
          .innerJoin(product, eq(product.id, orderLine.productId)),
      ),
    })
    .from(invoice)
    .innerJoin(order, eq(order.id, invoice.orderId))
    .innerJoin(customer, eq(customer.id, invoice.customerId)),
);

const grouped = sales.groupBy("country").variables((v) => ({ balance: v.sum("amount") }));
type Sales = typeof grouped extends ReportBuilder<infer S> ? S : never;

export declare const b: BandFactory<Sales>;
export declare const v: VariableFactory<Sales>;
export declare const db: Database;
export declare const params: { year: number };
