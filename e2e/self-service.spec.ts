// Invitations, a forgotten password, a second factor, one's own sessions and tokens, and deleting a user, in a browser.
import { rmSync } from "node:fs";
import { expect } from "@playwright/test";
import { TOTP } from "otpauth";
import postgres from "postgres";
import { projectFolder } from "../test/support/folder.ts";
import { startMailbox } from "../test/support/mailbox.ts";
import { PASSWORD, signInOverHttp } from "../test/support/visitor.ts";
import { open, ready, test, violations } from "./browsing.ts";
import { startSignedIn } from "./signed-in.ts";

const EMAIL = "clerk@example.com";
const NEW_PASSWORD = "something better";
let portal;
let mailbox;
let store;
let app;
let recoveryCodes;

test.describe.configure({ mode: "serial" });
test.beforeAll(async () => {
  mailbox = await startMailbox();
  const env = { SMTP_URL: `smtp://127.0.0.1:${mailbox.port}`, DATABASE_URL: process.env.TEST_DEMO_URL };
  portal = await startSignedIn({ cwd: projectFolder(), env }, { roles: ["admin"] });
  store = postgres(portal.options.env.GREENBAR_DATABASE_URL);
});
test.afterAll(async () => {
  await Promise.all([portal.stop(), store.end()]);
  await mailbox.stop();
  rmSync(portal.options.cwd, { recursive: true });
});

async function submit(page, fields, button) {
  for (const [label, value] of Object.entries(fields)) await page.getByLabel(label, { exact: true }).fill(value);
  await page.getByRole("button", { name: button, exact: true }).click();
}

async function expectAccessible(page) {
  await ready(page);
  expect(await violations(page)).toEqual([]);
}

async function linkMailed(subject) {
  const find = () => mailbox.mails.find((mail) => subject.test(mail.subject));
  await expect.poll(find).toBeDefined();
  return /^http\S+/m.exec(find().text)[0];
}

const alertOn = (page) => page.getByRole("main").getByRole("alert");

test("an invited user chooses a password, and sets up the second factor that is required", async ({
  page,
  context,
}) => {
  await portal.enter(context);
  await open(page, `${portal.url}/admin/users`);
  await page.getByLabel("Send an invitation").check();
  await submit(page, { Email: EMAIL }, "Add");
  await expect(page.getByRole("row", { name: EMAIL })).toContainText("Invited");
  await page.getByRole("link", { name: EMAIL }).click();
  await submit(page, {}, "Require it");
  await expect(page.getByText("It is required of this user.")).toBeVisible();
  await submit(page, { Name: "nightly" }, "Create token");
  await expect(page.getByRole("cell", { name: "nightly" })).toBeVisible();
  await context.clearCookies();

  const link = await linkMailed(/invitation/);
  await page.goto(link);
  await expectAccessible(page);
  await submit(page, { "New password": PASSWORD }, "Save and sign in");
  app = new TOTP({ secret: (await page.locator(".app-key").textContent()).replaceAll(" ", "") });
  await expectAccessible(page);
  expect((await signInOverHttp(portal.url, { email: EMAIL })).cookie).toBeUndefined();
  await submit(page, { Code: app.generate() }, "Continue");
  const codes = page.getByRole("list", { name: "Recovery codes" }).getByRole("listitem");
  await expect(codes).toHaveCount(10);
  recoveryCodes = await codes.allTextContents();
  await expectAccessible(page);
  await page.getByRole("link", { name: "I have saved them" }).click();
  await expect(page).toHaveURL(`${portal.url}/`);
  await page.goto(link);
  await expect(alertOn(page)).toContainText("has been used");
});

test("without scripts, a forgotten password is reset by mail, and the second factor is still asked for", async ({
  browser,
}) => {
  const page = await browser.newPage({ javaScriptEnabled: false });
  const answers = [];
  for (const email of ["ghost@example.com", EMAIL]) {
    await page.goto(`${portal.url}/sign-in`);
    await page.getByRole("link", { name: "Forgot your password?" }).click();
    await submit(page, { Email: email }, "Mail me a link");
    answers.push(await page.getByRole("status").textContent());
  }
  expect(answers[0]).toBe(answers[1]);
  await page.goto(await linkMailed(/new password/));
  await submit(page, { "New password": NEW_PASSWORD }, "Save and sign in");
  await expect(page).toHaveURL(/second-factor/);
  expect((await page.request.get(`${portal.url}/account`, { maxRedirects: 0 })).status()).toBe(307);
  expect(await signInOverHttp(portal.url, { email: EMAIL, password: NEW_PASSWORD })).toEqual({
    cookie: undefined,
    error: expect.stringContaining("needs a second factor"),
  });
  await submit(page, { Code: "12345" }, "Continue");
  await expect(alertOn(page)).toContainText("not right");
  await submit(page, { Code: app.generate({ timestamp: Date.now() + 30_000 }) }, "Continue");
  await expect(page).toHaveURL(`${portal.url}/`);
  await page.close();
});

test("a user signs in with a recovery code, ends a session and a token, and renews the codes", async ({ page }) => {
  await open(page, `${portal.url}/account`);
  await submit(page, { Email: EMAIL, Password: NEW_PASSWORD }, "Sign in");
  await submit(page, { Code: recoveryCodes[0] }, "Continue");
  await expect(page.getByText("Recovery codes left: 9.")).toBeVisible();
  await expectAccessible(page);
  const sessions = page.getByRole("list", { name: "Sessions" }).getByRole("listitem");
  await sessions.filter({ hasNotText: "This session" }).getByRole("button").click();
  await expect(sessions).toHaveCount(1);
  await submit(page, {}, "Revoke nightly");
  await expect(page.getByText("You have none.")).toBeVisible();
  await submit(page, { "Your password": NEW_PASSWORD, Code: recoveryCodes[1] }, "New recovery codes");
  await expect(page.getByRole("list", { name: "Recovery codes" }).getByRole("listitem")).toHaveCount(10);
  await sessions.getByRole("button").click();
  await expect(page).toHaveURL(/sign-in/);
});

test("an administrator resets a second factor, and deletes the user with their schedule handed on", async ({
  page,
  context,
}) => {
  await store`insert into greenbar.schedule (account_id, brief, "when", cron, time_zone)
    select id, '{"name": "Weekly", "report": "sales"}', 'every hour', '0 * * * *', 'UTC' from greenbar.account where email = ${EMAIL}`;
  await portal.enter(context);
  await page.goto(`${portal.url}/admin/users`);
  await page.getByRole("link", { name: EMAIL }).click();
  await page.waitForURL(/users\/./);
  await expectAccessible(page);
  await submit(page, {}, "Reset the second factor");
  await expect(page.getByText("This user has no authenticator app.")).toBeVisible();
  const confirmation = "To confirm, type this user’s email";
  await submit(page, { [confirmation]: "someone@example.com" }, "Delete for good");
  await expect(alertOn(page)).toContainText("Nothing was deleted");
  await submit(page, { [confirmation]: EMAIL }, "Delete for good");
  await expect(page).toHaveURL(`${portal.url}/admin/users`);
  await expect(page.getByRole("row", { name: EMAIL })).toHaveCount(0);
  await expect.poll(() => mailbox.to(/^reader@/).map(({ subject }) => subject)).toEqual(["Handed to you: Weekly"]);
});

test("a user sets up a second factor of their own accord, and turns it off", async ({ page, context }) => {
  await portal.enter(context);
  await open(page, `${portal.url}/account`);
  await submit(page, { "Your password": PASSWORD }, "Set up an app");
  const secret = (await page.locator(".app-key").textContent()).replaceAll(" ", "");
  await submit(page, { Code: new TOTP({ secret }).generate() }, "Continue");
  const code = await page.getByRole("listitem").first().textContent();
  expect((await portal.fetch("/account", { redirect: "manual" })).status).toBe(307);
  await page.getByRole("link", { name: "I have saved them" }).click();
  await submit(page, { "Your password": PASSWORD, Code: code }, "Turn off and sign out");
  await expect(page).toHaveURL(/sign-in/);
  expect((await signInOverHttp(portal.url, { email: "reader@example.com" })).cookie).toContain("greenbar-session=");
});
