// Copies an input's rows into a temporary table, which goes with its transaction.
import { inspect } from "node:util";
import { type SQL, sql } from "drizzle-orm";
import { limitExceededError } from "../../define/limits.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { quote } from "../../errors/hints.ts";
import { type Message, msg } from "../../errors/message.ts";
import type { ScalarKind } from "../../value/kind.ts";
import type { WriteTransaction } from "../postgres/source.ts";
import type { ReadRequest } from "../source.ts";
import type { InputColumn, InputRows } from "./input.ts";

/** Integers get the next larger type, so that unsigned ones fit. */
const COLUMN_TYPES: Readonly<Record<ScalarKind, string>> = {
  text: "text",
  integer: "int8",
  bigint: "numeric",
  decimal: "numeric",
  float: "float8",
  boolean: "boolean",
  date: "date",
  timestamp: "timestamp",
  instant: "timestamptz",
  time: "time",
  duration: "interval",
  json: "json",
  bytes: "bytea",
};

const BATCH_ROWS = 5000;
/** For rows whose values may each be large. */
const BULKY_BATCH_ROWS = 100;

const COPY_ESCAPES: Readonly<Record<string, string>> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };
const NEEDS_ESCAPE = /[\\\t\n\r]/;

export interface StagedTable {
  /**
   * It gives the rows in the order in which they came. A table that is filled in the transaction that made it is only
   * ever added to at its end, and a temporary one is scanned from its start by one process.
   */
  readonly select: SQL;
  /** Undefined for a column that had neither a type nor a value. */
  readonly kinds: readonly (ScalarKind | undefined)[];
}

interface Staging {
  readonly table: string;
  readonly names: readonly string[];
  readonly input: InputRows;
  readonly request: ReadRequest;
}

function hintFor(value: unknown): Message | undefined {
  if (typeof value !== "string") return undefined;
  if (/^0000-|^\d{4}-(00|\d\d-00)/.test(value))
    return msg("rows.zero-date", "A zero date is no day of the calendar. Select it as null, with nullif, or as text.");
  if (value.includes("\0")) return msg("rows.zero-character", "Text cannot hold the character with the code 0.");
  return undefined;
}

function wrongKindError({ names, input, request }: Staging, row: number, column: number, value: unknown) {
  const { kind, inferKind } = input.columns[column] as InputColumn;
  const shown = typeof value === "string" ? quote(value) : inspect(value, { depth: 0, breakLength: 200 }).slice(0, 80);
  const place = { row, field: quote(names[column]), kind: kind ?? inferKind?.() ?? "timestamp" };
  // The value may be masked, or in a row that the reader's scope hides.
  const message = request.discreet()
    ? msg(
        "rows.wrong-kind-discreetly",
        "In row {row}, the value of {field} is not of kind {kind}.",
        place,
        hintFor(value),
      )
    : msg(
        "rows.wrong-kind",
        "In row {row}, the value of {field} is not of kind {kind}: {value}.",
        { ...place, value: shown },
        hintFor(value),
      );
  return new GreenbarError("query-failed", message);
}

function escapeForCopy(text: string): string {
  return NEEDS_ESCAPE.test(text) ? text.replace(/[\\\t\n\r]/g, (character) => COPY_ESCAPES[character] as string) : text;
}

/** `before` is how many rows came before the batch. */
function toCopyText(batch: readonly (readonly unknown[])[], before: number, staging: Staging): string {
  const { columns } = staging.input;
  let text = "";
  for (const [index, row] of batch.entries()) {
    for (let column = 0; column < columns.length; column++) {
      if (column > 0) text += "\t";
      const value = row[column];
      if (value === null || value === undefined) {
        text += "\\N";
        continue;
      }
      const written = columns[column]?.write(value);
      if (written === undefined) throw wrongKindError(staging, before + index + 1, column, value);
      text += escapeForCopy(written);
    }
    text += "\n";
  }
  return text;
}

async function copyRows(transaction: WriteTransaction, staging: Staging): Promise<void> {
  const { table, input, request } = staging;
  const { limits } = request;
  const isBulky = input.columns.some(({ kind }) => kind === "bytes" || kind === "json");
  const allRowsCount = input.scopes.length === 0 && input.filters.length === 0;
  let rows = 0;
  let characters = 0;
  let copying: Promise<void> | undefined;
  try {
    for await (const batch of input.batches(isBulky ? BULKY_BATCH_ROWS : BATCH_ROWS)) {
      const text = toCopyText(batch, rows, staging);
      rows += batch.length;
      characters += text.length;
      if (allRowsCount && rows > limits.rows) throw limitExceededError(limits, "rows", "There are too many rows");
      if (characters > limits.spoolMegabytes * 2 ** 20)
        throw limitExceededError(limits, "spoolMegabytes", "The rows take too many megabytes");
      // The server takes one batch in while the next is read.
      await copying;
      copying = transaction.copy(table, text);
      copying.catch(() => undefined);
    }
  } catch (error) {
    await Promise.allSettled([copying]);
    throw error;
  }
  await copying;
}

/** `names` are those of the input's columns, for errors. */
export async function stageRows(transaction: WriteTransaction, staging: Staging): Promise<StagedTable> {
  const { table, input } = staging;
  const definitions = input.columns.map(({ kind = "text" }, index) => `c${index} ${COLUMN_TYPES[kind]}`);
  await transaction.execute(`create temporary table ${table} (${definitions.join(", ")}) on commit drop`);
  await copyRows(transaction, staging);
  const kinds = input.columns.map(({ kind, inferKind }) => kind ?? inferKind?.());
  const columns = kinds.map((kind = "text", index) => `c${index}::${COLUMN_TYPES[kind]}`);
  return { select: sql.raw(`select ${columns.join(", ")} from pg_temp.${table}`), kinds };
}
