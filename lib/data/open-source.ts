// Opens a source of the dialect that its URL has.

import { findDialect } from "../define/query/select-builder.ts";
import type { ForeignDatabase } from "./foreign/database.ts";
import { openPostgresSource } from "./postgres/source.ts";
import type { Source, SourceConfig } from "./source.ts";
import { StagedSource } from "./staging/source.ts";

/** Undefined for PostgreSQL. Most projects have no other, so their code is loaded only when it is needed. */
export async function openForeignDatabase(config: Omit<SourceConfig, "staging">): Promise<ForeignDatabase | undefined> {
  switch (findDialect(config.url)) {
    case "mysql":
      return (await import("./mysql/database.ts")).openMysql(config);
    case "sqlite":
      return (await import("./sqlite/database.ts")).openSqlite(config);
    case "postgres":
      return undefined;
  }
}

export async function openSource(config: SourceConfig): Promise<Source> {
  const database = await openForeignDatabase(config);
  if (!database) return openPostgresSource(config);
  const { createForeignInput } = await import("./foreign/input.ts");
  return new StagedSource(createForeignInput(database, config), config.staging);
}
