// Demo report: two columns to a page, with pictures, and margins mirrored for binding.

import { expr, report } from "greenbar";
import { product } from "../demo/schema.ts";
import { RANGES } from "../demo/vocabulary.ts";
import { COMPANY, QUIET } from "./_company.ts";

const pictureOf = (category: string) => `assets/categories/${category.toLowerCase().replaceAll(" ", "-")}.svg`;

export default report({
  title: "Catalogue",
  description: "Every product with its origin and price, in two columns.",
  category: "Catalogue",
  theme: { stripe: false },
  page: { margin: { start: "22mm", end: "14mm" }, mirrorMargins: true },
})
  .query(({ db }) =>
    db
      .select({
        category: product.category,
        name: product.name,
        sku: product.sku,
        origin: expr.text`coalesce(${product.origin}, 'Blended')`,
        price: product.price,
      })
      .from(product)
      .orderBy(product.sku),
  )
  .groupBy("category")
  .flow({ columns: 2, gap: "8mm" })
  .columns("1fr 52pt")
  .bands((b) => [
    b.title([b.label("Catalogue"), b.logo({ style: { textAlign: "end" } })], { columns: "1fr 60pt" }),
    b.groupHeader("category", [b.key("category", { span: 2 })], { style: { fontSize: 13 } }),
    b.groupHeader(
      "category",
      [
        b.stack(
          RANGES.map(({ category }) =>
            b.image(pictureOf(category), { height: 64, visible: ({ row }) => row.category === category }),
          ),
        ),
        b.label("{count} products from {origins} origins\nFrom {lowest, number, currency}", {
          values: { count: b.count(), origins: b.countDistinct("origin"), lowest: b.min("price") },
          style: { ...QUIET, verticalAlign: "middle" },
        }),
      ],
      { columns: "88pt 1fr", repeatOnPages: false, padding: { top: 0, bottom: 4 } },
    ),
    b.detail([
      b.stack([
        b.field("name"),
        b.label("{sku} · {origin}", { style: { ...QUIET, fontSize: 7.5, padding: { top: 0 } } }),
      ]),
      b.field("price", { format: "currency", style: { fontWeight: "bold" } }),
    ]),
    b.pageFooter([b.label(COMPANY.name), b.label("Page {page} of {pages}", { style: { textAlign: "end" } })], {
      columns: 2,
    }),
  ]);
