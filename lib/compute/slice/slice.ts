// Filters and sorts a run's records and hides columns, as a reader asks in the data view. The query is not run again.

import { runYielding } from "../../concurrency/steps.ts";
import type { Yielder } from "../../concurrency/yielder.ts";
import type { RawRow } from "../../data/fields.ts";
import { createRowSpool } from "../../data/row-spool.ts";
import type { Spool } from "../../data/spool.ts";
import { type FoundProblem, GreenbarError, invalidOptionError } from "../../errors/greenbar-error.ts";
import { type Message, msg } from "../../errors/message.ts";
import { translatableOf } from "../../errors/value-error.ts";
import type { Run } from "../run.ts";
import { Sorter, type SortKey } from "../sort.ts";
import { findColumnOrder } from "./column-order.ts";
import { parseCondition } from "./condition.ts";
import { createOnlyTest, findColumn } from "./dimension.ts";

/** Some of a run's records, in an order of the reader's choosing. */
export interface Slice {
  /** Names of fields, with a leading `-` to descend. */
  readonly sort: readonly string[];
  /** As typed, by the name of their field. */
  readonly filters: Readonly<Record<string, string>>;
  /** Exact values, each as `field=value`. A row needs one of them for each field that they name. */
  readonly only: readonly string[];
  readonly hidden: readonly string[];
}

export function isUnsliced({ sort, filters, only, hidden }: Slice): boolean {
  return sort.length + only.length + hidden.length + Object.keys(filters).length === 0;
}

type FilterProblem = FoundProblem & { readonly message: Message };

/** The filters that can be read, and what is wrong with the others. */
export function parseFilters(
  run: Run,
  { filters }: Slice,
): { passes(row: RawRow): boolean; problems: FilterProblem[] } {
  const problems: FilterProblem[] = [];
  const tests = Object.entries(filters).flatMap(([place, filter]) => {
    const column = findColumn(run, place);
    try {
      const test = parseCondition(run.fields[column] as Run["fields"][number], filter, {
        ...run.design.conventions,
        now: run.now,
      });
      const datumText = run.fields[column]?.datumText;
      if (!datumText) return (row: RawRow) => test(row[column] ?? null);
      return (row: RawRow) => test(row[column] ? datumText(row[column]) : (row[column] ?? null));
    } catch (error) {
      problems.push({ place, message: translatableOf(error) });
      return [];
    }
  });
  return { passes: (row) => tests.every((test) => test(row)), problems };
}

export function shownColumns(run: Run, { hidden }: Slice): number[] {
  const hiddenColumns = hidden.map((name) => findColumn(run, name));
  if (new Set(hiddenColumns).size >= run.fields.length)
    throw invalidOptionError(msg("slice.no-columns", "At least one column must be shown."));
  return [...run.fields.keys()].filter((column) => !hiddenColumns.includes(column));
}

async function findSortKeys(run: Run, { sort }: Slice, signal: AbortSignal | undefined): Promise<SortKey[]> {
  const keys: SortKey[] = [];
  for (const name of sort) {
    const column = findColumn(run, name.replace(/^-/, ""));
    // A second key for the same column could never decide anything.
    if (keys.some((key) => key.column === column)) continue;
    keys.push({ column, order: await findColumnOrder(run, column, signal), descending: name.startsWith("-") });
  }
  return keys;
}

/** The slice's rows, with only the columns that it shows. The caller closes them. */
export async function sliceRows(
  run: Run,
  slice: Slice,
  yielder: Yielder,
  signal?: AbortSignal,
): Promise<Spool<RawRow>> {
  const { passes, problems } = parseFilters(run, slice);
  if (problems.length > 0)
    throw new GreenbarError("invalid-option", msg("slice.invalid-filter", "A filter cannot be read."), { problems });
  const columns = shownColumns(run, slice);
  const sortKeys = await findSortKeys(run, slice, signal);
  const isPicked = await createOnlyTest(run, slice, signal);
  const rows = createRowSpool();
  const sorter = new Sorter(sortKeys);
  const keep = (row: RawRow) => rows.push(columns.map((column) => row[column] ?? null));
  try {
    for (const row of run.rows) {
      if (yielder.shouldYield()) await yielder.yieldNow();
      if (!passes(row) || !isPicked(row)) continue;
      if (sortKeys.length === 0) {
        keep(row);
        continue;
      }
      if (sorter.push(row)) await runYielding(sorter.endChunk(), yielder);
    }
    await runYielding(sorter.drain(keep), yielder);
    rows.flush();
    return rows;
  } catch (error) {
    rows.close();
    throw error;
  } finally {
    sorter.close();
  }
}
