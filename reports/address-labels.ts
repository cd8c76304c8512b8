// Demo report: a sheet of labels, filled row by row.
import { eq } from "drizzle-orm";
import { param, report } from "greenbar";
import { customer } from "../demo/schema.ts";
import { COMPANY, QUIET } from "./_company.ts";

export default report({
  title: "Address labels",
  description: "A4 sheets of 21 labels, each 63.5 by 38.1 mm.",
  category: "Sales",
  page: { size: "a4", margin: { top: "15.15mm", bottom: "15.15mm", start: "7.25mm", end: "7.25mm" } },
})
  .params({
    country: param.choice({
      default: "France",
      options: ({ db }) => db.selectDistinct({ value: customer.country }).from(customer),
    }),
    used: param.integer({ label: "Labels already used", default: 0, min: 0, max: 20 }),
  })
  .query(({ db, params }) =>
    db.select().from(customer).where(eq(customer.country, params.country)).orderBy(customer.name, customer.id),
  )
  .flow({ columns: 3, gap: "2.5mm", direction: "across", skip: ({ params }) => params.used })
  .columns(1)
  .bands((b) => [
    b.detail(
      [
        b.stack(
          [
            b.label(COMPANY.name, { style: { ...QUIET, fontSize: 6.5, borderBottom: true } }),
            b.field("name", { style: { fontWeight: "bold", padding: { top: 6 } } }),
            b.field("street"),
            b.field("city"),
            b.field("country"),
          ],
          { style: { verticalAlign: "middle" } },
        ),
      ],
      { height: "38.1mm", canGrow: false, padding: { start: "4mm", end: "4mm" } },
    ),
  ]);
