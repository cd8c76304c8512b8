// Connects to the portal database, and migrates it. The queue has a pool of its own, since it needs the driver `pg`.
import { join } from "node:path";
import { drizzle, type PostgresJsDatabase } from "drizzle-orm/postgres-js";
import { migrate } from "drizzle-orm/postgres-js/migrator";
import { Logger, runMigrations, type SharedOptions } from "graphile-worker";
import type postgres from "postgres";
import type { DriverOptions } from "../data/postgres/connection/driver-options.ts";
import { createPgPool } from "../data/postgres/connection/pg-pool.ts";
import { createPostgresClient } from "../data/postgres/connection/postgres-client.ts";
import { type ConnectionSettings, parseConnectionUrl } from "../data/postgres/connection/settings.ts";
import { explainDatabaseError } from "../data/postgres/errors.ts";
import { PACKAGE_ROOT } from "../paths/package-root.ts";
import { OTHER_SETTINGS, POOLER_SAFE_SETTINGS, withStartupSettings } from "./session-settings.ts";

export type Store = PostgresJsDatabase & { $client: postgres.Sql };

/** The store, or a transaction in it. */
export type StoreConnection = Pick<Store, "select" | "insert" | "update" | "delete" | "execute">;

/** The portal database's URL, or the settings that were read from it. */
type StoreAddress = string | ConnectionSettings;

/** The advisory lock that is held while the format of the portal database changes. */
export const MIGRATION_LOCK = 0x67726e62;
export const MIGRATIONS_FOLDER: string = join(PACKAGE_ROOT, "drizzle");

function resolveSettings(address: StoreAddress): ConnectionSettings {
  const settings =
    typeof address === "string" ? parseConnectionUrl(address, "GREENBAR_DATABASE_URL", process.env) : address;
  return withStartupSettings(settings, POOLER_SAFE_SETTINGS);
}

/** Gives graphile-worker its connections. It has a schema of its own here, so a database can be shared with a program that uses it too. */
export async function withQueue<T>(
  address: StoreAddress,
  connections: number,
  use: (options: SharedOptions) => Promise<T>,
): Promise<T> {
  const statements = Object.entries(OTHER_SETTINGS).map(([name, value]) => `set ${name} = '${value}'`);
  const pool = createPgPool(resolveSettings(address), {
    max: connections,
    onConnect: (client) => client.query(statements.join("; ")),
  });
  const ignore = () => undefined;
  try {
    // Its messages quote payloads and errors. What matters of them is logged where it happens.
    return await use({ pgPool: pool, schema: "greenbar_queue", logger: new Logger(() => ignore) });
  } finally {
    pool.end().catch(ignore);
  }
}

/** A pool on the portal database as it is, without migrating it. */
export async function connectToStore(address: StoreAddress, options: DriverOptions): Promise<postgres.Sql> {
  const poolerSafe = resolveSettings(address);
  const direct = createPostgresClient(withStartupSettings(poolerSafe, OTHER_SETTINGS), options);
  try {
    await direct`select`;
    return direct;
  } catch (error) {
    await direct.end({ timeout: 0 });
    // Poolers differ in how they refuse a setting. Any other refusal comes again at the first query.
    if ((error as Error).name === "PostgresError") return createPostgresClient(poolerSafe, options);
    throw explainDatabaseError(error, "portal");
  }
}

/** Connects to the portal database, and brings it up to date. Of two processes that start at once, one waits. */
export async function openStore(address: StoreAddress): Promise<Store> {
  const single = await connectToStore(address, { max: 1 });
  try {
    await single`select pg_advisory_lock(${MIGRATION_LOCK})`;
    await migrate(drizzle(single), { migrationsFolder: MIGRATIONS_FOLDER, migrationsSchema: "greenbar_migrations" });
    await withQueue(address, 2, runMigrations);
  } catch (error) {
    throw explainDatabaseError((error as Error).cause ?? error, "portal");
  } finally {
    await single.end({ timeout: 1 });
  }
  return drizzle(await connectToStore(address, { idle_timeout: 60 }));
}
