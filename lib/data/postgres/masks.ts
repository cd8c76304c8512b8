// The SQL that masks a column. It runs in the server, so the real value never leaves the database.
import { type SQL, sql } from "drizzle-orm";
import type { Mask } from "../../define/mask.ts";
import { isHidden } from "../masks.ts";

function integer(value: number): SQL {
  return sql.raw(String(value));
}

/** Each `#` of the pattern shows a character of the value: the first `leading` from its start, the rest from its end. */
function maskByPattern(value: SQL, pattern: string, leading: number): SQL {
  const literals = pattern.split("#");
  const count = literals.length - 1;
  const tail = sql`right(${value}, ${integer(count - leading)})`;
  const ends = leading > 0 ? sql`left(${value}, ${integer(leading)}) || ${tail}` : tail;
  // A value that is no longer than what is shown of it would be given away whole.
  const shown = sql`case when length(${value}) > ${integer(count)} then ${ends} else repeat('*', ${integer(count)}) end`;
  const pieces = literals.map((text, index) =>
    index === 0 ? sql`${text}::text` : sql`substr(${shown}, ${integer(index)}, 1) || ${text}::text`,
  );
  return sql`case when ${value} is not null then ${sql.join(pieces, sql` || `)} end`;
}

function maskByPseudonym(value: SQL, hexKey: string): SQL {
  const key = sql`decode(${hexKey}::text, 'hex')`;
  return sql`left(encode(sha256(${key} || sha256(${key} || convert_to(${value}, 'UTF8'))), 'hex'), 12)`;
}

function nullOfSameType(column: SQL): SQL {
  return sql`case when false then ${column} end`;
}

export function mask(column: SQL, { pattern, leading = 0, pseudonym }: Mask, key: () => string): SQL {
  const text = sql`${column}::text`;
  if (pattern !== undefined) return maskByPattern(text, pattern, leading);
  return pseudonym ? maskByPseudonym(text, key()) : nullOfSameType(column);
}

export function maskPlaceholder(column: SQL, applied: Mask): SQL {
  const placeholder = sql`(${nullOfSameType(column)})`;
  return isHidden(applied) ? placeholder : sql`${placeholder}::text`;
}
