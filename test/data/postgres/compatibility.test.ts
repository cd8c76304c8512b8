// Reports give the same results on an older PostgreSQL, over TLS, and through PgBouncer.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, chownSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sql as raw } from "drizzle-orm";
import { openProject, report } from "greenbar";
import postgres from "postgres";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { fillDemo } from "../../../demo/fill.ts";
import { findServerAccount } from "../../../lib/store/embedded/account.ts";
import { freePort } from "../../../lib/store/embedded/cluster.ts";
import { openStore } from "../../../lib/store/store.ts";
import { counting } from "../../support/database.ts";
import { ROOT } from "../../support/folder.ts";
import { greenbar } from "../../support/processes.ts";
import { testProject } from "../../support/project.ts";
import { hasDebianServers, PGBOUNCER, POSTGRES_BIN } from "../../support/tls-server.ts";

// The other tests all run on PostgreSQL 18, without TLS.
describe.skipIf(!hasDebianServers)("with Debian's postgresql-15 and pgbouncer, which it skips without", () => {
  const folder = mkdtempSync(join(tmpdir(), "greenbar-sources-"));
  const as = {
    ...findServerAccount(join(folder, "data")),
    cwd: folder,
    env: { PATH: process.env.PATH, LC_ALL: "C.UTF-8" },
    stdio: "ignore",
  };
  const servers = [];
  const urls = {};

  async function serve(url, program, ...args) {
    servers.push(spawn(program, args, as));
    const sql = postgres(url, { prepare: false, fetch_types: false, backoff: () => 0 });
    await vi.waitFor(() => sql`select 1`, 30_000);
    await sql.end();
    return url;
  }

  beforeAll(async () => {
    if (as.uid !== undefined) chownSync(folder, as.uid, as.gid);
    chmodSync(folder, 0o755);
    const port = await freePort();
    const pooled = await freePort();
    execFileSync(
      "openssl",
      "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost -addext subjectAltName=DNS:localhost -keyout key -out certificate".split(
        " ",
      ),
      as,
    );
    execFileSync(
      `${POSTGRES_BIN}/initdb`,
      "-D data -U greenbar -A trust -N --locale-provider=icu --icu-locale=und".split(" "),
      as,
    );
    writeFileSync(join(folder, "data/pg_hba.conf"), "hostssl all all 127.0.0.1/32 trust\n");
    const settings = [
      `port=${port}`,
      "listen_addresses=127.0.0.1",
      "unix_socket_directories=",
      "fsync=off",
      "ssl=on",
      "ssl_cert_file=../certificate",
      "ssl_key_file=../key",
    ];
    urls.tls = await serve(
      `postgres://greenbar@localhost:${port}/postgres?sslmode=require`,
      `${POSTGRES_BIN}/postgres`,
      "-D",
      "data",
      ...settings.flatMap((each) => ["-c", each]),
    );
    writeFileSync(
      join(folder, "bouncer.ini"),
      `[databases]\n* = host=127.0.0.1 port=${port} user=greenbar\n[pgbouncer]\nlisten_addr=127.0.0.1\nlisten_port=${pooled}\nunix_socket_dir=\nauth_type=any\npool_mode=transaction\ndefault_pool_size=2\nserver_tls_sslmode=require\n`,
    );
    urls.pooled = await serve(`postgres://greenbar@127.0.0.1:${pooled}/postgres`, PGBOUNCER, "bouncer.ini");
    await fillDemo(urls.tls);
  });
  afterAll(async () => {
    for (const server of servers.reverse()) await Promise.all([once(server, "exit"), server.kill("SIGQUIT")]);
    rmSync(folder, { recursive: true });
  });

  const render = (id, DATABASE_URL, env) =>
    greenbar(["render", id, "--format", "csv", "--out", "-", "--role", "finance"], {
      cwd: ROOT,
      env: { DATABASE_URL, ...env },
    });

  test("the demo's reports are the same on PostgreSQL 15 over TLS, and through PgBouncer, as on 18", async () => {
    const projects = await Promise.all(
      [process.env.TEST_DEMO_URL, urls.tls, `${urls.pooled}?pgbouncer=true&connection_limit=1`].map((DATABASE_URL) =>
        openProject({ directory: ROOT, env: { DATABASE_URL, GREENBAR_SECRET: "a secret for the tests" } }),
      ),
    );
    for (const id of ["sales-ledger", "statements", "management-summary", "top-customers", "invoice", "my-customers"]) {
      const options = {
        format: "json",
        bands: true,
        now: new Date("2026-01-01"),
        user: { roles: ["sales"], attributes: { country: "Poland" } },
      };
      const [newest, overTls, pooled] = await Promise.all(
        projects.map(async (project) => String((await project.render(id, options)).bytes).replace(/"timings":.*/, "")),
      );
      expect(overTls, `${id} over TLS`).toBe(newest);
      expect(pooled, `${id} through PgBouncer`).toBe(newest);
    }
    await Promise.all(projects.map((project) => project.close()));
  });

  test("a mask holds on PostgreSQL 15 and through PgBouncer", async () => {
    const project = await testProject({ env: { DATABASE_URL: urls.pooled } });
    const customers = (from) =>
      report({ title: "Test" })
        .query(({ db }) => db.select({ email: raw`email` }).from(raw.raw(from)))
        .mask("email")
        .table({ email: {} });
    const harmless = customers("(select id, email from customer group by id, email) c");
    expect((await project.json(harmless)).records[0]).toEqual({ email: null });
    const probing = customers("(with c as (select * from customer where email like 'a%') select * from c) c");
    expect((await project.failure(probing)).message).toContain("customer.email, which is masked for you");
  });

  test("through PgBouncer in transaction mode, no user's settings reach another's run", async () => {
    const project = await testProject({
      env: { DATABASE_URL: urls.pooled },
      config: { transaction: (user) => (user.id ? { settings: { "app.user": user.id } } : undefined) },
    });
    const seen = counting(5000, {
      who: "current_setting('app.user', true)",
      zone: "current_setting('TimeZone')",
    }).table({ n: {} });
    const readers = Array.from({ length: 12 }, (_, index) => ({
      id: index % 3 ? `user ${index}` : "",
      timeZone: index % 2 ? "Asia/Tokyo" : "UTC",
    }));
    const runs = await Promise.all(readers.map(({ id, timeZone }) => project.json(seen, { user: { id }, timeZone })));
    const results = runs.map(({ records }) => ({
      rows: records.length,
      id: records.at(-1).who ?? "",
      timeZone: records.at(-1).zone,
    }));
    expect(results).toEqual(readers.map((reader) => ({ rows: 5000, ...reader })));
  });

  test("verify-full needs a certificate that is trusted", async () => {
    const strict = urls.tls.replace("require", "verify-full");
    expect(await render("price-list", strict)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("secure connection could not be set up"),
    });
    expect(await render("price-list", strict, { NODE_EXTRA_CA_CERTS: join(folder, "certificate") })).toMatchObject({
      code: 0,
      stderr: "",
    });
  });

  test("the portal database and its queue can be on PostgreSQL 15 over TLS", async () => {
    const store = await openStore(urls.tls);
    expect(
      await store.$client`select from greenbar_queue.jobs, greenbar.schedule`.finally(() => store.$client.end()),
    ).toHaveLength(0);
  });
});
