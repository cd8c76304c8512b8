// The demo in a browser: forms, paging, charts and downloads.
import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import postgres from "postgres";
import { ROOT } from "../test/support/folder.ts";
import { readPdf } from "../test/support/pdf.ts";
import { test, watchScripts } from "./browsing.ts";
import { startSignedIn } from "./signed-in.ts";

test.use({ excused: [] });

let portal;
let sql;
test.beforeAll(async () => {
  sql = postgres(process.env.TEST_DEMO_URL);
  portal = await startSignedIn({ cwd: ROOT, env: { DATABASE_URL: process.env.TEST_DEMO_URL } });
});
test.beforeEach(({ context }) => portal.enter(context));
test.afterAll(() => Promise.all([portal.stop(), sql.end()]));

const euros = (amount) => new Intl.NumberFormat("en", { style: "currency", currency: "EUR" }).format(amount);

test("from the catalogue through the form to the report and its PDF", async ({ page }) => {
  await page.goto(portal.url);
  await page.getByRole("link", { name: "Invoice register" }).click();
  await page.getByLabel("Period, first day").fill("2024-03-01");
  await page.getByLabel("Period, last day").fill("2024-03-10");
  await page.getByRole("button", { name: "Run report" }).click();
  await expect(page).toHaveURL(`${portal.url}/reports/invoice-register?period=2024-03-01..2024-03-10`);

  const groups = await sql`
    select coalesce('Total ' || country, 'Grand total') as label, sum(net) as net, sum(tax) as tax, sum(total) as total, array_agg(number order by country, invoice.id) as numbers
    from invoice join customer on customer.id = customer_id where issued_on between '2024-03-01' and '2024-03-10' group by rollup (country) order by country`;
  const totals = groups.map(({ label, net, tax, total }) => [label, ...[net, tax, total].map(euros)]);
  await expect(page.getByRole("columnheader")).toHaveText(["Number", "Issued", "Customer", "Net", "Tax", "Total"]);
  await expect(page.locator("[data-band=groupFooter] > *, [data-band=summary] > *")).toHaveText(totals.flat());

  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Download PDF" }).click(),
  ]);
  expect(download.suggestedFilename()).toBe("invoice-register.pdf");
  const { lines } = await readPdf(readFileSync(await download.path()));
  expect(lines.filter((line) => /^(Total|Grand)/.test(line))).toEqual(totals.map((cells) => cells.join(" ")));
  expect(lines.flatMap((line) => /^(INV|CN)-\d+/.exec(line)?.[0] ?? [])).toEqual(groups.at(-1).numbers);
});

test("the form works without JavaScript, and a dependent list follows its parameter", async ({ browser }) => {
  const page = await browser.newPage({ javaScriptEnabled: false });
  await portal.enter(page.context());
  await page.goto(`${portal.url}/reports/top-customers?_locale=de`);
  await page.getByLabel("Country").selectOption("Denmark");
  await page.getByRole("button", { name: "Run report" }).click();
  await expect(page).toHaveURL(/country=Denmark&_locale=de$/);
  await expect(page.getByLabel("City").locator("option")).toHaveText(["Any", "Århus", "Helsingør", "København"]);
  await page.close();
});

test("a long report is paged on screen, with its groups repeated", async ({ page }) => {
  await page.goto(`${portal.url}/reports/sales-ledger?categories=Tea&categories=Coffee`);
  await page.getByRole("link", { name: "Next" }).first().click();
  await expect(page.locator("[data-band=groupHeader]").first()).toHaveText("October 2025 (continued)");
  await page.getByRole("link", { name: "Last" }).first().click();
  const [{ amount }] = await sql`
    select sum(amount) as amount from order_line join sales_order on sales_order.id = order_id join product on product.id = product_id
    where category in ('Tea', 'Coffee') and placed_at >= '2025-10-01 00:00 Europe/Amsterdam'`;
  await expect(page.locator("[data-band=summary]")).toContainText(euros(amount));
});

test("charts are live, a bar drills through, and only a page with charts loads Recharts", async ({ page }) => {
  const loaded = watchScripts(page);
  await page.goto(`${portal.url}/reports/cash-book`, { waitUntil: "networkidle" });
  expect(await loaded("recharts-wrapper")).toBe(false);

  await page.goto(`${portal.url}/reports/management-summary`);
  const [{ sales }] =
    await sql`select round(sum(net) / 1000) as sales from invoice join customer on customer.id = customer_id where country = 'Spain' and issued_on >= '2025-01-01'`;
  const bar = page.getByRole("link", { name: /^Spain/ });
  await bar.hover();
  await expect(page.getByRole("tooltip")).toHaveText(`Spain€${sales}K`);
  expect(await loaded("recharts-wrapper")).toBe(true);
  await bar.click();
  await expect(page.getByLabel("Country")).toHaveValue("Spain");
  await page.getByRole("link", { name: /^INV-/ }).first().click();
  await expect(page.getByText("Billed to")).toBeVisible();
});

test("an empty result says so", async ({ page }) => {
  await page.goto(`${portal.url}/reports/cash-book?period=1999-01-01..1999-12-31`);
  await expect(page.getByText("There is no data to show.")).toBeVisible();
});

test("a bad parameter is explained beside its field, with what was typed kept", async ({ page }) => {
  await page.goto(`${portal.url}/reports/cash-book?period=2023-02-30..2023-03-31`);
  await expect(page.getByLabel("Period, first day")).toHaveValue("2023-02-30");
  await expect(page.getByLabel("Period, first day")).toHaveAccessibleDescription(
    '"2023-02-30" is not a day in the calendar.',
  );
  await page.goto(`${portal.url}/reports/cash-book?metod=Card`);
  await expect(page.getByRole("main").getByRole("alert")).toContainText(
    'metod: This report has no such parameter. Did you mean "method"?',
  );
});

test.describe(() => {
  test.use({ excused: ["404"] });

  test("an unknown report is named", async ({ page }) => {
    expect((await page.goto(`${portal.url}/reports/no%20such`)).status()).toBe(404);
    await expect(page.getByText("There is no report “no such”.")).toBeVisible();
  });
});

for (const [path, status, detail] of [
  ["cash-book/pdf?period=soon", 400, "A parameter is not valid."],
  ["cash-book/csv?_locale=nonsense", 400, "is not a known locale"],
  ["cash-book/csv?_lcale=de", 400, 'Did you mean "_locale"?'],
  ["cash-book/doc", 404, 'There is no format "doc".'],
  ["cash-book/png?_page=99", 404, "There is no page 99"],
  ["cashbook/pdf", 404, 'Did you mean "cash-book"?'],
]) {
  test(`/api/reports/${path} answers with a problem document`, async ({ page }) => {
    const response = await page.request.get(`${portal.url}/api/reports/${path}`);
    expect(response.status()).toEqual(status);
    expect(response.headers()["content-type"]).toBe("application/problem+json");
    expect(await response.json()).toMatchObject({
      status,
      title: expect.any(String),
      detail: expect.stringContaining(detail),
    });
  });
}

test("a pack shows its pages, and keeps a chosen paper through its form and into its PDF", async ({ page }) => {
  await page.goto(`${portal.url}/reports/board-pack`);
  await expect(page.getByRole("img", { name: /^Page 1 of/ })).toHaveJSProperty("complete", true);
  await page.getByRole("button", { name: "Paper" }).click();
  await page.getByRole("menuitem", { name: "Letter" }).click();
  await page.getByLabel("Period, last day").fill("2025-06-30");
  await page.getByRole("button", { name: "Run report" }).click();
  await expect(page).toHaveURL(/2025-06-30.*_paper=letter/);
  await page.getByRole("button", { name: "Contents" }).click();
  await page.getByRole("menuitem", { name: "Management summary" }).click();
  await expect(page.locator(".sheets img").first()).toHaveAttribute("alt", /^Page 3 of/);

  const address = await page.getByRole("link", { name: "Download PDF" }).getAttribute("href");
  const { pages } = await readPdf(await (await portal.fetch(address)).arrayBuffer());
  expect(new Set(pages.map(({ width }) => width))).toEqual(new Set([612]));
});
