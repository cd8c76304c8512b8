// SQLite's column types. Any column can hold any value there, so each value is checked against its column's kind.
import { Column, is } from "drizzle-orm";
import { declaredKind } from "../../define/column-kind.ts";
import type { Decoder } from "../../define/selection.ts";
import { Decimal } from "../../value/decimal.ts";
import type { ScalarKind } from "../../value/kind.ts";
import type { ColumnType } from "../foreign/database.ts";
import { writeDriverValue } from "../foreign/values.ts";
import { VALUE_WRITERS } from "../staging/values.ts";

/** By the name of a declared type. The first that matches counts. */
const KINDS: readonly (readonly [RegExp, ScalarKind])[] = [
  [/^bool/i, "boolean"],
  [/^date$/i, "date"],
  [/^(datetime|timestamp)/i, "timestamp"],
  [/^time/i, "time"],
  [/^json/i, "json"],
  [/big ?int|int8/i, "bigint"],
  [/int/i, "integer"],
  [/char|clob|text/i, "text"],
  [/blob/i, "bytes"],
  [/real|floa|doub/i, "float"],
  [/^(dec|numeric|number|money)/i, "decimal"],
];

export function kindOfDeclaredType(type: string | null): ScalarKind | undefined {
  return KINDS.find(([pattern]) => pattern.test(type ?? ""))?.[1];
}

/** SQLite stores 12.50 as 12.5. It gets its column's decimals back, and keeps any that it has beyond them. */
function createDecimalType(type: string): ColumnType {
  const scale = Number(/,\s*(\d+)/.exec(type)?.[1] ?? 0);
  const write = (value: unknown) => {
    const text = VALUE_WRITERS.decimal(value);
    if (text === undefined || scale === 0) return text;
    const [whole, fraction = ""] = (text.includes("e") ? new Decimal(text).toFixed() : text).split(".");
    return `${whole}.${fraction.padEnd(scale, "0")}`;
  };
  return { kind: "decimal", write };
}

const MOMENT_KINDS = ["date", "timestamp", "instant"] as const;

function kindOfValue(value: unknown): ScalarKind {
  if (typeof value === "bigint") return "bigint";
  if (typeof value === "number") return "float";
  if (typeof value !== "string") return "bytes";
  if (!/^\d{4}-\d\d-\d\d/.test(value)) return "text";
  if (value.length === 10) return VALUE_WRITERS.date(value) ? "date" : "text";
  return MOMENT_KINDS.slice(1).find((kind) => VALUE_WRITERS[kind](value)) ?? "text";
}

/** The kind that holds the values of two others. */
function widen(a: ScalarKind, b: ScalarKind): ScalarKind {
  if (a === b) return a;
  const areBoth = (...kinds: ScalarKind[]) => kinds.includes(a) && kinds.includes(b);
  if (areBoth("bigint", "float", "decimal")) return areBoth("bigint", "float") ? "float" : "decimal";
  return areBoth("date", "timestamp") ? "timestamp" : "text";
}

/** An expression has no declared type, so its kind is the narrowest that holds all its values. */
function createInferredType(): ColumnType {
  let inferred: ScalarKind | undefined;
  let hasLongInteger = false;
  const write = (value: unknown) => {
    const kind = kindOfValue(value);
    if (inferred && (kind === "bytes") !== (inferred === "bytes")) return undefined;
    inferred = widen(inferred ?? kind, kind);
    hasLongInteger ||= kind === "bigint" && !Number.isSafeInteger(Number(value));
    return VALUE_WRITERS[kind](value);
  };
  return { kind: undefined, write, inferKind: () => (inferred === "float" && hasLongInteger ? "decimal" : inferred) };
}

/** A DATETIME holds instants if its first value has a zone, as those of `toISOString` do. */
function createMomentType(): ColumnType {
  let inferred: "timestamp" | "instant" | undefined;
  const write = (value: unknown) => {
    inferred ??= kindOfValue(value) === "instant" ? "instant" : "timestamp";
    return VALUE_WRITERS[inferred](value);
  };
  return { kind: undefined, isMoment: true, write, inferKind: () => inferred ?? "timestamp" };
}

function createEpochType(epochUnit: number): ColumnType {
  const write = (value: unknown) =>
    typeof value === "bigint" ? VALUE_WRITERS.instant(new Date(Number(value) * epochUnit)) : undefined;
  return { kind: "instant", epochUnit, write };
}

function createType(kind: ScalarKind): ColumnType {
  const write = writeDriverValue(kind);
  // SQLite's own functions take a time without a zone for UTC.
  return kind === "instant" ? { kind, write: (value) => write(value) ?? write(`${value}Z`) } : { kind, write };
}

/** What `expr` says, or the mode of a Drizzle column. */
function typeOfDecoder(decoder: Decoder | Column): ColumnType | undefined {
  if (!is(decoder, Column)) return decoder.kind && createType(decoder.kind as ScalarKind);
  const { columnType, mode } = decoder as Column & { mode?: string };
  if (columnType === "SQLiteTimestamp") return createEpochType(mode === "timestamp" ? 1000 : 1);
  // Drizzle stores these as the bytes of their digits.
  if (columnType === "SQLiteBigInt")
    return { kind: "bigint", isOpaque: true, write: (value) => VALUE_WRITERS.bigint(String(value)) };
  const kind = declaredKind(decoder) as ScalarKind | undefined;
  return kind && createType(kind);
}

function typeOfDeclaration(type: string): ColumnType | undefined {
  const kind = kindOfDeclaredType(type);
  return kind === "decimal" ? createDecimalType(type) : kind && createType(kind);
}

export function declaredType(decoder: Decoder | Column): ColumnType | undefined {
  return typeOfDecoder(decoder) ?? (is(decoder, Column) ? typeOfDeclaration(decoder.getSQLType()) : undefined);
}

/** `type` is what the column's table declares. An expression has none. */
export function typeOfColumn(type: string | null, decoder: Decoder): ColumnType {
  const declaration = type || (is(decoder, Column) ? decoder.getSQLType() : "");
  const fromTable =
    kindOfDeclaredType(declaration) === "timestamp" ? createMomentType() : typeOfDeclaration(declaration);
  return typeOfDecoder(decoder) ?? fromTable ?? createInferredType();
}
