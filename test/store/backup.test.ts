// `greenbar backup` and `greenbar restore`, through the command line.

import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { drizzle } from "drizzle-orm/postgres-js";
import { migrate } from "drizzle-orm/postgres-js/migrator";
import postgres from "postgres";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { openStore } from "../../lib/store/store.ts";
import { projectFolder, ROOT } from "../support/folder.ts";
import { greenbar, startPortal } from "../support/processes.ts";
import { addUserByCommand, freshDatabase, signInOverHttp } from "../support/visitor.ts";

const journal = JSON.parse(readFileSync(join(ROOT, "drizzle/meta/_journal.json"), "utf8"));
const cleanUps = [];
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

function folder() {
  const cwd = projectFolder();
  cleanUps.push(() => rmSync(cwd, { recursive: true }));
  return cwd;
}

/** A project with a portal database of its own, migrated to the end or by the given number of steps. */
async function site(steps) {
  const url = await freshDatabase();
  const cwd = folder();
  const sql = postgres(url, { onnotice: () => undefined, max: 2 });
  cleanUps.push(() => sql.end());
  if (steps === undefined) await (await openStore(url)).$client.end();
  else {
    const migrationsFolder = join(cwd, "drizzle");
    cpSync(join(ROOT, "drizzle"), migrationsFolder, { recursive: true });
    writeFileSync(
      join(migrationsFolder, "meta/_journal.json"),
      JSON.stringify({ entries: journal.entries.slice(0, steps) }),
    );
    await migrate(drizzle(sql), { migrationsFolder, migrationsSchema: "greenbar_migrations" });
  }
  const env = { GREENBAR_DATABASE_URL: url };
  return { url, cwd, env, sql, run: (...args) => greenbar(args, { cwd, env }) };
}

const ACCOUNT = String.raw`
  insert into greenbar.account (email, roles, attributes) values ('a@example.com', '{sales}', '{"country": ["Perú"]}');
  insert into greenbar.audit_event (actor, action, subject, detail) values ('a', 'view', 'sales', E'tab\t\n\\.\n\\N')`;

const JOB = `
  insert into greenbar.job (account_id, brief) select id, '{"kind": "export"}' from greenbar.account;
  insert into greenbar.file (job_id) select id from greenbar.job;
  insert into greenbar.piece select id, 0, n, decode(repeat(md5(n::text), 40000), 'hex'), n = 3
    from greenbar.file, generate_series(0, 3) n;
  select greenbar_queue.add_job('produce', '{"job": "one"}', queue_name => 'user', priority => 1, flags => '{mail}');
  update greenbar_queue._private_jobs set attempts = 2, locked_at = now(), locked_by = 'a worker'`;

/** Every row of every table, but for the audit's notes of restores. */
async function contentsOf({ sql }) {
  const contents = {};
  for (const { tablename } of await sql`select tablename from pg_tables where schemaname = 'greenbar'`) {
    const rows = await sql`select md5(t::text) as hash from greenbar.${sql(tablename)} t
      where t::text not like '%restored the backup%' order by 1`;
    contents[tablename] = rows.map(({ hash }) => hash);
  }
  return contents;
}

describe("a backup of a portal database with a job, its file and its task", () => {
  let origin;
  let path;
  beforeAll(async () => {
    origin = await site();
    await origin.sql.unsafe(`${ACCOUNT}; ${JOB}`);
    path = join(origin.cwd, "portal.backup");
    expect(await origin.run("backup", path)).toMatchObject({ code: 0, stderr: "" });
  });

  test("can be read by its owner alone", () => {
    expect(statSync(path).mode & 0o077).toBe(0);
  });

  describe("restored into a database that is in use", () => {
    let target;
    let before;
    let output;
    beforeAll(async () => {
      target = await site();
      await target.sql.unsafe(`${ACCOUNT}; ${JOB}; create view public.emails as select email from greenbar.account`);
      before = await contentsOf(target);
      output = await target.run("restore", path);
      expect(output).toMatchObject({ code: 0, stderr: "" });
    });

    test("has every row", async () => {
      expect(await contentsOf(target)).toEqual(await contentsOf(origin));
    });

    test("has the task, free for any worker", async () => {
      expect(
        await target.sql`select * from greenbar_queue.jobs join greenbar_queue._private_jobs using (id)`,
      ).toMatchObject([
        {
          task_identifier: "produce",
          payload: { job: "one" },
          queue_name: "user",
          priority: 1,
          attempts: 2,
          flags: { mail: true },
          locked_by: null,
        },
      ]);
    });

    test("keeps the foreign keys", async () => {
      const orphan = target.sql`insert into greenbar.file (job_id) values (gen_random_uuid())`;
      await expect(orphan).rejects.toMatchObject({ code: "23503" });
    });

    test("keeps an administrator's view", async () => {
      expect(await target.sql`table public.emails`).toHaveLength(1);
    });

    test("can be undone with the safety copy", async () => {
      const [copy] = /\S+\.backup/.exec(output.stdout);
      expect(await target.run("restore", copy, "--no-safety-copy")).toMatchObject({ code: 0 });
      expect(await contentsOf(target)).toEqual(before);
    });
  });

  describe("that cannot be restored leaves everything as it was", () => {
    let target;
    let before;
    beforeAll(async () => {
      target = await site();
      await target.sql.unsafe(`${ACCOUNT}; ${JOB}`);
      before = await contentsOf(target);
    });
    const edited = (from, to) => (bytes) =>
      gzipSync(Buffer.from(gunzipSync(bytes).toString("latin1").replace(from, to), "latin1"));

    test.each([
      ["cut short", (bytes) => bytes.subarray(0, -9), "is damaged"],
      ["with a wrong checksum", (bytes) => bytes.fill(~bytes.at(-6), bytes.length - 6, bytes.length - 5), "is damaged"],
      ["empty", () => "", "is not a Greenbar backup"],
      ["from pg_dump", () => "PGDMP", "is for pg_restore"],
      ["with a later migration", edited('"lastMigration":1', '"lastMigration":9'), "from a newer Greenbar"],
      ["in a later layout", edited('"fileVersion":1', '"fileVersion":2'), "from a newer Greenbar"],
      ["with a row that the server refuses", edited("\t3\t\\\\x", "\tx\t\\\\x"), "invalid input syntax"],
    ])("%s", async (_, change, message) => {
      writeFileSync(join(target.cwd, "bad.backup"), change(readFileSync(path)));
      expect(await target.run("restore", "bad.backup")).toMatchObject({
        code: 1,
        stderr: expect.stringContaining(message),
      });
      expect(await contentsOf(target)).toEqual(before);
    });
  });

  test("is of one moment, whatever is written while it is made", async () => {
    const busy = await site();
    await busy.sql.unsafe(ACCOUNT);
    const before = await contentsOf(busy);
    let backup;
    await busy.sql.begin(async (writer) => {
      await writer`lock table greenbar.piece`;
      backup = busy.run("backup", "busy.backup");
      const waiting = () => busy.sql`select from pg_locks where not granted and relation = 'greenbar.piece'::regclass`;
      await vi.waitFor(async () => expect(await waiting()).toHaveLength(1), 30_000);
      await writer.unsafe(JOB);
    });
    expect(await backup).toMatchObject({ code: 0 });
    expect(await busy.run("restore", "busy.backup")).toMatchObject({ code: 0 });
    expect(await contentsOf(busy)).toEqual(before);
  });

  test.each([
    ["pg_terminate_backend", "the connection was lost"],
    ["pg_cancel_backend", "canceling statement"],
  ])("that %s stops halfway leaves no file", async (stopper, message) => {
    const large = await site();
    await large.sql.unsafe(`${ACCOUNT}; ${JOB}`);
    await large.sql`insert into greenbar.piece select file_id, n, position, bytes, last from greenbar.piece, generate_series(1, 60) n`;
    const backup = large.run("backup", "lost.backup");
    const terminate = () => large.sql`select ${large.sql(stopper)}(pid) from pg_stat_progress_copy
      where datname = current_database() and relid = 'greenbar.piece'::regclass`;
    await vi.waitFor(async () => expect(await terminate()).toHaveLength(1), { timeout: 30_000, interval: 10 });
    expect(await backup).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
    expect(readdirSync(large.cwd).join()).not.toContain("lost.backup");
  });

  test("that cannot be written says why", async () => {
    expect((await origin.run("backup", "absent/portal.backup")).stderr).toContain("its folder does not exist");
  });
});

test.each(journal.entries.slice(0, -1).map(({ tag }, index) => [tag, index + 1]))(
  "a backup made at %s is restored as an upgrade would leave it",
  async (_, steps) => {
    const old = await site(steps);
    await old.sql.unsafe(ACCOUNT);
    expect(await old.run("backup", "old.backup")).toMatchObject({ code: 0 });
    expect(await old.sql`table greenbar_migrations.__drizzle_migrations`).toHaveLength(steps);
    const target = await site();
    await target.sql.unsafe(`${ACCOUNT}; ${JOB}`);
    expect(await target.run("restore", join(old.cwd, "old.backup"))).toMatchObject({ code: 0, stderr: "" });
    await (await openStore(old.url)).$client.end();
    expect(await contentsOf(target)).toEqual(await contentsOf(old));
    expect(await target.sql`table greenbar_queue.jobs`).toHaveLength(0);
  },
);

describe("with the embedded server", () => {
  const cwd = folder();
  const path = join(cwd, "portal.backup");
  const emails = async (options) => (await greenbar(["user", "list"], options)).stdout.match(/\S+@\S+/g);
  const status = async ({ url }, cookie) => (await fetch(url, { headers: { cookie }, redirect: "manual" })).status;
  let portal;
  let cookie;
  beforeAll(async () => {
    portal = await startPortal({ cwd });
    cleanUps.push(() => portal.stop());
    await addUserByCommand({ cwd }, "early@example.com");
    cookie = (await signInOverHttp(portal.url, { email: "early@example.com" })).cookie;
    expect(await greenbar(["backup", path], { cwd })).toMatchObject({ code: 0 });
  });

  test("a running portal goes on with what is restored", async () => {
    await greenbar(["user", "set", "early@example.com", "--disable"], { cwd });
    await addUserByCommand({ cwd }, "late@example.com");
    expect(await status(portal, cookie)).not.toBe(200);
    expect(await greenbar(["restore", path], { cwd })).toMatchObject({ code: 0, stderr: "" });
    expect(await emails({ cwd })).toEqual(["early@example.com"]);
    expect(await status(portal, cookie)).toBe(200);
  });

  test("a session outlives the move to a new folder, since the secret comes along", async () => {
    const moved = folder();
    expect(await greenbar(["restore", path, "--no-safety-copy"], { cwd: moved })).toMatchObject({
      code: 0,
      stderr: "",
    });
    expect(readdirSync(join(moved, ".greenbar")).join()).not.toContain("before-restore");
    const second = await startPortal({ cwd: moved });
    cleanUps.push(() => second.stop());
    expect(await status(second, cookie)).toBe(200);
  });

  test("a secret in the environment wins over the backup's, with a warning", async () => {
    const target = await site();
    const env = { ...target.env, GREENBAR_SECRET: "another secret, long enough" };
    const { stderr } = await greenbar(["restore", path], { cwd: target.cwd, env });
    expect(stderr).toContain("GREENBAR_SECRET in the environment overrides");
    expect(existsSync(join(target.cwd, ".greenbar/secret"))).toBe(false);
  });
});
