// The portal with broken reports, failing downloads and clients that go away.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "@playwright/test";
import { projectFolder } from "../test/support/folder.ts";
import { downloadLink } from "./browsing.ts";
import { startSignedIn } from "./signed-in.ts";

const reportOf = ({ options = "", select = "n", rows = 1, cell = 'b.field("n")' }) => `
  import { appendFileSync } from "node:fs";
  import { sql } from "drizzle-orm";
  import { report } from "greenbar";
  export default report({ title: "<i>Trouble</i>", ${options} })
    .query(({ db }) => db.select({ n: sql\`${select}\` }).from(sql\`generate_series(1, ${rows}) as n\`))
    .columns(1)
    .bands((b) => [b.detail([${cell}])]);`;

let cwd;
let portal;
test.beforeAll(async () => {
  cwd = projectFolder({
    "greenbar.config.ts": 'export default { sources: { away: { env: "AWAY_URL" } } };',
    ".env": "AWAY_URL=postgres://reader:hunter2@127.0.0.1:1/away",
    "reports/fine é%.ts": reportOf({}),
    "reports/broken.ts": reportOf({ cell: 'b.field("m")' }),
    "reports/unreachable.ts": reportOf({ options: 'source: "away"' }),
    "reports/failing.ts": reportOf({ select: "n / 0" }),
    "reports/late.ts": reportOf({
      rows: 60_000,
      cell: "b.expression(({ row }) => (row.n < 60000 ? row.n : row.no.such))",
    }),
    "reports/long.ts": reportOf({
      rows: 400_000,
      cell: 'b.expression(({ row }) => (row.n % 1000 || appendFileSync("progress", "."), row.n))',
    }),
  });
  portal = await startSignedIn({ cwd, env: { DATABASE_URL: process.env.TEST_DATABASE_URL } }, { roles: ["admin"] });
});
test.beforeEach(({ context }) => portal.enter(context));
test.afterAll(async () => {
  await portal.stop();
  rmSync(cwd, { recursive: true });
});

test("the catalogue marks a broken report, and the others work, whatever their names", async ({ page }) => {
  await page.goto(portal.url);
  await expect(page.getByRole("listitem").filter({ hasText: "broken" })).toContainText("cannot be loaded");
  await page.locator('a[href*="fine"]').click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("<i>Trouble</i>");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    (await downloadLink(page, "Download CSV")).click(),
  ]);
  expect(download.suggestedFilename()).toBe("fine é%.csv");
});

for (const [id, status, cause] of [
  ["broken", 500, "no such field"],
  ["unreachable", 503, "nothing accepts connections"],
  ["failing", 500, "division by zero"],
]) {
  test(`the ${id} report names its cause, with no stack trace or connection string`, async ({ page }) => {
    await page.goto(`${portal.url}/reports/${id}`);
    await expect(page.getByRole("main").getByRole("alert")).toContainText(cause);
    const response = await page.request.get(`${portal.url}/api/reports/${id}/pdf`);
    expect(response.status()).toEqual(status);
    expect(await response.text()).toEqual(expect.stringContaining(cause));
    for (const text of [await page.content(), await response.text()])
      expect(text).not.toMatch(/hunter2|postgres:\/\/|\bat .*:\d+:\d+/);
  });
}

test("a download that fails half-way is broken off, not finished", async () => {
  const response = await portal.fetch(`/api/reports/late/html`);
  expect(response.status).toBe(200);
  await expect(response.text()).rejects.toThrow("terminated");
});

test("the portal answers during a long PDF, and a client that goes away stops the work", async () => {
  const progress = () => (existsSync(join(cwd, "progress")) ? readFileSync(join(cwd, "progress")).length : 0);
  const controller = new AbortController();
  const download = portal
    .fetch(`/api/reports/long/pdf`, { signal: controller.signal })
    .then((response) => response.arrayBuffer());
  // The first 400 marks are made while the pages are counted.
  await expect.poll(progress, { timeout: 60_000, intervals: [50] }).toBeGreaterThan(405);
  expect((await portal.fetch(`/api/reports/${encodeURIComponent("fine é%")}/pdf`)).status).toBe(200);
  controller.abort();
  await expect(download).rejects.toThrow();
  const hasStopped = async () => {
    const before = progress();
    await sleep(1500);
    return progress() === before;
  };
  await expect.poll(hasStopped).toBe(true);
  expect(progress()).toBeLessThan(800);
});
