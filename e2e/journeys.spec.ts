// What readers do in the portal, from the catalogue to a download, in a browser.
import { rmSync } from "node:fs";
import { expect } from "@playwright/test";
import { readPdf } from "../test/support/pdf.ts";
import { addUser, PASSWORD } from "../test/support/visitor.ts";
import { readWorkbook } from "../test/support/workbook.ts";
import { downloaded, downloadLink, open, ready, signOut, test, violations, watchScripts } from "./browsing.ts";
import { shopProject } from "./shop.ts";
import { startSignedIn } from "./signed-in.ts";

let portal;
let sql;
test.beforeAll(async () => {
  const shop = await shopProject();
  sql = shop.sql;
  portal = await startSignedIn(shop.project);
});
test.beforeEach(({ context }) => portal.enter(context));
test.afterAll(async () => {
  await Promise.all([portal.stop(), sql.end()]);
  rmSync(portal.options.cwd, { recursive: true });
});

const dollars = (amount) => new Intl.NumberFormat("en", { style: "currency", currency: "USD" }).format(amount);
const total = async (where = "true") =>
  dollars((await sql.unsafe(`select sum(amount) from sale where ${where}`))[0].sum);
const summary = (page) => page.locator("[data-band=summary]");
const button = (page, name) => page.getByRole("button", { name, exact: true });
const link = (page, name) => page.getByRole("link", { name, exact: true }).first();
const LAST_MONTH = "date_trunc('month', day) = date_trunc('month', now() at time zone 'UTC') - interval '1 month'";

test("by keyboard alone: sign in, find a report, fill in its form, fold a group and download it", async ({
  page,
  context,
}) => {
  const { keyboard } = page;
  const tabTo = async (target, key = "Tab") => {
    await target.waitFor();
    for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
      expect(presses).toBeLessThan(60);
      await keyboard.press(key);
    }
  };
  await context.clearCookies();
  await open(page, portal.url);
  await tabTo(page.getByLabel("Email"));
  await keyboard.type("reader@example.com");
  await keyboard.press("Tab");
  await keyboard.type(`${PASSWORD}\n`);
  await expect(page.getByLabel("Search reports")).toBeFocused();
  await keyboard.type("town");
  await keyboard.press("ArrowDown");
  await keyboard.press("Enter");
  await page.waitForURL(/sales/);
  await ready(page);

  await tabTo(page.getByLabel("Period, preset"));
  await keyboard.type("Last m");
  await tabTo(page.getByRole("combobox", { name: "Towns" }));
  await keyboard.type("1-0");
  await expect(page.getByRole("option", { name: /^Town/ })).toHaveCount(1);
  await keyboard.press("Enter");
  await tabTo(button(page, "Run report"));
  await keyboard.press("Enter");
  const expected = await total(`${LAST_MONTH} and town = 'Town 1-0'`);
  await expect(summary(page)).toContainText(expected);

  await tabTo(link(page, "Download PDF"), "Shift+Tab");
  const [download] = await Promise.all([page.waitForEvent("download"), keyboard.press("Enter")]);
  expect(download.suggestedFilename()).toBe("sales.pdf");
  await tabTo(button(page, "Rows of Town 1-0"));
  await keyboard.press("Space");
  await expect(page.locator("[data-band=detail]:visible")).toHaveCount(0);
  await expect(page.locator("[data-band=groupFooter]:visible")).toHaveText([
    `Total Town 1-0${expected}`,
    `Total Region 1${expected}`,
  ]);
});

test("the catalogue searches as one types, and keeps favourites and recent runs", async ({ page }) => {
  await page.goto(`${portal.url}/reports/sales?region=Region+2`);
  await open(page, portal.url);
  await expect(page.getByRole("heading", { level: 2 })).toHaveText(["Recently run", "Sales", "Trials"]);
  await page.getByLabel("Search reports").fill("CREME trial");
  await expect(page.getByRole("listitem")).toHaveText([/Every kind/]);
  await Promise.all([page.waitForResponse(portal.url), button(page, "Favourite: Every kind").click()]);
  await page.getByLabel("Search reports").fill("nothing of the sort");
  await expect(page.getByRole("status")).toContainText("No report matches");
  await page.reload();
  await expect(page.getByRole("region", { name: "Favourites" }).getByRole("link")).toHaveText(["Every kind"]);
  await page.getByRole("region", { name: "Recently run" }).getByRole("link").first().click();
  await expect(page.getByLabel("Region", { exact: true })).toHaveValue("Region 2");
});

test("dependent options follow at once; back, reload and a saved set restore the report", async ({ page }) => {
  await open(page, `${portal.url}/reports/sales?towns=Town+0-1&towns=Town+2-0`);
  await page.getByLabel("Region", { exact: true }).selectOption("Region 2");
  await expect(page.locator(".choice .chip")).toHaveText(["Town 2-0"]);
  await page.getByRole("combobox", { name: "Towns" }).click();
  await expect(page.getByRole("listbox").getByRole("option")).toHaveText(["Town 2-0", "Town 2-1", "Town 2-2"]);
  await page.keyboard.press("Escape");
  await page.getByLabel("Period, preset").selectOption("Last month");
  await button(page, "Run report").click();
  await expect(page).toHaveURL(/period=\d{4}-\d\d-01\.\.[\d-]+&region=Region\+2&towns=Town\+2-0$/);
  const expected = await total(`${LAST_MONTH} and town = 'Town 2-0'`);
  await expect(summary(page)).toContainText(expected);

  await button(page, "Save these parameters").click();
  await page.getByLabel("Name").fill("<b>Monthly</b>");
  await button(page, "Save").click();
  await expect(link(page, "<b>Monthly</b>")).toHaveAttribute(
    "href",
    "/reports/sales?period=last-month&region=Region+2&towns=Town+2-0",
  );
  await page.goBack();
  await expect(page.locator(".choice .chip")).toHaveText(["Town 0-1", "Town 2-0"]);
  await expect(page.getByLabel("Period, first day")).toHaveValue("");
  await page.reload();
  await link(page, "<b>Monthly</b>").click();
  await expect(summary(page)).toContainText(expected);
  await expect(page.getByLabel("Period, preset")).toHaveValue("last-month");
  await button(page, "Remove <b>Monthly</b>").click();
  await expect(link(page, "<b>Monthly</b>")).toHaveCount(0);
});

test("one of 100,000 options is found by typing, and each kind of control gives its value", async ({ page }) => {
  const [{ label }] = await sql`select 'Person ' || md5('77777') as label`;
  const response = await page.goto(`${portal.url}/reports/kinds`);
  expect((await response.body()).length).toBeLessThan(100_000);
  await ready(page);
  await expect(page.getByText("Fill in the form")).toBeVisible();
  await page.getByRole("combobox", { name: "Person" }).fill(label.slice(12, 24));
  await page.getByRole("option", { name: label }).click();
  await page.getByLabel("Least").fill("-1");
  await page.getByLabel("Paid").uncheck();
  await page.getByLabel("Since").fill("2024-05-06T07:08");
  await page.getByLabel("Codes").fill("a\nb");
  await button(page, "Run report").click();
  await expect(page.getByLabel("Least")).toBeFocused();
  await expect(page.getByLabel("Least")).toHaveAccessibleDescription("It cannot be less than 0.");
  await expect(page.getByRole("combobox", { name: "Person" })).toHaveValue(label);
  await page.getByLabel("Least").fill("1,234.5");
  await button(page, "Run report").click();
  expect(JSON.parse(await page.locator("[data-band=detail]").textContent())).toEqual({
    person: 77777,
    least: "1234.5",
    paid: false,
    since: "2024-05-06T07:08:00+00:00",
    codes: ["a", "b"],
  });
});

test("without JavaScript: signing in, a preset, a long list, search, paging and a filter", async ({ browser }) => {
  const page = await browser.newPage({ javaScriptEnabled: false });
  await page.goto(`${portal.url}/reports/sales`);
  await page.getByLabel("Email").fill("reader@example.com");
  await page.getByLabel("Password").fill(PASSWORD);
  await button(page, "Sign in").click();
  await page.getByLabel("Page", { exact: true }).first().fill("3");
  await page.keyboard.press("Enter");
  await expect(page.locator("[data-band=groupHeader]").first()).toHaveText("Region 0 (continued)");
  await page.getByLabel("Period, preset").selectOption("Last month");
  await button(page, "Run report").click();
  await expect(summary(page)).toContainText(await total(LAST_MONTH));
  await page.goto(`${portal.url}/reports/sales?_view=data`);
  await page.getByLabel("Filter ID").fill("<=4");
  await page.keyboard.press("Enter");
  await expect(page.locator("tbody tr")).toHaveCount(4);
  await page.goto(`${portal.url}/reports/kinds`);
  await page.getByLabel("Person").fill("99999");
  await button(page, "Run report").click();
  await expect(page.locator("[data-band=detail]")).toContainText('"person":99999');
  await page.goto(`${portal.url}/?q=slow`);
  await expect(page.getByRole("listitem")).toHaveText(["Slow"]);
  await signOut(page);
  await expect(page).toHaveURL(/sign-in/);
  await page.close();
});

test("a long report: sticky headers, the outline, totals alone, and search across all pages", async ({ page }) => {
  await open(page, `${portal.url}/reports/sales`);
  await button(page, "Outline").click();
  await page.getByRole("menuitem", { name: "Town 2-1" }).click();
  await expect(page.getByRole("rowheader", { name: /Town 2-1$/ }).first()).toBeInViewport();
  await page.mouse.wheel(0, 400);
  await expect(page.getByRole("columnheader", { name: "Amount" })).toBeInViewport();

  await ready(page);
  await button(page, "All rows").click();
  await page.getByRole("menuitem", { name: "Totals by Region" }).click();
  const regions = await sql`select region, sum(amount) from sale group by 1 order by 1`;
  await expect(page.locator("[data-band=groupFooter], [data-band=detail]")).toHaveText(
    regions.map(({ region, sum }) => `Total ${region}${dollars(sum)}`),
  );

  const found = await sql`select id from sale where amount::text like '%99.9%' order by region, town, id`;
  await page.getByLabel("Search this report").fill("99.9");
  await page.keyboard.press("Enter");
  const extra = (await sql`select from sale group by rollup (region, town) having sum(amount)::text like '%99.9%'`)
    .length;
  expect(found.length > 1).toBe(true);
  expect(extra).toBe(0);
  await expect(page.getByText(`Match 1 of ${found.length}`)).toBeVisible();
  await link(page, "Match before").click();
  await expect(page.locator("#found td").first()).toHaveText(String(found.at(-1).id));
  await expect(page.locator("#found mark")).toBeInViewport();
});

test("pages, print preview and downloads hold the run on screen, until it is refreshed", async ({ page }) => {
  await open(page, `${portal.url}/reports/sales?region=Region+1`);
  const before = await total("region = 'Region 1'");
  await sql`update sale set amount = amount + 1000 where id = 1`;
  await link(page, "Last").click();
  await expect(summary(page)).toContainText(before);
  const pdf = await readPdf(await downloaded(page, "Download PDF"));
  expect(pdf.lines).toContain(`Grand total ${before}`);
  await link(page, "Print preview").click();
  await link(page, "Last").click();
  const last = page.getByRole("img", { name: `Page ${pdf.pages.length} of ${pdf.pages.length}` });
  await expect.poll(() => last.evaluate((image) => image.naturalWidth)).toBeGreaterThan(500);
  await link(page, "Report").click();
  await button(page, "Refresh").click();
  await expect(page).toHaveURL(`${portal.url}/reports/sales?region=Region+1`);
  await link(page, "Last").click();
  await expect(summary(page)).toContainText(await total("region = 'Region 1'"));
});

test("a download of a run that has expired goes ahead if the data is the same, and else says that it is newer", async ({
  page,
}) => {
  await open(page, `${portal.url}/reports/brief`);
  expect(String(await downloaded(page, "Download CSV"))).toContain("Town 2-0");
  const href = await (await downloadLink(page, "Download CSV")).getAttribute("href");
  await sql`update sale set amount = 12345.67 where id = 2`;
  expect(await (await portal.fetch(href)).json()).toMatchObject({ status: 410, type: "urn:greenbar:run-expired" });
  await (await downloadLink(page, "Download CSV")).click();
  await expect(page.getByRole("heading", { name: "The data is newer" })).toBeVisible();
  expect(String(await downloaded(page, "Download CSV"))).toContain("12345.67");
  await page.goto(portal.url + href);
  await expect(page.getByRole("heading", { name: "The data is newer" })).toBeVisible();
});

test("the data view sorts, filters and exports the whole run, and only it loads TanStack Table", async ({ page }) => {
  const loaded = watchScripts(page);
  await page.goto(`${portal.url}/reports/sales`, { waitUntil: "networkidle" });
  expect(await loaded("getVisibleLeafColumns")).toBe(false);
  await link(page, "Data").click();
  await page.waitForURL(/_view=data/, { waitUntil: "networkidle" });
  await expect.poll(() => loaded("getVisibleLeafColumns")).toBe(true);

  await button(page, "Amount").click();
  await page.getByLabel("Filter Town").fill("1-");
  await page.getByLabel("Filter ID").fill("soon");
  await expect(page.getByLabel("Filter ID")).toHaveAccessibleDescription(/"soon" is not a number/);
  await page.getByLabel("Filter ID").fill(">500");
  const expected =
    await sql`select id, town, amount from sale where region = 'Region 1' and id > 500 order by amount desc`;
  await expect(page.getByText(`${expected.length} of 3,000 rows`)).toBeVisible();
  await expect(page.getByLabel("Filter ID")).toBeFocused();
  await button(page, "Columns").click();
  for (const name of ["Region", "Day"]) await page.getByRole("menuitemcheckbox", { name }).click();
  await page.keyboard.press("Escape");
  await expect(page).toHaveURL(/_hide=region&_hide=day/);
  await link(page, "Next").click();
  await expect(page.locator("tbody td:first-child")).toHaveText(expected.slice(100, 200).map(({ id }) => String(id)));
  expect(
    String(await downloaded(page, "Export what is shown to CSV"))
      .trim()
      .split("\r\n"),
  ).toEqual(["id,town,amount", ...expected.map((row) => Object.values(row).join())]);
  expect((await readWorkbook(await downloaded(page, "Export what is shown to Excel"))).rows).toHaveLength(
    expected.length + 1,
  );
});

test("a slow run shows the rows read, can be cancelled, and ends in its report", async ({ page }) => {
  const waiting = async () =>
    (await sql`select from pg_locks where locktype = 'advisory' and objid = 7 and not granted`).length;
  const gate = await sql.reserve();
  await gate`select pg_advisory_lock(7)`;
  await open(page, `${portal.url}/reports/slow`);
  await expect(page.getByText("Rows read: 6,000")).toBeVisible();
  expect(await violations(page)).toEqual([]);
  await button(page, "Cancel").click();
  await expect(page.getByRole("heading", { name: "The run was cancelled" })).toBeVisible();
  await expect.poll(waiting).toBe(0);
  await link(page, "Try again").click();
  await expect(page.getByText("Rows read: 6,000")).toBeVisible();
  await gate`select pg_advisory_unlock(7)`;
  gate.release();
  await expect(page.getByText("7,000 rows")).toBeVisible();
});

test("a long download shows the pages set, and can be cancelled", async ({ page }) => {
  const saved = [];
  page.on("download", (download) => saved.push(download));
  await open(page, `${portal.url}/reports/long`);
  const asked = page.waitForRequest(/_progress/);
  await link(page, "Download PDF").click();
  const progress = `/api/progress/${new URL((await asked).url()).searchParams.get("_progress")}`;
  await expect(page.getByText(/^Pages set: [\d,]+ of [\d,]+$/)).toBeVisible({ timeout: 60_000 });
  await button(page, "Cancel").click();
  await expect.poll(async () => (await portal.fetch(progress)).json()).toEqual({});
  expect(saved).toEqual([]);
});

test("a user's language, zone and theme hold for the portal, its reports and their files", async ({
  page,
  context,
}) => {
  await addUser(portal.options, "abroad@example.com");
  await context.clearCookies();
  await open(page, `${portal.url}/account`);
  await page.getByLabel("Email").fill("abroad@example.com");
  await page.getByLabel("Password").fill(PASSWORD);
  await button(page, "Sign in").click();
  await page.getByLabel("Language").selectOption("de");
  await page.getByLabel("Time zone").selectOption("Asia/Tokyo");
  await page.getByLabel("Appearance").selectOption("dark");
  await button(page, "Save").click();
  await expect(page.getByText("Gespeichert.")).toBeVisible();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");

  await open(page, `${portal.url}/reports/sales?period=2023-02-30`);
  await expect(page).toHaveTitle("Umsatz nach Ort · Corner Shop");
  await expect(page.getByText('Den Tag "2023-02-30" gibt es im Kalender nicht.')).toBeVisible();
  await open(page, `${portal.url}/reports/sales`);
  await expect(page.getByText("3.000 Zeilen")).toBeVisible();
  await expect(page.getByText(/Datenstand: .* GMT\+9/)).toBeVisible();
  expect(JSON.parse(await downloaded(page, "JSON herunterladen")).metadata).toMatchObject({
    locale: "de",
    timeZone: "Asia/Tokyo",
  });

  await open(page, `${portal.url}/account`);
  await page.getByLabel("Sprache").selectOption("ar");
  await button(page, "Speichern").click();
  await expect(page.locator("html")).toHaveAttribute("dir", "rtl");
  await open(page, `${portal.url}/reports/brief`);
  await expect(page.getByRole("link", { name: "معاينة الطباعة" })).toBeVisible();
});

test("the project's colour is used at a lightness that can be read", async ({ page }) => {
  await open(page, `${portal.url}/reports/kinds?least=x`);
  const hueOf = (color) => Math.round(/oklch\(\S+ \S+ ([\d.]+)/.exec(color)[1]);
  const colours = await button(page, "Run report").evaluate((element) => {
    const { backgroundColor } = getComputedStyle(element);
    element.style.borderColor = "oklch(from #ffd400 l c h)";
    return [backgroundColor, getComputedStyle(element).borderColor];
  });
  expect(hueOf(colours[0])).toBe(hueOf(colours[1]));
  expect(await violations(page)).toEqual([]);
});
