// The first administrator, managing users and tokens, and the demo's accounts, in a browser.
import { once } from "node:events";
import { rmSync } from "node:fs";
import { createServer, request as forward } from "node:http";
import { expect, test } from "@playwright/test";
import Provider from "oidc-provider";
import postgres from "postgres";
import { projectFolder } from "../test/support/folder.ts";
import { startPortal } from "../test/support/processes.ts";
import { freshDatabase, PASSWORD, signInOverHttp } from "../test/support/visitor.ts";
import { signOut } from "./browsing.ts";
import { tenantProject } from "./tenants.ts";

async function listening(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  return { server, url: `http://127.0.0.1:${server.address().port}` };
}

let portal;
let project;
let proxy;
let issuer;
const CLAIMS = {
  member: { email: "member@example.com", groups: ["sales"], org: "blue" },
  outsider: { email: "out@example.com" },
  twin: { email: "admin@example.com", groups: ["sales"] },
};
let subject;

// Everything here goes through a proxy that rewrites the host, as nginx does by default.
test.beforeAll(async () => {
  proxy = await listening((request, response) => {
    const headers = { ...request.headers, host: new URL(portal.url).host, "x-forwarded-for": "127.0.0.1" };
    request.pipe(
      forward(portal.url + request.url, { method: request.method, headers }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
      ),
    );
  });
  issuer = await listening(async (request, response) => {
    if (!request.url.startsWith("/interaction")) return oidc.callback()(request, response);
    const grant = new oidc.Grant({ accountId: subject, clientId: "greenbar" });
    grant.addOIDCScope("openid email org");
    await oidc.interactionFinished(request, response, {
      login: { accountId: subject },
      consent: { grantId: await grant.save() },
    });
  });
  const oidc = new Provider(issuer.url, {
    clients: [
      {
        client_id: "greenbar",
        client_secret: "the client's secret",
        redirect_uris: [`${proxy.url}/api/auth/callback/company`],
      },
    ],
    claims: { email: ["email"], org: ["groups", "org"] },
    conformIdTokenClaims: false,
    features: { devInteractions: { enabled: false } },
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...CLAIMS[sub] }) }),
  });
  project =
    await tenantProject(`auditDays: 30, providers: { company: { name: "Company", issuer: "${issuer.url}", clientId: "greenbar", secretEnv: "CLIENT_SECRET", scope: "openid email org",
    user: (claims) => claims.groups && { roles: claims.groups, attributes: { tenant: claims.org } } } }`);
  Object.assign(project.env, {
    GREENBAR_DATABASE_URL: await freshDatabase(),
    GREENBAR_URL: proxy.url,
    CLIENT_SECRET: "the client's secret",
  });
  portal = await startPortal(project);
});
test.afterAll(async () => {
  await portal.stop();
  for (const { server } of [proxy, issuer]) server.close().closeAllConnections();
  rmSync(project.cwd, { recursive: true });
});
test.describe.configure({ mode: "serial" });

async function submit(scope, fields, button) {
  for (const [label, value] of Object.entries(fields)) await scope.getByLabel(label, { exact: true }).fill(value);
  await scope.getByRole("button", { name: button, exact: true }).click();
}

async function signIn(page, email, password = PASSWORD) {
  await page.goto(`${proxy.url}/sign-in`);
  await submit(page, { Email: email, Password: password }, "Sign in");
  await expect(page.getByRole("banner")).toContainText(email);
}

test("the first start prints a link that creates the administrator, once", async ({ page }) => {
  const [link] = /\S+\/setup\?token=\S+/.exec(portal.output());
  const problem = page.getByRole("main").getByRole("alert");
  await page.goto(link);
  await submit(page, { Email: "admin@example.com", Password: "short" }, "Create");
  await expect(problem).toContainText("needs 10");
  await submit(page, { Password: PASSWORD }, "Create");
  await expect(page.getByRole("banner")).toContainText("admin@example.com");
  await page.goto(link);
  await submit(page, { Email: "second@example.com", Password: PASSWORD }, "Create");
  await expect(problem).toContainText("has been used");
});

test("an administrator manages a user and a token, the user changes their password, and the audit has it all", async ({
  page,
  browser,
}) => {
  await signIn(page, "admin@example.com");
  await page.getByRole("link", { name: "Administration" }).click();
  await submit(
    page,
    { Email: "clerk@example.com", Roles: "sales", Attributes: "tenant=red", Password: PASSWORD },
    "Add",
  );
  await page.getByRole("link", { name: "clerk@example.com" }).click();
  await submit(page, { Name: "nightly" }, "Create token");
  const headers = { authorization: `Bearer ${await page.locator("code").textContent()}` };
  const download = async () => (await fetch(`${proxy.url}/api/reports/sales/csv?shop=RED-shop-1`, { headers })).status;
  expect(await download()).toBe(200);
  await page.getByRole("button", { name: "Revoke" }).click();
  await expect.poll(download).toBe(401);

  const clerk = await browser.newPage();
  await clerk.goto(`${proxy.url}/reports/sales?note=hello`);
  await submit(clerk, { Email: "clerk@example.com", Password: PASSWORD }, "Sign in");
  await clerk.getByLabel("Shop").selectOption("RED-shop-1");
  await submit(clerk, {}, "Run report");
  await expect(clerk).toHaveURL(`${proxy.url}/reports/sales?shop=RED-shop-1&note=hello`);
  await clerk.goto(`${proxy.url}/account`);
  await submit(clerk, { "Current password": PASSWORD, "New password": "something better" }, "Change password");
  await expect(clerk).toHaveURL(/sign-in/);
  await signIn(clerk, "clerk@example.com", "something better");
  await page.getByLabel("Disabled").check();
  await submit(page, {}, "Save");
  await expect(page.getByText("Saved.")).toBeVisible();
  await clerk.reload();
  await expect(clerk).toHaveURL(/sign-in/);

  const found = async (query) => {
    await page.goto(`${proxy.url}/admin/audit?${query}`);
    return (await page.locator("tbody tr").allInnerTexts()).map((row) => row.split("\t").slice(1).join("|"));
  };
  expect(await found("action=download")).toContain("clerk@example.com|download|sales|csv; shop=RED-shop-1|3");
  expect(await found("action=view&text=shop%3D")).toContain(
    "clerk@example.com|view|sales|page 1; shop=RED-shop-1; note=hello|3",
  );
  expect((await found("action=refusal&text=sales"))[0]).toContain("The API token is unknown");
  expect(
    (await found("action=administration&text=clerk")).map((row) => row.split("|")[3].split(";").at(-1).trim()),
  ).toEqual(["disabled", "new password", 'token "nightly" revoked', 'token "nightly" created', "new password"]);
  expect(await found("to=2020-01-01")).toEqual([]);
});

test("OpenID Connect maps claims to rights, and never takes over another account", async ({ browser }) => {
  const enterAs = async (who) => {
    subject = who;
    const page = await browser.newPage();
    await page.goto(`${proxy.url}/reports/sales`);
    await page.getByRole("button", { name: "Continue with Company" }).click();
    return page;
  };
  const member = await enterAs("member");
  await expect(member.getByRole("link", { name: "BLUE-item-0001" })).toBeVisible();
  await signOut(member);
  await expect(member).toHaveURL(`${proxy.url}/sign-in`);
  for (const who of ["outsider", "twin"])
    await expect((await enterAs(who)).getByRole("main").getByRole("alert")).toContainText("could not be signed in");
});

test("a restart keeps the accounts, offers no new link, and drops audit events past their time", async () => {
  const store = postgres(project.env.GREENBAR_DATABASE_URL);
  const { cookie } = await signInOverHttp(proxy.url, { email: "admin@example.com" });
  await store`update greenbar.audit_event set at = at - interval '1 day' * case action when 'download' then 31 else 29 end`;
  await portal.stop();
  portal = await startPortal(project);
  const actions = (await store`select distinct action from greenbar.audit_event`.finally(() => store.end())).map(
    ({ action }) => action,
  );
  expect(actions.includes("download")).toBe(false);
  expect(actions.includes("view")).toBe(true);
  expect(portal.output().includes("/setup")).toBe(false);
  expect((await fetch(`${proxy.url}/admin/users`, { headers: { cookie }, redirect: "manual" })).status).toBe(200);
});

test("one-click accounts exist only in the demo, for requests from this machine", async ({ page }) => {
  const cwd = projectFolder({
    "greenbar.config.ts":
      'export default { async demo() {}, demoUsers: { "demo@example.com": { roles: ["admin"] } } };',
  });
  const oneClick = async ({ url }, headers = {}) =>
    (await signInOverHttp(url, { email: "demo@example.com" }, { provider: "demo", headers })).cookie;
  let demo = await startPortal({ cwd });
  try {
    await page.goto(demo.url);
    await page.getByRole("button", { name: /demo@example.com/ }).click();
    await expect(page.getByRole("heading", { name: "Reports", exact: true })).toBeVisible();
    const cookie = await oneClick(demo);
    expect(await oneClick(demo, { "x-forwarded-for": "127.0.0.1", "x-greenbar-local": "1" })).toBeUndefined();
    await demo.stop();
    demo = await startPortal({ cwd, env: { DATABASE_URL: project.env.DATABASE_URL } });
    expect(await oneClick(demo)).toEqual(undefined);
    expect((await fetch(`${demo.url}/admin/users`, { headers: { cookie }, redirect: "manual" })).status).toBe(307);
  } finally {
    await demo.stop();
    rmSync(cwd, { recursive: true });
  }
});
