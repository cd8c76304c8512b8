// How MySQL and MariaDB spell what Greenbar writes for them.
import { sql } from "drizzle-orm";
import type { ColumnType, ForeignDialect, RelatedSelect } from "../foreign/database.ts";
import { readOrderTerms } from "../foreign/order-terms.ts";
import { type Core, parseNodes, parseOutline, textOf } from "../foreign/outline.ts";
import { declaredType } from "./types.ts";

/** Stands for a text that is longer than the server will send, for which it gives null. */
const TOO_LONG = "'too long'";

/** Whether a backslash escapes depends on the server's mode, so anything that could need escaping is written in hex. */
function quoteText(text: string): string {
  if (/^[^'\\\p{Cc}]*$/u.test(text)) return `'${text}'`;
  return `_utf8mb4 x'${Buffer.from(text).toString("hex")}'`;
}

function printCell(expression: string, { kind }: ColumnType): string {
  if (kind === "bytes") return `hex(${expression})`;
  // As text, a FLOAT has only six digits.
  return `cast((${expression})${kind === "float" ? " + 0e0" : ""} as char)`;
}

/** MariaDB's subqueries in `from` cannot refer to the outer row, so the packing goes into the related select itself. */
function packRelated({ text, types, many }: RelatedSelect): string {
  const outline = parseOutline(parseNodes(text, "mysql"));
  const [core, another] = outline.operands;
  const isPlain = core?.kind === "core" && !another && !core.distinct && (!many || core.groupBy.length === 0);
  const names = isPlain ? core.items.map(({ name = "", isColumn }) => (isColumn ? "" : name)) : [];
  const terms = isPlain ? readOrderTerms(outline, names, text) : undefined;
  if (!terms) throw new Error("on MySQL, a related select cannot be grouped, distinct or a union. Select from a view");

  const { items, itemsEnd } = core as Core;
  const expressions = items.map(({ nodes }) => textOf(nodes, text));
  const cells = expressions.map((expression, index) => printCell(expression, types[index] as ColumnType));
  const row = `coalesce(json_array(${cells.join(", ")}), ${TOO_LONG})`;
  const order = terms.map(({ by, modifiers }) => `${typeof by === "number" ? expressions[by] : by} ${modifiers}`);
  const tail = `${order.length > 0 ? ` order by ${order.join(", ")}` : ""} ${textOf(outline.limit, text)}`;
  const pack = (rows: string) => `coalesce(concat('[', ${rows}, ']'), ${TOO_LONG})`;
  const head = text.slice(0, items[0]?.nodes[0]?.start);
  const body = text.slice(itemsEnd, outline.bodyEnd);
  if (many) return `(${head}${pack(`coalesce(group_concat(${row}${tail}), '')`)}${body})`;
  return `(${head}${pack(row)}${body}${tail})`;
}

function unpackRelated(text: string, types: readonly ColumnType[]): unknown[][] {
  let rows: (string | null)[][];
  try {
    rows = JSON.parse(text);
  } catch {
    throw new Error("related rows are longer than the server's max_allowed_packet");
  }
  const isBytes = (cell: string | null, index: number) => cell !== null && types[index]?.kind === "bytes";
  return rows.map((row) =>
    row.map((cell, index) => (isBytes(cell, index) ? Buffer.from(cell as string, "hex") : cell)),
  );
}

export const mysqlDialect: ForeignDialect = {
  name: "mysql",
  quoteName: (name) => `\`${name.replaceAll("`", "``")}\``,
  quoteText,
  exactText: (operand) => sql`cast(convert(${operand} using utf8mb4) as binary)`,
  numberFor: (_operand, _type, digits) => sql.raw(`(${digits})`),
  compareMoment: (operand, { kind }, operator, { local, utc }) =>
    sql`${operand} ${sql.raw(operator)} cast(${kind === "instant" ? utc : local} as datetime(6))`,
  declaredType,
  packRelated,
  unpackRelated,
  orderKeeper: "limit 18446744073709551615",
};
