// The kinds of value that the engine tells apart. Each source maps its own column types to these.

export const SCALAR_KINDS = [
  "text",
  "integer",
  "bigint",
  "decimal",
  "float",
  "boolean",
  "date",
  "timestamp",
  "instant",
  "time",
  "duration",
  "json",
  "bytes",
] as const;

/** What a single value is. A `timestamp` is a date and time without a zone; an `instant` has one. A `duration` is a length of time. */
export type ScalarKind = (typeof SCALAR_KINDS)[number];

export type Kind = ScalarKind | "list" | "record";

export function isNumericKind(kind: Kind | undefined): boolean {
  return kind === "decimal" || kind === "integer" || kind === "bigint" || kind === "float";
}

/** Whether its values have a day: all temporal kinds but the time of day. */
export function isDateKind(kind: Kind | undefined): boolean {
  return kind === "date" || kind === "timestamp" || kind === "instant";
}

export function isTemporalKind(kind: Kind | undefined): boolean {
  return isDateKind(kind) || kind === "time";
}
