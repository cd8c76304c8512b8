// Checks every page with axe, in both themes and at a phone's width.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import postgres from "postgres";
import { ROOT } from "../test/support/folder.ts";
import { chooseFromMenu, open, test, violations } from "./browsing.ts";
import { startSignedIn } from "./signed-in.ts";

let portal;
let id;
test.beforeAll(async () => {
  portal = await startSignedIn(
    { cwd: ROOT, env: { DATABASE_URL: process.env.TEST_DEMO_URL } },
    { roles: ["admin", "finance"] },
  );
  ({ id } = await (await portal.fetch("/api/reports/invoice/html", { method: "POST" })).json());
  await expect.poll(async () => (await (await portal.fetch(`/api/jobs/${id}`)).json()).state).toBe("done");
  const store = postgres(portal.options.env.GREENBAR_DATABASE_URL);
  await store`update greenbar.job set brief = brief || '{"kind": "snapshot"}'`;
  await store`insert into greenbar.schedule (id, account_id, brief, "when", cron, time_zone)
    select id, account_id, brief, 'every hour', '0 * * * *', 'UTC' from greenbar.job`.finally(() => store.end());
});
test.beforeEach(({ context }) => portal.enter(context));
test.afterAll(() => portal.stop());

const DAY = "period=2025-12-01..2025-12-01";

/** Each page under app/, with the addresses to try it at, and what to open there. A new page fails until it is added. */
const PAGES = {
  "(portal)/reports/[id]": [
    [
      `/reports/sales-ledger?${DAY}&categories=Tea&categories=Coffee&_find=tea`,
      "Outline",
      "Save these parameters",
      "Share > Export in the background",
      "Share > Keep a snapshot",
      "Share > Embed",
    ],
    [
      `/reports/sales-ledger?${DAY}&categories=Tea&_view=data&_sort=amount&_filter.price=x`,
      "Columns",
      "Show the options",
    ],
    ["/reports/top-customers?_view=print"],
    ["/reports/management-summary"],
    ["/reports/statements?customer=1&country="],
    ["/reports/invoice", "Account menu"],
    ["/reports/cash-book?period=1999-01-01"],
    ["/reports/cash-book?period=soon&metod=x"],
    ["/reports/nonesuch"],
  ],
  "(portal)": [["/"]],
  "(portal)/schedules": [["/schedules"]],
  "(portal)/schedules/new/[id]": [["/schedules/new/statements"]],
  "(portal)/schedules/[id]": [["/schedules/ID", "Delete"]],
  "(portal)/snapshots": [["/snapshots"]],
  "(portal)/history": [["/history"]],
  "(portal)/history/[id]": [["/history/ID"]],
  "(portal)/admin/activity": [["/admin/activity"]],
  "(portal)/account": [["/account"]],
  "(portal)/admin/audit": [["/admin/audit"]],
  "(portal)/admin/users": [["/admin/users"]],
  "(portal)/admin/users/[id]": [["/admin/users/reader@example.com"]],
  "embed/[id]": [["/embed/invoice?_theme=dark"]],
  setup: [["/setup"]],
  "sign-in": [["/sign-in?error"]],
  "sign-in/forgot": [["/sign-in/forgot"]],
  "sign-in/password": [["/sign-in/password"]],
  "sign-in/second-factor": [["/sign-in/second-factor"]],
};

test("every page is on the list", () => {
  const pages = readdirSync(join(ROOT, "app"), { recursive: true }).flatMap(
    (file) => /^(.*)\/page\.tsx$/.exec(file)?.[1] ?? [],
  );
  expect(pages.sort()).toEqual(Object.keys(PAGES).sort());
});

for (const [path, ...buttons] of Object.values(PAGES).flat()) {
  test(`${path} meets WCAG 2.2 AA in both themes, and fits a phone`, async ({ page }) => {
    await open(page, portal.url + path.replace("ID", id));
    if (path.includes("summary")) await page.locator(".recharts-wrapper").first().waitFor();
    expect(await violations(page)).toEqual([]);
    for (const name of buttons) {
      const [button, item] = name.split(" > ");
      if (item) await chooseFromMenu(page, button, item);
      else await page.getByRole("button", { name: button, exact: true }).first().click();
      await page.locator(".popup:visible, .dialog").waitFor();
      expect(await violations(page), name).toEqual([]);
      await page.keyboard.press("Escape");
      await expect(page.locator(".popup:visible, .dialog")).toHaveCount(0);
    }
    await page.setViewportSize({ width: 320, height: 700 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  });
}
