// Demo report: a letter for a window envelope, on the letterhead, with terms from a Markdown field and a payment slip.
import { and, eq, lt, sql } from "drizzle-orm";
import { expr, param, report } from "greenbar";
import { customer, invoice, payment } from "../demo/schema.ts";
import { CAPTION, COMPANY, END, PLAIN, QUIET } from "./_company.ts";

const BODY = `## Payment reminder

Dear {name},

Our books show that **{owed}** was overdue on {asOf}. If you have paid since, please accept our thanks. If not, we ask you
to settle {count, plural, one {this invoice} other {these # invoices}} within *ten days*.`;

// The demo's customers have only a number of days, so the query writes the Markdown that yours would have stored.
const terms = expr.text`format(${`### Your terms

1. Invoices are due **%s days** after their date.
2. If an invoice is wrong, tell us:
   - for goods that are missing or damaged, within a week
   - for prices, before the invoice is due
3. Goods remain ours until they are paid for in full.`}::text, ${customer.terms})`;

const paid = sql`(select coalesce(sum(${payment.amount}), 0) from ${payment} where ${payment.invoiceId} = ${invoice.id})`;
const unpaid = expr.decimal`${invoice.total} - ${paid}`;
const LETTER = { ...PLAIN, fontSize: 10, borderTop: false };

export default report({
  title: "Payment reminders",
  description: "A letter to each customer with overdue invoices, ready for a window envelope.",
  category: "Accounts",
  theme: { stripe: false },
  page: {
    margin: { top: "30mm", bottom: "24mm", start: "23.6mm", end: "18.6mm" },
    background: "assets/letterhead.pdf",
    laterBackground: { file: "assets/letterhead.pdf", page: 2 },
  },
})
  .params({
    asOf: param.date({ label: "Overdue on", default: "2025-12-15" }),
    country: param.choice({
      default: "Denmark",
      options: ({ db }) => db.selectDistinct({ value: customer.country }).from(customer),
    }),
  })
  .query(({ db, params }) =>
    db
      .select({
        id: customer.id,
        name: customer.name,
        street: customer.street,
        city: customer.city,
        country: customer.country,
        terms,
        number: invoice.number,
        issued: invoice.issuedOn,
        due: invoice.dueOn,
        unpaid,
      })
      .from(invoice)
      .innerJoin(customer, eq(customer.id, invoice.customerId))
      .where(and(eq(customer.country, params.country), lt(invoice.dueOn, params.asOf), sql`${unpaid} > 0`))
      .orderBy(invoice.dueOn, invoice.id),
  )
  .groupBy("name", { restartPageNumbers: true })
  .columns("1fr 90pt 90pt 90pt")
  .bands((b) => {
    const owed = b.sum("unpaid", { format: "currency" });
    const sender = `${COMPANY.name}, ${COMPANY.address.replaceAll("\n", ", ")}`;
    const slipField = (caption: string, value: typeof owed) => b.stack([b.label(caption, { style: CAPTION }), value]);
    return [
      b.groupHeader(
        "name",
        [
          b.stack(
            [
              b.label(sender, { style: { ...QUIET, fontSize: 6.5 } }),
              b.label("{name}\n{street}\n{city}\n{country}", { style: LETTER }),
            ],
            { at: { x: "23.6mm", y: "50mm", width: "80mm" } },
          ),
          b.label("{asOf, date, long}", { style: { ...LETTER, ...END, verticalAlign: "bottom" } }),
        ],
        { height: "55mm", columns: 2, repeatOnPages: false },
      ),
      b.groupHeader("name", [b.markdown(BODY, { values: { owed, count: b.count() } })], {
        columns: 1,
        repeatOnPages: false,
        style: LETTER,
        padding: { bottom: 10 },
      }),
      b.detailHeader(["Invoice", "Date", "Due", "Unpaid"].map((text) => b.label(text))),
      b.detail([b.field("number"), b.field("issued"), b.field("due"), b.field("unpaid", { format: "currency" })]),
      b.groupFooter("name", [b.label("Total overdue", { span: 3 }), owed]),
      b.groupFooter("name", [b.markdown(b.field("terms"))], {
        columns: 1,
        style: { ...PLAIN, borderTop: false },
        padding: { top: 16 },
      }),
      b.groupFooter(
        "name",
        [
          b.label("Payment slip", { style: { ...CAPTION, rotate: -90, verticalAlign: "middle" } }),
          b.grid(
            [
              slipField("Pay to", b.label(COMPANY.name)),
              slipField("Account", b.label(COMPANY.iban)),
              slipField("Reference", b.label("Customer {id}")),
              slipField("Amount", b.label("{owed}", { values: { owed }, style: { fontWeight: "bold" } })),
            ],
            { columns: 2 },
          ),
          b.barcode("qr", ({ row }) => `Customer ${row.id}`, { width: "24mm", style: END }),
        ],
        {
          atBottom: true,
          columns: "24pt 1fr 80pt",
          style: { ...PLAIN, fontSize: 10, border: true, borderTop: true },
          padding: 6,
        },
      ),
    ];
  });
