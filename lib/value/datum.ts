// A value inside the engine, and its conversion from and to the JavaScript values of an author's callbacks.
import { Decimal } from "./decimal.ts";
import type { ScalarKind } from "./kind.ts";
import { epochTime, parseMoment } from "./moment.ts";

/**
 * A single value as text, so that no digit is lost on the way to the page. Every source spells a kind the same way:
 * `-12.50`, `2024-03-31`, `2024-03-31 02:30:00.5`, an instant with its offset, `1 day 02:00:00`, and bytes as `\x00ff`.
 */
export interface Scalar {
  readonly kind: ScalarKind;
  readonly text: string;
  /** For a quotient, which has no natural end: the decimals to show when no format says otherwise. */
  readonly digits?: number;
  /** Set on a figure that was computed from floats. Its last digits are noise, as theirs are. */
  readonly approximate?: true;
  /** The source's own text, where callbacks get that: `$1,234.50` for money, or a fixed-width text with its padding. */
  readonly printed?: string;
  /** Set on the key of the group that gathers all but the top ones. Its text is a label, and no value of the field. */
  readonly others?: true;
}

/** Any value inside the engine. It is plain JSON, so it can be spooled. */
export type Datum =
  | Scalar
  | {
      readonly kind: "list";
      readonly items: readonly Datum[];
      readonly container?: "set" | "map";
      readonly printed?: string;
    }
  | { readonly kind: "record"; readonly entries: readonly (readonly [string, Datum])[] }
  | null;

export function isScalar(datum: Datum): datum is Scalar {
  return datum !== null && "text" in datum;
}

export function isApproximate({ kind, approximate }: Scalar): boolean {
  return kind === "float" || approximate === true;
}

export function textDatum(text: string): Scalar {
  return { kind: "text", text };
}

export function integerDatum(count: number): Scalar {
  return { kind: "integer", text: String(count) };
}

function booleanDatum(value: boolean): Scalar {
  return { kind: "boolean", text: value ? "t" : "f" };
}

/** Reads the text of a boolean, which is its word or that word's first letter. */
export function parseBoolean(text: string): boolean {
  return text.startsWith("t");
}

const ORIGIN = Symbol.for("greenbar.origin");

/**
 * Notes on a Date which value it stands for. Drizzle hands out a `date` or `timestamp` as a Date in UTC; without
 * the note, one that an expression returns would be taken for an instant, and shift.
 */
function withOrigin(date: Date, origin: Scalar): Date {
  return Object.defineProperty(date, ORIGIN, { value: { origin, time: date.getTime() } });
}

function datumToDate(datum: Scalar): Date {
  const moment = parseMoment(datum.text);
  if (!moment) return withOrigin(new Date(Number.NaN), datum);
  const milliseconds = Number(moment.fraction.slice(0, 3).padEnd(3, "0"));
  return withOrigin(new Date(epochTime(moment) + milliseconds), datum);
}

function dateToDatum(date: Date & { [ORIGIN]?: { origin: Scalar; time: number } }): Scalar {
  const noted = date[ORIGIN];
  // The Date for `infinity`, or for a very far day, is invalid, but still stands for its value.
  if (noted && Object.is(noted.time, date.getTime())) return noted.origin;
  if (Number.isNaN(date.getTime())) throw new Error("The result is an invalid Date.");
  return { kind: "instant", text: date.toISOString().replace(".000Z", "Z") };
}

/** Converts what an author's callback returned. */
export function toDatum(value: unknown): Datum {
  if (value === null || value === undefined) return null;
  if (typeof value === "string") return textDatum(value);
  if (typeof value === "number") return { kind: Number.isSafeInteger(value) ? "integer" : "float", text: `${value}` };
  if (typeof value === "bigint") return { kind: "bigint", text: String(value) };
  if (typeof value === "boolean") return booleanDatum(value);
  if (Decimal.isBigNumber(value)) return { kind: "decimal", text: value.toFixed() };
  if (value instanceof Date) return dateToDatum(value);
  if (value instanceof Uint8Array) return { kind: "bytes", text: `\\x${Buffer.from(value).toString("hex")}` };
  if (Array.isArray(value)) return { kind: "list", items: value.map(toDatum) };
  if (value instanceof Set) return { kind: "list", items: [...value].map(toDatum), container: "set" };
  if (value instanceof Map) return { kind: "list", items: [...value].map(toDatum), container: "map" };
  if (value instanceof Promise) throw new Error("The result is a promise. A report's callbacks cannot be async.");
  if (typeof value !== "object") throw new Error(`The result is a ${typeof value}, which has no value to show.`);
  return { kind: "record", entries: Object.entries(value).map(([key, item]) => [key, toDatum(item)]) };
}

/** Converts a datum to what an author's callback gets. */
export function toNative(datum: Datum): unknown {
  if (datum === null) return null;
  if (datum.kind !== "record" && datum.printed !== undefined) return datum.printed;
  switch (datum.kind) {
    case "list": {
      const items = datum.items.map(toNative);
      if (datum.container === "map") return new Map(items as [unknown, unknown][]);
      return datum.container === "set" ? new Set(items) : items;
    }
    case "record":
      return Object.fromEntries(datum.entries.map(([key, item]) => [key, toNative(item)]));
    case "decimal":
      return new Decimal(datum.text);
    case "integer":
    case "float":
      return Number(datum.text);
    case "bigint":
      return BigInt(datum.text);
    case "boolean":
      return parseBoolean(datum.text);
    case "json":
      return JSON.parse(datum.text);
    case "bytes":
      return Buffer.from(datum.text.slice(2), "hex");
    case "date":
    case "timestamp":
    case "instant":
      return datumToDate(datum);
    default:
      return datum.text;
  }
}
