// Where a report stands on a desktop and on a phone, in the portal and in an embed, and the menus around it.
import { expect } from "@playwright/test";
import { signEmbedToken } from "../dist/lib/index.js";
import { ROOT } from "../test/support/folder.ts";
import { administer, chooseFromMenu, downloaded, open, test, violations } from "./browsing.ts";
import { startSignedIn } from "./signed-in.ts";

const DESKTOP = { width: 1400, height: 900 };
const PHONE = { width: 390, height: 844 };

test.use({ viewport: DESKTOP, excused: [] });

let portal;
test.beforeAll(async () => {
  portal = await startSignedIn({ cwd: ROOT, env: { DATABASE_URL: process.env.TEST_DEMO_URL } }, { roles: ["admin"] });
});
test.beforeEach(({ context }) => portal.enter(context));
test.afterAll(() => portal.stop());

const button = (page, name) => page.getByRole("button", { name, exact: true });
const boxes = (locator) => locator.evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
const overflow = (locator) => locator.evaluate((element) => element.scrollWidth - element.clientWidth);

async function addressOf(route, report) {
  if (route === "reports") return `${portal.url}/reports/${report}`;
  const secret = portal.options.env.GREENBAR_EMBED_SECRET;
  return `${portal.url}/embed/${report}?_token=${await signEmbedToken({ report, user: { id: "7" }, secret })}`;
}

for (const route of ["reports", "embed"]) {
  test(`/${route}: the ledger starts within 420 pixels, and on a phone only its table scrolls`, async ({ page }) => {
    await open(page, await addressOf(route, "sales-ledger"));
    const row = page.locator("[data-band=detail]").first();
    expect((await row.boundingBox()).y).toBeLessThanOrEqual(420);
    await expect(page.getByRole("main").getByText("Sales ledger", { exact: true })).toHaveCount(1);
    await expect(page.getByRole("link", { name: /^Download/ })).toHaveText(["PDF"]);

    await page.setViewportSize(PHONE);
    expect(await overflow(page.locator("html"))).toBe(0);
    expect(await overflow(page.locator(".paper"))).toBe(0);
    const [held, moving] = await boxes(row.locator("td"));
    await page.locator(".gb-scroll").evaluate((box) => box.scrollBy(200, 0));
    const scrolled = await boxes(row.locator("td"));
    expect(scrolled[0].x).toBeCloseTo(held.x, 0);
    expect(scrolled[1].x).toBeCloseTo(moving.x - 200, 0);
  });

  test(`/${route}: tiles and charts take the screen's width, and on a phone stack within 600 pixels`, async ({
    page,
  }) => {
    await open(page, await addressOf(route, "management-summary"));
    const tiles = page.locator("[data-arrangement=tiles] > *");
    const charts = page.locator("[data-band=title] .recharts-wrapper");
    await expect(charts).toHaveCount(3);
    expect((await boxes(charts))[0].width).toBeGreaterThan(1150);
    const wide = await boxes(tiles);
    expect(wide[3].right - wide[0].left).toBeGreaterThan(1150);
    await expect(page.getByLabel("Search this report")).toHaveCount(0);

    await page.setViewportSize(PHONE);
    await expect.poll(async () => Math.max(...(await boxes(charts)).map(({ right }) => right))).toBeLessThan(390);
    const narrow = await boxes(tiles);
    expect(narrow[0].y).toBeLessThanOrEqual(600);
    expect(narrow[3].y).toBeGreaterThan(narrow[0].bottom);
    const [, countries, receipts] = await boxes(charts);
    expect(receipts.y).toBeGreaterThan(countries.bottom);
    expect(await overflow(page.locator(".paper"))).toBe(0);

    const toggle = page.getByRole("button", { name: /^Parameters/ });
    await expect(button(page, "Run report")).toBeHidden();
    await toggle.click();
    await page.getByLabel("Period, last day").fill("2025-01-31");
    await button(page, "Run report").click();
    await expect(toggle).toContainText("Jan 31, 2025");
    await expect(button(page, "Run report")).toBeHidden();
    await expect(toggle).toBeFocused();
  });
}

test("a menu works by keyboard, and gets the focus back from its dialog", async ({ page }) => {
  await open(page, `${portal.url}/reports/invoice`);
  await button(page, "Share").press("ArrowDown");
  await expect(page.getByRole("link", { name: "Schedule", exact: true })).toBeFocused();
  expect(await violations(page)).toEqual([]);
  await page.keyboard.press("Escape");
  await expect(button(page, "Share")).toBeFocused();
  for (const key of ["Enter", "k", "Enter"]) await page.keyboard.press(key);
  await expect(page.getByRole("dialog", { name: "Keep a snapshot" }).getByLabel("Name")).toBeFocused();
  await page.keyboard.press("Escape");
  await expect(button(page, "Share")).toBeFocused();
});

test.describe(() => {
  test.use({ javaScriptEnabled: false, viewport: PHONE });

  test("without a script the menus open, and a phone's form stays", async ({ page }) => {
    await page.goto(`${portal.url}/reports/sales-ledger?categories=Tea`);
    await expect(button(page, "Run report")).toBeVisible();
    await chooseFromMenu(page, "Outline", "December 2025");
    await expect(page).toHaveURL(/categories=Tea.*_page=\d+#line-\d+$/);
    expect(String(await downloaded(page, "Download CSV"))).toContain(",Tea,");
    await page.keyboard.press("Escape");
    await chooseFromMenu(page, "Account menu", "Your account");
    await expect(page).toHaveURL(`${portal.url}/account`);
    await administer(page, "Audit");
    await expect(page.getByRole("heading", { level: 1 })).toHaveText("Audit");
  });
});

test("the button that folds a line of a tree stands just before its indented name", async ({ page }) => {
  await open(page, `${portal.url}/reports/profit-and-loss`);
  await page.locator(".fold").first().waitFor();
  const places = await page.locator(".fold").evaluateAll((buttons) =>
    buttons.map((fold) => {
      const name = document.createRange();
      name.selectNode(fold.nextSibling);
      return { end: fold.getBoundingClientRect().right, name: name.getBoundingClientRect().left };
    }),
  );
  expect(new Set(places.map(({ name }) => name)).size).toBeGreaterThan(1);
  for (const { end, name } of places) expect(end).toBeCloseTo(name, 0);
});
