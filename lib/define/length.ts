// Lengths and column widths as authors write them ("5mm", "1fr"), and their conversion to points.
import * as v from "valibot";
import { quote } from "../errors/hints.ts";
import { type EntriesFor, optionsOf, parsedBy, wholeNumberFrom } from "../schema/options.ts";
import { parse } from "../schema/parse.ts";

/** A number is in points. */
export type Length = number | `${number}${"pt" | "mm" | "cm" | "in"}`;

export interface LengthBySide {
  /** The space above. A side that is left out keeps its default. */
  top?: Length;
  /** The space below. */
  bottom?: Length;
  /** The space on the left, or on the right in a right-to-left locale. */
  start?: Length;
  /** The space on the right, or on the left in a right-to-left locale. */
  end?: Length;
}

export type Side = keyof LengthBySide;

/** One length for all four sides, or one for each. */
export type Sides = Length | LengthBySide;

export type ColumnWidth = Length | `${number}${"fr" | "%"}` | "auto";

/** A count of equal columns, or their widths: `"60pt 20mm 1fr 25% auto"`. */
export type Columns = number | string | readonly ColumnWidth[];

const POINTS: Record<string, number> = { pt: 1, mm: 72 / 25.4, cm: 72 / 2.54, in: 72 };
const MEASURE = /^(\d+\.?\d*|\.\d+)(pt|mm|cm|in|fr|%)$/;

/** In points. */
export function parseLength(length: unknown): number {
  if (typeof length === "number" && length >= 0 && Number.isFinite(length)) return length;
  const [, amount, unit = ""] = MEASURE.exec(String(length).trim()) ?? [];
  const scale = POINTS[unit];
  if (scale === undefined)
    throw new Error(`${quote(length)} is not a length. Write points as a number, or "12pt" or "5mm".`);
  return Number(amount) * scale;
}

export const lengthSchema: v.GenericSchema<Length, number> = parsedBy<Length, number>(parseLength);

const sidesSchema = optionsOf(
  {
    top: v.optional(lengthSchema),
    bottom: v.optional(lengthSchema),
    start: v.optional(lengthSchema),
    end: v.optional(lengthSchema),
  } satisfies EntriesFor<LengthBySide>,
  "side",
);

/** In points. A side that is not given has no key, so the result can be spread over defaults. */
export function parseSides(sides: Sides): Partial<Record<Side, number>> {
  if (typeof sides !== "object") {
    const length = parseLength(sides);
    return { top: length, bottom: length, start: length, end: length };
  }
  return Object.fromEntries(Object.entries(parse(sidesSchema, sides)).filter(([, length]) => length !== undefined));
}

/** A column's width, as in CSS grid. */
export interface Track {
  readonly unit: "pt" | "%" | "fr" | "auto";
  readonly size: number;
}

function parseTrack(width: unknown): Track {
  if (width === "auto") return { unit: "auto", size: 0 };
  const [, amount, unit] = MEASURE.exec(String(width)) ?? [];
  if (!unit && typeof width !== "number") {
    throw new Error(`${quote(width)} is not a column width. Write it in pt, mm, fr or %, or as auto.`);
  }
  const track: Track =
    unit === "fr" || unit === "%" ? { unit, size: Number(amount) } : { unit: "pt", size: parseLength(width) };
  if (track.size === 0) throw new Error("a column cannot be 0 wide.");
  return track;
}

const columnCountSchema = wholeNumberFrom(1, "The number of columns");

export function parseColumns(columns: Columns): Track[] {
  if (typeof columns === "number")
    return Array.from({ length: parse(columnCountSchema, columns) }, () => parseTrack("1fr"));
  const widths = typeof columns === "string" ? columns.trim().split(/\s+/) : columns;
  if (widths.length === 0) throw new Error("there must be at least one column.");
  return widths.map(parseTrack);
}

/** The width that a column takes whatever its content; 0 for `fr` and `auto`. */
export function fixedWidth({ unit, size }: Track, available: number): number {
  if (unit === "pt") return size;
  return unit === "%" ? (available * size) / 100 : 0;
}
