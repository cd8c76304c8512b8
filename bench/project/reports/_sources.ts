// The ledger from each kind of source.
import { param, report } from "greenbar";
import ledger from "./_ledger.sql";

const begin = (source?: string) => report({ title: "Ledger", source }).params({ rows: param.integer() });
const TOTALS = { net: { total: "sum" }, gross: { total: "sum" } } as const;

export function ledgerFrom(source: string) {
  return begin(source).query(ledger).groupBy("account").table(TOTALS);
}

/** Its rows have the shape and the size of the table's. */
export function ledgerFromCode() {
  const fields = {
    id: "integer",
    account: "text",
    booked: "date",
    customer: "text",
    memo: "text",
    net: "decimal",
    gross: "decimal",
  } as const;
  const days = Array.from({ length: 1800 }, (_, day) => new Date(Date.UTC(2020, 0, 1 + day)).toJSON().slice(0, 10));
  return begin()
    .rows(fields, async function* ({ params }) {
      for (let id = 1; id <= params.rows; id++) {
        const cents = ((id * 104_729) % 9000) - 900;
        yield {
          id,
          account: `Account ${String(Math.floor(id / 20) % 200).padStart(3, "0")}`,
          booked: days[id % 1800],
          customer: `Gasthaus ${1_000_000 + (id % 5000)}`,
          memo: `Order ${(id * 7919) % 1_000_003}, by card`,
          net: (cents / 100).toFixed(2),
          gross: (cents * 0.0109).toFixed(2),
        };
      }
    })
    .groupBy("account")
    .table(TOTALS);
}
