// Follows the tutorial in a browser, and takes a screenshot of each step's result.
import { chromium } from "@playwright/test";
import { findChromium } from "../chromium.js";
import { readTutorial, Terminal } from "../tutorial.js";
import { NOW, savePicture } from "./pictures.js";

const PORTAL = "http://127.0.0.1:3000";
const PRODUCT = "http://localhost:4000";
const CHART = ".recharts-wrapper";
const ROW = "[data-band=detail]";
/** The folder is given its packages, so these steps are left out. */
const INSTALL_STEPS = ["Install", "Make a project", "With pnpm"];
const WIDTH = 1000;
const SETTLE_MILLISECONDS = 1500;

async function signIn(page, email) {
  await page.context().clearCookies();
  await page.goto(PORTAL);
  await page.getByRole("button", { name: email }).click();
  await page.getByRole("link", { name: "Invoice register" }).first().waitFor();
}

/** Charts and frames take their size after the page has loaded, so it waits for two screenshots that are the same. */
async function takeSettledScreenshot(page) {
  let previous;
  let current = await page.screenshot();
  do {
    await page.waitForTimeout(SETTLE_MILLISECONDS);
    previous = current;
    current = await page.screenshot();
  } while (!current.equals(previous));
  return current;
}

/** Opens an address, and saves the top of its page once that `shows` what a selector names. */
async function photograph(page, name, address, { width = WIDTH, height, shows }) {
  await page.setViewportSize({ width, height });
  await page.goto(address);
  await page.mouse.move(0, 0);
  const view = address === PRODUCT ? page.frameLocator("iframe") : page;
  await view.locator(shows).first().waitFor();
  await view.locator("next-route-announcer").waitFor({ state: "attached" });
  await savePicture(name, await takeSettledScreenshot(page), 256);
}

const photographSales =
  (name, height, shows = ROW) =>
  (page) =>
    photograph(page, `tutorial/${name}`, `${PORTAL}/reports/sales`, { height, shows });

/** What to do after a step, by the step's title. */
const AFTER = {
  async "Start the portal"(page) {
    await signIn(page, "finance@larkspur.example");
    await photograph(page, "tutorial/catalogue", PORTAL, { height: 485, shows: "text=Cash book" });
    await photograph(page, "portal", `${PORTAL}/reports/management-summary`, {
      width: 1280,
      height: 930,
      shows: CHART,
    });
  },
  "List some rows": photographSales("list", 440),
  "Group and total": photographSales("groups", 560),
  "Ask for a period": photographSales("parameter", 468),
  async "Show each reader their own rows"(page) {
    await signIn(page, "sales@larkspur.example");
    await photographSales("scope", 722, CHART)(page);
  },
  "Mail it every Monday": (page) =>
    photograph(page, "tutorial/schedule", `${PORTAL}/schedules/new/sales`, { height: 700, shows: ".next-runs li" }),
  "Embed it in your own product": (page) => photograph(page, "tutorial/embed", PRODUCT, { height: 720, shows: CHART }),
};

/** `folder` must have Greenbar installed. The tutorial's ports, 3000 and 4000, must be free. */
export async function photographPortal(folder) {
  const terminal = new Terminal(folder, {
    NODE_OPTIONS: `--no-warnings --import=${new URL("fixed-clock.js", import.meta.url)}`,
    PICTURE_TIME: NOW.toISOString(),
  });
  const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-background-networking"] });
  try {
    const page = await browser.newPage({ locale: "en-US", timezoneId: "Europe/Amsterdam", reducedMotion: "reduce" });
    page.setDefaultTimeout(120_000);
    await page.clock.setFixedTime(NOW);
    await terminal.run("npx greenbar init --demo");
    for (const step of readTutorial().filter(({ title }) => !INSTALL_STEPS.includes(title))) {
      await terminal.follow(step);
      await AFTER[step.title]?.(page);
    }
  } finally {
    await browser.close();
    await terminal.close();
  }
}
