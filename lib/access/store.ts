import { join } from "node:path";
import { drizzle, type PostgresJsDatabase } from "drizzle-orm/postgres-js";
import { migrate } from "drizzle-orm/postgres-js/migrator";
import postgres from "postgres";
import { explainDatabaseError } from "../data/database-error.ts";
import { GreenbarError } from "../errors.ts";
import { PACKAGE_ROOT } from "../package-root.ts";

export type Store = PostgresJsDatabase & { $client: postgres.Sql };

const MIGRATING = 0x67726e62;

/** Connects to the portal database, and brings it up to date. Of two processes that start at once, one waits. */
export async function openStore(url: string): Promise<Store> {
  if (!/^postgres(ql)?:\/\//.test(url) || !URL.canParse(url))
    throw new GreenbarError("invalid-project", "GREENBAR_DATABASE_URL is not a PostgreSQL URL.");
  const options = { prepare: false, connect_timeout: 10, backoff: () => 0, onnotice: () => undefined };
  const single = postgres(url, { ...options, max: 1 });
  try {
    await single`select pg_advisory_lock(${MIGRATING})`;
    await migrate(drizzle(single), {
      migrationsFolder: join(PACKAGE_ROOT, "drizzle"),
      migrationsSchema: "greenbar_migrations",
    });
  } catch (error) {
    throw explainDatabaseError((error as Error).cause ?? error, "portal", 0);
  } finally {
    await single.end({ timeout: 1 });
  }
  return drizzle(postgres(url, { ...options, idle_timeout: 60 }));
}
