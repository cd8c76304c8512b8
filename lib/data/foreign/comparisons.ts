// Gives `eq`, `inArray`, `gte`, `between`, `within` and their kin the meaning on a foreign database that they have on
// PostgreSQL. Left alone, MySQL holds "north" equal to "North" and "7up" equal to 7, and neither it nor SQLite knows the
// run's zone. In a scope, each of those would show a reader someone else's rows.

import {
  Column,
  is,
  isSQLWrapper,
  Param,
  type SQL,
  type SQLChunk,
  type SQLWrapper,
  StringChunk,
  sql,
} from "drizzle-orm";
import { Temporal } from "temporal-polyfill";
import type { DateRange } from "../../define/api/param.ts";
import { quote } from "../../errors/hints.ts";
import { isDateKind, isNumericKind } from "../../value/kind.ts";
import { fieldIndexOf } from "../column-refs.ts";
import { VALUE_WRITERS } from "../staging/values.ts";
import type { ColumnType, ForeignDialect, MomentValue, Operator } from "./database.ts";

export interface ComparisonContext {
  readonly dialect: ForeignDialect;
  readonly timeZone: string;
  /** The fields that a condition can refer to. */
  readonly fields?: readonly { readonly name: string; readonly type: ColumnType }[];
}

/** The left side of a comparison. */
interface Operand {
  /** It is a fragment of its own, so that a comparison that is made of it is not rewritten again. */
  readonly sql: SQL;
  readonly name: string;
  readonly type: ColumnType;
}

const OPERATORS: readonly string[] = ["=", "<>", "<", "<=", ">", ">="];

/** Those of `between`: three operands, and the texts around them. */
const MAX_COMPARISON_CHUNKS = 7;
const LOCAL_TIME: ColumnType = { kind: "timestamp", write: VALUE_WRITERS.timestamp };

function isDated({ kind, isMoment = false }: ColumnType): boolean {
  return isMoment || isDateKind(kind);
}

/** A field, or a table's column of dates. The other columns of an author's select compare as their database has it. */
function findOperand(chunk: unknown, { fields, dialect }: ComparisonContext): Operand | undefined {
  const field = fields?.[fieldIndexOf(chunk) ?? -1];
  if (field) return { ...field, sql: sql`${chunk}` };
  if (!is(chunk, Column)) return undefined;
  const type = dialect.declaredType(chunk);
  return type && isDated(type) ? { name: chunk.name, type, sql: sql`${chunk}` } : undefined;
}

function cannotCompare({ name, type }: Operand, value: unknown): Error {
  return new Error(
    `${quote(value)} cannot be compared with ${quote(name)}, which is of kind ${type.kind ?? "timestamp"}`,
  );
}

/** As PostgreSQL reads a value for a column of this kind: an offset counts only for an instant. */
function readMomentValue(value: unknown, operand: Operand, timeZone: string): MomentValue {
  const print = (time: Temporal.PlainDateTime) => String(time).replace("T", " ");
  try {
    const text =
      value instanceof Date ? value.toISOString().replace("Z", "+00:00") : String(value).replace(/Z$/, "+00:00");
    const written = Temporal.PlainDateTime.from(text);
    const local = operand.type.kind === "date" ? written.withPlainTime() : written;
    const hasOffset = /:\d\d(\.\d+)?[+-][\d:]+$/.test(text);
    const instant = hasOffset
      ? Temporal.Instant.from(text)
      : written.toZonedDateTime(timeZone, { disambiguation: "later" }).toInstant();
    return { local: print(local), utc: print(instant.toZonedDateTimeISO("UTC").toPlainDateTime()) };
  } catch {
    throw cannotCompare(operand, value);
  }
}

function givenValue(bound: unknown): unknown {
  return is(bound, Param) ? bound.value : bound;
}

function encodedValue(bound: unknown): unknown {
  return is(bound, Param) && bound.value !== null ? bound.encoder.mapToDriverValue(bound.value) : givenValue(bound);
}

/** The right side of a comparison with what is no date. */
function toComparand(bound: unknown, operand: Operand, dialect: ForeignDialect): SQL {
  const { kind } = operand.type;
  const value = encodedValue(bound);
  if (value === null) return sql`null`;
  if (kind === "text") return sql`${String(value)}`;
  if (kind === "boolean") {
    const text = VALUE_WRITERS.boolean(String(value));
    if (text === undefined) throw cannotCompare(operand, value);
    return sql`${text === "t"}`;
  }
  const digits = VALUE_WRITERS.decimal(typeof value === "string" ? value.trim() : value);
  if (digits !== undefined && kind === undefined && typeof value !== "string") return sql`${value}`;
  if (digits !== undefined && (kind === undefined || isNumericKind(kind)))
    return dialect.numberFor(operand.sql, operand.type, digits);
  if (isNumericKind(kind)) throw cannotCompare(operand, value);
  return sql`${value}`;
}

/** `operator` may also be `in` or `not in`. */
function compareValues(operand: Operand, operator: string, right: SQL, dialect: ForeignDialect): SQL {
  const plain = sql`${operand.sql} ${sql.raw(operator)} ${right}`;
  const mayBeText = operand.type.kind === "text" || operand.type.kind === undefined;
  if (!mayBeText) return plain;
  const exact = sql`${dialect.exactText(operand.sql)} ${sql.raw(operator)} ${right}`;
  // The plain test is for the index.
  if (operator === "=" || operator === "in") return sql`(${plain} and ${exact})`;
  return operator === "<>" || operator === "not in" ? exact : plain;
}

function compare(operand: Operand, operator: Operator, bound: unknown, { dialect, timeZone }: ComparisonContext): SQL {
  const value = givenValue(bound);
  if (!isDated(operand.type) || value === null)
    return compareValues(operand, operator, toComparand(bound, operand, dialect), dialect);
  return dialect.compareMoment(operand.sql, operand.type, operator, readMomentValue(value, operand, timeZone));
}

function compareList(operand: Operand, negated: boolean, items: readonly unknown[], context: ComparisonContext): SQL {
  if (isDated(operand.type)) {
    const tests = items.map((item) => compare(operand, "=", item, context));
    return sql`(${sql.raw(negated ? "not " : "")}(${sql.join(tests, sql` or `)}))`;
  }
  const list = items.map((item) => toComparand(item, operand, context.dialect));
  return compareValues(operand, negated ? "not in" : "in", sql`(${sql.join(list, sql`, `)})`, context.dialect);
}

function isValue(chunk: unknown): boolean {
  return chunk !== undefined && !Array.isArray(chunk) && (is(chunk, Param) || !isSQLWrapper(chunk));
}

/** Undefined unless the chunks are just one comparison of an operand with values, as Drizzle's functions make them. */
export function rewriteComparison(chunks: readonly SQLChunk[], context: ComparisonContext): SQL | undefined {
  if (chunks.length > MAX_COMPARISON_CHUNKS) return undefined;
  const textOf = (chunk: unknown) => (is(chunk, StringChunk) ? chunk.value.join("").trim().toLowerCase() : undefined);
  const [left, middle, right, and, upper, ...rest] = chunks.filter((chunk) => textOf(chunk) !== "") as unknown[];
  const operand = findOperand(left, context);
  const operator = textOf(middle);
  if (!operand || operand.type.isOpaque || operator === undefined || rest.length > 0) return undefined;

  if (operator.endsWith("between") && textOf(and) === "and" && isValue(right) && isValue(upper)) {
    const both = sql`(${compare(operand, ">=", right, context)} and ${compare(operand, "<=", upper, context)})`;
    if (operator === "between") return both;
    return operator === "not between" ? sql`(not ${both})` : undefined;
  }
  if (and !== undefined) return undefined;
  if (OPERATORS.includes(operator) && isValue(right)) return compare(operand, operator as Operator, right, context);
  const isList = Array.isArray(right) && right.every(isValue);
  if (isList && (operator === "in" || operator === "not in"))
    return compareList(operand, operator !== "in", right, context);
  return undefined;
}

/** What is not known to hold dates is taken to hold local ones. */
export function compareWithin(column: SQLWrapper, range: DateRange, context: ComparisonContext): SQL {
  const known = findOperand(column, context);
  const operand = known && isDated(known.type) ? known : { name: "", type: LOCAL_TIME, sql: sql`${column}` };
  return sql`(${compare(operand, ">=", range.from, context)} and ${compare(operand, "<", range.until, context)})`;
}
