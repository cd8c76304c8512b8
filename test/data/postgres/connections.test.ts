// Every driver connects to real servers in the way that a URL says. The portal database also works on a server with odd
// output settings, and is restored by the manual's recipe for pg_restore.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sql } from "drizzle-orm";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Audit } from "../../../lib/access/audit.ts";
import { readAllRows } from "../../../lib/cli/init/database.ts";
import { parseConnectionUrl } from "../../../lib/data/postgres/connection/settings.ts";
import { explainDatabaseError } from "../../../lib/data/postgres/errors.ts";
import { PostgresSource } from "../../../lib/data/postgres/source.ts";
import { fireSchedules } from "../../../lib/jobs/fire-schedules.ts";
import { schedules } from "../../../lib/jobs/schema.ts";
import { freePort } from "../../../lib/store/embedded/cluster.ts";
import { connectToStore, openStore, withQueue } from "../../../lib/store/store.ts";
import { projectFolder } from "../../support/folder.ts";
import { greenbar } from "../../support/processes.ts";
import { hasDebianServers, POSTGRES_BIN, startTlsServer } from "../../support/tls-server.ts";

/** Each returns the column "value" of a query's first row. */
const DRIVERS = {
  async source(connection, query) {
    const source = new PostgresSource({ name: "default", connection, casing: undefined });
    const rows = await readAllRows(source, sql.raw(query), undefined).finally(() => source.close());
    return rows[0][0];
  },
  async portal(connection, query) {
    const client = await connectToStore(connection, { max: 1 });
    const rows = await client.unsafe(query).finally(() => client.end());
    return rows[0].value;
  },
  async queue(connection, query) {
    const { rows } = await withQueue(connection, 1, ({ pgPool }) => pgPool.query(query));
    return rows[0].value;
  },
};

const HOW_CONNECTED = `
  select case when pg_is_in_recovery() then 'standby' when inet_client_addr() is null then 'socket'
    when ssl then 'tls' else 'plain' end as value
  from pg_stat_ssl where pid = pg_backend_pid()`;

describe.skipIf(!hasDebianServers)("with Debian's postgresql-15 and pgbouncer, which it skips without", () => {
  let server;
  let closedPort;
  const folders = [];
  beforeAll(async () => {
    server = await startTlsServer();
    closedPort = await freePort();
    writeFileSync(join(server.folder, "pgpass"), "other:*:*:*:wrong\n127.0.0.1:*:*:either:secret\n", { mode: 0o600 });
  });
  afterAll(async () => {
    await server.stop();
    for (const folder of folders) rmSync(folder, { recursive: true });
  });

  const urlOf = (template) =>
    `postgres://${template}`
      .replaceAll("PRIMARY", `127.0.0.1:${server.port}`)
      .replaceAll("STANDBY", `127.0.0.1:${server.standbyPort}`)
      .replaceAll("POOLER", `127.0.0.1:${server.pooledPort}`)
      .replaceAll("CLOSED", `127.0.0.1:${closedPort}`)
      .replaceAll("EMBEDDED", process.env.TEST_DATABASE_URL.replace("postgres://", ""))
      .replaceAll("PORT", server.port)
      .replaceAll("DIR", encodeURIComponent(server.folder));
  const settingsOf = (template, variables = {}) => parseConnectionUrl(urlOf(template), "The URL", variables);
  const project = (files) => {
    folders.push(projectFolder(files));
    return folders.at(-1);
  };

  describe.each(Object.keys(DRIVERS))("the %s", (driver) => {
    test.each([
      ["either:secret@PRIMARY/postgres", "tls"],
      ["either:secret@PRIMARY/postgres?sslmode=disable", "plain"],
      ["either:secret@PRIMARY/postgres?sslmode=allow", "plain"],
      ["tls_only:secret@PRIMARY/postgres?sslmode=allow", "tls"],
      ["plain_only:secret@PRIMARY/postgres", "plain"],
      ["EMBEDDED?sslmode=prefer", "plain"],
      ["either:secret@PRIMARY/postgres?sslmode=require&channel_binding=require&require_auth=scram-sha-256", "tls"],
      ["either:secret@PRIMARY/postgres?sslmode=verify-ca&sslrootcert=DIR/localhost.crt", "tls"],
      [
        "either:secret@localhost:PORT/postgres?hostaddr=127.0.0.1&sslmode=verify-full&sslrootcert=DIR/localhost.crt",
        "tls",
      ],
      ["either:secret@localhost:PORT/postgres?sslaccept=strict&sslcert=DIR/localhost.crt", "tls"],
      ["certified@PRIMARY/postgres?sslcert=DIR/certified.crt&sslkey=DIR/certified.key", "tls"],
      ["either@PRIMARY/postgres?passfile=DIR/pgpass", "tls"],
      ["either:secret@DIR:PORT/postgres", "socket"],
      ["either:secret@/postgres?host=DIR&port=PORT&sslmode=require", "socket"],
      ["either:secret@PRIMARY/postgres?schema=public&pgbouncer=true&connection_limit=1&pool_timeout=5", "tls"],
      ["either:secret@PRIMARY/postgres?supa=base-pooler.x&keepalives=1&keepalives_count=3&gssencmode=disable", "tls"],
      ["either:secret@CLOSED,PRIMARY/postgres?target_session_attrs=any", "tls"],
      ["either:secret@STANDBY,PRIMARY/postgres?target_session_attrs=read-write", "tls"],
      ["either:secret@PRIMARY,STANDBY/postgres?target_session_attrs=prefer-standby", "standby"],
      ["either:secret@CLOSED,PRIMARY/postgres?target_session_attrs=prefer-standby", "tls"],
    ])("connects to %s: %s", async (template, expected) => {
      expect(await DRIVERS[driver](settingsOf(template), HOW_CONNECTED)).toBe(expected);
    });

    test.each([
      ["EMBEDDED?sslmode=require", "the server has no TLS"],
      ["either:wrong@PRIMARY/postgres", "refused the user name or the password"],
      ["tls_only:secret@PRIMARY/postgres?sslmode=disable", "pg_hba.conf"],
      ["either:secret@localhost:PORT/postgres?sslrootcert=system", "no trusted authority"],
      ["either:secret@localhost:PORT/postgres?sslmode=verify-ca", "no trusted authority"],
      ["either:secret@PRIMARY/postgres?sslmode=require&sslrootcert=DIR/certified.crt", "no trusted authority"],
      ["either:secret@PRIMARY/postgres?sslmode=verify-full&sslrootcert=DIR/localhost.crt", "another host name"],
      ["cleartext:secret@PRIMARY/postgres?sslmode=require&channel_binding=require", "channel_binding"],
      ["admin@PRIMARY/postgres?sslmode=require&channel_binding=require", "channel_binding"],
      ["cleartext:secret@PRIMARY/postgres?sslmode=require&require_auth=!password", "require_auth"],
      ["either:secret@PRIMARY/postgres?target_session_attrs=standby", "target_session_attrs=standby"],
      [
        "either:secret@PRIMARY/postgres?colour=green",
        'refused a parameter of the URL (unrecognized configuration parameter "colour")',
      ],
      ["admin@POOLER/postgres?work_mem=1MB", "refused a parameter of the URL"],
    ])("refuses %s: %s", async (template, reason) => {
      const error = await DRIVERS[driver](settingsOf(template), HOW_CONNECTED).catch((thrown) => thrown);
      expect(explainDatabaseError(error, "default")).toMatchObject({
        code: "database-unreachable",
        message: expect.stringContaining(reason),
      });
    });

    test("passes the server's own settings on", async () => {
      const settings = settingsOf("admin@PRIMARY/postgres?work_mem=7MB&options=-c%20app.tenant%3Dacme");
      const query = "select current_setting('work_mem') || current_setting('app.tenant') as value";
      expect(await DRIVERS[driver](settings, query)).toBe("7MBacme");
    });
  });

  test("schema says where a source's tables are, also behind PgBouncer", async () => {
    await server.admin.unsafe(`create schema "Sales"; create table "Sales".answer as select 42 as value`);
    expect(await DRIVERS.source(settingsOf("admin@POOLER/postgres?schema=Sales"), "table answer")).toBe("42");
  });

  test("init reads keys with a URL of several hosts and a certificate", async () => {
    await server.admin`create database shop`;
    await withQueue(urlOf("admin@PRIMARY/shop"), 1, ({ pgPool }) =>
      pgPool.query("create table sale (id int primary key)"),
    );
    const cwd = project({ "root.crt": readFileSync(join(server.folder, "localhost.crt")) });
    const url = urlOf("tls_only:secret@CLOSED,PRIMARY/shop?sslmode=verify-ca&sslrootcert=root.crt&schema=public");
    expect(await greenbar(["init", url], { cwd })).toMatchObject({ code: 0 });
    expect(readFileSync(join(cwd, "schema.ts"), "utf8")).toContain('integer("id").primaryKey()');
  });

  test("PGSSLMODE counts for the portal database, also in .env", async () => {
    const cwd = project({ ".env": `GREENBAR_DATABASE_URL=${urlOf("tls_only:secret@PRIMARY/postgres")}` });
    expect(await greenbar(["user", "list"], { cwd, env: { PGSSLMODE: "require" } })).toMatchObject({
      code: 0,
      stderr: "",
    });
    writeFileSync(join(cwd, ".env"), "\nPGSSLMODE=disable", { flag: "a" });
    expect((await greenbar(["user", "list"], { cwd })).stderr).toMatch(/^The database "portal".*pg_hba.conf.*\n$/);
  });

  describe.each([
    ["directly", "PRIMARY", "odd_direct"],
    ["behind PgBouncer", "POOLER", "odd_pooled"],
  ])("a portal database that prints values in other styles, reached %s", (_, host, name) => {
    let store;
    beforeAll(async () => {
      await server.admin.unsafe(`create database ${name}`);
      const styles = [
        "DateStyle = 'SQL, DMY'",
        "TimeZone = 'Asia/Kolkata'",
        "bytea_output = escape",
        "IntervalStyle = iso_8601",
      ];
      for (const style of [...styles, "standard_conforming_strings = off"])
        await server.admin.unsafe(`alter database ${name} set ${style}`);
      store = await openStore(urlOf(`admin@${host}/${name}?datestyle=German`));
    });
    afterAll(() => store.$client.end());

    test("keeps the audit's day and month", async () => {
      await store.$client`insert into greenbar.audit_event (at, actor, action, subject, detail)
        values ('2025-03-04 05:06Z', 'a', 'view', 'sales', '')`;
      const [event] = await new Audit(store).search({});
      expect(event.at).toEqual(new Date("2025-03-04T05:06Z"));
    });

    test("fires a schedule", async () => {
      const [{ id }] = await store.$client`
        insert into greenbar.account (email, roles, attributes) values ('a@example.com', '{}', '{}') returning id`;
      const nextAt = new Date("2025-03-24T06:00Z");
      await store
        .insert(schedules)
        .values({ accountId: id, spec: {}, when: "daily", cron: "0 6 * * *", timeZone: "UTC", nextAt });
      await fireSchedules(store, 2);
      expect(await store.$client`select from greenbar.job`).toHaveLength(1);
    });

    test.each(["portal", "queue"])("gives the %s's driver the right values", async (driver) => {
      const value = (expression) =>
        DRIVERS[driver](settingsOf(`admin@${host}/${name}`), `select ${expression} as value`);
      expect(await value("timestamptz '2025-03-04 05:06Z'")).toEqual(new Date("2025-03-04T05:06Z"));
      expect(await value("decode('005cff', 'hex')")).toEqual(Buffer.from([0, 0x5c, 0xff]));
      expect(await value(String.raw`'a\n'`)).toBe(String.raw`a\n`);
    });
  });

  test("the manual's pg_restore keeps jobs in a database that Greenbar has already opened", async () => {
    const env = { ...process.env, PATH: `${POSTGRES_BIN}:${process.env.PATH}` };
    for (const [variable, name] of Object.entries({ GREENBAR_DATABASE_URL: "dumped", NEW_DATABASE_URL: "opened" })) {
      await server.admin.unsafe(`create database ${name}`);
      env[variable] = urlOf(`admin@PRIMARY/${name}`);
      await (await openStore(env[variable])).$client.end();
    }
    await DRIVERS.portal(
      settingsOf("admin@PRIMARY/dumped"),
      `with a as (insert into greenbar.account (email, roles, attributes) values ('a@example.com', '{}', '{}') returning id)
       insert into greenbar.job (account_id, brief) select id, '{}' from a returning id`,
    );
    const manual = readFileSync(new URL("../../../docs/deployment.md", import.meta.url), "utf8");
    const [, commands] = /```sh\n(pg_dump[^`]*)```/.exec(manual);
    execFileSync("sh", ["-ec", commands], { cwd: project(), env, stdio: "pipe" });
    const count = "select count(*)::int as value from greenbar.job";
    expect(await DRIVERS.portal(settingsOf("admin@PRIMARY/opened"), count)).toBe(1);
  });
});
