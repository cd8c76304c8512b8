import { Column, getTableName, is, isSQLWrapper, SQL, Subquery, sql, Table } from "drizzle-orm";
import { hasRole, type Mask } from "../define/access.ts";
import type { User } from "../define/api/user.ts";
import { type Decoder, type Selection, selectionOf } from "../define/selection.ts";

/** Who a run is for, and what it takes to hold them to their rights. */
export interface Viewer {
  readonly user: User;
  /** The key behind pseudonyms. */
  maskKey(): string;
  /** What to set in a source's transaction, for its own row policies. */
  settings(source: string): Readonly<Record<string, string>>;
}

export function masksFor(masks: readonly Mask[], user: User): Mask[] {
  return masks.filter(({ unlessRoles }) => !hasRole(user, unlessRoles));
}

function byPattern(value: SQL, pattern: string): SQL {
  const shown = pattern.split("#").length - 1;
  const count = sql.raw(String(shown));
  // A value that is no longer than what is shown of it would be given away whole.
  const tail = sql`case when length(${value}) > ${count} then right(${value}, ${count}) else repeat('*', ${count}) end`;
  const pieces = pattern
    .split("#")
    .map((text, index) =>
      index === 0 ? sql`${text}::text` : sql`substr(${tail}, ${sql.raw(String(index))}, 1) || ${text}::text`,
    );
  return sql`case when ${value} is not null then ${sql.join(pieces, sql` || `)} end`;
}

/** A column as a masked user gets it. The real value never leaves the database. */
export function masked(column: SQL, { pattern, pseudonym }: Mask, viewer: Viewer): SQL {
  const text = sql`${column}::text`;
  if (pattern !== undefined) return byPattern(text, pattern);
  if (!pseudonym) return sql`case when false then ${column} end`;
  const key = sql`decode(${viewer.maskKey()}::text, 'hex')`;
  return sql`left(encode(sha256(${key} || sha256(${key} || convert_to(${text}, 'UTF8'))), 'hex'), 12)`;
}

/** A table's column, under whatever alias. */
function nameOfColumn({ table, name }: Column): string {
  return `${(table as unknown as Record<symbol, string>)[Symbol.for("drizzle:OriginalName")] ?? getTableName(table)}.${name}`;
}

/** The columns behind the masked fields. */
export function maskedColumns({ fields }: Selection, masks: readonly Mask[]): string[] {
  return fields.flatMap(({ name, selected }) =>
    is(selected, Column) && masks.some(({ field }) => field === name) ? nameOfColumn(selected) : [],
  );
}

/** In the SQL of a select from one table, Drizzle writes the selected columns as bare names, so they are looked up apart. */
const selectedIn = (selection: Selection | undefined) => selection?.fields.map(({ selected }) => selected);

/** The first of the columns that a piece of a query mentions, at any depth. */
export function mentionOf(piece: unknown, columns: readonly string[]): string | undefined {
  if (is(piece, Column)) return columns.find((name) => name === nameOfColumn(piece));
  if (is(piece, Table)) return undefined;
  if (is(piece, SQL))
    return mentionOf(
      [piece.queryChunks, selectedIn((piece as unknown as { decoder: Decoder }).decoder.related)],
      columns,
    );
  if (is(piece, SQL.Aliased)) return mentionOf(piece.sql, columns);
  if (is(piece, Subquery)) return mentionOf([piece._.sql, Object.values(piece._.selectedFields)], columns);
  if (Array.isArray(piece)) return piece.map((each) => mentionOf(each, columns)).find(Boolean);
  const { config } = (isSQLWrapper(piece) ? piece : {}) as { config?: object };
  return config && mentionOf([(piece as SQL).getSQL(), selectedIn(selectionOf(piece))], columns);
}
