// How SQLite's values travel: as JSON that SQLite writes itself. Its driver cuts a text at a zero character, ends the
// process at invalid UTF-8, and cannot tell 1 from 1.0.

import { columnNames } from "../column-names.ts";

/** SQLite's functions take at most 127 arguments. */
const MAX_ARGUMENTS = 100;

/** A text follows a `t`. Any other value is its SQL literal, which has every digit. */
function encodeCell(column: string): string {
  return `case typeof(${column}) when 'text' then 't' || ${column} when 'null' then null else quote(${column}) end`;
}

/** SQL for a JSON array of the columns `c0`, `c1` and so on. */
export function encodeRow(count: number): string {
  const cells = columnNames(count).map(encodeCell);
  if (count <= MAX_ARGUMENTS) return `json_array(${cells.join(", ")})`;
  const parts: string[] = [];
  for (let start = 0; start < count; start += MAX_ARGUMENTS)
    parts.push(`trim(json_array(${cells.slice(start, start + MAX_ARGUMENTS).join(", ")}), '[]')`);
  return `json('[' || ${parts.join(" || ',' || ")} || ']')`;
}

/** An integer becomes a bigint, and a real a number. */
function decodeCell(cell: string | null): unknown {
  if (cell === null) return null;
  if (cell.startsWith("t")) return cell.slice(1);
  if (cell.startsWith("X")) return Buffer.from(cell.slice(2, -1), "hex");
  if (cell.endsWith("Inf")) return cell.startsWith("-") ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  return cell.includes(".") ? Number(cell) : BigInt(cell);
}

/** Reads a JSON array of such rows. */
export function decodeRows(json: string): unknown[][] {
  return (JSON.parse(json) as (string | null)[][]).map((row) => row.map(decodeCell));
}
