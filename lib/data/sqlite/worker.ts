// The child process that reads an SQLite file. SQLite blocks while it works, so only a process can be stopped at any time.

import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type Database from "libsql";
import { columnNames } from "../column-names.ts";
import { encodeRow } from "./cells.ts";

export type Command =
  | { readonly kind: "open"; readonly driver: string; readonly path: string }
  | { readonly kind: "describe"; readonly text: string }
  | { readonly kind: "start"; readonly text: string }
  | { readonly kind: "fetch"; readonly size: number };

export interface DescribedColumn {
  readonly name: string;
  /** As its table declares it. An expression has none. */
  readonly type: string | null;
}

export type Reply = { readonly result: unknown } | { readonly error: { message: string; code: string | undefined } };

/** How long to wait for a writer to let go of the file. */
const BUSY_MILLISECONDS = 10_000;

let database: Database.Database;
let decoder: TextDecoder;
let cursor: Iterator<unknown>;
let rowsRead = 0;

function open(driver: string, path: string): void {
  const Driver: typeof Database = createRequire(import.meta.url)(driver);
  database = new Driver(`${pathToFileURL(path)}?mode=ro`);
  database.exec(`pragma busy_timeout = ${BUSY_MILLISECONDS}; pragma query_only = on; begin`);
  // The snapshot is taken at the first read.
  database.prepare("select count(*) from sqlite_schema").all();
  const [[encoding]] = database.prepare("pragma encoding").raw().all() as [[string]];
  decoder = new TextDecoder(encoding, { fatal: true });
}

function describe(text: string): DescribedColumn[] {
  const columns = database.prepare(text).columns();
  return columns.map(({ name, type }) => ({ name, type }));
}

function start(text: string): void {
  const count = describe(text).length;
  const encoded = `with greenbar_rows(${columnNames(count)}) as (${text}\n) select cast(${encodeRow(count)} as blob) from greenbar_rows`;
  cursor = database.prepare(encoded).raw().iterate();
  rowsRead = 0;
}

/** A JSON array of rows. It has fewer than `size` only at the end. */
function fetchRows(size: number): string {
  const rows: string[] = [];
  while (rows.length < size) {
    const next = cursor.next();
    if (next.done) break;
    rowsRead++;
    try {
      rows.push(decoder.decode((next.value as [Uint8Array])[0]));
    } catch {
      throw new Error(`row ${rowsRead} holds text that is not valid ${decoder.encoding.toUpperCase()}`);
    }
  }
  return `[${rows.join(",")}]`;
}

function perform(command: Command): unknown {
  switch (command.kind) {
    case "open":
      return open(command.driver, command.path);
    case "describe":
      return describe(command.text);
    case "start":
      return start(command.text);
    case "fetch":
      return fetchRows(command.size);
  }
}

process.on("message", (command: Command) => {
  let reply: Reply;
  try {
    reply = { result: perform(command) };
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    reply = { error: { message, code } };
  }
  process.send?.(reply);
});
// Ctrl-C and service managers signal the whole group. The parent ends this process once its work is done.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => undefined);
