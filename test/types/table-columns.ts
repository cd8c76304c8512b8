// The columns of `.table` know the report's fields, and each other's names. It is never run: the compiler is the test.
import { numeric, pgTable, text } from "drizzle-orm/pg-core";
import { type Decimal, report } from "greenbar";
import { expectTypeOf } from "vitest";

const entry = pgTable("entry", { shop: text().notNull(), kind: text().notNull(), amount: numeric().notNull() });
const entries = report({ title: "Entries" })
  .query(({ db }) => db.select().from(entry))
  .groupBy("outlet", { by: "shop" });

entries.table(
  {
    outlet: { hideRepeats: true },
    amount: { total: "sum", dataBar: { over: { group: "outlet" } } },
    actual: { value: "amount", where: ({ row }) => row.kind === "actual", total: "sum", headerGroup: "This year" },
    doubled: {
      value: ({ row }) => {
        expectTypeOf(row.amount).toEqualTypeOf<Decimal>();
        return row.amount.times(2);
      },
      total: "average",
    },
    kinds: { value: ({ row }) => row.kind, total: "countDistinct" },
    reached: { ratio: ["actual", "amount"], trend: { good: "down" } },
    share: { element: (b) => b.share("amount"), showIn: ["detail", { group: "outlet" }] },
  },
  { details: false },
);

// @ts-expect-error a name that is no field must say how it is computed
entries.table({ amont: { total: "sum" } });
// @ts-expect-error no such field
entries.table({ actual: { value: "amont" } });
// @ts-expect-error text has no sum
entries.table({ name: { value: "shop", total: "sum" } });
// @ts-expect-error nor has a function that gives text
entries.table({ name: { value: ({ row }) => row.shop, total: "sum" } });
// @ts-expect-error no such column
entries.table({ actual: { value: "amount" }, reached: { ratio: ["actual", "budget"] } });
// @ts-expect-error no such field
entries.table({ share: { element: (b) => b.share("amont") } });
// @ts-expect-error no such group
entries.table({ amount: { dataBar: { over: { group: "region" } } } });
// @ts-expect-error no such option
entries.table({ amount: { totl: "sum" } });
