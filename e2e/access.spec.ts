// Tries every route and server action as each kind of caller, and looks for data that is not theirs.
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { SignJWT, UnsecuredJWT } from "jose";
import postgres from "postgres";
import { ROOT } from "../test/support/folder.ts";
import { readPdf } from "../test/support/pdf.ts";
import { greenbar } from "../test/support/processes.ts";
import { addUser, addUserByCommand, PASSWORD, signInOverHttp, tokenFor } from "../test/support/visitor.ts";
import { readWorkbook } from "../test/support/workbook.ts";
import { startSignedIn } from "./signed-in.ts";
import { tenantProject } from "./tenants.ts";

let portal;
let store;
let job;
let schedule;
const callers = {};
const RED = { id: "1", roles: ["sales"], attributes: { tenant: "red" } };
const signed = (claims, secret = portal.options.env.GREENBAR_EMBED_SECRET) =>
  new SignJWT({ report: "sales", user: RED, exp: Math.floor(Date.now() / 1000) + 600, ...claims })
    .setProtectedHeader({ alg: "HS256" })
    .sign(Buffer.from(secret));

test.beforeAll(async () => {
  portal = await startSignedIn(await tenantProject("cache: { seconds: 600 }, limits: { requestsPerMinute: 100000 }"), {
    roles: ["admin"],
  });
  store = postgres(portal.options.env.GREENBAR_DATABASE_URL);
  const users = {
    red: ["sales", "red"],
    blue: ["sales", "blue"],
    wrongRole: ["other", "green"],
    disabled: ["sales", "red"],
  };
  for (const [name, [role, tenant]] of Object.entries(users)) {
    const email = `${name}@example.com`;
    await addUser(portal.options, email, { roles: [role], attributes: { tenant } });
    callers[`${name} by cookie`] = { headers: { cookie: (await signInOverHttp(portal.url, { email })).cookie } };
    callers[`${name} by API token`] = { headers: { authorization: `Bearer ${await tokenFor(portal.options, email)}` } };
  }
  await greenbar(["user", "set", "disabled@example.com", "--disable"], portal.options);
  const expired = await tokenFor(portal.options, "red@example.com", "--name", "old", "--days", "1");
  await store`update greenbar.api_token set expires_at = expires_at - interval '1 day' where name = 'old'`;
  // Red has a snapshot, and a schedule that is paused.
  const red = callers["red by API token"];
  job = (await (await call(red, "/api/reports/sales/csv?shop=RED-shop-1", { method: "POST" })).json()).id;
  await expect.poll(async () => (await (await call(red, `/api/jobs/${job}`)).json()).state).toBe("done");
  await store`update greenbar.job set brief = brief || '{"kind": "snapshot", "name": "RED-shop"}'`;
  [{ id: schedule }] = await store`insert into greenbar.schedule (account_id, brief, "when", cron, time_zone)
    select account_id, brief, 'every hour', '0 * * * *', 'UTC' from greenbar.job returning id`;
  const good = await signed({});
  const [header, , signature] = good.split(".");
  Object.assign(callers, {
    nobody: {},
    "a forged cookie": { headers: { cookie: `greenbar-session=${good}` } },
    "an expired API token": { headers: { authorization: `Bearer ${expired}` } },
    "red by embed token": { token: good },
    "an expired token": { token: await signed({ exp: 1 }) },
    "an altered token": {
      token: [
        header,
        (await signed({ user: { ...RED, attributes: { tenant: "blue" } } })).split(".")[1],
        signature,
      ].join("."),
    },
    "an unsigned token": { token: new UnsecuredJWT({ report: "sales", user: RED }).setExpirationTime("1h").encode() },
    "a token with another secret": { token: await signed({}, portal.options.env.GREENBAR_SECRET) },
    "a token without exp": { token: await signed({ exp: undefined }) },
    "a token for another report": { token: await signed({ report: "open" }) },
    "a token whose roles are a text": { token: await signed({ user: { ...RED, roles: "sales" } }) },
  });
});
test.afterAll(async () => {
  await Promise.all([portal.stop(), store.end()]);
  rmSync(portal.options.cwd, { recursive: true });
});

function call({ headers = {}, token }, path, init = {}) {
  const address = portal.url + path + (token ? `${path.includes("?") ? "&" : "?"}_token=${token}` : "");
  return fetch(address, { redirect: "manual", ...init, headers: { ...headers, ...init.headers } });
}

async function contentOf(response) {
  const type = response.headers.get("content-type") ?? "";
  if (type.includes("pdf")) return (await readPdf(await response.arrayBuffer())).lines.join();
  if (type.includes("sheet")) return JSON.stringify((await readWorkbook(await response.arrayBuffer())).rows);
  // A picture's text cannot be read back, so getting one at all counts as seeing the rows.
  return type.startsWith("image/") ? "PICTURE" : response.text();
}

const tenantOf = (name) => (/^(red|blue) /.exec(name)?.[1] ?? "").toUpperCase();

/** The walks gather these and check them once, since each `expect` costs Playwright more than a request does. */
function findLeaks(name, where, content) {
  const found = new Set(content.match(/(RED|BLUE)(?=-(item|shop))|CARD-\d|PAYROLL|PICTURE|reader@example/g));
  if (tenantOf(name)) for (const allowed of [tenantOf(name), "PICTURE"]) found.delete(allowed);
  return Array.from(found, (text) => `${name} sees ${text} at ${where}`);
}

/** Each route under app/, with the addresses to try it at. A new route fails the walk until it is added here. */
const ROUTES = {
  "(portal)": ["/"],
  "(portal)/reports/[id]": [
    "/reports/sales?note=x",
    "/reports/sales?shop=nonesuch",
    "/reports/sales?_view=data&_sort=card",
    "/reports/sales?_find=item",
    "/reports/sales?_run=RUN&_page=2",
    "/reports/payroll",
    "/reports/payrol",
    "/reports/broken",
  ],
  "(portal)/account": ["/account"],
  "(portal)/schedules": ["/schedules"],
  "(portal)/schedules/[id]": ["/schedules/SCHEDULE"],
  "(portal)/schedules/new/[id]": ["/schedules/new/sales", "/schedules/new/payroll"],
  "(portal)/snapshots": ["/snapshots"],
  "(portal)/history": ["/history"],
  "(portal)/history/[id]": ["/history/JOB"],
  "(portal)/admin/activity": ["/admin/activity"],
  "api/jobs": ["/api/jobs"],
  "api/jobs/[id]": ["/api/jobs/JOB"],
  "api/jobs/[id]/[format]": ["/api/jobs/JOB/csv"],
  "api/cache/invalidate": ["/api/cache/invalidate"],
  "api/openapi.json": ["/api/openapi.json"],
  "api/dev": ["/api/dev"],
  "api/health/live": ["/api/health/live"],
  "(portal)/admin/audit": ["/admin/audit"],
  "(portal)/admin/users": ["/admin/users"],
  "(portal)/admin/users/[id]": ["/admin/users/reader%40example.org"],
  "embed/[id]": ["/embed/sales", "/embed/sales?_run=RUN", "/embed/payroll", "/embed/broken"],
  "api/reports/[id]/[format]": [
    ...["pdf", "xlsx", "docx", "csv", "json", "html", "svg", "png"].map((format) => `/api/reports/sales/${format}`),
    "/api/reports/sales/csv?_run=RUN&_sort=-item",
    "/api/reports/payroll/csv",
    "/api/reports/broken/csv",
  ],
  "api/auth/[...nextauth]": ["/api/auth/session", "/api/auth/providers"],
  "api/fonts/[name]": ["/api/fonts/..%2F..%2Freports%2Fpayroll.ts"],
  "api/logo": ["/api/logo"],
  "api/progress/[id]": ["/api/progress/1"],
  "api/health": ["/api/health"],
  setup: ["/setup"],
  "sign-in": ["/sign-in"],
  "sign-in/forgot": ["/sign-in/forgot"],
  "sign-in/password": ["/sign-in/password?token=guess"],
  "sign-in/second-factor": ["/sign-in/second-factor"],
};

test("no caller finds a row, an option, a masked value or a report that is not theirs, on any route", async () => {
  test.setTimeout(400_000);
  const routes = readdirSync(join(ROOT, "app"), { recursive: true }).flatMap(
    (file) => /^(.*)\/(page\.tsx|route\.ts)$/.exec(file)?.[1] ?? [],
  );
  expect(routes.sort()).toEqual(Object.keys(ROUTES).sort());
  const [{ id }] = await store`select id from greenbar.account where email = 'reader@example.com'`;
  const seen = new Set();
  const leaks = [];
  const cacheable = [];
  const [, run] = /_run=([\w.-]+)/.exec(await (await call(callers["red by cookie"], "/reports/sales")).text());
  // The entitled callers go first, so that whatever is kept between requests is warm for the others.
  for (const [name, caller] of Object.entries(callers)) {
    for (const path of [...Object.values(ROUTES).flat(), `/admin/users/${id}`]) {
      for (const headers of path.startsWith("/api") ? [{}] : [{}, { rsc: "1" }]) {
        let response = await call(caller, path.replace("RUN", run).replace("JOB", job).replace("SCHEDULE", schedule), {
          headers,
        });
        if (response.headers.get("location")?.includes("_rsc"))
          response = await call({ headers: caller.headers }, response.headers.get("location"), { headers });
        const content = await contentOf(response);
        leaks.push(...findLeaks(name, path, content));
        if (!response.headers.get("cache-control")?.includes("no-store")) cacheable.push(`${name} at ${path}`);
        if (content.includes(`${tenantOf(name)}-item`) && tenantOf(name)) seen.add(`${name}: ${path.split(/[/?]/)[1]}`);
      }
    }
  }
  expect(leaks).toEqual([]);
  expect(cacheable).toEqual([]);
  const doors = (tenant) => [`${tenant} by cookie: reports`, `${tenant} by cookie: api`, `${tenant} by API token: api`];
  expect([...seen]).toEqual([
    ...doors("red"),
    ...doors("blue"),
    "red by embed token: embed",
    "red by embed token: api",
  ]);
});

test("no caller but an administrator changes anything through any server action", async () => {
  test.setTimeout(400_000);
  const { node: actions } = JSON.parse(
    readFileSync(join(ROOT, "dist/portal/server/server-reference-manifest.json"), "utf8"),
  );
  const state = async () =>
    JSON.stringify([
      await store`select * from greenbar.account order by id`,
      await store`select * from greenbar.api_token order by id`,
      await store`select * from greenbar.mail_domain`,
      await store`select * from greenbar.account_policy`,
      await store`select * from greenbar.one_time_token`,
      await store`select * from greenbar.second_factor`,
      await store`select id from greenbar.session where id = ${session}`,
      await store`select id, account_id from greenbar.schedule order by id`,
    ]);
  // Users may end their own tokens and sessions, so these belong to one who makes no call.
  await addUser(portal.options, "bystander@example.com");
  await tokenFor(portal.options, "bystander@example.com");
  await signInOverHttp(portal.url, { email: "bystander@example.com" });
  const [{ id, token, session }] = await store`select account.id, api_token.id as token, session.id as session
    from greenbar.account join greenbar.api_token on api_token.account_id = account.id
      join greenbar.session on session.account_id = account.id
    where email = 'bystander@example.com'`;
  await store`insert into greenbar.second_factor (account_id, secret, last_step, recovery_hashes) values (${id}, '', 0, '{}')`;
  const post = (caller, action, args, fields) => {
    const body = new FormData();
    for (const [key, value] of Object.entries(fields))
      for (const prefix of ["1_", "_1_"]) body.append(prefix + key, value);
    body.append("0", JSON.stringify(args));
    const page = Object.keys(actions[action].workers)[0]
      .replace(/^app|\/\(portal\)|\/page$/g, "")
      .replace("[id]", "sales");
    return call(caller, page, { method: "POST", body, headers: { "next-action": action, origin: portal.url } });
  };
  const fields = {
    id,
    email: "new@example.com",
    password: "a new password",
    current: "not the password",
    roles: "admin",
    attributes: "",
    name: "x",
    token: "guess",
    domains: "example.org",
    code: "123456",
    confirmation: "bystander@example.com",
  };
  const plainAttempts = [
    [[{}, "$K1"], fields],
    [[token], {}],
    [[session], {}],
    [[id, true], {}],
    [[true], {}],
    [[job, "remove"], {}],
    [[schedule, false], {}],
    [[schedule, {}, "$K1"], { email: "blue@example.com" }],
  ];
  const reportAttempts = (caller) =>
    ["reports", "embed"].flatMap((route) => {
      const place = { id: "sales", route };
      const token = route === "embed" && caller.token && { _token: caller.token };
      return [
        [[place, "$K1"], { shop: "x", ...token }],
        [[place, String(new URLSearchParams(token || {})), "shop", "shop"], {}],
      ];
    });
  const takesReportRef = (action) => readFileSync(join(ROOT, actions[action].filename), "utf8").includes("ReportRef");
  const attempts = (caller, action) => [...plainAttempts, ...(takesReportRef(action) ? reportAttempts(caller) : [])];
  const before = await state();
  // The entitled callers see their own options through these, so the posts are well formed.
  const search = Object.keys(actions).find((action) => actions[action].exportedName === "searchOptions");
  const place = { id: "sales", route: "reports" };
  expect(await (await post(callers["red by cookie"], search, [place, "", "shop", "shop"], {})).text()).toContain(
    "RED-shop-1",
  );
  expect(takesReportRef(search)).toBe(true);
  expect(Object.keys(actions).length).toBeGreaterThanOrEqual(8);
  // How each bad token is told from a good one is the same for every door, and is walked above.
  const kinds = [
    "blue by cookie",
    "wrongRole by cookie",
    "disabled by cookie",
    "red by API token",
    "nobody",
    "red by embed token",
    "an altered token",
  ];
  // Signing out comes last, or the actions after it would be called by nobody.
  const isSignOut = (action) => Number(actions[action].exportedName === "signOut");
  const inOrder = Object.keys(actions).sort((a, b) => isSignOut(a) - isSignOut(b));
  const leaks = [];
  for (const [name, caller] of kinds.map((kind) => [kind, callers[kind]])) {
    for (const action of inOrder) {
      for (const [args, form] of attempts(caller, action)) {
        const content = await (await post(caller, action, args, form)).text();
        const { exportedName } = actions[action];
        leaks.push(...findLeaks(name, exportedName, content));
        if (/gb_\w|"token":"ey/.test(content)) leaks.push(`${name} gets a token from ${exportedName}`);
      }
    }
  }
  expect(leaks).toEqual([]);
  expect(await state()).toBe(before);
  expect(
    await store`select from greenbar.job, greenbar.schedule where job.id = ${job} and schedule.id = ${schedule} and next_at is null`,
  ).toHaveLength(1);
  expect(await store`select from greenbar.job where schedule_id is not null`).toHaveLength(0);
  // The same post does work for an administrator, so it was not just malformed.
  const addUserAction = Object.keys(actions).find((action) => actions[action].exportedName === "addUser");
  await post(
    { headers: { cookie: (await signInOverHttp(portal.url, { email: "reader@example.com" })).cookie } },
    addUserAction,
    [{}, "$K1"],
    fields,
  );
  expect(await state()).toContain("new@example.com");
});

test("a forbidden report cannot be told from a missing one", async () => {
  const answer = async (id) =>
    (await (await call(callers["red by API token"], `/api/reports/${id}/csv`)).text()).replace(id, "ID");
  expect(await answer("payroll")).toBe(await answer("payrolx"));
  expect((await call(callers.nobody, "/api/reports/payroll/csv")).status).toBe(401);
});

test("a locked parameter cannot be changed, and a public report needs no token", async () => {
  const locked = { token: await signed({ params: { shop: "RED-shop-1" } }) };
  expect((await (await call(locked, "/api/reports/sales/json")).json()).records).toHaveLength(3);
  for (const query of ["shop=RED-shop-0", "shop=", "shop=RED-shop-1&shop=RED-shop-0"])
    expect((await call(locked, `/api/reports/sales/json?${query}`)).status).toBe(403);
  expect(await (await call(locked, "/embed/sales")).text()).not.toContain("RED-shop-0");
  expect((await call({ token: await signed({ params: { shop: null } }) }, "/api/reports/sales/json")).status).toBe(401);
  expect((await call({}, "/api/reports/open/csv")).status).toBe(200);
  expect(await (await call({}, "/embed/open")).text()).toEqual(expect.stringContaining(">blue<"));
});

test("a change of role, a revoked token and a new password hold from the next request", async () => {
  const email = "changing@example.com";
  await addUser(portal.options, email, { roles: ["sales"], attributes: { tenant: "red" } });
  const cookie = { headers: { cookie: (await signInOverHttp(portal.url, { email })).cookie } };
  const bearer = { headers: { authorization: `Bearer ${await tokenFor(portal.options, email)}` } };
  const statuses = () =>
    Promise.all([cookie, bearer].map(async (caller) => (await call(caller, "/api/reports/sales/csv")).status));
  const run = (...args) => greenbar(args, { ...portal.options, input: "another password" });
  expect(await statuses()).toEqual([200, 200]);
  await run("user", "set", email, "--no-attribute");
  expect(await statuses()).toEqual([403, 403]);
  await run("user", "set", email, "--role", "other");
  expect(await statuses()).toEqual([404, 404]);
  await run("token", "revoke", (await run("token", "list", email)).stdout.split("\t")[0]);
  expect(await statuses()).toEqual([404, 401]);
  await run("user", "set", email, "--password-stdin");
  expect(await statuses()).toEqual([401, 401]);
  expect((await run("user", "list")).stdout).toContain(`${email}\tenabled\tother\t\n`);
});

test("an unknown user gets the same answer as a wrong password, attempts are throttled, and no secret is stored or logged", async () => {
  const attempt = async (email, password = "wrong password") =>
    (await signInOverHttp(portal.url, { email, password })).error;
  await addUserByCommand(portal.options, "target@example.com");
  for (const email of ["target@example.com", "ghost@example.com"]) {
    expect(new Set(await Promise.all(Array.from({ length: 10 }, () => attempt(email))))).toEqual(
      new Set(["CredentialsSignin"]),
    );
    expect(await attempt(email.toUpperCase(), PASSWORD)).toContain("too many attempts");
  }
  const tables = await Promise.all(
    ["account", "api_token", "audit_event"].map((name) => store`select * from greenbar.${store(name)}`),
  );
  const kept = JSON.stringify(tables) + portal.output();
  for (const secret of [
    PASSWORD,
    callers["red by API token"].headers.authorization.slice(7),
    callers["red by embed token"].token,
  ])
    expect(kept).not.toContain(secret);
  const target = tables[0].find(({ email }) => email === "target@example.com");
  expect(target.password_hash).toMatch(/^scrypt\$65536\$/);
});

test("scripts need a nonce, nobody may frame the portal, and redirects stay on it", async ({ page }) => {
  const policy = async (path) => (await call({}, path)).headers.get("content-security-policy");
  expect(await policy("/sign-in")).toMatch(/script-src 'nonce-[^']+' 'strict-dynamic';.*frame-ancestors 'none'$/);
  expect(await policy("/embed/open")).toMatch(/frame-ancestors 'self'$/);
  await page.goto(`${portal.url}/sign-in?next=${encodeURIComponent("/.//127.0.0.1:1/")}`);
  await page.getByLabel("Email").fill("red@example.com");
  await page.getByLabel("Password").fill(PASSWORD);
  await page.getByRole("button", { name: "Sign in" }).click();
  await expect(page).toHaveURL(`${portal.url}/`);
  await expect(page.getByRole("listitem")).toHaveText(["One item", "Open", "Sales"]);
});
