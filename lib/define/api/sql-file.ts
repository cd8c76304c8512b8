// What `import query from "./_query.sql"` gives.
import type { FieldKinds } from "./field-kinds.ts";

/** An imported SQL file. `greenbar types` declares its fields. */
export interface SqlFile<Fields extends FieldKinds = FieldKinds> {
  /** The file's path from the project's folder. */
  readonly path: string;
  /** The SQL, as it is written. */
  readonly text: string;
  /** For the compiler only. */
  readonly fields?: Fields;
}

const SQL_FILE = Symbol.for("greenbar.sql-file");

export function createSqlFile(path: string, text: string): SqlFile {
  return Object.freeze({ [SQL_FILE]: true, path, text });
}

export function isSqlFile(value: unknown): value is SqlFile {
  return typeof value === "object" && value !== null && SQL_FILE in value;
}
