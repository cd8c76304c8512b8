// PostgreSQL's column types: the kind of each, and how the text that the server prints for it becomes a datum.

import { is } from "drizzle-orm";
import { PgArray } from "drizzle-orm/pg-core";
import { parse as parseArray } from "postgres-array";
import type { Decoder } from "../../define/selection.ts";
import type { Datum } from "../../value/datum.ts";
import type { Kind, ScalarKind } from "../../value/kind.ts";
import { printScaled } from "../../value/scaled.ts";
import type { Field, RawRow, TypeId, TypeMapper } from "../fields.ts";
import { decode, UNDECODED } from "./decode.ts";
import { MONEY_ARRAY_OID, OID } from "./oids.ts";
import { readTypeId, type TypeCatalog } from "./type-catalog.ts";

interface PostgresType {
  readonly name: string;
  readonly oid: number;
  readonly arrayOid: number;
  readonly kind: ScalarKind;
  /** Whether Drizzle has already turned a bound value into text, which the driver must not encode again. */
  readonly encodedByDrizzle?: true;
}

/** The built-in types that have a meaning of their own here. All others, such as enums, are text. */
export const TYPES: readonly PostgresType[] = [
  { name: "bool", oid: OID.bool, arrayOid: 1000, kind: "boolean" },
  { name: "bytea", oid: OID.bytea, arrayOid: 1001, kind: "bytes" },
  { name: "int8", oid: OID.int8, arrayOid: 1016, kind: "bigint" },
  { name: "int2", oid: OID.int2, arrayOid: 1005, kind: "integer" },
  { name: "int4", oid: OID.int4, arrayOid: 1007, kind: "integer" },
  { name: "text", oid: OID.text, arrayOid: 1009, kind: "text" },
  { name: "json", oid: OID.json, arrayOid: 199, kind: "json", encodedByDrizzle: true },
  { name: "float4", oid: OID.float4, arrayOid: 1021, kind: "float" },
  { name: "float8", oid: OID.float8, arrayOid: 1022, kind: "float" },
  { name: "money", oid: OID.money, arrayOid: MONEY_ARRAY_OID, kind: "decimal" },
  { name: "bpchar", oid: OID.bpchar, arrayOid: 1014, kind: "text" },
  { name: "varchar", oid: OID.varchar, arrayOid: 1015, kind: "text" },
  { name: "date", oid: OID.date, arrayOid: 1182, kind: "date", encodedByDrizzle: true },
  { name: "time", oid: OID.time, arrayOid: 1183, kind: "time", encodedByDrizzle: true },
  { name: "timestamp", oid: OID.timestamp, arrayOid: 1115, kind: "timestamp", encodedByDrizzle: true },
  { name: "timestamptz", oid: OID.timestamptz, arrayOid: 1185, kind: "instant", encodedByDrizzle: true },
  { name: "interval", oid: OID.interval, arrayOid: 1187, kind: "duration" },
  { name: "timetz", oid: OID.timetz, arrayOid: 1270, kind: "time" },
  { name: "numeric", oid: OID.numeric, arrayOid: 1231, kind: "decimal" },
  { name: "uuid", oid: OID.uuid, arrayOid: 2951, kind: "text" },
  { name: "jsonb", oid: OID.jsonb, arrayOid: 3807, kind: "json", encodedByDrizzle: true },
];

/** A type that holds every value of a kind, and is read without a catalogue. */
export function oidOfKind(kind: ScalarKind): number {
  const type = TYPES.find((each) => each.kind === kind && each.name !== "money");
  return (type as PostgresType).oid;
}

/** How the values of one type are read. */
interface Reader extends Pick<Field, "kind" | "datumText"> {
  read(text: string): Datum;
}

/** Drizzle has no reading of these types' arrays, so without a column in the schema a callback gets their text. */
const TEXT_ARRAY_TYPES = ["money", "interval", "timetz"];

function scalarReader(kind: ScalarKind): Reader {
  return { kind, read: (text) => ({ kind, text }) };
}

function respellingReader(kind: ScalarKind, datumText: (text: string) => string): Reader {
  return { kind, datumText, read: (printed) => ({ kind, text: datumText(printed), printed }) };
}

/** Every locale prints all the digits of an amount, and marks a negative one with a minus sign or parentheses. */
function parseMoney(text: string, scale: number): string {
  const units = BigInt(text.replace(/\D/g, ""));
  return printScaled({ units: /[-−(]/.test(text) ? -units : units, scale });
}

function trimPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === " ") end--;
  return text.slice(0, end);
}

function arrayReader(item: Reader, keepsText: boolean): Reader {
  const readItem = (value: unknown): Datum => {
    if (Array.isArray(value)) return { kind: "list", items: value.map(readItem) };
    return value === null ? null : item.read(String(value));
  };
  const read = (text: string): Datum => ({
    kind: "list",
    items: parseArray(text).map(readItem),
    printed: keepsText ? text : undefined,
  });
  return { kind: "list", read };
}

function builtInReader({ name, kind }: PostgresType, catalog: TypeCatalog | undefined): Reader {
  if (name === "bpchar") return respellingReader(kind, trimPadding);
  if (name !== "money") return scalarReader(kind);
  // Rows that were stored without a catalogue do not tell their decimals.
  return catalog ? respellingReader(kind, (text) => parseMoney(text, catalog.moneyDigits)) : scalarReader("text");
}

function createReader(oid: number, catalog: TypeCatalog | undefined, isDeclaredArray: boolean): Reader {
  const base = catalog?.domains[oid];
  if (base) return createReader(base, catalog, isDeclaredArray);
  const domain = catalog?.domainArrays[oid];
  if (domain) return arrayReader(createReader(domain, catalog, false), !isDeclaredArray);
  const type = TYPES.find((each) => each.oid === oid || each.arrayOid === oid);
  const reader = type ? builtInReader(type, catalog) : scalarReader("text");
  if (type?.arrayOid === oid) return arrayReader(reader, !isDeclaredArray && TEXT_ARRAY_TYPES.includes(type.name));
  // An array of an enum has an OID of its own database's making, so only the schema can tell what it is.
  return isDeclaredArray && reader.kind === "text" ? arrayReader(reader, false) : reader;
}

function createField(name: string, typeId: TypeId | undefined, decoder: Decoder = UNDECODED): Field {
  const { oid, catalog, kind: stagedKind } = readTypeId(typeId);
  const isStagedAsOther = stagedKind !== undefined && stagedKind !== "unknown";
  const { kind, read, datumText } = isStagedAsOther
    ? scalarReader(stagedKind)
    : createReader(oid, catalog, is(decoder, PgArray));
  return {
    name,
    kind,
    ...(stagedKind === "unknown" && { untyped: true }),
    datumText,
    native: (datum) => decode(datum, decoder, name),
    datum: (text) => (text === null || text === undefined ? null : read(text)),
  };
}

/** `related` packs each row as a JSON array: `[oid, text, oid, text, …]`. */
function parsePackedRows(text: string, kind: Kind): RawRow[] {
  return kind === "list" ? JSON.parse(text) : [JSON.parse(text)];
}

export const postgresTypes: TypeMapper = {
  createField,
  unpackRelated(text, kind) {
    return parsePackedRows(text, kind).map((row) => row.filter((_, index) => index % 2 === 1));
  },
  describeRelated(text, kind, typeId) {
    const { catalog } = readTypeId(typeId);
    const [first = []] = parsePackedRows(text, kind);
    return first.filter((_, index) => index % 2 === 0).map((oid) => ({ oid: Number(oid), catalog }));
  },
};
