// The installed `greenbar` command, over a database of the user's own.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import postgres from "postgres";
import { writeFiles } from "../../test/support/folder.ts";
import { readPdf } from "../../test/support/pdf.ts";
import { greenbar } from "../../test/support/processes.ts";
import { startSignedIn } from "../signed-in.ts";
import { fromGit, fromTarball, INSTALL_TIMEOUT } from "./installs.ts";

const OWN_REPORT = `
  import { integer, pgTable, text } from "drizzle-orm/pg-core";
  import { report } from "greenbar";
  const product = pgTable("product", { id: integer(), name: text() });
  export default report({ title: "Products" }).query(({ db }) => db.select().from(product)).table({ name: {}, id: { total: "count" } });`;

test("installed from a git URL, start and render run the folder's reports", { tag: "@slow" }, async ({ page }) => {
  test.setTimeout(INSTALL_TIMEOUT);
  const options = { ...fromGit(), env: { DATABASE_URL: process.env.TEST_DEMO_URL } };
  writeFiles(options.cwd, { "reports/products.ts": OWN_REPORT });
  const sql = postgres(process.env.TEST_DEMO_URL);
  const [{ count }] = await sql`select count(*) from product`.finally(() => sql.end());
  expect(await greenbar(["render", "products", "--format", "pdf", "--out", "products.pdf"], options)).toMatchObject({
    code: 0,
    stderr: "",
  });
  expect((await readPdf(readFileSync(join(options.cwd, "products.pdf")))).lines).toContain(`Grand total ${count}`);
  const portal = await startSignedIn(options);
  try {
    await portal.enter(page.context());
    await page.goto(portal.url);
    await page.getByRole("link", { name: "Products" }).click();
    await expect(page.locator("[data-band=summary] > *")).toHaveText(["Grand total", count]);
  } finally {
    await portal.stop();
  }
});

test("installed from a tarball, init makes a report on a database's own table, and render a PDF of it", async () => {
  test.setTimeout(INSTALL_TIMEOUT);
  const own = await fromTarball();
  const { code, stdout } = await greenbar(["init", process.env.TEST_DEMO_URL], own);
  expect(code).toBe(0);
  expect(stdout).toEqual(expect.stringContaining("npx greenbar render payment --out payment.pdf"));
  const period = ["--param", "period=2025-11-01..2025-12-31"];
  expect(await greenbar(["render", "payment", "--out", "payment.pdf", ...period], own)).toMatchObject({
    code: 0,
    stderr: "",
  });
  const sql = postgres(process.env.TEST_DEMO_URL);
  const totals = await sql`
    select coalesce('Total ' || method, 'Grand total') || to_char(sum(amount), ' FM999,999,990.00') as line
    from payment where paid_on between '2025-11-01' and '2025-12-31'
    group by rollup (method)`.finally(() => sql.end());
  const { lines } = await readPdf(readFileSync(join(own.cwd, "payment.pdf")));
  expect(lines.filter((line) => /^(Grand t|T)otal /.test(line)).sort()).toEqual(totals.map(({ line }) => line).sort());

  const demo = await fromTarball();
  expect((await greenbar(["init"], demo)).code).toBe(0);
  expect(await greenbar(["check", "--offline"], demo)).toMatchObject({ code: 0, stderr: "" });
});
