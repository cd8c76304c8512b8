// Finds the driver of a database. Drivers are optional peers, so that nobody installs one that they do not use.

import { createRequire } from "node:module";
import { join } from "node:path";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import { detectPackageManager } from "../../paths/package-manager.ts";

export const DRIVERS = {
  mysql: { name: "mysql2", database: "MySQL" },
  sqlite: { name: "libsql", database: "SQLite" },
} as const;

/** The path of a driver's entry. It is looked for from the project's folder, and then from Greenbar's. */
export function resolveDriver(dialect: keyof typeof DRIVERS, directory: string): string {
  const { name, database } = DRIVERS[dialect];
  for (const from of [join(directory, "package.json"), import.meta.url]) {
    try {
      return createRequire(from).resolve(name);
    } catch {
      // The next place may have it.
    }
  }
  throw new GreenbarError(
    "invalid-project",
    msg("database.no-driver", "Reading {database} needs the package {name}. Install it with: {command}", {
      database,
      name,
      command: `${detectPackageManager(directory).add} ${name}`,
    }),
  );
}
