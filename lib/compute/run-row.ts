// One row of a run. It holds the source's texts, and turns them into values only when they are asked for.
import { buildRowObject, type Field, type RawRow } from "../data/fields.ts";
import type { Ranks } from "../data/ordering.ts";
import type { Design } from "../define/design/model.ts";
import type { Selection } from "../define/selection.ts";
import { withRank } from "../value/compare.ts";
import type { Datum } from "../value/datum.ts";
import { findMember } from "./members.ts";

/** Says how to read the raw rows of a run. */
export interface RunColumns {
  readonly selection: Selection;
  readonly fields: readonly Field[];
  /** For each group, the field of its key, and where in a row that is. */
  readonly keyFields: readonly Field[];
  readonly keyColumns: readonly number[];
  /** For each column that the source has ranked, where in a row its rank is. */
  readonly rankColumns?: ReadonlyMap<number, number>;
  /** Where a row says at which depths it is among the others, as in `(0)(2)`. Only a report with a `top` has that. */
  readonly othersColumn?: number;
  /** For the fields of related rows, which come without ranks: those of each ranked field's texts, by its index. */
  readonly textRanks?: ReadonlyMap<string, Ranks>;
}

export class RunRow {
  /** From 0, in the order of the report. */
  readonly index: number;
  /** What the row gives to each measure. */
  readonly inputs: unknown[] = [];
  readonly #raw: RawRow;
  readonly #columns: RunColumns & { readonly design: Design };
  #row: object | undefined;

  constructor(raw: RawRow, index: number, columns: RunColumns & { readonly design: Design }) {
    this.index = index;
    this.#raw = raw;
    this.#columns = columns;
  }

  /** As callbacks see it. Most rows meet no callback, so it is made on demand. */
  get row(): object {
    this.#row ??= buildRowObject(this.#columns.selection, this.#columns.fields, (index) => this.datum(index));
    return this.#row;
  }

  text(index: number): string | null | undefined {
    return index < this.#columns.fields.length ? this.#raw[index] : findMember(this.#columns, index, this.#raw).text;
  }

  #isAmongOthers(level: number): boolean {
    const { othersColumn } = this.#columns;
    return othersColumn !== undefined && Boolean(this.#raw[othersColumn]?.includes(`(${level})`));
  }

  key(level: number): Datum {
    const { keyFields, keyColumns, design } = this.#columns;
    if (this.#isAmongOthers(level))
      return { kind: "text", text: design.translate(design.report.groups[level]?.others ?? ""), others: true };
    return keyFields[level]?.datum(this.#raw[keyColumns[level] ?? -1]) ?? null;
  }

  datum(index: number): Datum {
    const field = this.#columns.fields[index];
    if (field) return field.datum(this.#raw[index]);
    const member = findMember(this.#columns, index, this.#raw);
    return member.field?.datum(member.text) ?? null;
  }

  /** As `key`, for comparing with the keys of other rows. */
  rankedKey(level: number): Datum {
    const key = this.key(level);
    const rank = this.keyRank(level);
    return key === null || rank === undefined ? key : withRank(key, rank);
  }

  /** The others come after every key, and equal none, not even one that reads as their label. */
  keyRank(level: number): number | undefined {
    if (this.#isAmongOthers(level)) return Number.MAX_SAFE_INTEGER;
    const rankColumn = this.#columns.rankColumns?.get(this.#columns.keyColumns[level] ?? -1);
    return rankColumn === undefined ? undefined : Number(this.#raw[rankColumn]);
  }

  /** As `datum`, for comparing with the same field of other rows. */
  rankedDatum(index: number): Datum {
    const datum = this.datum(index);
    const ranks = this.#columns.textRanks?.get(String(index));
    const rank = ranks?.get(this.text(index) as string);
    if (datum !== null && rank !== undefined) return withRank(datum, rank);
    return index < this.#columns.fields.length ? this.#ranked(datum, index) : datum;
  }

  #ranked(datum: Datum, column: number): Datum {
    const rankColumn = this.#columns.rankColumns?.get(column);
    if (datum === null || rankColumn === undefined) return datum;
    return withRank(datum, Number(this.#raw[rankColumn]));
  }
}

/** Thrown when a callback reads `row` in a report that has none. What it was computing is left blank. */
export const NO_ROW: unique symbol = Symbol("no row");

export function rowOrThrow(runRow: RunRow | undefined): object {
  if (!runRow) throw NO_ROW;
  return runRow.row;
}
