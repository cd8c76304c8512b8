// Tells apart a run's rows by a field or by its periods, as a crosstab does, so that a figure's records can be found again.

import { memo } from "../../cache/memo.ts";
import type { Field, RawRow } from "../../data/fields.ts";
import type { Ranks } from "../../data/ordering.ts";
import type { Period } from "../../define/api/period-schema.ts";
import { invalidOptionError } from "../../errors/greenbar-error.ts";
import { quote, suggestion } from "../../errors/hints.ts";
import { msg } from "../../errors/message.ts";
import { splitOnly, type ViewOptions } from "../../paths/view-keys.ts";
import { equalityKey } from "../../value/compare.ts";
import { type Datum, isScalar, parseBoolean, type Scalar } from "../../value/datum.ts";
import type { Kind } from "../../value/kind.ts";
import { isDateKind } from "../../value/kind.ts";
import { inZone, isoDate, parseMoment } from "../../value/moment.ts";
import { isFiscal, PERIODS, startOfPeriod } from "../../value/period.ts";
import type { Run } from "../run.ts";
import { findRanks } from "./column-order.ts";

/** A field, or the periods of one, that a reader groups or filters by. */
export interface ViewDimension {
  /** As an address has it: `category`, or `placed:month`. */
  readonly id: string;
  readonly column: number;
  readonly field: Field;
  readonly period: Period | undefined;
}

const KEY_KINDS: readonly Kind[] = ["text", "integer", "bigint", "decimal", "float", "boolean", "time"];
/** How many days' periods are remembered. */
const DAYS_KEPT = 5000;

export function findColumn({ fields }: Run, name: string): number {
  const names = fields.map((field) => field.name);
  if (names.includes(name)) return names.indexOf(name);
  throw invalidOptionError(
    msg("slice.unknown-field", "There is no field {name}.", { name: quote(name) }, suggestion(name, names)),
  );
}

/** All that a column can be grouped by. A field that is masked as a whole has nothing to tell apart. */
export function listDimensions({ fields, design }: Run, column: number): ViewDimension[] {
  const field = fields[column] as Field;
  // An address could not tell such a name from a value.
  if (field.name.includes("=") || design.fields[column]?.hidden) return [];
  if (KEY_KINDS.includes(field.kind)) return [{ id: field.name, column, field, period: undefined }];
  if (!isDateKind(field.kind)) return [];
  const periods = PERIODS.filter((period) => !isFiscal(period) || design.conventions.fiscalYear);
  return periods.map((period) => ({ id: `${field.name}:${period}`, column, field, period }));
}

/** A date without a period stands for its days. */
export function findDimension(run: Run, id: string): ViewDimension {
  const isField = run.fields.some(({ name }) => name === id);
  const offered = listDimensions(run, findColumn(run, isField ? id : id.replace(/:[^:]*$/, "")));
  const found = isField ? offered[0] : offered.find((dimension) => dimension.id === id);
  if (found) return found;
  const ids = offered.map((dimension) => dimension.id);
  throw invalidOptionError(
    msg(
      "view.not-a-dimension",
      "Rows cannot be grouped or picked by {name}.",
      { name: quote(id) },
      suggestion(id, ids),
    ),
  );
}

/** Gives a row's value, or the first day of its period. */
export function createKeyReader({ design }: Run, { column, field, period }: ViewDimension): (row: RawRow) => Datum {
  if (!period) return (row) => field.datum(row[column]);
  const { conventions } = design;
  const toPeriod = memo((text: string): Datum => {
    const moment = parseMoment(text);
    if (!moment) return { kind: "date", text };
    return { kind: "date", text: isoDate(startOfPeriod(inZone(moment, conventions.timeZone), period, conventions)) };
  }, DAYS_KEPT);
  return (row) => {
    const datum = field.datum(row[column]);
    // The server prints an instant in the run's zone, so its day is the one that the reader sees.
    return isScalar(datum) ? toPeriod(datum.text.replace(/ [\d:.+-]+/, "")) : null;
  };
}

/** The same for keys that are equal. `ranks` says which texts the source holds equal, as in a column that ignores case. */
export function identifyKey(key: Datum, ranks?: Ranks): string | null {
  if (!isScalar(key)) return null;
  const rank = ranks?.get(key.printed ?? key.text) ?? ranks?.get(key.text);
  if (rank !== undefined) return `\x01${rank}`;
  return key.kind === "boolean" ? String(parseBoolean(key.text)) : equalityKey(key);
}

/** Undefined if two of the dimension's values are equal only when their texts are. */
export async function findEqualityRanks(
  run: Run,
  { column, period }: Pick<ViewDimension, "column" | "period">,
  signal: AbortSignal | undefined,
): Promise<Ranks | undefined> {
  const ordering = run.resultDescription?.comparison?.orderings[column];
  return !period && ordering && !ordering.equalsByText ? findRanks(run, column, signal) : undefined;
}

/** Whether a row has, for each dimension that the entries name, one of their values. */
export async function createOnlyTest(
  run: Run,
  { only = [] }: Pick<ViewOptions, "only">,
  signal: AbortSignal | undefined,
): Promise<(row: RawRow) => boolean> {
  const entries = only.map(splitOnly);
  const tests: ((row: RawRow) => boolean)[] = [];
  for (const id of new Set(entries.map(({ dimension }) => dimension))) {
    const dimension = findDimension(run, id);
    const ranks = await findEqualityRanks(run, dimension, signal);
    const kind = dimension.period ? "date" : dimension.field.kind;
    const values = entries.filter((entry) => entry.dimension === id).map(({ value }) => value);
    const wanted = new Set(values.map((text) => (text === null ? null : identifyKey({ kind, text } as Scalar, ranks))));
    const readKey = createKeyReader(run, dimension);
    tests.push((row) => {
      const key = readKey(row);
      // A link is made of a value as callbacks get it, which for money and padded text is the source's own spelling.
      const printed = isScalar(key) ? key.printed : undefined;
      return wanted.has(identifyKey(key, ranks)) || (printed !== undefined && wanted.has(printed));
    });
  }
  return (row) => tests.every((test) => test(row));
}
