// Prints Drizzle's SQL for a foreign database, with that database's own spelling of `expr`, `within` and `related`.
//
// Values are written as literals. MariaDB takes a condition into a grouped select or a union, and so to an index, only if
// it has no placeholder.

import { type BuildQueryConfig, type Query, SQL, type SQLChunk, sql } from "drizzle-orm";
import { CasingCache } from "drizzle-orm/casing";
import { meaningOf } from "../../define/query/portable.ts";
import type { Casing } from "../../define/query/select-builder.ts";
import { isGreenbarError, messageOf } from "../../errors/greenbar-error.ts";
import { Decimal } from "../../value/decimal.ts";
import { queryFailedError } from "../query-failed.ts";
import { type ComparisonContext, compareWithin, rewriteComparison } from "./comparisons.ts";
import type { ForeignDialect } from "./database.ts";
import { listRelatedTypes } from "./related.ts";

export interface PrintContext extends ComparisonContext {
  readonly casing: Casing;
}

function printNumber(text: string): string {
  if (!/^-?\d/.test(text)) throw new Error(`${text} cannot be written in this database's SQL`);
  // After a minus sign, a second one would begin a comment.
  return text.startsWith("-") ? `(${text})` : text;
}

function printLiteral(value: unknown, dialect: ForeignDialect): string {
  if (value === null || value === undefined) return "null";
  if (typeof value === "string") return dialect.quoteText(value);
  if (typeof value === "boolean") return value ? "1" : "0";
  if (typeof value === "number" || typeof value === "bigint") return printNumber(String(value));
  if (Decimal.isBigNumber(value)) return printNumber(value.toFixed());
  if (value instanceof Uint8Array) return `x'${Buffer.from(value).toString("hex")}'`;
  if (value instanceof Date)
    return dialect.quoteText(
      value
        .toISOString()
        .replace("T", " ")
        .replace(/(\.000)?Z/, ""),
    );
  throw new Error("an object cannot be bound as a value");
}

function respell(chunk: SQLChunk, context: PrintContext): SQLChunk {
  const meaning = meaningOf(chunk);
  switch (meaning?.helper) {
    case undefined:
      return chunk;
    case "expr":
      // A cast would turn a wrong value into null or 0 here. Each value is checked against the kind as it is read.
      return sql`(${meaning.operand})`;
    case "within":
      return compareWithin(meaning.column, meaning.range, context);
    case "related": {
      const text = printForeign(meaning.query.getSQL(), context);
      const types = listRelatedTypes(meaning.selection, context.dialect);
      return sql.raw(context.dialect.packRelated({ text, types, many: meaning.many }));
    }
  }
}

/** Drizzle has the outermost fragment print the chunks of all inner ones, so this sees each list of them. */
class ForeignSql extends SQL {
  readonly #context: PrintContext;

  constructor(fragment: SQL, context: PrintContext) {
    super([fragment]);
    this.#context = context;
  }

  override buildQueryFromSourceParams(chunks: SQLChunk[], config: BuildQueryConfig): Query {
    const comparison = rewriteComparison(chunks, this.#context);
    const own = comparison ? [comparison] : chunks.map((chunk) => respell(chunk, this.#context));
    return super.buildQueryFromSourceParams(own, config);
  }
}

export function printForeign(fragment: SQL, context: PrintContext): string {
  const { dialect, casing } = context;
  try {
    return new ForeignSql(fragment, context).toQuery({
      casing: new CasingCache(casing),
      escapeName: dialect.quoteName,
      escapeString: dialect.quoteText,
      escapeParam: (_, value) => printLiteral(value, dialect),
    }).sql;
  } catch (cause) {
    if (isGreenbarError(cause)) throw cause;
    throw queryFailedError(messageOf(cause), cause);
  }
}
