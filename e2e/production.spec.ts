// Exports, schedules, snapshots and bursts on two portals and two workers, also while what they depend on fails.
import { mkdirSync, rmSync } from "node:fs";
import { expect } from "@playwright/test";
import JSZip from "jszip";
import { writeFiles } from "../test/support/folder.ts";
import { readPdf } from "../test/support/pdf.ts";
import { greenbar, typesettersOf } from "../test/support/processes.ts";
import { chooseFromMenu, open, test, violations } from "./browsing.ts";
import { STATEMENTS, startCluster } from "./cluster.ts";

let cluster;
let a;
let b;
let sql;
let mailbox;
let users;
test.beforeAll(async () => {
  cluster = await startCluster();
  ({ a, b, sql, mailbox, users } = cluster);
});
test.beforeEach(async ({ context }) => {
  mailbox.mails.length = 0;
  await users.finance.enter(context);
});
test.afterEach(() => {
  if (test.info().errors.length > 0)
    for (const each of [a, b, ...cluster.workers]) console.log(each.output().slice(-3000));
});
test.afterAll(() => cluster.stop());

const button = (page, name) => page.getByRole("button", { name, exact: true });
const poll = (read) => expect.poll(read, { intervals: [50], timeout: 60_000 });
const gatedBackends = () => sql`select pid from pg_locks where locktype = 'advisory' and objid = 7 and not granted`;
const untilGated = (count = 1) => poll(async () => (await gatedBackends()).length).toBe(count);
const totalOf = async (where) =>
  Number((await sql.unsafe(`select sum(amount) from bill where ${where}`))[0].sum).toLocaleString("en", {
    minimumFractionDigits: 2,
  });

async function closeGate() {
  const gate = await sql.reserve();
  await gate`select pg_advisory_lock(7)`;
  return () => gate`select pg_advisory_unlock(7)`.catch(() => undefined).finally(() => gate.release());
}

async function exportOf(path, user = users.finance) {
  const response = await user.fetch(a, `/api/reports/${path}`, { method: "POST" });
  expect(response.status).toBe(202);
  const status = async () => (await user.fetch(b, response.headers.get("location"))).json();
  return {
    status,
    async file() {
      await poll(async () => (await status()).state).toBe("done");
      return Buffer.from(await (await user.fetch(b, (await status()).files[0].url)).arrayBuffer());
    },
  };
}

async function expectServing() {
  for (const portal of [a, b])
    await poll(async () => (await users.north.fetch(portal, "/api/reports/statements/pdf")).status).toBe(200);
}

async function schedule(page, fields, { query = "", skipEmpty = false } = {}) {
  await open(page, `${a.url}/schedules/new/statements?${query}`);
  for (const [label, value] of Object.entries(fields)) {
    const field = page.getByLabel(label, { exact: true });
    await ((await field.evaluate(({ tagName }) => tagName)) === "SELECT"
      ? field.selectOption(value)
      : field.fill(value));
  }
  await page.getByLabel("Skip it").setChecked(skipEmpty);
  await button(page, "Save").click();
}

async function sendNow(page) {
  await expect(page.getByRole("heading", { name: "Saved." })).toBeVisible();
  await button(page, "Send now").click();
  await page.waitForURL(/history/);
}

const expectState = (page, state) => expect(page.locator(".facts .state")).toHaveText(state, { timeout: 60_000 });

test("a large export is asked of one portal, made by a worker, and collected from the other, by its owner alone", async ({
  page,
}) => {
  await open(page, `${a.url}/reports/long`);
  await chooseFromMenu(page, "Share", "Export in the background");
  await page.getByLabel("Format", { exact: true }).selectOption("CSV");
  await button(page, "Start").click();
  const href = await page.getByRole("link", { name: /long\.csv/ }).getAttribute("href");
  const lines = (await (await users.finance.fetch(b, href)).text()).trim().split("\r\n");
  expect(lines.length).toBe(60_001);
  expect(lines.at(-1)).toEqual(`60000,${(await sql`select md5('60000')`)[0].md5}`);
  expect((await users.north.fetch(b, href)).status).toBe(404);
  expect(await violations(page)).toEqual([]);

  await sql`update greenbar.job set expires_at = now()`;
  expect((await users.finance.fetch(b, href)).status).toBe(404);
});

test("each schedule fires once among two workers, in its own zone, with relative dates, and skips what is empty", async ({
  page,
}) => {
  await sql`update bill set day = date_trunc('month', now() at time zone 'Asia/Tokyo') - interval '1 day' where id <= 3`;
  const fields = {
    Name: "Monthly\u00a0{bills}",
    Repeat: "As typed, or cron",
    When: "the first day of every month at 6:00",
    "Time zone": "Asia/Tokyo",
  };
  await schedule(page, {
    ...fields,
    "Period, preset": "Last month",
    Recipients: "Accounts <one@example.com>; two@example.com",
    Message: "As agreed.",
  });
  await expect(page.getByText(/The next runs: \w+ 1, \d+, 6:00.AM GMT\+9/)).toBeVisible();
  await expect(page.getByLabel("Period, preset")).toHaveValue("last-month");
  expect(await violations(page)).toEqual([]);
  await schedule(page, { Name: "Empty" }, { query: "period=1999-01-01", skipEmpty: true });
  await expect(page.getByRole("heading", { name: "Saved." })).toBeVisible();
  await sql`insert into greenbar.schedule (account_id, brief, "when", cron, time_zone) select account_id, brief, "when", cron, time_zone from greenbar.schedule, generate_series(1, 20) where brief->>'name' = 'Empty'`;

  await sql`update greenbar.schedule set next_at = now()`;
  const states = async () =>
    Object.fromEntries(
      (await sql`select state, count(*)::int from greenbar.job where schedule_id is not null group by 1`).map(
        Object.values,
      ),
    );
  await poll(states).toEqual({ done: 1, skipped: 21 });
  expect(
    await sql`select from greenbar.schedule where next_at <= now() or id not in (select schedule_id from greenbar.job where schedule_id is not null)`,
  ).toHaveLength(0);
  expect(mailbox.mails.map(({ recipient }) => recipient).sort()).toEqual(["one@example.com", "two@example.com"]);
  const [{ subject, from, text, attachments }] = mailbox.mails;
  expect(subject).toBe("Monthly {bills}");
  expect(from.address).toBe("reports@example.com");
  expect(attachments[0].filename).toBe("statements.pdf");
  expect(text).toMatch(/^As agreed\.\n\n.*“Statements”.*\n\nPeriod: \w+ 1, \d+ – \w+ \d\d, \d+/);
  expect((await readPdf(attachments[0].content)).lines).toContain(`Grand total ${await totalOf("id <= 3")}`);

  await sql`delete from greenbar.schedule where brief->>'name' = 'Empty'`;
  await open(page, `${b.url}/schedules`);
  await button(page, "Pause").click();
  await expect(page.getByText("Paused")).toBeVisible();
  expect(await violations(page)).toEqual([]);
  await button(page, "Delete").click();
  await page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
  await expect(page.getByText("Nothing here yet")).toBeVisible();
});

test("a schedule runs with its owner's present rights and within the allowed domains, and its owner hears of a failure", async ({
  page,
  context,
}) => {
  await open(page, `${a.url}/schedules`);
  await page.getByLabel("Domains").fill("example.com");
  await button(page, "Save").click();
  await expect(page.getByText("Saved.")).toBeVisible();
  await users.south.enter(context);
  await schedule(page, { Recipients: "out@example.org", Format: "CSV" });
  await expect(page.getByRole("main").getByRole("alert")).toContainText('Mail may not go to "example.org"');
  await page.getByLabel("Recipients").fill("in@example.com, bounce@example.com");
  await button(page, "Save").click();
  await page.waitForURL(/saved/);
  const address = page.url();

  await greenbar(["user", "set", "south@example.com", "--attribute", "region=north"], cluster.options);
  await sendNow(page);
  await expectState(page, "Failed");
  await expect(page.getByRole("main").getByRole("alert")).toContainText(
    "1 of 2 mails could not be sent. The mail server refused it: 550",
  );
  expect(
    new Set(
      Buffer.from(mailbox.to(/^in@/)[0].attachments[0].content)
        .toString()
        .match(/north|south/g),
    ),
  ).toEqual(new Set(["north"]));
  await poll(() => mailbox.to(/^south@/).map(({ subject }) => subject)).toEqual(["Failed: Statements"]);
  await button(page, "Try again").click();
  await poll(() => mailbox.to(/^south@/).length).toBe(2);
  expect(mailbox.to(/^in@/)).toHaveLength(1);

  await open(page, address);
  await greenbar(["user", "set", "south@example.com", "--role", "none"], cluster.options);
  await sendNow(page);
  await expect(page.getByRole("main").getByRole("alert")).toContainText('There is no report "statements"');
  await greenbar(
    ["user", "set", "south@example.com", "--role", "sales", "--attribute", "region=south"],
    cluster.options,
  );
  await sql`delete from greenbar.mail_domain`;
});

test("a snapshot is the run on screen, stays as it was, and opens only for those who may see all of it", async ({
  page,
  context,
}) => {
  await users.north.enter(context);
  await open(page, `${a.url}/reports/statements`);
  const total = await totalOf("region = 'north'");
  await sql`update bill set amount = amount + 1 where id = 2`;
  await chooseFromMenu(page, "Share", "Keep a snapshot");
  await page.getByLabel("Days until").fill("30");
  await button(page, "Keep").click();
  await expect(page.frameLocator("iframe").locator("[data-band=summary]")).toContainText(total);
  const [, id] = /history\/(.*)/.exec(page.url());
  expect(
    (
      await sql`select round(extract(epoch from expires_at - now()) / 86400)::int as days from greenbar.job where id = ${id}`
    )[0].days,
  ).toBe(30);

  const statuses = () =>
    Promise.all(
      ["north", "finance", "south"].map(async (name) => (await users[name].fetch(b, `/api/jobs/${id}/pdf`)).status),
    );
  expect(await statuses()).toEqual([200, 200, 404]);
  expect((await readPdf(await (await users.finance.fetch(b, `/api/jobs/${id}/pdf`)).arrayBuffer())).lines).toContain(
    `Grand total ${total}`,
  );
  expect(await (await users.finance.fetch(b, "/snapshots")).text()).toContain(id);
  expect(await (await users.south.fetch(b, "/snapshots")).text()).not.toContain(id);
  await greenbar(["user", "set", "north@example.com", "--attribute", "region=south"], cluster.options);
  expect(await statuses()).toEqual([404, 200, 404]);
  await greenbar(["user", "set", "north@example.com", "--attribute", "region=north"], cluster.options);

  // A later definition has other columns, and masks a field from all but finance.
  writeFiles(cluster.options.cwd, {
    "reports/later.ts": STATEMENTS.replace("select()", "select({ amount: bill.amount, ...getTableColumns(bill) })")
      .replace("{ eq,", "{ getTableColumns, eq,")
      .replace(".groupBy", '.mask("email", { unlessRole: "finance" }).groupBy'),
  });
  await sql`update greenbar.job set brief = brief || '{"report": "later"}' where id = ${id}`;
  expect(await statuses()).toEqual([404, 200, 404]);

  // Without its report, the rules that it was made under go on holding.
  await sql`update greenbar.job set brief = brief || '{"report": "gone"}' where id = ${id}`;
  expect(await statuses()).toEqual([200, 200, 404]);
  await page.reload();
  await expect(page.frameLocator("iframe").locator("[data-band=summary]")).toContainText(total);
});

test("a burst can come as one ZIP", async () => {
  const zip = await JSZip.loadAsync(await (await exportOf("statements/csv?_burst", users.north)).file());
  expect(Object.keys(zip.files)).toEqual(
    (await sql`select distinct customer from bill where region = 'north' order by 1`).map(
      ({ customer }) => `${customer}.csv`,
    ),
  );
});

test("a worker is killed in mid-burst, the other takes over, and nobody whose mail was recorded gets another", async ({
  page,
}) => {
  await sql`update bill set email = 'other@example.com' where id = 59`;
  let release;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  // This mail is taken but not answered, so its worker dies inside the window that SMTP leaves.
  mailbox.hold = ({ recipient }) => recipient === "c30@example.com" && held;
  await schedule(page, { Name: "Your statement", Kind: "A file for each group, to the group’s own address" });
  await sendNow(page);
  await poll(() => mailbox.mails.length).toBe(25 + 6 + 9);
  const locked = () => sql`select host from greenbar_queue.jobs join greenbar.worker on worker.id = locked_by`;
  await poll(async () => (await locked()).length).toBe(1);
  const [{ host }] = await locked();
  const index = cluster.workers.findIndex(({ pid }) => host.includes(`(${pid})`));
  await cluster.workers[index].stop("SIGKILL");
  release();

  await expectState(page, "Failed");
  await expect(page.getByRole("row", { name: /Customer 59/ })).toContainText('Its rows differ in "email"');
  await expect(page.getByText("Mails sent: 59 of 60")).toBeVisible();
  expect(await violations(page)).toEqual([]);
  const twice = mailbox.to(/^c30@/);
  expect(mailbox.to(/^c\d/).length).toBe(60);
  expect(twice.length).toBe(2);
  expect(twice[0].messageId).toEqual(twice[1].messageId);
  for (const {
    customer,
    email,
    ids,
  } of await sql`select customer, email, array_agg(id order by id) as ids from bill where customer <> 'Customer 59' group by 1, 2`) {
    const { subject, attachments } = mailbox.mails.find(({ recipient }) => recipient === email);
    const { lines } = await readPdf(attachments[0].content);
    expect(subject).toEqual(`Your statement: ${customer}`);
    expect(lines.flatMap((line) => /^\d+/.exec(line)?.map(Number) ?? [])).toEqual(ids);
    expect(lines).toContain(`Grand total ${await totalOf(`id in (${ids})`)}`);
  }
  cluster.workers[index] = await cluster.startWorker();
});

test("while SMTP is down a mail waits with its reason, and then goes once", async ({ page }) => {
  await mailbox.stop();
  await schedule(page, { Recipients: "later@example.com" });
  await sendNow(page);
  await expect(page.getByText("The mail server did not take it: it cannot be reached.")).toBeVisible();
  await mailbox.start();
  await expectState(page, "Done");
  expect(mailbox.to(/^later@/)).toHaveLength(1);
});

test("a connection killed in mid-cursor is an error for a download, and a retry for a job", async () => {
  const openGate = await closeGate();
  const download = users.finance.fetch(a, "/api/reports/gated/csv");
  const job = await exportOf("gated/csv");
  await untilGated(2);
  for (const { pid } of await gatedBackends()) await sql`select pg_terminate_backend(${pid})`;
  const response = await download;
  expect(response.status).toBe(503);
  expect(response.headers.get("retry-after")).toBe("5");
  expect((await response.json()).detail).toEqual(expect.stringContaining("connection was lost"));
  await poll(job.status).toMatchObject({ error: expect.stringContaining("connection was lost"), files: [] });
  await openGate();
  expect(
    String(await job.file())
      .trim()
      .split("\r\n"),
  ).toHaveLength(7001);
  await expectServing();
});

test("while the database is away the portals say so, and after its restart they serve, and the job ends whole", async ({
  browser,
}) => {
  const openGate = await closeGate();
  const job = await exportOf("gated/csv");
  await untilGated();
  await cluster.database.stop();
  await openGate();
  const paths = ["/api/health", "/api/health/live", "/api/reports/statements/csv"];
  expect(await Promise.all(paths.map(async (path) => (await users.finance.fetch(a, path)).status))).toEqual([
    503, 200, 503,
  ]);
  const page = await browser.newPage();
  await users.finance.enter(page.context());
  await page.goto(b.url);
  await expect(page.getByRole("heading", { name: "The portal cannot answer just now" })).toBeVisible();
  await page.close();
  await cluster.database.start();
  await expectServing();
  expect(
    String(await job.file())
      .trim()
      .split("\r\n"),
  ).toHaveLength(7001);
  await poll(
    async () =>
      (await sql`select distinct host from greenbar.worker where seen_at > now() - interval '2 seconds'`).length,
  ).toBe(2);
});

test("a Typst process that is killed breaks its download off, and its job is tried again", {
  tag: "@slow",
}, async () => {
  const kill = async (processes) => {
    const busy = () => processes.flatMap(({ pid }) => typesettersOf(pid)).filter(({ state }) => state.startsWith("R"));
    await poll(() => busy().map(({ pid }) => process.kill(pid, "SIGKILL")).length).toBeGreaterThan(0);
  };
  const response = await users.finance.fetch(a, "/api/reports/long/pdf");
  const reading = response.arrayBuffer().then(
    () => "whole",
    ({ message }) => message,
  );
  await kill([a]);
  expect(response.status).toBe(200);
  expect(await reading).toBe("terminated");
  await expectServing();

  const job = await exportOf("long/pdf");
  await poll(async () => (await job.status()).progress?.pages).toBeGreaterThan(0);
  await kill(cluster.workers);
  const file = await job.file();
  expect((await job.status()).attempts).toBe(2);
  expect(String(file.subarray(-6)).trim()).toBe("%%EOF");
});

test("a spool folder that cannot be written refuses large runs, and small ones go on", async () => {
  rmSync(cluster.spool, { recursive: true });
  const response = await users.finance.fetch(b, "/api/reports/long/csv");
  expect(response.status).toBe(500);
  expect((await response.json()).detail).toEqual(
    expect.stringContaining("could not be written to the temporary folder"),
  );
  await expectServing();
  mkdirSync(cluster.spool);
  expect((await (await users.finance.fetch(b, "/api/reports/long/csv")).text()).trim().split("\r\n")).toHaveLength(
    60_001,
  );
});

test("a tag that is invalidated on one portal holds on the other, and only an administrator may do it", async () => {
  const read = async () => (await users.north.fetch(b, "/api/reports/cached/csv")).text();
  const invalidate = async (user, headers) =>
    (await user.fetch(a, "/api/cache/invalidate", { method: "POST", body: '{"tags": ["bills"]}', headers })).status;
  const first = await read();
  expect(await invalidate(users.north)).toBe(403);
  expect(await invalidate(users.finance, { origin: "http://127.0.0.1:1" })).toBe(401);
  expect(await read()).toEqual(first);
  expect(await invalidate(users.finance)).toBe(204);
  expect(await read()).not.toBe(first);
});

test("one user's heavy requests wait and are then turned away, while another's are served", async () => {
  const openGate = await closeGate();
  const heavy = [1, 2, 3, 4].map((round) => users.finance.fetch(a, `/api/reports/gated/csv?round=${round}`));
  const refused = await Promise.race(heavy);
  expect(refused.status).toBe(429);
  expect(refused.headers.get("retry-after")).toBe("5");
  await untilGated(2);
  await expectServing();
  await openGate();
  expect((await Promise.all(heavy)).map(({ status }) => status).sort()).toEqual([200, 200, 200, 429]);

  const rationed = [];
  for (const name of ["north", "north", "north", "south"])
    rationed.push((await users[name].fetch(a, "/api/reports/rationed/csv")).status);
  expect(rationed).toEqual([200, 200, 429, 200]);
});

test("a job can be cancelled, and the administrator's page has the queue, the runs and the workers", async ({
  page,
}) => {
  const openGate = await closeGate();
  const { id } = await (await exportOf("gated/xlsx")).status();
  await untilGated();
  await users.north.fetch(a, "/api/reports/statements/csv");
  await open(page, `${b.url}/admin/activity`);
  await expect(
    page
      .getByRole("region", { name: /^Queue/ })
      .getByRole("row")
      .nth(1),
  ).toContainText(/finance@example.comgatedExportRunning/);
  await expect(page.getByRole("region", { name: /^Slowest/ })).toContainText("statements");
  await expect(page.getByRole("region", { name: "Recent runs" })).toContainText(
    /north@example.comstatementscsvDone150/,
  );
  for (const { pid } of cluster.workers) await expect(page.getByText(/Workers:/)).toContainText(`(${pid})`);
  expect(await violations(page)).toEqual([]);
  await open(page, `${a.url}/history/${id}`);
  await expect(page.getByText("Rows read: 6,000")).toBeVisible();
  await button(page, "Cancel").click();
  await untilGated(0);
  await expectState(page, "Cancelled");
  await openGate();
});

test("an administrator cancels other users' jobs on the Activity page and over HTTP", async ({ page }) => {
  const openGate = await closeGate();
  const running = await exportOf("gated/csv", users.north);
  const waiting = await exportOf("gated/json", users.north);
  await untilGated();
  const { jobs } = await (await users.finance.fetch(a, "/api/jobs")).json();
  expect(jobs.map(({ state }) => state)).toEqual(["running", "queued"]);
  expect(JSON.stringify(jobs)).not.toContain("error");
  const path = `/api/jobs/${jobs[1].id}`;
  expect((await users.finance.fetch(a, path)).status).toBe(404);
  expect((await users.south.fetch(a, path, { method: "DELETE" })).status).toBe(404);
  expect((await users.finance.fetch(a, path, { method: "DELETE" })).status).toBe(204);
  expect(await waiting.status()).toMatchObject({ state: "cancelled", error: "An administrator cancelled it." });

  await open(page, `${a.url}/admin/activity`);
  await button(page, "Cancel").click();
  await untilGated(0);
  expect(await running.status()).toMatchObject({ state: "cancelled" });
  await openGate();
});

test("a schedule is handed over, pointed at its renamed report, and keeps the filter of a renamed parameter", async ({
  page,
  context,
}) => {
  await users.north.enter(context);
  await schedule(page, { Name: "Moved", Recipients: "moved@example.com" }, { query: "period=2020-01-02..2020-01-09" });
  await page.waitForURL(/saved/);
  const address = page.url().replace(/\?.*/, "");
  await button(page, "Hand over").click();
  await page.getByLabel("The new owner’s email").fill("finance@example.com");
  await page.getByRole("dialog").getByRole("button", { name: "Hand over" }).click();
  await page.waitForURL(/schedules$/);
  await expect(page.getByText("Moved", { exact: true })).toHaveCount(0);
  await sql`update greenbar.schedule set brief = jsonb_set(brief, '{options,format}', '"md"') || '{"report": "gone"}' where brief->>'name' = 'Moved'`;
  writeFiles(cluster.options.cwd, {
    "reports/renamed.ts": STATEMENTS.replace("{ period:", "{ days:").replace('filter("period"', 'filter("days"'),
  });

  await users.finance.enter(context);
  await open(page, `${a.url}/schedules`);
  await expect(page.getByRole("row", { name: /Moved/ })).toContainText("It no longer fits its report");
  await open(page, address);
  await expect(page.getByRole("heading", { name: "Its report cannot be opened" })).toBeVisible();
  await page.getByLabel("Report", { exact: true }).selectOption("renamed");
  await button(page, "Continue").click();
  await page.waitForURL(/report=renamed/);
  await open(page, page.url());
  expect(await violations(page)).toEqual([]);
  await expect(page.getByLabel("Format", { exact: true })).toHaveValue("");
  await page.getByLabel("Format", { exact: true }).selectOption("CSV");
  await page.getByLabel("I have checked its parameters and recipients").check();
  await button(page, "Save").click();
  await expect(page.getByRole("main").getByRole("alert")).toContainText('The parameter "period" no longer fits');
  await page.getByLabel("The report has no parameter “period”").selectOption("days");
  await button(page, "Save").click();
  await sendNow(page);
  await expectState(page, "Done");
  const [{ count }] = await sql`select count(*)::int from bill where day between '2020-01-02' and '2020-01-09'`;
  const csv = Buffer.from(mailbox.to(/^moved@/)[0].attachments[0].content).toString();
  expect(csv.trim().split("\r\n")).toHaveLength(count + 1);
});

test("asked to stop, a portal and the workers finish what they have under way; their logs hold no secret and no row", async () => {
  const openGate = await closeGate();
  const download = users.finance.fetch(a, "/api/reports/gated/pdf");
  const job = await exportOf("gated/pdf");
  await untilGated(2);
  const stopping = [a, ...cluster.workers].map((each) => each.stop("SIGTERM"));
  await poll(() =>
    fetch(`${a.url}/api/health`).then(
      ({ status }) => status,
      () => 503,
    ),
  ).toBe(503);
  await openGate();
  expect((await readPdf(await (await download).arrayBuffer())).lines).toContain("7,000");
  expect(await Promise.all(stopping)).toEqual([0, 0, 0]);
  expect(await job.status()).toMatchObject({ state: "done", attempts: 1 });

  const logs = [a, b, ...cluster.workers].map((each) => each.output()).join("");
  expect(logs).not.toMatch(/Customer \d|c\d+@|a secret for|postgres:\/\//);
  expect(logs).not.toContain(new URL(cluster.options.env.DATABASE_URL).password);
  expect(
    logs
      .split("\n")
      .filter((line) => line.startsWith("{"))
      .map((line) => JSON.parse(line)),
  ).toContainEqual(
    expect.objectContaining({
      level: "info",
      event: "run",
      report: "gated",
      user: "finance@example.com",
      rows: 7000,
      outcome: "done",
    }),
  );
});
