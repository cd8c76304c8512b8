// The embedded PostgreSQL from a package whose install script never ran, and the way that other systems run it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { findBinaries, findPackage, removeOldCopies } from "../../lib/store/embedded/binaries.ts";
import { Cluster, freePort } from "../../lib/store/embedded/cluster.ts";
import { acquireLease } from "../../lib/store/embedded/lease.ts";
import { isPostgres } from "../../lib/store/embedded/processes.ts";
import { writeFiles } from "../support/folder.ts";
import { isAlive } from "../support/processes.ts";

const scratch = fs.mkdtempSync(join(tmpdir(), "greenbar-systems-"));
// Under root, the server's account has to reach its data by the whole path, as it must where there is no /proc.
fs.chmodSync(scratch, 0o755);
afterAll(() => fs.rmSync(scratch, { recursive: true }));

const LOCK_FILE = join(scratch, ".greenbar/postgres/postmaster.pid");
const postmaster = () => Number.parseInt(fs.readFileSync(LOCK_FILE, "utf8"), 10);

test("a package without its links runs from a copy, which is made anew if it breaks, and the package is unchanged", () => {
  const installed = findPackage(process.platform, process.arch);
  const unlinked = join(scratch, "package");
  fs.cpSync(installed, unlinked, { recursive: true, filter: (path) => !fs.lstatSync(path).isSymbolicLink() });
  const listPackage = () => fs.readdirSync(unlinked, { recursive: true });
  const before = listPackage();
  const own = join(scratch, "private");
  writeFiles(own, { "programs/postgres-17.0.0/bin/postgres": "" });

  const copy = findBinaries(unlinked, own, {});
  removeOldCopies(own, copy);
  expect(fs.readdirSync(join(own, "programs")).map((name) => join(own, "programs", name))).toEqual([copy]);
  const program = join(copy, "bin/postgres");
  fs.chmodSync(program, 0o644);
  expect(findBinaries(unlinked, own, {})).toBe(copy);
  expect(fs.statSync(program).mode & 0o777).toBe(0o755);
  expect(listPackage()).toEqual(before);
});

test("where PostgreSQL is missing or cannot run, the advice names the portal database's variable", () => {
  expect(() => findPackage("win32", "arm64")).toThrow(/windows-arm64.* set GREENBAR_DATABASE_URL/);
  const foreign = join(scratch, "foreign");
  writeFiles(foreign, {
    "package.json": '{ "version": "1.0.0" }',
    "native/bin/postgres": "#!/bin/sh\necho no such library >&2\nexit 127",
  });
  expect(() => findBinaries(foreign, foreign, {})).toThrow(/\(no such library\).* set GREENBAR_DATABASE_URL/);
});

test.each([
  ["darwin", "Ss   /Users/ada/shop/.greenbar/programs/postgres-18/bin/postgres\n", true],
  ["darwin", "S    /usr/libexec/trustd\n", false],
  ["darwin", "Z    (postgres)\n", false],
  ["darwin", undefined, true],
  ["win32", '"postgres.exe","4120","Console","1","21,480 K"\r\n', true],
  ["win32", '"svchost.exe","4120","Services","0","9,012 K"\r\n', false],
  ["win32", "INFO: No tasks are running which match the specified criteria.\r\n", false],
] as const)("on %s, a live process that is listed as %j is PostgreSQL: %s", (platform, listing, expected) => {
  expect(isPostgres(process.pid, platform, () => listing)).toBe(expected);
});

test("as on macOS, a lock file is stale if its number has gone to another program, or to another PostgreSQL", async () => {
  const cluster = new Cluster(scratch, "darwin");
  await cluster.create();
  fs.writeFileSync(LOCK_FILE, `${process.pid}\n`);
  expect(cluster.running()).toBeUndefined();

  fs.symlinkSync("/bin/sleep", join(scratch, "postgres"));
  const other = spawn(join(scratch, "postgres"), ["60"]);
  onTestFinished(() => void other.kill());
  await once(other, "spawn");
  fs.writeFileSync(LOCK_FILE, [other.pid, "", "", await freePort(), "", "127.0.0.1", "", "ready   "].join("\n"));
  expect(cluster.running()?.pid).toBe(other.pid);
  const lease = await acquireLease(cluster);
  const server = postmaster();
  await lease.release();
  expect(isAlive(server)).toBe(false);
  expect(isAlive(other.pid)).toBe(true);
});

test("as on Windows, pg_ctl starts the server and stops it cleanly", async () => {
  const cluster = new Cluster(scratch, "win32");
  await cluster.create();
  const lease = await acquireLease(cluster);
  const server = postmaster();
  fs.truncateSync(cluster.log);
  await cluster.requestStop(server);
  await lease.closed;
  await lease.sql.end();
  await new Cluster(scratch).untilStopped(server);
  expect(fs.readFileSync(cluster.log, "utf8")).toMatch(/fast shutdown request.*database system is shut down/s);
});
