// Reads a spooled block of rows more quickly than `JSON.parse`, which enters every short text in a table of its own.
import type { RawRow } from "./fields.ts";

/**
 * The rows in what `JSON.stringify` made of them. The texts are slices, which keep all of `json` in memory, so this
 * suits only a reader that holds on to none of them.
 */
export function parseRows(json: string): RawRow[] {
  // Without escapes, a text ends at the next quote.
  if (json.includes("\\")) return JSON.parse(json);
  const rows: RawRow[] = [];
  let row: (string | null)[] = [];
  for (let index = 1; index < json.length - 1; index++) {
    const character = json[index];
    if (character === '"') {
      const end = json.indexOf('"', index + 1);
      row.push(json.slice(index + 1, end));
      index = end;
    } else if (character === "n") {
      row.push(null);
      index += "null".length - 1;
    } else if (character === "]") {
      rows.push(row);
      row = [];
    } else if (character !== "," && character !== "[") {
      return JSON.parse(json);
    }
  }
  return rows;
}
