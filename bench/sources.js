// Copies the ledger into MariaDB and SQLite, for the cases that read it from each kind of source.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { createJiti } from "jiti";
import Database from "libsql";
import postgres from "postgres";

const { hasMariadb, startMariadb } = await createJiti(import.meta.url).import("../test/support/mariadb.ts");

const TABLE = `create table ledger (id integer primary key, account varchar(20), booked date, customer varchar(40),
  memo varchar(40), net decimal(10,2), gross decimal(10,2))`;

/** Returns the variables that the benchmark's project reads its sources from. Without mariadb-server there is no MySQL. */
export async function fillSources(ledgerUrl, folder) {
  const path = join(folder, "ledger.db");
  rmSync(path, { force: true });
  const sqlite = new Database(path);
  const mariadb = hasMariadb ? await startMariadb() : undefined;
  const runOnBoth = async (text) => {
    const running = mariadb?.run(text);
    sqlite.exec(text);
    await running;
  };
  await runOnBoth(TABLE);
  const sql = postgres(ledgerUrl);
  const tuples = sql`
    select format('(%s,%L,%L,%L,%L,%s,%s)', id, account, booked, customer, memo, net, gross) from ledger order by id`;
  for await (const rows of tuples.values().cursor(20_000)) await runOnBoth(`insert into ledger values ${rows}`);
  await sql.end();
  sqlite.close();
  return { env: { SQLITE_URL: `file:${path}`, MYSQL_URL: mariadb?.url }, stop: async () => mariadb?.stop() };
}
