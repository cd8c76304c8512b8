// Restores a backup in one transaction, while portals and workers wait. It checks the whole file before it changes anything.
import { setTimeout as sleep } from "node:timers/promises";
import { type MigrationMeta, readMigrationFiles } from "drizzle-orm/migrator";
import type postgres from "postgres";
import type { ConnectionSettings } from "../../data/postgres/connection/settings.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import type { LoadedProject } from "../../project/load-project.ts";
import { MIGRATION_LOCK, MIGRATIONS_FOLDER } from "../store.ts";
import { describeStore, dumpSections, tableList, withConnection } from "./backup.ts";
import { inLongTransaction, listTables, readLastMigration, SCHEMA } from "./catalog.ts";
import { BackupReader, writeBackupFile } from "./file.ts";
import { loadBackup } from "./load.ts";
import { FILE_VERSION, type Manifest, readManifest } from "./manifest.ts";
import { withRestoredSecrets } from "./secrets.ts";

interface RestoreRequest {
  readonly path: string;
  /** Where to back up what the restore replaces. */
  readonly safetyCopy: string | undefined;
  readonly signal: AbortSignal;
}

const LOCK_WAIT_SECONDS = 60;
const LOCK_NOT_AVAILABLE = "55P03";
const DEADLOCK = "40P01";

const migrations = (): MigrationMeta[] => readMigrationFiles({ migrationsFolder: MIGRATIONS_FOLDER });

function isKnownFormat(lastMigration: number): boolean {
  return migrations().some(({ folderMillis }) => folderMillis === lastMigration);
}

function tooNew(what: string): GreenbarError {
  return new GreenbarError(
    "invalid-option",
    msg("backup.too-new", "{what} is from a newer Greenbar. Upgrade this one. Nothing was changed.", { what }),
  );
}

/** Reads the file to its end, and returns its manifest if this Greenbar can restore it. */
export function verifyBackup(path: string, signal: AbortSignal): Promise<Manifest> {
  return BackupReader.read(path, async (reader) => {
    const manifest = await readManifest(reader);
    if (manifest.fileVersion > FILE_VERSION) throw tooNew(path);
    if (!Array.isArray(manifest.tables)) throw reader.damaged();
    const sections = manifest.tables.length + Number(manifest.hasQueue);
    for (let section = 0; section < sections; section++)
      for await (const _ of reader.section()) signal.throwIfAborted();
    await reader.finish();
    if (!isKnownFormat(manifest.lastMigration)) throw tooNew(path);
    return manifest;
  });
}

/** It lets go of all tables whenever one is in use, so that it does not deadlock with a running portal. */
async function lockTables(sql: postgres.TransactionSql, signal: AbortSignal): Promise<void> {
  const tables = tableList({ tables: await listTables(sql, SCHEMA), hasQueue: true });
  await sql`set local lock_timeout = '200ms'`;
  const deadline = Date.now() + LOCK_WAIT_SECONDS * 1000;
  while (Date.now() < deadline) {
    try {
      await sql.savepoint((attempt) => attempt.unsafe(`lock table ${tables} in access exclusive mode`));
      await sql`set local lock_timeout = 0`;
      return;
    } catch (error) {
      if (![LOCK_NOT_AVAILABLE, DEADLOCK].includes((error as postgres.PostgresError).code)) throw error;
    }
    await sleep(100, null, { signal });
  }
  throw new GreenbarError(
    "busy",
    msg(
      "backup.database-in-use",
      "The portal database was in use for {seconds} seconds, perhaps by a backup. Nothing was changed.",
      { seconds: LOCK_WAIT_SECONDS },
    ),
  );
}

/** The portal database must have been migrated. */
export function restore(project: LoadedProject, settings: ConnectionSettings, request: RestoreRequest): Promise<void> {
  const { path, safetyCopy, signal } = request;
  const replace = async (transaction: postgres.TransactionSql, reader: BackupReader, manifest: Manifest) => {
    await transaction`select pg_advisory_xact_lock(${MIGRATION_LOCK})`;
    if (!isKnownFormat(await readLastMigration(transaction))) throw tooNew("The portal database");
    await lockTables(transaction, signal);
    if (safetyCopy)
      await writeBackupFile(safetyCopy, dumpSections(transaction, await describeStore(transaction, project)), signal);
    await loadBackup(transaction, reader, manifest, migrations());
  };
  return BackupReader.read(path, async (reader) => {
    const manifest = await readManifest(reader);
    await withRestoredSecrets(project, manifest.secrets, () =>
      withConnection(settings, signal, (sql) =>
        inLongTransaction(sql, "isolation level read committed", (transaction) =>
          replace(transaction, reader, manifest),
        ),
      ),
    );
  });
}
