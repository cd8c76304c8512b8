// The helpers that authors put into a select: `expr`, `within` and `related`.
import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { Decimal } from "../../value/decimal.ts";
import type { Kind } from "../../value/kind.ts";
import { portable } from "../query/portable.ts";
import { type Decoder, readSelection } from "../selection.ts";
import { keepBackslashes } from "../template-strings.ts";
import type { RelatedOne } from "./members.ts";
import type { DateRange } from "./param.ts";
import type { QueryShape, RowOf, Select } from "./shape.ts";

type Tag<Value> = (strings: TemplateStringsArray, ...values: unknown[]) => SQL<Value | null>;
type TextTag = (strings: TemplateStringsArray, ...values: unknown[]) => SQL<string | null> & { _: { text: true } };
type DurationTag = (
  strings: TemplateStringsArray,
  ...values: unknown[]
) => SQL<string | null> & { _: { duration: true } };

export interface ExpressionTags {
  /** SQL that gives a `text`, as a string. */
  text: TextTag;
  /** SQL that gives an `integer`, as a number. */
  integer: Tag<number>;
  /** SQL that gives a `bigint`, with every digit. */
  bigint: Tag<bigint>;
  /** SQL that gives a `numeric`, as an exact `Decimal`. */
  decimal: Tag<Decimal>;
  /** SQL that gives a `double precision`, as a number. */
  float: Tag<number>;
  /** SQL that gives a `boolean`. */
  boolean: Tag<boolean>;
  /** SQL that gives a `date`, as `YYYY-MM-DD`. */
  date: TextTag;
  /** SQL that gives a `timestamp` without a zone, as the text that PostgreSQL prints. */
  timestamp: TextTag;
  /** SQL that gives a `timestamptz`, as a `Date`. */
  instant: Tag<Date>;
  /** SQL that gives an `interval`, as the text that PostgreSQL prints. */
  duration: DurationTag;
}

function castingTag<Made>(kind: Kind, type: string, read: (value: string) => unknown = (value) => value): Made {
  const decoder: Decoder = { kind, mapFromDriverValue: read };
  const tag = (strings: TemplateStringsArray, ...values: unknown[]) => {
    const operand = sql(keepBackslashes(strings), ...values);
    return portable(sql`(${operand})::${sql.raw(type)}`, { helper: "expr", operand }).mapWith(decoder);
  };
  return tag as Made;
}

/** Like Drizzle's `sql` tag, but cast in SQL, or checked as it is read, so the type that the compiler sees is the one that arrives. */
export const expr: ExpressionTags = {
  text: castingTag("text", "text"),
  integer: castingTag("integer", "integer"),
  bigint: castingTag("bigint", "bigint", BigInt),
  decimal: castingTag("decimal", "numeric"),
  float: castingTag("float", "double precision"),
  boolean: castingTag("boolean", "boolean"),
  date: castingTag("date", "date"),
  timestamp: castingTag("timestamp", "timestamp"),
  instant: castingTag("instant", "timestamptz", (text) => new Date(text)),
  duration: castingTag("duration", "interval"),
};

/** True for every moment of the range's days, in the run's time zone. */
export function within(column: SQLWrapper, range: DateRange): SQL {
  const condition = sql`(${column} >= ${range.from}::date and ${column} < ${range.until}::date)`;
  return portable(condition, { helper: "within", column, range });
}

/**
 * Each row travels as `[type, text, type, text, …]`, because a JSON number would lose digits.
 * `TypeMapper.unpackRelated` reads it back.
 */
function packRows(query: Select) {
  const related = readSelection(query);
  const names = related.fields.map((_, index) => `c${index}`);
  const cells = names.map((name) => `pg_typeof(related.${name})::oid::text, related.${name}::text`);
  return {
    related,
    row: sql.raw(`array[${cells.join(", ")}]`),
    rows: sql`(${query.getSQL()}) as related(${sql.raw(names.join(", "))})`,
  };
}

/** Tells the compiler what a related select selects, and so which of its fields can be summed. */
type RelatedSql<Query extends Select, Value> = SQL<Value> & { _: { related: Query["_"]["selection"] } };

export interface Related {
  /** The rows of a select, as a list. The select may refer to the outer query's tables. */
  many<Query extends Select>(query: Query): RelatedSql<Query, RowOf<Query>[]>;
  /** The one row of a select, or null. Two rows are an error. */
  one<Query extends Select>(
    query: Query,
  ): RelatedSql<Query, RowOf<Query> | null> & RelatedOne<QueryShape<Query>["leaves"]>;
}

/** Related rows as a field. They come in the same statement as their parent, with every digit. */
export const related: Related = {
  many(query) {
    const { related, row, rows } = packRows(query);
    const decoder: Decoder = { kind: "list", related, mapFromDriverValue: (value) => value };
    const packed = sql`(select coalesce(json_agg(${row}), '[]') from ${rows})`;
    return portable(packed, { helper: "related", query, selection: related, many: true }).mapWith(decoder) as never;
  },
  one(query) {
    const { related, row, rows } = packRows(query);
    const decoder: Decoder = { kind: "record", related, mapFromDriverValue: (value) => value };
    const packed = sql`(select to_json(${row}) from ${rows})`;
    return portable(packed, { helper: "related", query, selection: related, many: false }).mapWith(decoder) as never;
  },
};
