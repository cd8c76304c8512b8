// The types of fields that are known by their kinds alone, with no Drizzle column: those of SQL files and of `.rows`.
import type { SQL } from "drizzle-orm";
import type { Decimal } from "../../value/decimal.ts";
import type { Leaf } from "./shape.ts";
import type { User } from "./user.ts";

/** What a callback gets for each kind. Only the values can tell the kind of an `unknown` field. */
export interface ValueOfKind {
  text: string;
  integer: number;
  bigint: bigint;
  decimal: Decimal;
  float: number;
  boolean: boolean;
  date: string;
  timestamp: string;
  instant: Date;
  time: string;
  duration: string;
  json: unknown;
  bytes: Uint8Array;
  list: unknown[];
  unknown: unknown;
}

/** What `.rows` takes for each kind. Every kind but `json` and `bytes` also takes its value as text, as a CSV file has it. */
interface InputOfKind {
  text: string;
  integer: number | bigint | string;
  bigint: number | bigint | string;
  decimal: Decimal | number | bigint | string;
  float: number | string;
  boolean: boolean | string;
  date: Date | string;
  timestamp: Date | string;
  instant: Date | string;
  time: string;
  duration: string;
  json: unknown;
  bytes: Uint8Array;
}

export type FieldKinds = Readonly<Record<string, keyof ValueOfKind>>;

/** The fields of `.rows`, each with its kind. */
export type RowFields = Readonly<Record<string, keyof InputOfKind>>;

type InputRow<Fields extends RowFields> = { readonly [Name in keyof Fields]?: InputOfKind[Fields[Name]] | null };

type RowList<Fields extends RowFields> = Iterable<InputRow<Fields>> | AsyncIterable<InputRow<Fields>>;

export type Rows<Fields extends RowFields> = RowList<Fields> | Promise<RowList<Fields>>;

export interface RowsContext<Params> {
  /** The values of the parameters, by name. An optional one that was left blank is undefined. */
  readonly params: Params;
  /** Who the report is run for. */
  readonly user: User;
  /** Aborts when the run is cancelled, runs out of time, or needs no more rows. Pass it on to `fetch`. */
  readonly signal: AbortSignal;
}

type SortOfKind<Kind> = Kind extends "integer" | "bigint" | "decimal" | "float" | "unknown"
  ? "number"
  : Kind extends "duration"
    ? "duration"
    : "other";

interface DeclaredShape<Fields extends FieldKinds> {
  row: { -readonly [Name in keyof Fields]: ValueOfKind[Fields[Name]] | null };
  columns: { [Name in keyof Fields]: SQL<ValueOfKind[Fields[Name]] | null> };
  leaves: {
    [Name in keyof Fields & string]: {
      name: Name;
      value: ValueOfKind[Fields[Name]] | null;
      sort: SortOfKind<Fields[Name]>;
    };
  }[keyof Fields & string] &
    Leaf;
}

// biome-ignore lint/suspicious/noExplicitAny: without declarations, every name and every use must compile
type Anything = any;

interface UndeclaredShape {
  row: Anything;
  columns: Anything;
  leaves: { name: Anything; value: Anything; sort: "number" };
}

export type KindsShape<Fields extends FieldKinds> = string extends keyof Fields
  ? UndeclaredShape
  : DeclaredShape<Fields>;
