// A deployment of several processes, for production.spec.ts.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "@playwright/test";
import postgres from "postgres";
import { Cluster, freePort } from "../lib/store/embedded/cluster.ts";
import { projectFolder } from "../test/support/folder.ts";
import { startMailbox } from "../test/support/mailbox.ts";
import { startPortal } from "../test/support/processes.ts";
import { addUser, signInOverHttp } from "../test/support/visitor.ts";

const START = `
  import { eq, sql } from "drizzle-orm";
  import { date, integer, numeric, pgTable, text } from "drizzle-orm/pg-core";
  import { param, report, within } from "greenbar";
  const bill = pgTable("bill", { id: integer(), customer: text(), email: text(), region: text(), day: date(), amount: numeric() });
  const series = (count, more = {}) => ({ db }) => db.select({ n: sql\`n\`, ...more }).from(sql\`generate_series(1, \${count}::int) as n\`);`;

export const STATEMENTS = `${START} export default report({ title: "Statements", roles: ["sales", "finance"] })
  .params({ period: param.dateRange({ optional: true }) })
  .query(({ db }) => db.select().from(bill).orderBy(bill.id)).filter("period", (row, period) => within(row.day, period))
  .scope((row, user) => user.roles.includes("finance") || eq(row.region, user.attribute("region")))
  .groupBy("customer", { burst: { to: "email" } }).table({ id: { format: "plain" }, amount: { total: "sum" } });`;

const FILES = {
  "greenbar.config.ts":
    'export default { mailFrom: "Reports <reports@example.com>", jobs: { silenceSeconds: 3 }, limits: { runsPerUser: 2, queueLength: 4 } };',
  "reports/statements.ts": STATEMENTS,
  // It stops at row 6,500 for as long as a test holds the lock.
  "reports/gated.ts": `${START} export default report({ title: "Gated" }).params({ round: param.integer({ default: 0 }) })
    .query(series(7000, { waited: sql\`case when n = 6500 then pg_advisory_xact_lock_shared(7)::text end\` })).table({ n: {} });`,
  "reports/long.ts": `${START} export default report({ title: "Long" }).query(series(60000, { text: sql\`md5(n::text)\` })).table({ n: { width: 90 }, text: { width: 300 } });`,
  "reports/cached.ts": `${START} export default report({ title: "Cached", cache: { seconds: 600, tags: ["bills"] } }).query(series(1, { read: sql\`clock_timestamp()\` })).table({ read: {} });`,
  "reports/rationed.ts": `${START} export default report({ title: "Rationed", limits: { requestsPerMinute: 2 } }).query(series(1)).table({ n: {} });`,
};

/** Two portals, two workers, one PostgreSQL and an SMTP server, each a process or a socket of its own on loopback. */
export async function startCluster() {
  const folder = mkdtempSync(join(tmpdir(), "greenbar-cluster-"));
  const server = new Cluster(folder);
  const port = await freePort();
  const mailbox = await startMailbox();
  const url = `postgres://greenbar:${server.password}@127.0.0.1:${port}/postgres`;
  const sql = postgres(url, { onnotice: () => undefined, backoff: () => 0 });
  const database = {
    async start() {
      await server.start(port);
      await expect.poll(() => sql`select`.then(Boolean, String), { intervals: [50] }).toBe(true);
    },
    async stop() {
      const { pid } = server.running();
      await server.requestStop(pid);
      await server.untilStopped(pid);
    },
  };
  await server.create();
  await database.start();
  await sql`create table bill as select n as id, 'Customer ' || lpad((n % 60)::text, 2, '0') as customer, 'c' || n % 60 || '@example.com' as email,
    (array['north', 'south'])[n % 2 + 1] as region, date '2020-01-01' + n as day, round(n * 7919 % 10007 / 100.0, 2) as amount from generate_series(1, 300) as n`;

  const secret = "a secret for the tests";
  const env = {
    DATABASE_URL: url,
    GREENBAR_DATABASE_URL: url,
    GREENBAR_SECRET: secret,
    GREENBAR_EMBED_SECRET: secret,
    SMTP_URL: `smtp://127.0.0.1:${mailbox.port}`,
  };
  const options = { cwd: projectFolder(FILES), env };
  const spool = join(folder, "spool");
  mkdirSync(spool);
  const startWorker = () => startPortal(options, ["worker"]);
  const portal = (more) =>
    startPortal({ ...options, env: { ...env, ...more } }, ["start", "--port", "0", "--no-worker"]);
  // All four meet a database without any of their tables.
  const [a, b, ...workers] = await Promise.all([portal(), portal({ TMPDIR: spool }), startWorker(), startWorker()]);

  const rightsByName = {
    finance: { roles: ["finance", "admin"] },
    north: { roles: ["sales"], attributes: { region: "north" } },
    south: { roles: ["sales"], attributes: { region: "south" } },
  };
  const users = {};
  await Promise.all(
    Object.entries(rightsByName).map(async ([name, rights]) => {
      await addUser(options, `${name}@example.com`, rights);
      const { cookie } = await signInOverHttp(a.url, { email: `${name}@example.com` });
      users[name] = {
        fetch: (at, path, init = {}) => fetch(at.url + path, { ...init, headers: { ...init.headers, cookie } }),
        enter: (context) =>
          context.addCookies([{ name: cookie.split("=")[0], value: cookie.split("=")[1], url: a.url }]),
      };
    }),
  );
  return {
    a,
    b,
    workers,
    startWorker,
    database,
    sql,
    mailbox,
    users,
    options,
    spool,
    async stop() {
      await Promise.all([a, b, ...workers].map((each) => each.stop("SIGKILL")));
      await Promise.all([sql.end({ timeout: 0 }), mailbox.stop(), database.stop()]);
      for (const each of [folder, options.cwd]) rmSync(each, { recursive: true });
    },
  };
}
