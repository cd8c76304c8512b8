// Follows docs/tutorial.md as it is written, with npm and with pnpm, and checks what each step promises.
import { lstatSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "@playwright/test";
import postgres from "postgres";
import { freePort } from "../../lib/store/embedded/cluster.ts";
import { readTutorial } from "../../scripts/tutorial.js";
import { ROOT } from "../../test/support/folder.ts";
import { startMailbox } from "../../test/support/mailbox.ts";
import { readPdf } from "../../test/support/pdf.ts";
import { chooseFromMenu, downloaded, open, ready, signOut } from "../browsing.ts";
import { INSTALL_TIMEOUT, installWithNpm, openBesideTarball, run } from "./installs.ts";

const PDF_STEP = "Add a chart, and make a PDF";
const SALESPERSON_COUNTRIES = ["Denmark", "Poland"];

/** The lines of totals that the report must have, by SQL over the tests' own copy of the demo. */
async function expectedTotals({ to = "2025-12-07", countries = null } = {}) {
  const sql = postgres(process.env.TEST_DEMO_URL);
  const rows = await sql`
    select coalesce('Total ' || country, 'Grand total') || to_char(sum(net), ' "€"FM999,990.00') as line
    from invoice join customer on customer.id = customer_id
    where issued_on between '2025-12-01' and ${to} and ${countries ? sql`country in ${sql(countries)}` : sql`true`}
    group by rollup (country) order by country`.finally(() => sql.end());
  return rows.map(({ line }) => line);
}

async function totalsInPdf(bytes) {
  const { lines } = await readPdf(bytes);
  return lines.filter((line) => /^(Grand t|T)otal /.test(line));
}

/** `view` is a page or a frame. */
async function expectTotalsOnScreen(view, selection) {
  const cells = (await expectedTotals(selection)).flatMap((line) => line.split(/ (?=€)/));
  await expect(view.locator("[data-band=groupFooter] > *, [data-band=summary] > *")).toHaveText(cells);
}

async function signIn(page, email) {
  await page.getByRole("button", { name: email }).click();
  await expect(page.getByRole("link", { name: "Invoice register" }).first()).toBeVisible();
}

/** For each step, by its title: what the reader does in the browser, and must then see. */
const CHECKS = {
  async "Start the portal"({ page, portal }) {
    await open(page, portal);
    await signIn(page, "finance@larkspur.example");
  },

  async "List some rows"({ page, portal }) {
    await open(page, `${portal}/reports/sales`);
    await expect(page.locator("[data-band=detail]").first()).toHaveText(/^INV-\d+.+€/);
  },

  // The page is not loaded again: it must follow the saved file by itself.
  "Group and total": ({ page }) => expectTotalsOnScreen(page, { to: "2025-12-01" }),

  async "Ask for a period"({ page }) {
    await expectTotalsOnScreen(page);
    await expect(page.getByRole("button", { name: "Run report" })).toBeVisible();
  },

  async [PDF_STEP]({ page, folder }) {
    const pdf = readFileSync(join(folder, "sales.pdf"));
    const totals = await expectedTotals();
    expect(await totalsInPdf(pdf)).toEqual(totals);
    const [{ lines }] = (await readPdf(pdf)).pages;
    // A chart's text is read back one character at a time.
    const chart = lines.slice(0, lines.indexOf("Number Customer Net")).join("").replaceAll(" ", "");
    for (const subtotal of totals.slice(0, -1)) expect(chart).toContain(subtotal.split(" ").at(-1));
    await expect(page.locator("[data-band=title] svg").first()).toBeVisible();
  },

  async "Show each reader their own rows"({ page, portal, terminal }) {
    await open(page, portal);
    await signOut(page);
    await signIn(page, "sales@larkspur.example");
    await open(page, `${portal}/reports/sales`);
    const selection = { countries: SALESPERSON_COUNTRIES };
    await expectTotalsOnScreen(page, selection);
    expect(await totalsInPdf(await downloaded(page, "Download PDF"))).toEqual(await expectedTotals(selection));
    await expect(terminal.run("npx greenbar render sales --format csv --out -")).rejects.toThrow(/no report "sales"/);
  },

  async "Mail it every Monday"({ page, portal, mailbox, step }) {
    await open(page, `${portal}/reports/sales`);
    await chooseFromMenu(page, "Share", "Schedule");
    const runs = page.getByRole("list", { name: "The next three runs" }).getByRole("listitem");
    await expect(runs).toHaveText([/^Monday/, /^Monday/, /^Monday/]);
    await ready(page);
    await page.getByRole("button", { name: "Save", exact: true }).click();
    await page.getByRole("button", { name: "Send now" }).click();
    await expect.poll(() => mailbox.mails, { timeout: 60_000 }).toHaveLength(1);

    const [{ recipient, subject, text, attachments }] = mailbox.mails;
    const [{ filename, content }] = attachments;
    const mail = `To: ${recipient}\nSubject: ${subject}\nAttached: ${filename}\n\n${text}`;
    expect(mail.replace(/[^\S\n]/g, " ").trim()).toBe(step.actions.at(-1).text.trim());
    expect(await totalsInPdf(content)).toEqual(await expectedTotals({ countries: SALESPERSON_COUNTRIES }));
  },

  async "Embed it in your own product"({ page, product }) {
    await page.context().clearCookies();
    await page.goto(product);
    await expectTotalsOnScreen(page.frameLocator("#report iframe"), { countries: ["France", "Spain"] });
  },
};

/** The page's steps after the install, with free ports in place of its own, and the addresses that they lead to. */
async function planSteps(replacements) {
  const portalPort = await freePort();
  const productPort = await freePort();
  const sections = readTutorial({ 3000: portalPort, 4000: productPort, ...replacements });
  return {
    steps: sections.filter(({ title }) => title !== "Install" && title !== "With pnpm"),
    portal: `http://127.0.0.1:${portalPort}`,
    product: `http://localhost:${productPort}`,
  };
}

async function followSteps(steps, context) {
  const { terminal } = context;
  try {
    for (const step of steps) {
      await test.step(step.title, async () => {
        await terminal.follow(step);
        await CHECKS[step.title]?.({ ...context, folder: terminal.folder, step });
      });
    }
  } finally {
    await terminal.close();
  }
}

/** A line for each entry under a folder. The kernel sets `ctime` at any change to an entry, of its mode or links too. */
function listStates(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    const state = `${path} ${lstatSync(path).ctimeMs}`;
    return entry.isDirectory() ? [state, ...listStates(path)] : state;
  });
}

test("with npm, the tutorial leads to its PDF, its scope, its mail and its embed", async ({ page }) => {
  test.setTimeout(INSTALL_TIMEOUT);
  const terminal = await installWithNpm();
  const mailbox = await startMailbox();
  try {
    const { steps, ...addresses } = await planSteps({ 1025: mailbox.port });
    expect(steps.map(({ title }) => title)).toEqual(["Make a project", ...Object.keys(CHECKS)]);
    await followSteps(steps, { ...addresses, page, terminal, mailbox });
  } finally {
    await mailbox.stop();
  }
});

test("with pnpm, no install scripts and a read-only node_modules, the tutorial leads to its PDF", async ({ page }) => {
  test.setTimeout(INSTALL_TIMEOUT);
  const terminal = openBesideTarball("pnpm", {
    PATH: [process.env.PATH, join(ROOT, "node_modules/.bin")].join(delimiter),
    npm_config_ignore_scripts: "true",
    // By default the files are links into pnpm's store, whose modes must stay as they are.
    npm_config_package_import_method: "clone-or-copy",
  });
  await terminal.follow(readTutorial().find(({ title }) => title === "With pnpm"));
  const { steps, ...addresses } = await planSteps({ npx: "pnpm exec" });
  const titles = steps.map(({ title }) => title);
  const untilPdf = steps.slice(titles.indexOf("Start the portal"), titles.indexOf(PDF_STEP) + 1);
  expect(untilPdf.at(-1).title).toBe(PDF_STEP);

  const packages = join(terminal.folder, "node_modules");
  // jiti keeps a cache in this folder if it can make it. A file in its place stops root, as the modes stop anyone else.
  writeFileSync(join(packages, ".cache"), "");
  run(packages, "chmod", "-R", "a-w", ".");
  try {
    // Root may write whatever the modes say, so the test also looks for changes.
    const before = new Set(listStates(packages));
    await followSteps(untilPdf, { ...addresses, page, terminal });
    expect(listStates(packages).filter((state) => !before.has(state))).toEqual([]);
  } finally {
    run(packages, "chmod", "-R", "u+w", ".");
  }
});
