// A report in a frame on another site.
import { once } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { expect, test } from "@playwright/test";
import { signEmbedToken } from "../dist/lib/index.js";
import { findChromium } from "../scripts/chromium.js";
import { chooseFromMenu, downloadLink, open } from "./browsing.ts";
import { startSignedIn } from "./signed-in.ts";
import { tenantProject } from "./tenants.ts";

test.use({
  launchOptions: {
    executablePath: findChromium(),
    args: ["--disable-background-networking", "--test-third-party-cookie-phaseout"],
  },
});

let portal;
let host;
let port;
let issued = 0;
test.beforeAll(async () => {
  host = createServer(async (request, response) => {
    if (request.url === "/token") {
      issued++;
      const user = { id: "7", roles: ["sales"], attributes: { tenant: "red" } };
      return response.end(
        await signEmbedToken({
          report: "sales",
          reports: ["item"],
          user,
          expiresInSeconds: 5,
          secret: portal.options.env.GREENBAR_EMBED_SECRET,
        }),
      );
    }
    response.setHeader("content-type", "text/html");
    response.end(`<!doctype html><div></div><script src="${portal.url}/embed.js"></script>
      <script>Greenbar.embed(document.querySelector("div"), { report: "sales", theme: "dark", token: () => fetch("/token").then((r) => r.text()) })</script>`);
  }).listen(0, "127.0.0.1");
  await once(host, "listening");
  port = host.address().port;
  portal = await startSignedIn(await tenantProject(`embedOrigins: ["http://localhost:${port}"]`), {
    roles: ["admin", "sales"],
    attributes: { tenant: "blue" },
  });
});
test.afterAll(async () => {
  await portal.stop();
  host.close().closeAllConnections();
  rmSync(portal.options.cwd, { recursive: true });
});

test("on another site, without cookies: paging, the form, renewal, height, a download and drill-through", async ({
  page,
}) => {
  const sent = [];
  page.on("request", (request) => sent.push(request));
  await page.goto(`http://localhost:${port}/`);
  const frame = page.frameLocator("iframe");
  const height = async () => (await page.locator("iframe").boundingBox()).height;
  await expect.poll(height).toBeGreaterThan(5000);
  await expect(frame.locator("main")).toHaveCSS("color-scheme", "dark");
  await frame.getByRole("link", { name: "Last" }).first().click();
  await expect(frame.getByText("RED-item-1102")).toBeVisible();

  await frame.getByLabel("Note").fill("typed before the renewal");
  await frame.getByLabel("Shop").selectOption("RED-shop-1");
  // After three more tokens, the one that the page was loaded with has expired.
  const before = issued;
  await expect.poll(() => issued).toBeGreaterThan(before + 2);
  await frame.getByRole("button", { name: "Run report" }).click();
  await expect(frame.getByText("3 rows")).toBeVisible();
  await expect(frame.getByLabel("Note")).toHaveValue("typed before the renewal");
  await expect.poll(height).toBeLessThan(800);

  const [download] = await Promise.all([
    page.waitForEvent("download"),
    (await downloadLink(frame, "Download HTML")).click(),
  ]);
  const file = readFileSync(await download.path(), "utf8");
  expect(file.match(/\w+-item-\d+/g)).toEqual(["RED-item-1100", "RED-item-1101", "RED-item-1102"]);
  expect(file.includes("_token")).toBe(false);
  await expect(frame.getByRole("link", { name: "RED-shop-1" })).toHaveCount(0);
  await frame.getByRole("link", { name: "RED-item-1101" }).click();
  await expect(frame.getByRole("heading", { name: "One item" })).toBeVisible();
  const headers = await Promise.all(sent.map((request) => request.allHeaders()));
  expect(headers.filter(({ cookie, referer = "" }) => cookie || referer.includes("_token"))).toEqual([]);
});

test("an origin that is not configured cannot frame it", async ({ page }) => {
  const blocked = page.waitForEvent("console", (message) => message.text().includes("frame-ancestors"));
  await page.goto(`http://127.0.0.1:${port}/`);
  await blocked;
  await expect(page.frameLocator("iframe").getByText("RED-item")).toHaveCount(0);
});

test("the Embed dialog has a preview and code to copy", async ({ page, context }) => {
  await portal.enter(context);
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await open(page, `${portal.url}/reports/sales?shop=BLUE-shop-1`);
  await chooseFromMenu(page, "Share", "Embed");
  await expect(page.frameLocator("[role=dialog] iframe").getByText("BLUE-item-1100")).toBeVisible();
  await page.getByRole("button", { name: "Copy" }).last().click();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toContain(`${portal.url}/embed.js`);
});
