import { join } from "node:path";
import { drizzle, type PostgresJsDatabase } from "drizzle-orm/postgres-js";
import { migrate } from "drizzle-orm/postgres-js/migrator";
import { Logger, runMigrations, type SharedOptions } from "graphile-worker";
import pg from "pg";
import postgres from "postgres";
import { explainDatabaseError } from "../data/database-error.ts";
import { GreenbarError } from "../errors.ts";
import { PACKAGE_ROOT } from "../package-root.ts";

export type Store = PostgresJsDatabase & { $client: postgres.Sql };

/** The store, or a transaction in it. */
export type Connection = Pick<Store, "select" | "insert" | "update" | "delete" | "execute">;

const MIGRATING = 0x67726e62;

/** Gives graphile-worker its connections. It has a schema of its own here, so a database can be shared with a program that uses it too. */
export async function withQueue<T>(
  url: string,
  connections: number,
  use: (options: SharedOptions) => Promise<T>,
): Promise<T> {
  // The two drivers read `sslmode=require` differently, unless this one is told to follow libpq.
  const connectionString = url.includes("sslmode=") ? `${url}&uselibpqcompat=true` : url;
  const pgPool = new pg.Pool({ connectionString, max: connections, connectionTimeoutMillis: 10_000 });
  // A pool of its own making loses these listeners while it still has connections, and one that breaks then ends the process.
  const ignore = () => undefined;
  pgPool.on("error", ignore).on("connect", (client) => client.on("error", ignore));
  try {
    // Its messages quote payloads and errors. What matters of them is logged where it happens.
    return await use({ pgPool, schema: "greenbar_queue", logger: new Logger(() => ignore) });
  } finally {
    pgPool.end().catch(ignore);
  }
}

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
    await withQueue(url, 2, runMigrations);
  } catch (error) {
    throw explainDatabaseError((error as Error).cause ?? error, "portal", 0);
  } finally {
    await single.end({ timeout: 1 });
  }
  return drizzle(postgres(url, { ...options, idle_timeout: 60 }));
}
