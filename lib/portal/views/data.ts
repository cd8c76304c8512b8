// Builds the "Data" tab of a report's page: one page of the run's records, sorted and filtered, with their totals.

import type { Run } from "../../compute/run.ts";
import { RunRow } from "../../compute/run-row.ts";
import { parseFilters, type Slice, shownColumns } from "../../compute/slice/slice.ts";
import { describeColumns, type ViewColumn } from "../../engine/view/columns.ts";
import { describeConditions, type ViewCondition } from "../../engine/view/conditions.ts";
import { findRecordFormat } from "../../engine/view/derived-report.ts";
import { cachedValueChoices, type ValueChoice } from "../../engine/view/distinct-values.ts";
import { listFigureValues } from "../../engine/view/figure-values.ts";
import { findFigure, METHOD_WORDS, type ViewFigure } from "../../engine/view/figures.ts";
import { toSlice } from "../../engine/view/view.ts";
import { holdFigures } from "../../engine/view/view-run.ts";
import { messageOf } from "../../errors/greenbar-error.ts";
import type { Message } from "../../errors/message.ts";
import { getFormatter, NO_FORMAT } from "../../format/formatter.ts";
import { shorten } from "../../format/text.ts";
import { readAmounts } from "../../layout/amounts.ts";
import type { LayoutContext } from "../../layout/context.ts";
import { Evaluator } from "../../layout/evaluator.ts";
import { singlePageInfo } from "../../layout/page-info.ts";
import { readView, type ViewOptions } from "../../paths/view-keys.ts";
import { isNumericKind, isTemporalKind } from "../../value/kind.ts";
import { plainText } from "../../value/plain.ts";
import { type Pagination, resolvePage, type ViewRequest } from "./view.ts";

/** A column's total over the records that pass the filters. */
export interface ColumnTotal {
  /** What kind of total it is, unless it is a sum. */
  readonly name: string | undefined;
  /** One for each currency. */
  readonly amounts: readonly string[];
}

/** `Problem` is a text once the page has put it into the reader's language. */
export interface DataColumn<Problem = string> {
  readonly name: string;
  readonly label: string;
  readonly kind: "number" | "date" | "text";
  /** What is wrong with its filter, which then does not apply. */
  readonly problem: Problem | undefined;
  /** Empty if it has too many to offer. */
  readonly values: readonly ValueChoice[];
  readonly total: ColumnTotal | undefined;
}

/** One page of the run's records. */
export interface DataScreen extends Pagination {
  readonly kind: "data";
  readonly columns: readonly DataColumn<Message>[];
  /** By the names of the columns that are shown. */
  readonly records: readonly Readonly<Record<string, string>>[];
  /** How many records pass the filters. */
  readonly count: number;
  /** Whether the report's limit left rows out, which the totals then lack. */
  readonly limited: boolean;
  /** As it was asked for, including any filters that are not valid. */
  readonly slice: Slice;
  /** What is shown, which is without those. */
  readonly view: ViewOptions;
  /** The values that are picked. */
  readonly picked: readonly ViewCondition[];
}

/** A page has at most this many rows, and fewer if the records are wide. */
const PAGE = { rows: 100, cells: 2000 };
/** Longer texts end in an ellipsis here, and are whole in the export. */
const MAX_TEXT_LENGTH = 200;

function columnKind(kind: Parameters<typeof isNumericKind>[0]): DataColumn["kind"] {
  if (isNumericKind(kind)) return "number";
  return isTemporalKind(kind) && kind !== "time" ? "date" : "text";
}

function evaluatorAt(run: Run, runRow: RunRow | undefined): Evaluator {
  return new Evaluator(run, { runRow, groups: [], running: run.finalStates, rowsDone: 0 }, singlePageInfo(run));
}

/** A value that its format cannot show is still a record's value, so it is shown plainly, with a warning. */
function formatCell(column: ViewColumn, evaluator: Evaluator, { problems }: LayoutContext): string {
  const { name, kind, native } = column.field;
  if (column.masked) return "•••";
  const datum = evaluator.field(name);
  const formatter = getFormatter(findRecordFormat(column) ?? NO_FORMAT, evaluator.run.design.conventions);
  let text: string;
  try {
    text = formatter(datum, evaluator, native).text;
  } catch (error) {
    problems.warn(`${column.label}: ${messageOf(error)}`);
    text = plainText(datum);
  }
  return isNumericKind(kind) ? text : shorten(text, MAX_TEXT_LENGTH, "…");
}

function readTotals(run: Run, figures: readonly ViewFigure[]): Map<ViewColumn | undefined, ColumnTotal> {
  if (!run.lastRow) return new Map();
  const evaluator = evaluatorAt(run, run.lastRow);
  return new Map(
    listFigureValues(run.design).map((shown, index) => {
      const { method, column } = figures[index] as ViewFigure;
      const amounts = readAmounts(evaluator, shown).map((each) => each.evaluator.format(shown, each.datum).text);
      return [column, { name: method === "sum" ? undefined : run.design.translate(METHOD_WORDS[method]), amounts }];
    }),
  );
}

export async function buildDataScreen(request: ViewRequest): Promise<DataScreen> {
  const { held, layout, query } = request;
  const all = describeColumns(held.run);
  const slice = toSlice(readView(query));
  const shown = shownColumns(held.run, slice).map((index) => all[index] as ViewColumn);
  const problems = new Map(parseFilters(held.run, slice).problems.map(({ place, message }) => [place, message]));
  const filters = Object.fromEntries(Object.entries(slice.filters).filter(([name]) => !problems.has(name)));
  const view = { ...slice, filters };
  const figures = all.flatMap(({ field, total }) => (total ? findFigure(held.run, `${total}:${field.name}`) : []));
  const choices = await cachedValueChoices(held, layout);
  const totalled = await holdFigures(held, view, figures, layout);
  try {
    const { run } = totalled.held;
    const size = Math.min(PAGE.rows, Math.ceil(PAGE.cells / shown.length));
    const { page, pages } = resolvePage(request, Math.ceil(run.rows.length / size));
    const records = Array.from(run.rows.range((page - 1) * size, page * size), (row, index) => {
      const evaluator = evaluatorAt(run, new RunRow(row, index, run));
      return Object.fromEntries(shown.map((column) => [column.field.name, formatCell(column, evaluator, layout)]));
    });
    const totals = readTotals(run, figures);
    const columns = all.map((column): DataColumn<Message> => {
      const { name, kind } = column.field;
      return {
        name,
        label: column.label,
        kind: columnKind(kind),
        problem: problems.get(name),
        values: choices.get(name) ?? [],
        total: totals.get(column),
      };
    });
    const picked = describeConditions(held.run, { filters: {}, only: slice.only });
    const { limited } = run;
    return { kind: "data", page, pages, columns, records, count: run.rows.length, limited, slice, view, picked };
  } finally {
    totalled.release();
  }
}
