// Playwright's `test` with a check for console errors, and the steps that many browser tests share.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test as base, expect } from "@playwright/test";

/**
 * Any message in the browser's console fails a test, other than the status of a page that is meant to be missing or gone.
 * With `excused: []`, those fail it too.
 */
export const test = base.extend({
  excused: [["404", "410", "429"], { option: true }],
  async page({ page, excused }, use) {
    const noise = [];
    const isExcused = (text) => excused.some((status) => text.includes(`status of ${status}`));
    page.on("console", (message) => isExcused(message.text()) || noise.push(message.text()));
    page.on("pageerror", (error) => noise.push(error.message));
    await use(page);
    expect(noise).toEqual([]);
  },
});

/** Waits until the page's script has taken over. */
export const ready = (page) => page.waitForFunction(() => document.querySelector("next-route-announcer"));

export async function open(page, address) {
  await page.goto(address);
  await ready(page);
}

/** Opens a menu by its button's name, and clicks one of its items. `scope` is a page or a frame. */
export async function chooseFromMenu(scope, menu, item) {
  await scope.getByRole("button", { name: menu, exact: true }).click();
  await scope.locator(":popover-open").getByText(item, { exact: true }).click();
}

export const signOut = (page) => chooseFromMenu(page, "Account menu", "Sign out");

/** Opens "Users", "Audit" or "Activity". */
export async function administer(page, section) {
  await page.getByRole("link", { name: "Administration" }).click();
  await page.getByRole("navigation", { name: "Administration" }).getByRole("link", { name: section }).click();
}

/** A download link by its name, such as "Download CSV", with its menu opened if it is in one. */
export async function downloadLink(scope, name) {
  const link = scope.getByRole("link", { name, exact: true, includeHidden: true });
  await link.waitFor({ state: "attached" });
  if (await link.isHidden()) await scope.locator(".menu", { has: link }).getByRole("button").click();
  return link;
}

export async function downloaded(page, name) {
  const link = await downloadLink(page, name);
  const [download] = await Promise.all([page.waitForEvent("download"), link.click()]);
  return readFileSync(await download.path());
}

/**
 * Answers whether any script that the page has asked for since this call holds a text. The listener only notes addresses:
 * a read begun there is awaited by nobody, and fails the test if the page closes first.
 */
export function watchScripts(page) {
  const addresses = new Set();
  page.on("request", (request) => request.url().endsWith(".js") && addresses.add(request.url()));
  const read = async (address) => (await page.request.get(address, { failOnStatusCode: true })).text();
  return async (text) => {
    expect(addresses.size).toBeGreaterThan(0);
    return (await Promise.all([...addresses].map(read))).some((script) => script.includes(text));
  };
}

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

/** The themes differ in their colours alone, so the other rules are run once. */
const RULES_BY_THEME = {
  dark: { type: "rule", values: ["color-contrast", "link-in-text-block"] },
  light: { type: "tag", values: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"] },
};

/**
 * What axe finds against WCAG 2.2 AA on the page as it is, in both themes. While a popup is open, its focus guards and the
 * page behind it are left out: axe takes them for hidden things that can be focused, but focus that moves on closes the popup.
 */
export async function violations(page) {
  await page.evaluate(AXE);
  const found = [];
  for (const [colorScheme, runOnly] of Object.entries(RULES_BY_THEME)) {
    await page.emulateMedia({ colorScheme });
    const results = await page.evaluate(
      (options) => axe.run({ exclude: "[data-base-ui-focus-guard], [data-base-ui-inert]" }, options),
      { runOnly, resultTypes: ["violations"], preload: false, iframes: false },
    );
    found.push(
      ...results.violations.map(
        ({ id, nodes }) => `${colorScheme}: ${id}: ${nodes[0].html.slice(0, 150)} ${nodes[0].failureSummary}`,
      ),
    );
  }
  return found;
}
