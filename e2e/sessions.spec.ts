// Sessions, locks, the limit on refusals and the warning about secrets, on the built portal.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import postgres from "postgres";
import { ROOT } from "../test/support/folder.ts";
import { greenbar, startPortal } from "../test/support/processes.ts";
import { addUser, freshDatabase, PASSWORD, signInOverHttp } from "../test/support/visitor.ts";
import { signOut } from "./browsing.ts";
import { startSignedIn } from "./signed-in.ts";
import { tenantProject } from "./tenants.ts";

const EMAIL = "reader@example.com";
let portal;
let store;

test.beforeAll(async () => {
  portal = await startSignedIn(await tenantProject("limits: { requestsPerMinute: 200 }"), { roles: ["admin"] });
  store = postgres(portal.options.env.GREENBAR_DATABASE_URL);
});
test.afterAll(async () => {
  await Promise.all([portal.stop(), store.end()]);
  rmSync(portal.options.cwd, { recursive: true });
});

const newSession = async () => (await signInOverHttp(portal.url, { email: EMAIL })).cookie;
const get = (path, headers) => fetch(portal.url + path, { headers, redirect: "manual" });
const isSignedIn = async (cookie) => (await get("/account", { cookie })).status === 200;
/** The tests connect from loopback, so the portal takes them for a proxy. */
const from = (address) => ({ "x-forwarded-for": address });

test("signing out ends that session for every copy of its cookie, and no other", async ({ page, context }) => {
  const other = await newSession();
  await page.goto(`${portal.url}/sign-in`);
  await page.getByLabel("Email").fill(EMAIL);
  await page.getByLabel("Password").fill(PASSWORD);
  await page.getByRole("button", { name: "Sign in" }).click();
  await expect(page).toHaveURL(`${portal.url}/`);
  const { name, value } = (await context.cookies()).find((cookie) => cookie.name === "greenbar-session");
  const copy = `${name}=${value}`;
  expect(await isSignedIn(copy)).toBe(true);
  await signOut(page);
  await expect(page).toHaveURL(`${portal.url}/sign-in`);
  expect(await isSignedIn(copy)).toBe(false);
  expect(await isSignedIn(other)).toBe(true);
});

test("/api/auth/signout ends the session too", async () => {
  const cookie = await newSession();
  const csrf = await get("/api/auth/csrf");
  const cookies = [cookie, ...csrf.headers.getSetCookie().map((each) => each.split(";")[0])];
  await fetch(`${portal.url}/api/auth/signout`, {
    method: "POST",
    headers: { cookie: cookies.join("; ") },
    body: new URLSearchParams({ ...(await csrf.json()), json: "true" }),
  });
  expect(await isSignedIn(cookie)).toBe(false);
});

test("/api/auth/session tells when a session ends, and does not renew it", async () => {
  const cookie = await newSession();
  const answer = await get("/api/auth/session", { cookie });
  expect(answer.headers.getSetCookie()).toEqual([]);
  const [{ id, end }] =
    await store`select id, created_at + interval '12 hours' as end from greenbar.session order by created_at desc limit 1`;
  expect((await answer.json()).expires).toBe(end.toISOString());
  await store`update greenbar.session set expires_at = expires_at - interval '12 hours' where id = ${id}`;
  expect(await (await get("/api/auth/session", { cookie })).json()).toEqual({});
  expect(await isSignedIn(cookie)).toBe(false);
});

test("a stranger locks only their own network, and an administrator lifts the lock", async ({ page, context }) => {
  const email = "target@example.com";
  await addUser(portal.options, email);
  const attempt = (headers, password = PASSWORD) => signInOverHttp(portal.url, { email, password }, { headers });
  await Promise.all(Array.from({ length: 10 }, (_, index) => attempt(from(`2001:db8::${index}`), "a wrong guess")));
  const stranger = { ...from("2001:db8::ff"), "x-greenbar-address": "192.0.2.7", "x-greenbar-settled": "1" };
  expect((await attempt(stranger)).error).toContain("too many attempts");
  expect((await attempt(from("198.51.100.1"))).cookie).toBeDefined();

  await portal.enter(context);
  await page.goto(`${portal.url}/admin/users`);
  await expect(page.getByRole("row", { name: email })).toContainText("Too many wrong passwords");
  await page.getByRole("link", { name: email }).click();
  await page.getByRole("button", { name: "Unlock" }).click();
  await expect(page.getByText("The user can try again.")).toBeVisible();
  expect((await attempt(stranger)).cookie).toBeDefined();

  await store`insert into greenbar.address_attempt (address, email, count) values ('203.0.113.1', ${email}, 10)`;
  expect((await attempt(from("203.0.113.1"))).error).toContain("too many attempts");
  await greenbar(["user", "unlock", email], portal.options);
  expect((await attempt(from("203.0.113.1"))).cookie).toBeDefined();
});

function postAction(name, headers) {
  const manifest = JSON.parse(readFileSync(join(ROOT, "dist/portal/server/server-reference-manifest.json"), "utf8"));
  const action = Object.keys(manifest.node).find((id) => manifest.node[id].exportedName === name);
  return fetch(`${portal.url}/admin/users`, {
    method: "POST",
    body: '["1"]',
    headers: { ...headers, "next-action": action, origin: portal.url },
    redirect: "manual",
  });
}

const REFUSED = {
  "an unknown report": (headers) => get("/api/reports/nonesuch/csv", headers),
  "a bad API token": (headers) => get("/api/reports/sales/csv", { ...headers, authorization: "Bearer gb_guess" }),
  "a bad embed token": (headers) => get("/embed/sales?_token=guess", headers),
  "a job": (headers) => get("/api/jobs/1", headers),
  "a server action": (headers) => postAction("revokeToken", headers),
  async "a locked sign-in"(headers) {
    await store`insert into greenbar.address_attempt (address, email, count)
      values (${headers["x-forwarded-for"]}, ${EMAIL}, 10) on conflict do nothing`;
    await signInOverHttp(portal.url, { email: EMAIL }, { headers });
  },
};

async function refusalsIn(database) {
  const [{ count }] =
    await database`select count(*)::int from greenbar.audit_event where action = 'refusal' and detail not like 'Too many refused%'`;
  return count;
}

for (const [index, [what, request]] of Object.entries(REFUSED).entries()) {
  test(`a stranger's flood of requests for ${what} writes a bounded number of events`, async () => {
    const before = await refusalsIn(store);
    for (let count = 0; count < 30; count++) await (await request(from(`192.0.2.${100 + index}`)))?.text();
    const written = (await refusalsIn(store)) - before;
    // The limit is 10 a minute, and a new minute may begin on the way.
    expect(written).toBeGreaterThanOrEqual(10);
    expect(written).toBeLessThanOrEqual(20);
  });
}

test("a flood is answered with 429, while the same address still gets what it may have", async () => {
  const headers = from("192.0.2.200");
  const answers = await Promise.all(Array.from({ length: 30 }, () => get("/api/reports/nonesuch/csv", headers)));
  expect(answers.find(({ status }) => status === 429)?.headers.get("retry-after")).toMatch(/^\d+$/);
  expect((await get("/api/reports/open/csv", headers)).status).toBe(200);
});

test("a flood from many addresses is bounded too, and the audit says that it was cut short", async () => {
  const before = await refusalsIn(store);
  for (let index = 0; index < 250; index++) await (await get("/api/jobs/1", from(`203.0.113.${index}`))).text();
  expect((await refusalsIn(store)) - before).toBeLessThanOrEqual(200);
  expect(await store`select from greenbar.audit_event where detail like 'Too many refused%'`).not.toHaveLength(0);
});

test("a client that is no trusted proxy cannot name its own address", async () => {
  const direct = await startSignedIn(await tenantProject("trustedProxies: []"));
  const database = postgres(direct.options.env.GREENBAR_DATABASE_URL);
  try {
    await database`insert into greenbar.address_attempt (address, email, count) values ('127.0.0.1', ${EMAIL}, 10)`;
    const { error } = await signInOverHttp(direct.url, { email: EMAIL }, { headers: from("192.0.2.1") });
    expect(error).toContain("too many attempts");
    expect(direct.output()).toContain("untrusted-proxy");
  } finally {
    await Promise.all([direct.stop(), database.end()]);
    rmSync(direct.options.cwd, { recursive: true });
  }
});

const PSEUDONYM_REPORT = `import { pgTable, text } from "drizzle-orm/pg-core"; import { report } from "greenbar";
  const sale = pgTable("sale", { card: text() });
  export default report({ title: "Coded" }).query(({ db }) => db.select().from(sale)).mask("card", { pseudonym: true }).table({ card: {} });`;

test("a secret that is generated beside existing data gives a warning, once", async () => {
  const project = await tenantProject();
  project.env.GREENBAR_DATABASE_URL = await freshDatabase();
  const database = postgres(project.env.GREENBAR_DATABASE_URL);
  const remove = (file) => rmSync(join(project.cwd, ".greenbar", file));
  async function warningsAtStart(env = {}) {
    const started = await startPortal({ ...project, env: { ...project.env, ...env } });
    await started.stop();
    return started.output().match(/^Warning: .*/gm) ?? [];
  }
  const ofSecret = expect.stringMatching(/GREENBAR_SECRET .*\.greenbar\/secret .*sign in again.*pseudonyms/);
  const ofEmbedSecret = expect.stringMatching(/GREENBAR_EMBED_SECRET .*embeds fail/);
  try {
    await addUser(project, EMAIL);
    expect(await warningsAtStart()).toEqual([]);
    remove("secret");
    expect(await warningsAtStart({ GREENBAR_EMBED_SECRET: "a secret that someone chose" })).toEqual([ofSecret]);
    expect(await warningsAtStart()).toEqual([ofEmbedSecret]);

    // A database from before fingerprints were kept.
    await database`delete from greenbar.secret_fingerprint`;
    await database`insert into greenbar.audit_event (actor, action, subject, detail) values ('', 'view', 'open', '')`;
    remove("embed.secret");
    expect(await warningsAtStart()).toEqual([ofEmbedSecret]);

    remove("secret");
    writeFileSync(join(project.cwd, "reports/coded.ts"), PSEUDONYM_REPORT);
    const render = await greenbar(["render", "coded", "--format", "csv", "--out", "-"], project);
    expect(render.stderr).toEqual(ofSecret);
  } finally {
    await database.end();
    rmSync(project.cwd, { recursive: true });
  }
});
