// Builds the "Summarise" tab of a report's page: what a reader can choose, and the summary that they chose.
import type { Run } from "../../compute/run.ts";
import { listDimensions } from "../../compute/slice/dimension.ts";
import type { Period } from "../../define/api/period-schema.ts";
import { parseAppearance } from "../../engine/check-render-options.ts";
import { describeColumns } from "../../engine/view/columns.ts";
import { describeConditions, type ViewCondition } from "../../engine/view/conditions.ts";
import { resolveSummary } from "../../engine/view/derived-report.ts";
import { COUNT, type FigureMethod, listFigures } from "../../engine/view/figures.ts";
import { checkSummary, SUMMARY_SIZE, toSlice } from "../../engine/view/view.ts";
import { holdView } from "../../engine/view/view-run.ts";
import { isGreenbarError } from "../../errors/greenbar-error.ts";
import { createLayoutContext, type LayoutContext } from "../../layout/context.ts";
import { withChanges } from "../../paths/report-path.ts";
import { isSummary, readView, type ViewOptions, withView } from "../../paths/view-keys.ts";
import { type Failure, toFailure } from "../http/problem.ts";
import { MAX_OPTION_CHARACTERS } from "../http/query-bounds.ts";
import { buildSheetScreen, type SheetScreen } from "./sheet.tsx";
import type { ViewRequest } from "./view.ts";

export interface SummaryChoices {
  readonly dimensions: readonly { readonly id: string; readonly label: string; readonly period: Period | undefined }[];
  readonly figures: readonly { readonly id: string; readonly label: string; readonly method: FigureMethod }[];
  readonly most: typeof SUMMARY_SIZE;
}

export interface SummaryScreen {
  readonly kind: "summary";
  readonly choices: SummaryChoices;
  /** What the form holds: what was asked for, or else a suggestion. */
  readonly chosen: ViewOptions;
  readonly conditions: readonly ViewCondition[];
  /** The summary and its view, once one is asked for that can be made. */
  readonly sheet?: SheetScreen;
  readonly view?: ViewOptions;
  /** Why it cannot be made. The form stays, so that the reader can choose again. */
  readonly failure?: Failure;
}

function listChoices(run: Run): SummaryChoices {
  const open = describeColumns(run).flatMap(({ label, masked }, index) => (masked ? [] : { label, index }));
  return {
    dimensions: open.flatMap(({ label, index }) =>
      listDimensions(run, index).map(({ id, period }) => ({ id, label, period })),
    ),
    figures: open.flatMap(({ label, index }) =>
      listFigures(run, index).map(({ id, method }) => ({ id, label, method })),
    ),
    most: SUMMARY_SIZE,
  };
}

/** The report's last sum, which is mostly its main one, by what it groups by itself. */
function suggest(run: Run, { dimensions }: SummaryChoices): ViewOptions {
  const grouped = run.design.report.groups.map(({ by, period }) => (period ? `${by}:${period}` : by));
  const isText = (id: string) => run.fields.some(({ name, kind }) => name === id && kind === "text");
  const dimension =
    dimensions.find(({ id }) => id === grouped.at(-1)) ?? dimensions.find(({ id }) => isText(id)) ?? dimensions[0];
  const summed = describeColumns(run).findLast(({ total, masked }) => total === "sum" && !masked);
  return { rows: dimension ? [dimension.id] : [], figures: [summed ? `sum:${summed.field.name}` : COUNT.id] };
}

/** A figure leads to the data view of the same run, with the view's filters and the figure's keys. */
function createRecordsLink(
  { runQuery, layout }: ViewRequest,
  { filters }: ViewOptions,
): LayoutContext["reportAddress"] {
  const records = withChanges(runQuery, { _view: "data" });
  return (id, link) => {
    const only = link.getAll("_only");
    const fitsAddress = only.every(({ length }) => length <= MAX_OPTION_CHARACTERS);
    return fitsAddress ? layout.reportAddress?.(id, withView(records, { filters, only })) : undefined;
  };
}

async function buildSheet(request: ViewRequest, view: ViewOptions): Promise<SheetScreen> {
  const { held, release } = await holdView(request.held, view, request.layout);
  try {
    // The form above it says all that the title does.
    const bands = held.run.design.bands.filter(({ kind }) => kind !== "title");
    const run = { ...held.run, design: { ...held.run.design, bands } };
    const reportAddress = createRecordsLink(request, view);
    const { fonts, problems } = request.layout;
    const layout = { ...createLayoutContext(run, fonts, { ...request.layout, reportAddress }), problems };
    return await buildSheetScreen({ ...request, held: { ...held, run }, layout });
  } finally {
    release();
  }
}

export async function buildSummaryScreen(request: ViewRequest): Promise<SummaryScreen> {
  const { run } = request.held;
  const view = readView(request.query) ?? {};
  const choices = listChoices(run);
  const screen = { kind: "summary", choices, conditions: describeConditions(run, toSlice(view)) } as const;
  if (!isSummary(view)) return { ...screen, chosen: { ...view, ...suggest(run, choices) } };
  try {
    parseAppearance({ view });
    checkSummary(view);
    const { rows, columns, figures } = resolveSummary(run, view);
    const idsOf = (items: readonly { id: string }[]) => items.map(({ id }) => id);
    const chosen = { ...view, rows: idsOf(rows), columns: idsOf(columns), figures: idsOf(figures) };
    return { ...screen, chosen, view, sheet: await buildSheet(request, view) };
  } catch (error) {
    if (!isGreenbarError(error) || error.code !== "invalid-option") throw error;
    return { ...screen, chosen: view, failure: toFailure(error) };
  }
}
