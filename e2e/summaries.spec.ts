// A reader's next question: picking values, summarising, and passing such a view on.
import { expect } from "@playwright/test";
import { SignJWT } from "jose";
import postgres from "postgres";
import { ROOT } from "../test/support/folder.ts";
import { addUser, tokenFor } from "../test/support/visitor.ts";
import { downloaded, open, ready, test, violations } from "./browsing.ts";
import { startSignedIn } from "./signed-in.ts";
import { tenantProject } from "./tenants.ts";

const money = (amount) => Number(amount).toLocaleString("en", { minimumFractionDigits: 2 });

test.describe("over the sales ledger", () => {
  const LEDGER = "/reports/sales-ledger?period=2025-11-29..2025-12-02&_tz=UTC";
  let portal;
  let sql;
  test.beforeAll(async () => {
    portal = await startSignedIn({ cwd: ROOT, env: { DATABASE_URL: process.env.TEST_DEMO_URL } });
    sql = postgres(process.env.TEST_DEMO_URL);
  });
  test.afterAll(() => Promise.all([portal.stop(), sql.end()]));

  async function teaSince(day) {
    const [totals] = await sql`
      select sum(amount) as amount, count(*)::int as count
      from order_line join sales_order on sales_order.id = order_id join product on product.id = product_id
      where category = 'Tea' and (placed_at at time zone 'UTC')::date between ${day}::text::date and '2025-12-02'`;
    return totals;
  }

  test("a reader picks a value, summarises those rows, and goes from a figure to its records", async ({ page }) => {
    await portal.enter(page.context());
    await open(page, `${portal.url}${LEDGER}&_view=data`);
    await expect(page.getByRole("cell", { name: "10%", exact: true }).first()).toBeVisible();
    await page.getByRole("button", { name: "Values of Category" }).click();
    await page.getByRole("menuitemcheckbox", { name: "Tea", exact: true }).click();
    await expect(page.locator("tfoot")).toContainText(money((await teaSince("2025-11-29")).amount));
    await page.keyboard.press("Escape");
    await expect(page.getByRole("menu")).toBeHidden();
    expect(await violations(page)).toEqual([]);

    await page.getByRole("link", { name: "Summarise these rows" }).click();
    await page.waitForURL(/_view=summary/);
    await ready(page);
    await page.getByLabel("Columns 1").selectOption({ label: "Placed, by month" });
    await page.waitForURL(/_columns/);
    await page.getByRole("combobox", { name: "Chart" }).selectOption("bar");
    await expect(page.locator("[data-chart] svg").first()).toBeVisible();
    expect(await violations(page)).toEqual([]);
    expect(String((await downloaded(page, "Download PDF")).subarray(0, 5))).toBe("%PDF-");

    const december = await teaSince("2025-12-01");
    await page
      .locator("td a", { hasText: money(december.amount) })
      .first()
      .click();
    await expect(page.getByText(new RegExp(`^${december.count} of [\\d,]+ rows`))).toBeVisible();
    await expect(page.getByRole("list", { name: "Filters" })).toContainText("Placed: December 2025");
    await expect(page.locator("tfoot")).toContainText(money(december.amount));
  });

  test("a view is kept in saved parameters, and in a schedule that is edited", async ({ page }) => {
    const view = "_rows=product&_figures=sum%3Aamount&_filter.category=%3DTea";
    await portal.enter(page.context());
    await open(page, `${portal.url}${LEDGER}&${view}`);
    await page.getByRole("button", { name: "Save these parameters" }).click();
    await page.getByRole("dialog").getByLabel("Name").fill("Tea by product");
    await page.getByRole("button", { name: "Save", exact: true }).click();
    await expect(page.getByRole("link", { name: "Tea by product" })).toHaveAttribute("href", new RegExp(`${view}$`));

    await open(page, portal.url + (await page.locator('a[href^="/schedules/new/"]').getAttribute("href")));
    await page.locator('[name="$mode"]').selectOption("snapshot");
    await page.locator("form.schedule .primary, .schedule form .primary").click();
    await page.waitForURL(/schedules\/[\da-f-]{36}/);
    await expect(page.locator(`a[href^="/reports/sales-ledger"][href*="${view}"]`)).toBeVisible();

    await page.locator('[name="$name"]').fill("Tea, renamed");
    await page.locator("form.schedule .primary, .schedule form .primary").click();
    await expect(page.getByRole("heading", { name: "Tea, renamed" })).toBeVisible();
    await expect(page.locator(`a[href^="/reports/sales-ledger"][href*="${view}"]`)).toBeVisible();
  });

  test("a summary can be chosen without a script, and one that is too large leaves its form", async ({ browser }) => {
    const context = await browser.newContext({ javaScriptEnabled: false });
    await portal.enter(context);
    const page = await context.newPage();
    await page.goto(`${portal.url}${LEDGER}&_rows=category&_columns=amount&_figures=sum:amount`);
    await expect(page.getByText("A summary can have at most")).toBeVisible();
    await page.getByLabel("Columns 1").selectOption("");
    await page.getByRole("button", { name: "Show the summary" }).click();
    await expect(page.getByRole("row", { name: /^Tea/ })).toContainText(money((await teaSince("2025-11-29")).amount));
    await context.close();
  });
});

test("whoever opens a view's address gets only their own rows", async () => {
  const portal = await startSignedIn(await tenantProject(), { roles: ["sales"], attributes: { tenant: "red" } });
  try {
    await Promise.all([
      addUser(portal.options, "blue@example.com", { roles: ["sales"], attributes: { tenant: "blue" } }),
      addUser(portal.options, "other@example.com", { attributes: { tenant: "blue" } }),
    ]);
    const [blue, other] = await Promise.all(
      ["blue", "other"].map((name) => tokenFor(portal.options, `${name}@example.com`)),
    );
    const claims = { report: "sales", user: { id: "guest", roles: ["sales"], attributes: { tenant: "blue" } } };
    const embed = await new SignJWT(claims)
      .setProtectedHeader({ alg: "HS256" })
      .setExpirationTime("5m")
      .sign(Buffer.from(portal.options.env.GREENBAR_EMBED_SECRET));
    const get = (path, token) =>
      fetch(portal.url + path, { headers: token ? { authorization: `Bearer ${token}` } : {}, redirect: "manual" });

    for (const view of ["_rows=shop&_columns=tenant", "_only=tenant=red&_only=tenant=blue&_sort=card"]) {
      const own = await (await portal.fetch(`/reports/sales?${view}`)).text();
      expect(own).toContain("RED-shop-1");
      expect(own).not.toMatch(/BLUE|CARD/);
      const shared = `${view}&_run=${/_run=([\w.-]+)/.exec(own)[1]}`;
      const file = `/api/reports/sales/csv?${shared}`;
      for (const response of [
        await get(file, blue),
        await get(`${file}&_token=${embed}`),
        await get(`/embed/sales?${shared}&_token=${embed}`),
      ]) {
        const text = await response.text();
        expect(text).toContain("BLUE-shop-1");
        expect(text).not.toMatch(/RED-|CARD/);
      }
      expect((await get(file, other)).status).toBe(404);
      expect((await get(file)).status).toBe(401);
      for (const route of ["reports", "embed"])
        expect(await (await get(`/${route}/sales?${shared}`)).text()).not.toMatch(/RED-|BLUE|CARD/);
    }
  } finally {
    await portal.stop();
  }
});
