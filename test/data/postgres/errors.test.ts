// Which of the database's errors are shown to a reader whose rows or columns are restricted.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import postgres from "postgres";
import { expect, onTestFinished, test, vi } from "vitest";
import { findServerAccount } from "../../../lib/store/embedded/account.ts";
import { freePort } from "../../../lib/store/embedded/cluster.ts";
import { counting, sql } from "../../support/database.ts";
import { testProject } from "../../support/project.ts";
import { POSTGRES_BIN } from "../../support/tls-server.ts";

const restricted = (env) =>
  testProject({ env, config: { transaction: () => ({ settings: { lock_timeout: "100" } }) } });
const selecting = (value) => counting(1, { value }).table({ value: {} });

test("a lock that is not granted is named", async () => {
  await sql`create table locked_away (n int)`;
  const project = await restricted();
  const error = await sql.begin(async (holder) => {
    await holder`lock table locked_away`;
    return project.failure(selecting("(select count(*) from locked_away)"));
  });
  expect(error.message).toContain("lock timeout");
});

test("a text that a function raises is withheld, whatever its code", async () => {
  await sql`create function blurt() returns int language plpgsql
    as $$ begin raise 'secret value' using errcode = '42501'; end $$`;
  const project = await restricted();
  expect((await project.failure(selecting("blurt()"))).message).toContain("error 42501. Its text is withheld");
});

test.skipIf(!existsSync(POSTGRES_BIN))(
  "a standby's recovery conflict is named (skips without postgresql-15)",
  async () => {
    const folder = mkdtempSync(join(tmpdir(), "greenbar-standby-"));
    const account = findServerAccount(join(folder, "primary"));
    const options = { ...account, cwd: folder, env: { LC_ALL: "C" }, stdio: "ignore" };
    if (account.uid !== undefined) chownSync(folder, account.uid, account.gid);
    onTestFinished(() => rmSync(folder, { recursive: true, force: true }));

    async function serve(name) {
      const port = await freePort();
      const settings = ["-k", "", "-F", "-h", "127.0.0.1", "-c", "max_standby_streaming_delay=0"];
      const server = spawn(`${POSTGRES_BIN}/postgres`, ["-D", name, "-p", String(port), ...settings], options);
      const url = `postgres://greenbar@127.0.0.1:${port}/postgres`;
      const client = postgres(url, { backoff: () => 0 });
      onTestFinished(async () => {
        await client.end();
        server.kill("SIGINT");
        await once(server, "exit");
      });
      await vi.waitFor(() => client`select`, 30_000);
      return { url, client };
    }

    execFileSync(`${POSTGRES_BIN}/initdb`, "-D primary -U greenbar -A trust -N".split(" "), options);
    const primary = await serve("primary");
    await primary.client`create table sale as select 1 as n`;
    execFileSync(
      `${POSTGRES_BIN}/pg_basebackup`,
      ["-d", primary.url, ..."-D standby -R -N -c fast".split(" ")],
      options,
    );
    const standby = await serve("standby");

    const project = await testProject({
      env: { DATABASE_URL: standby.url },
      config: { transaction: () => ({ settings: { "app.tenant": "1" } }) },
    });
    const failure = project.failure(selecting("(select pg_sleep(60)::text from sale)"));
    const sleeping = () => standby.client`select from pg_stat_activity where wait_event = 'PgSleep'`;
    await expect.poll(sleeping, { timeout: 30_000 }).toHaveLength(1);
    await primary.client`drop table sale`;
    expect((await failure).message).toContain("conflict with recovery");
  },
);
