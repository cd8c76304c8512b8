// Making a schedule with the form's controls, and getting its mail.
import { expect } from "@playwright/test";
import { ROOT } from "../test/support/folder.ts";
import { startMailbox } from "../test/support/mailbox.ts";
import { open, ready, test, violations } from "./browsing.ts";
import { startSignedIn } from "./signed-in.ts";

let portal;
let mailbox;
test.beforeAll(async () => {
  mailbox = await startMailbox();
  const env = { DATABASE_URL: process.env.TEST_DEMO_URL, SMTP_URL: `smtp://127.0.0.1:${mailbox.port}` };
  portal = await startSignedIn({ cwd: ROOT, env }, { roles: ["finance"] });
});
test.beforeEach(({ context }) => portal.enter(context));
test.afterAll(async () => {
  await portal.stop();
  await mailbox.stop();
});

const field = (page, label) => page.getByLabel(label, { exact: true });
const click = (page, name) => page.getByRole("button", { name, exact: true }).click();

test("times are picked and previewed, and the report comes as the mail's body once its figure passes", async ({
  page,
}) => {
  await open(page, `${portal.url}/schedules/new/top-customers?_paper=letter&_filter.country=Denmark`);
  const runs = page.getByRole("list", { name: "The next three runs" }).getByRole("listitem");
  await expect(runs).toHaveText([/^Monday/, /^Monday/, /^Monday/]);
  await field(page, "Monday").uncheck();
  await expect(page.getByText("Choose at least one day of the week.")).toBeVisible();
  await field(page, "Thursday").check();
  await field(page, "Time of day").fill("18:30");
  await expect(runs).toHaveText(Array(3).fill(/^Thursday.* 6:30.PM/));

  await field(page, "Only if").selectOption("Number of rows");
  await field(page, "Threshold").fill("1,000,000");
  await field(page, "Where the report goes").selectOption("In the mail itself");
  await field(page, "Subject line").fill("Our best customers");
  expect(await violations(page)).toEqual([]);
  await click(page, "Save");
  await page.waitForURL(/saved/);
  const address = page.url().replace(/\?.*/, "");
  await click(page, "Send now");
  await expect(page.getByText(/^The figure was \d+\.$/)).toBeVisible();
  await expect(page.getByRole("main").getByRole("status")).toContainText("Skipped");
  expect(mailbox.mails).toEqual([]);

  await open(page, address);
  await expect(field(page, "Paper")).toHaveValue("letter");
  await field(page, "Comparison").selectOption("is below");
  await click(page, "Save");
  await page.waitForURL(/saved/);
  await click(page, "Send now");
  await expect.poll(() => mailbox.mails.map(({ subject }) => subject)).toEqual(["Our best customers"]);
  expect(mailbox.mails[0].html).toContain("<th");
  expect(mailbox.mails[0].text).toContain("Denmark");

  await open(page, `${portal.url}/schedules`);
  await expect(page.getByText(/Every Thursday at 6:30.PM/)).toBeVisible();
  await expect(page.getByText("Only if: Number of rows is below 1,000,000")).toBeVisible();
});

test("a time that the controls cannot express is kept as it was typed", async ({ page }) => {
  await open(page, `${portal.url}/schedules/new/top-customers`);
  await field(page, "Repeat").selectOption("As typed, or cron");
  await field(page, "When").fill("0 6,18 * * mon#2");
  await click(page, "Save");
  await page.waitForURL(/saved/);
  await page.reload();
  await ready(page);
  await expect(field(page, "When")).toHaveValue("0 6,18 * * mon#2");
  await expect(field(page, "When")).toBeVisible();
  await expect(field(page, "Time of day")).toBeHidden();
});

test.describe("without scripts, in German", () => {
  test.use({ javaScriptEnabled: false, locale: "de" });

  test("the controls work, and the list says when it runs", async ({ page }) => {
    await page.goto(`${portal.url}/schedules/new/top-customers`);
    await page.locator('[name="$repeat"]').selectOption("year");
    await page.locator('[name="$month"]').selectOption("März");
    await click(page, "Speichern");
    await page.waitForURL(/saved/);
    await page.goto(`${portal.url}/schedules`);
    await expect(page.getByText(/ 1\. März .* 07:00$/)).toBeVisible();
  });
});
