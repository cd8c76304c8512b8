// Starts the PostgreSQL that a test run shares.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import postgres from "postgres";
import { fillDemo } from "../../demo/fill.ts";
import { acquireEmbeddedServer } from "../../lib/store/embedded/server.ts";

/** Its data is thrown away after the run, so it need not survive a crash. */
async function skipDiskSyncs(url) {
  const sql = postgres(url, { max: 1 });
  await sql`alter system set fsync = off`;
  await sql`alter system set full_page_writes = off`;
  await sql`select pg_reload_conf()`;
  await sql.end();
}

/** A PostgreSQL server for one test run, with an empty database and one that holds the demo. */
export async function startPostgres() {
  const folder = mkdtempSync(join(tmpdir(), "greenbar-test-"));
  const server = await acquireEmbeddedServer(folder);
  process.env.TEST_DATABASE_URL = await server.ensureDatabase("test", async () => undefined);
  await skipDiskSyncs(process.env.TEST_DATABASE_URL);
  process.env.TEST_DEMO_URL = await server.ensureDatabase("demo", fillDemo);
  return async () => {
    await server.release();
    rmSync(folder, { recursive: true, force: true });
  };
}
