import { is } from "drizzle-orm";
import { PgArray } from "drizzle-orm/pg-core";
import { parse as parseArray } from "postgres-array";
import { type Decoder, nest, type Selection } from "../define/selection.ts";
import { type Datum, isScalar, nativeOf, type Scalar } from "../value/datum.ts";
import { type Kind, type ScalarKind, typeOfOid } from "../value/kind.ts";

/** A row as the server prints it. */
export type RawRow = readonly (string | null)[];

/** A result column, now that the server has told its type. */
export interface Field {
  readonly name: string;
  readonly kind: Kind;
  datum(text: string | null | undefined): Datum;
  /** The value as callbacks get it. */
  native(datum: Datum): unknown;
  /** For a field made by `related`: the rows that a value of it holds. */
  related?(text: string | null | undefined): { selection: Selection; fields: readonly Field[]; rows: RawRow[] };
}

const UNDECODED: Decoder = { mapFromDriverValue: (value) => value };
const PARSED_BY_DRIVER: readonly Kind[] = ["integer", "float", "boolean", "bytes"];

function decodeScalar(datum: Scalar, decoder: Decoder, name: string): unknown {
  if (
    datum.kind === "decimal" ||
    (datum.kind === "json" && "columnType" in decoder && decoder.columnType !== "PgCustomColumn")
  )
    return nativeOf(datum);
  const fromDriver = datum.kind === "json" || PARSED_BY_DRIVER.includes(datum.kind) ? nativeOf(datum) : datum.text;
  const value = decoder.mapFromDriverValue(fromDriver as never);
  if (datum.kind === "bigint" && typeof value === "number" && !Number.isSafeInteger(value)) {
    throw new Error(`"${name}" is too large for a JavaScript number. Give its column mode: "bigint".`);
  }
  // Drizzle's own parsing misreads early years, and its Date would not remember that it has no zone.
  return value instanceof Date && datum.kind !== "text" && typeof fromDriver === "string" ? nativeOf(datum) : value;
}

function decode(datum: Datum, decoder: Decoder, name: string): unknown {
  if (isScalar(datum)) return decodeScalar(datum, decoder, name);
  if (datum?.kind !== "list") return null;
  return datum.items.map((item) => decode(item, is(decoder, PgArray) ? decoder.baseColumn : UNDECODED, name));
}

function listOf(items: unknown, kind: ScalarKind): Datum {
  if (Array.isArray(items)) return { kind: "list", items: items.map((item) => listOf(item, kind)) };
  return items === null ? null : { kind, text: String(items) };
}

/** The field that `related.many` or `related.one` makes. */
function relatedField(name: string, kind: Kind, selection: Selection): Field {
  // Until a row has told the types, the fields have the kinds that the schema promises.
  let fields: readonly Field[] = selection.fields.map((each) => ({
    ...bindField(each.name, 0, each.decoder),
    kind: each.kind as Kind,
  }));
  let typed = false;
  const related = (text: string | null | undefined) => {
    const packed: RawRow[] = typeof text !== "string" ? [] : kind === "list" ? JSON.parse(text) : [JSON.parse(text)];
    const [first] = packed;
    if (first && !typed)
      [fields, typed] = [bindFields(selection, first.filter((_, index) => index % 2 === 0).map(Number)), true];
    return { selection, fields, rows: packed.map((row) => row.filter((_, index) => index % 2 === 1)) };
  };
  const datum = (text: string | null | undefined): Datum => {
    const items = related(text).rows.map(
      (row): Datum => ({
        kind: "record",
        entries: fields.map((field, index) => [field.name, field.datum(row[index])]),
      }),
    );
    return kind === "list" ? { kind, items } : (items[0] ?? null);
  };
  const native = (value: Datum): unknown => {
    if (value?.kind === "list") return value.items.map(native);
    return value?.kind === "record" ? rowOf(selection, fields, (index) => value.entries[index]?.[1] ?? null) : null;
  };
  return { name, kind, datum, native, related };
}

export function bindField(name: string, oid: number, decoder: Decoder = UNDECODED): Field {
  if (decoder.related) return relatedField(name, decoder.kind ?? "list", decoder.related);
  const { kind, array } = typeOfOid(oid);
  const native = (datum: Datum) => decode(datum, decoder, name);
  // An array of an enum has an OID of its own database's making, so only the schema can tell what it is.
  if (array || (kind === "text" && is(decoder, PgArray))) {
    return {
      name,
      kind: "list",
      native,
      datum: (text) => (text === null || text === undefined ? null : listOf(parseArray(text), kind)),
    };
  }
  return { name, kind, native, datum: (text) => (text === null || text === undefined ? null : { kind, text }) };
}

export function bindFields({ fields }: Selection, oids: readonly number[]): Field[] {
  return fields.map(({ name, decoder }, index) => bindField(name, oids[index] ?? 0, decoder));
}

/** A row as callbacks get it. */
export function rowOf(
  selection: Selection,
  fields: readonly Field[],
  datumAt: (index: number) => Datum,
): Record<string, unknown> {
  const row = nest(selection.fields, (index) => {
    try {
      return { value: fields[index]?.native(datumAt(index)) };
    } catch (error) {
      // A value that cannot be handed over matters only to a callback that reads it.
      return {
        get() {
          throw error;
        },
      };
    }
  });
  for (const key of selection.optional) {
    const absent = selection.fields.every(({ path }, index) => path[0] !== key || datumAt(index) === null);
    if (absent) row[key] = null;
  }
  return row;
}
