// Demo report: one invoice, with its lines as a subreport, a payment QR code and a barcode.
// Its PDF is a Factur-X e-invoice.
import { eq } from "drizzle-orm";
import { Decimal, expr, param, related, report } from "greenbar";
import { customer, invoice, orderLine, payment, product } from "../demo/schema.ts";
import { CAPTION, COMPANY, END, QUIET } from "./_company.ts";
import { TAX_PERCENT, toInvoiceXml, VAT_NUMBER } from "./_e-invoice.ts";

/** What a banking app reads to fill in a transfer, by the European Payments Council's guideline. */
function transfer(amount: Decimal, reference: string): string {
  return [
    "BCD",
    "002",
    "1",
    "SCT",
    "",
    COMPANY.name,
    COMPANY.iban.replaceAll(" ", ""),
    `EUR${amount.toFixed(2)}`,
    "",
    "",
    reference,
  ].join("\n");
}

export default report({
  title: "Invoice",
  description: "One invoice with its lines, its payments, and a QR code for what is still due.",
  category: "Accounts",
  pdf: { author: COMPANY.name },
  page: { margin: { top: 56, start: 56, end: 56 } },
})
  .params({ number: param.text({ label: "Invoice number", default: "INV-11792", pattern: /(INV|CN)-\d{5}/i }) })
  .query(({ db, params }) =>
    db
      .select({
        number: invoice.number,
        issued: invoice.issuedOn,
        due: invoice.dueOn,
        order: invoice.orderId,
        net: invoice.net,
        tax: invoice.tax,
        total: invoice.total,
        name: customer.name,
        street: customer.street,
        city: customer.city,
        country: customer.country,
        open: expr.decimal`${invoice.total} - (select coalesce(sum(${payment.amount}), 0) from ${payment} where ${payment.invoiceId} = ${invoice.id})`,
        lines: related.many(
          db
            .select({
              code: product.sku,
              product: product.name,
              quantity: orderLine.quantity,
              price: orderLine.price,
              discount: orderLine.discount,
              amount: orderLine.amount,
            })
            .from(orderLine)
            .innerJoin(product, eq(product.id, orderLine.productId))
            .where(eq(orderLine.orderId, invoice.orderId))
            .orderBy(orderLine.id),
        ),
        payments: related.many(
          db
            .select({ date: payment.paidOn, method: payment.method, amount: payment.amount })
            .from(payment)
            .where(eq(payment.invoiceId, invoice.id))
            .orderBy(payment.id),
        ),
      })
      .from(invoice)
      .innerJoin(customer, eq(customer.id, invoice.customerId))
      .where(eq(invoice.number, params.number.toUpperCase())),
  )
  .facturX(({ rows: [row] }) => row && toInvoiceXml(row))
  .columns("1fr 110pt 80pt")
  .bands((b) => [
    b.title(
      [
        b.logo({ height: 44 }),
        b.stack(
          [
            b.label(COMPANY.name, { style: { fontSize: 11 } }),
            b.label(`${COMPANY.address}\nVAT ${VAT_NUMBER}`, { style: QUIET }),
          ],
          {
            inset: 0,
          },
        ),
        b.expression(({ row }) => (row.total.isNegative() ? "Credit note" : "Invoice"), {
          style: { ...END, fontSize: 22, padding: { top: 0 } },
        }),
      ],
      { columns: "60pt 1fr 1fr", padding: { bottom: 36 } },
    ),
    b.detail(
      [
        b.stack([
          b.label("Billed to", { style: CAPTION }),
          b.field("name", { style: { fontWeight: "semibold", fontSize: 10 } }),
          b.label("{street}\n{city}\n{country}"),
        ]),
        b.grid(
          [
            ...[b.label("Number", { style: QUIET }), b.field("number", { style: END })],
            ...[b.label("Order", { style: QUIET }), b.field("order", { format: "plain" })],
            ...[b.label("Issued", { style: QUIET }), b.field("issued", { style: END })],
            ...[b.label("Due", { style: QUIET }), b.field("due", { style: END })],
          ],
          { span: 2, columns: 2 },
        ),
      ],
      { padding: { bottom: 28 } },
    ),
    b.detail(
      [
        b.subreport("lines", (lines) =>
          lines.table({
            code: {},
            product: {},
            quantity: {},
            price: { format: "currency" },
            discount: { format: { pattern: "0%" } },
            amount: { format: "currency" },
          }),
        ),
      ],
      { columns: 1, keepTogether: false, padding: { bottom: 8 } },
    ),
    b.detail([
      ...[
        null,
        b.label("Net", { style: { borderTop: true } }),
        b.field("net", { format: "currency", style: { borderTop: true } }),
      ],
      ...[null, b.label(`Tax, ${TAX_PERCENT}%`), b.field("tax", { format: "currency" })],
      ...[
        null,
        b.label("Total", { style: { fontWeight: "semibold" } }),
        b.field("total", { format: "currency", style: { fontWeight: "semibold" } }),
      ],
    ]),
    b.detail(
      [
        b.subreport(
          "payments",
          (payments) =>
            payments
              .columns("1fr 80pt")
              .bands((p) => [
                p.detail(
                  [p.label("Paid {date}"), p.field("amount", { format: { number: "currency", multiplier: -1 } })],
                  { style: { background: "white" } },
                ),
              ]),
          { column: 1, span: 2 },
        ),
      ],
      { visible: ({ row }) => row.payments.length > 0 },
    ),
    b.detail(
      [
        null,
        b.grid([b.label("Amount due"), b.field("open", { format: "currency" })], {
          span: 2,
          columns: 2,
          inset: { top: 6, bottom: 6 },
          fill: "#e3f0e7",
        }),
      ],
      {
        style: { fontSize: 11, fontWeight: "semibold" },
        padding: { top: 4, bottom: 36 },
      },
    ),
    b.detail(
      [
        b.barcode("qr", ({ row }) => transfer(row.open ?? new Decimal(0), row.number), {
          width: 92,
          alt: "QR code for a bank transfer",
        }),
        b.stack(
          [
            b.label("How to pay", { style: CAPTION }),
            b.label(
              `Scan the code with your banking app, or transfer {open, number, currency} by {due, date, long} to ${COMPANY.iban}, quoting {number}.`,
            ),
          ],
          {
            style: { verticalAlign: "middle" },
          },
        ),
      ],
      { columns: "104pt 260pt", visible: ({ row }) => row.open?.gt(0) ?? false },
    ),
    b.noData([b.label("There is no invoice {number}.")]),
    b.pageFooter(
      [
        b.barcode("code128", "number", { width: 120, height: 20, text: false, visible: ({ paged }) => paged }),
        b.label("Page {page} of {pages}", { style: { ...END, verticalAlign: "bottom" } }),
      ],
      { columns: 2 },
    ),
  ]);
