import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { openProject } from "greenbar";
import postgres from "postgres";
import { afterAll, expect, test } from "vitest";
import { generateCompany } from "../demo/generate.ts";
import { ROOT } from "./support/folder.ts";
import { readPdf } from "./support/pdf.ts";

const sql = postgres(process.env.TEST_DEMO_URL);
const project = await openProject({ directory: ROOT, env: { DATABASE_URL: process.env.TEST_DEMO_URL } });
afterAll(() => Promise.all([project.close(), sql.end()]));
const euros = (amount) => new Intl.NumberFormat("en", { style: "currency", currency: "EUR" }).format(amount);
const one = async (query) => Object.values((await query)[0])[0];
const linesOf = async (id, options = {}) =>
  (await readPdf((await project.render(id, { format: "pdf", ...options })).bytes)).lines;

test("the company is the same each time, has about 50,000 lines, and its books add up", async () => {
  const digest = () => createHash("sha256").update(JSON.stringify(generateCompany())).digest("hex");
  expect(digest()).toBe(digest());
  const [facts] = await sql`select
    (select count(*) between 48000 and 52000 from order_line) as lines,
    (select bool_and(amount = round(quantity * price * (1 - coalesce(discount, 0)), 2)) from order_line) as amounts,
    (select bool_and(net = (select sum(amount) from order_line where order_id = invoice.order_id) and total = net + tax) from invoice) as invoices,
    (select bool_or(amount < 0) from payment) as refunds,
    (select bool_or(region is null) and bool_or(name ~ '[^ -~]') from customer) as variety`;
  expect(facts).toEqual({ lines: true, amounts: true, invoices: true, refunds: true, variety: true });
});

test.each(readdirSync(join(ROOT, "reports")).filter((name) => !name.startsWith("_")))(
  "%s runs on its defaults with no stray warning",
  async (file) => {
    const { metadata } = await project.render(file.replace(".ts", ""), { format: "pdf" });
    expect([metadata.rows > 0, metadata.warnings.length]).toEqual([true, Number(metadata.limited)]);
  },
);

test("the cash book closes on the sum of its payments", async () => {
  const total = await one(sql`select sum(amount) from payment where paid_on between '2025-12-01' and '2025-12-14'`);
  expect(await linesOf("cash-book")).toContain(`Closing balance ${euros(total)}`);
});

test("the sales ledger totals each month in the company's time zone", async () => {
  const [{ quantity, amount }] = await sql`
    select sum(quantity)::int as quantity, sum(amount) as amount
    from order_line join sales_order on sales_order.id = order_id join product on product.id = product_id
    where category = 'Tea' and date_trunc('month', placed_at at time zone 'Europe/Amsterdam') = '2025-11-01'`;
  expect(await linesOf("sales-ledger", { params: { categories: ["tea"] } })).toContain(
    `Total November 2025 ${quantity.toLocaleString("en")} ${euros(amount)}`,
  );
});

test("the top customers are the forty largest", async () => {
  const total = await one(
    sql`select sum(sales) from (select sum(net) as sales from invoice where issued_on >= '2025-01-01' group by customer_id order by 1 desc limit 40) as top`,
  );
  expect((await linesOf("top-customers")).find((line) => line.startsWith("Grand total"))).toContain(euros(total));
});

test("the price list converts and translates", async () => {
  const [{ sku, yen }] = await sql`select sku, round(price / 0.0058)::int as yen from product order by id limit 1`;
  const lines = await linesOf("price-list", { locale: "de", params: { currency: "JPY" } });
  expect([lines[0], lines.find((line) => line.startsWith(sku))]).toEqual([
    "Preisliste",
    expect.stringContaining(yen.toLocaleString("de")),
  ]);
});
