// MySQL's column types: the kind of each, and how the driver's value for it is written for staging.
import { Column, is } from "drizzle-orm";
import type { FieldPacket } from "mysql2";
import { declaredKind } from "../../define/column-kind.ts";
import type { Decoder } from "../../define/selection.ts";
import type { ScalarKind } from "../../value/kind.ts";
import type { ColumnType } from "../foreign/database.ts";
import { writeDriverValue } from "../foreign/values.ts";

/** The numbers that the protocol has for the types. All others are text, or bytes if their character set is binary. */
const TYPE = {
  decimal: 0,
  tiny: 1,
  short: 2,
  long: 3,
  float: 4,
  double: 5,
  null: 6,
  timestamp: 7,
  longLong: 8,
  int24: 9,
  date: 10,
  time: 11,
  dateTime: 12,
  year: 13,
  newDate: 14,
  bit: 16,
  json: 245,
  newDecimal: 246,
  geometry: 255,
};
const KINDS = new Map<number, ScalarKind>([
  [TYPE.decimal, "decimal"],
  [TYPE.newDecimal, "decimal"],
  [TYPE.tiny, "integer"],
  [TYPE.short, "integer"],
  [TYPE.long, "integer"],
  [TYPE.int24, "integer"],
  [TYPE.year, "integer"],
  [TYPE.longLong, "bigint"],
  [TYPE.bit, "bigint"],
  [TYPE.float, "float"],
  [TYPE.double, "float"],
  [TYPE.timestamp, "instant"],
  [TYPE.date, "date"],
  [TYPE.newDate, "date"],
  [TYPE.time, "time"],
  [TYPE.dateTime, "timestamp"],
  [TYPE.json, "json"],
  // The driver gives geometry as objects.
  [TYPE.geometry, "json"],
]);
const BINARY_CHARACTER_SET = 63;

function kindOfField(field: FieldPacket, isFromFile: boolean): ScalarKind {
  const { columnType = 0, columnLength, characterSet, orgTable, extendedFormat } = field;
  // A BOOLEAN is stored as TINYINT(1). In a Drizzle select, the schema says which of the two is meant.
  const isFlag = columnLength === 1 && (columnType === TYPE.bit || (columnType === TYPE.tiny && isFromFile));
  if (isFlag) return "boolean";
  // A computed TIME, as of `timediff`, may be negative or longer than a day.
  if (columnType === TYPE.time && !orgTable) return "duration";
  if (extendedFormat === "json") return "json";
  const isBinary = characterSet === BINARY_CHARACTER_SET && columnType !== TYPE.null && columnLength !== 0;
  return KINDS.get(columnType) ?? (isBinary ? "bytes" : "text");
}

/** The fewest digits that mean the same FLOAT. As a double, 1.1 would be 1.100000023841858. */
function shortenFloat(value: number): number {
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return Number(value.toPrecision(9));
}

function createType(kind: ScalarKind, { isBit = false, isFloat = false } = {}): ColumnType {
  const write = writeDriverValue(kind);
  if (isFloat) return { kind, write: (value) => write(shortenFloat(Number(value))) };
  if (isBit)
    return { kind, write: (value) => write(value instanceof Buffer ? BigInt(`0x${value.toString("hex")}`) : value) };
  // The session's zone is UTC.
  if (kind === "instant") return { kind, write: (value) => write(`${value}+00`) ?? write(value) };
  return { kind, write };
}

export function declaredType(decoder: Decoder | Column): ColumnType | undefined {
  const isColumn = is(decoder, Column);
  const kind = (isColumn ? declaredKind(decoder) : decoder.kind) as ScalarKind | undefined;
  return kind && createType(kind, { isFloat: isColumn && decoder.columnType === "MySqlFloat" });
}

/** `expr` decides, and so do the schema's booleans and JSON, which the server stores as other types. */
export function typeOfField(field: FieldPacket, decoder: Decoder): ColumnType {
  const declared = declaredType(decoder)?.kind;
  const decides = !is(decoder, Column) || declared === "boolean" || declared === "json";
  const kind = (decides ? declared : undefined) ?? kindOfField(field, decoder.byKind === true);
  return createType(kind, { isBit: field.columnType === TYPE.bit, isFloat: field.columnType === TYPE.float });
}
