// A MariaDB and an SQLite file for one test file, and a project that has them as the sources `mysql` and `sqlite`.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "libsql";
import { afterAll } from "vitest";
import { url } from "./database.ts";
import { hasMariadb, startMariadb } from "./mariadb.ts";
import { testProject } from "./project.ts";

/** The tests of MySQL skip without Debian's mariadb-server. */
export const FOREIGN = hasMariadb ? ["mysql", "sqlite"] : ["sqlite"];

export async function foreignDatabases() {
  const folder = mkdtempSync(join(tmpdir(), "greenbar-sqlite-"));
  const path = join(folder, "shop #1.db");
  const file = new Database(path);
  file.exec("pragma journal_mode = wal");
  const mariadb = hasMariadb ? await startMariadb() : undefined;
  afterAll(async () => {
    file.close();
    rmSync(folder, { recursive: true });
    await mariadb?.stop();
  });
  const urls = { mysql: mariadb?.url, sqlite: `file:${path}` };
  const run = { mysql: async (text) => mariadb?.run(text), sqlite: async (text) => file.exec(text) };
  const env = {
    MYSQL_URL: urls.mysql,
    SQLITE_URL: urls.sqlite,
    GREENBAR_DATABASE_URL: url,
    GREENBAR_SECRET: "s".repeat(40),
  };
  const sources = { mysql: { env: "MYSQL_URL" }, sqlite: { env: "SQLITE_URL" } };
  const openProject = ({ config, ...options } = {}) =>
    testProject({ ...options, env: { ...env, ...options.env }, config: { ...config, sources } });
  return { urls, run, openProject };
}
