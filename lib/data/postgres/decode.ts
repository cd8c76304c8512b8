// Turns a datum into the value that Drizzle's types promise a callback, by giving the column's decoder what a PostgreSQL
// driver would have given it.

import { is } from "drizzle-orm";
import { PgArray } from "drizzle-orm/pg-core";
import type { Decoder } from "../../define/selection.ts";
import { type Datum, isScalar, type Scalar, toNative } from "../../value/datum.ts";
import type { Kind } from "../../value/kind.ts";
import { isDateKind } from "../../value/kind.ts";

export const UNDECODED: Decoder = { mapFromDriverValue: (value) => value };

/** A driver hands all other kinds over as text. */
const PARSED_BY_DRIVER: readonly Kind[] = ["integer", "float", "boolean", "bytes", "json"];

function isBuiltInColumn(decoder: Decoder): boolean {
  return "columnType" in decoder && !String(decoder.columnType).endsWith("CustomColumn");
}

function decodeScalar(datum: Scalar, decoder: Decoder, name: string): unknown {
  const keepsText = datum.kind === "date" || datum.kind === "timestamp";
  if (datum.kind === "integer" && !Number.isSafeInteger(Number(datum.text)))
    throw new Error(`"${name}" is too large for a JavaScript number. Read it as a bigint.`);
  if (decoder.byKind) return keepsText ? datum.text : toNative({ kind: datum.kind, text: datum.text });
  if (datum.printed !== undefined) return decoder.mapFromDriverValue(datum.printed as never);
  if (datum.kind === "decimal") return toNative(datum);
  // Drizzle's JSON columns would parse a JSON string a second time.
  if (datum.kind === "json" && isBuiltInColumn(decoder)) return toNative(datum);
  const fromDriver = PARSED_BY_DRIVER.includes(datum.kind) ? toNative(datum) : datum.text;
  const value = decoder.mapFromDriverValue(fromDriver as never);
  if (datum.kind === "bigint" && typeof value === "number" && !Number.isSafeInteger(value)) {
    throw new Error(`"${name}" is too large for a JavaScript number. Give its column mode: "bigint".`);
  }
  // Drizzle's own parsing misreads early years, and its Date would not remember that it has no zone.
  const isParsedDate = value instanceof Date && isDateKind(datum.kind);
  return isParsedDate ? toNative(datum) : value;
}

/** `name` is the field's, for errors. */
export function decode(datum: Datum, decoder: Decoder, name: string): unknown {
  if (isScalar(datum)) return decodeScalar(datum, decoder, name);
  if (datum?.kind !== "list") return null;
  if (decoder.byKind) return datum.items.map((item) => decode(item, decoder, name));
  if (datum.printed !== undefined) return decoder.mapFromDriverValue(datum.printed as never);
  const itemDecoder = is(decoder, PgArray) ? decoder.baseColumn : UNDECODED;
  return datum.items.map((item) => decode(item, itemDecoder, name));
}
