// Replaces the rows of the portal database with those of a backup, in the caller's transaction. The tables themselves
// stay, and with them the grants and views that an administrator has added.
import { pipeline } from "node:stream/promises";
import type { MigrationMeta } from "drizzle-orm/migrator";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import {
  columnList,
  identifier,
  listSequences,
  listTables,
  type Queries,
  SCHEMA,
  type Sequence,
  type Table,
} from "./catalog.ts";
import type { BackupReader } from "./file.ts";
import type { Manifest } from "./manifest.ts";
import { replaceTasks } from "./queue.ts";

const SET_ASIDE_SCHEMA = "greenbar_restoring";

/** Empties tables and fills them. Foreign keys are checked at the end, so the order of tables and rows does not matter. */
async function refill(
  sql: Queries,
  schema: string,
  tables: readonly Table[],
  fill: (table: Table) => Promise<unknown>,
): Promise<void> {
  const keys = await sql<{ table: string; name: string; definition: string }[]>`
    select relname as table, conname as name, pg_get_constraintdef(k.oid) as definition
    from pg_constraint k join pg_class c on c.oid = conrelid join pg_namespace n on n.oid = relnamespace
    where contype = 'f' and nspname = ${schema}`;
  for (const { table, name } of keys)
    await sql.unsafe(`alter table ${identifier(schema, table)} drop constraint ${identifier(name)}`);
  await sql.unsafe(`truncate ${tables.map(({ name }) => identifier(schema, name)).join(", ")}`);
  for (const table of tables) await fill(table);
  for (const { table, name, definition } of keys)
    await sql.unsafe(`alter table ${identifier(schema, table)} add constraint ${identifier(name)} ${definition}`);
}

/** Unlike `setval`, this is undone with the transaction. */
async function restartSequences(sql: Queries, sequences: readonly Sequence[]): Promise<void> {
  for (const { name, next } of sequences)
    await sql.unsafe(`alter sequence ${identifier(SCHEMA, name)} restart with ${BigInt(next)}`);
}

async function refuseUnknownTables(sql: Queries, tables: readonly Table[]): Promise<void> {
  const known = (await listTables(sql, SCHEMA)).map(({ name }) => name);
  const unknown = tables.find(({ name }) => !known.includes(name));
  if (unknown)
    throw new GreenbarError(
      "invalid-project",
      msg(
        "backup.unknown-table",
        "The backup has a table {name}, which the portal database lacks. Nothing was changed.",
        { name: identifier(SCHEMA, unknown.name) },
      ),
    );
}

/** Loads the backup into tables of the backup's own format. */
async function loadSections(sql: Queries, reader: BackupReader, manifest: Manifest): Promise<void> {
  const load = async (statement: string) => pipeline(reader.section(), await sql.unsafe(statement).writable());
  await refuseUnknownTables(sql, manifest.tables);
  await replaceTasks(sql, manifest.hasQueue ? load : async () => undefined);
  await refill(sql, SCHEMA, manifest.tables, (table) =>
    load(`copy ${identifier(SCHEMA, table.name)} (${columnList(table)}) from stdin`),
  );
  await restartSequences(sql, manifest.sequences);
  await reader.finish();
}

async function applyMigrations(sql: Queries, migrations: readonly MigrationMeta[]): Promise<void> {
  for (const statement of migrations.flatMap((migration) => migration.sql)) await sql.unsafe(statement);
}

/** Moves the rows of the freshly migrated schema into the tables that were set aside. */
async function moveRows(sql: Queries): Promise<void> {
  const migrated = new Map((await listTables(sql, SCHEMA)).map((table) => [table.name, table]));
  const targets = (await listTables(sql, SET_ASIDE_SCHEMA)).filter(({ name }) => migrated.has(name));
  await refill(sql, SET_ASIDE_SCHEMA, targets, (table) => {
    // By way of text, because each schema has its own copy of a type that a migration creates.
    const values = table.columns.map(({ name, type }) => `${identifier(name)}::text::${type}`);
    return sql.unsafe(`insert into ${identifier(SET_ASIDE_SCHEMA, table.name)} (${columnList(table)}) overriding system value
      select ${values.join(", ")} from ${identifier(SCHEMA, table.name)}`);
  });
}

/** A backup of an earlier format is loaded into a schema of that format, and goes through the same migrations as an upgrade. */
export async function loadBackup(
  sql: Queries,
  reader: BackupReader,
  manifest: Manifest,
  migrations: readonly MigrationMeta[],
): Promise<void> {
  const earlier = migrations.filter(({ folderMillis }) => folderMillis <= manifest.lastMigration);
  const later = migrations.slice(earlier.length);
  if (later.length === 0) return loadSections(sql, reader, manifest);

  // Migrations name their schema, so the real one makes way. No other session sees that.
  await sql.unsafe(`alter schema ${SCHEMA} rename to ${SET_ASIDE_SCHEMA}`);
  await applyMigrations(sql, earlier);
  await loadSections(sql, reader, manifest);
  await applyMigrations(sql, later);
  await moveRows(sql);
  const sequences = await listSequences(sql, SCHEMA);
  await sql.unsafe(`drop schema ${SCHEMA} cascade`);
  await sql.unsafe(`alter schema ${SET_ASIDE_SCHEMA} rename to ${SCHEMA}`);
  await restartSequences(sql, sequences);
}
