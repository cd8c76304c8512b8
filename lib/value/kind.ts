/** What a single value is. A `timestamp` has no zone; an `instant` is PostgreSQL's `timestamptz`. */
export type ScalarKind =
  | "text"
  | "integer"
  | "bigint"
  | "decimal"
  | "float"
  | "boolean"
  | "date"
  | "timestamp"
  | "instant"
  | "time"
  | "json"
  | "bytes";

export type Kind = ScalarKind | "list" | "record";

export function isNumber(kind: Kind | undefined): boolean {
  return kind === "decimal" || kind === "integer" || kind === "bigint" || kind === "float";
}

export function isTemporal(kind: Kind | undefined): boolean {
  return kind === "date" || kind === "timestamp" || kind === "instant" || kind === "time";
}

/** Each built-in type as [its kind, its OID, the OID of its array type, the names SQL knows it by]. */
const TYPES: readonly (readonly [ScalarKind, number, number, RegExp])[] = [
  ["boolean", 16, 1000, /^boolean$/],
  ["bytes", 17, 1001, /^bytea$/],
  ["bigint", 20, 1016, /^big(int|serial)$/],
  ["integer", 21, 1005, /^small(int|serial)$/],
  ["integer", 23, 1007, /^(integer|serial)$/],
  ["text", 25, 1009, /^text$/],
  ["json", 114, 199, /^json$/],
  ["float", 700, 1021, /^real$/],
  ["float", 701, 1022, /^double precision$/],
  ["text", 1042, 1014, /^char$/],
  ["text", 1043, 1015, /^varchar$/],
  ["date", 1082, 1182, /^date$/],
  ["time", 1083, 1183, /^time$/],
  ["timestamp", 1114, 1115, /^timestamp$/],
  ["instant", 1184, 1185, /^timestamp with time zone$/],
  ["decimal", 1700, 1231, /^numeric$/],
  ["text", 2950, 2951, /^uuid$/],
  ["json", 3802, 3807, /^jsonb$/],
];

/** The kind of a PostgreSQL type, or of its items. Types with no meaning of their own here, such as enums, are text. */
export function typeOfOid(oid: number): { kind: ScalarKind; array: boolean } {
  const type = TYPES.find(([, scalar, array]) => scalar === oid || array === oid);
  return { kind: type?.[0] ?? "text", array: type?.[2] === oid };
}

/** The kind that a schema's type name promises, before the server has been asked. */
export function kindOfTypeName(name: string): Kind | undefined {
  if (name.endsWith("]")) return "list";
  const bare = name.replace(/ ?\([^)]*\)/, "");
  return TYPES.find(([, , , names]) => names.test(bare))?.[0];
}
