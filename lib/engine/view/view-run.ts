// Makes the run of a reader's view from a run that is held, and caches its totals for as long as that run is kept.
// The rows have passed the user's scopes and masks already, so a view can show nothing that the data view could not.
import type { Run } from "../../compute/run.ts";
import type { ProgressMonitor } from "../../concurrency/progress.ts";
import type { Design } from "../../define/design/model.ts";
import { isSummary, type ViewOptions } from "../../paths/view-keys.ts";
import { cachedSlice } from "../cached-results.ts";
import type { RunHandle } from "../run-service.ts";
import { designFigures, designRecords, designSummary, resolveSummary } from "./derived-report.ts";
import type { ViewFigure } from "./figures.ts";
import { toSummaryRecords } from "./summary-records.ts";
import { checkSummarySize } from "./summary-size.ts";
import { totalRows, toViewRun, type ViewTotals } from "./total-rows.ts";
import { toSlice } from "./view.ts";

/** A view's run, which is open until it is released. */
export interface HeldView {
  readonly held: RunHandle;
  release(): void;
}

/** An estimate of the memory that a design takes. */
const DESIGN_BYTES = 100_000;

function estimateSize({ pivots, textRanks = new Map() }: ViewTotals): { memory: number; disk: number } {
  const ranks = Array.from(textRanks.values()).reduce((sum, { size }) => sum + size, 0);
  return { memory: DESIGN_BYTES + 4 * JSON.stringify(pivots).length + 100 * ranks, disk: 0 };
}

/** `name` must cover all that decides the design and which rows there are. */
async function holdTotalled(
  held: RunHandle,
  view: ViewOptions,
  name: string,
  design: (rows: Run["rows"], signal: AbortSignal) => Design | Promise<Design>,
  monitor: ProgressMonitor,
): Promise<HeldView> {
  // A hidden field stays in the rows, since another's format may read it.
  const slice = { ...toSlice(view), hidden: [] };
  async function load(loadMonitor: ProgressMonitor): Promise<ViewTotals> {
    const { signal = new AbortController().signal } = loadMonitor;
    // Others may wait for these totals after the request that began them has gone, so they hold the rows themselves.
    const { value, release } = await cachedSlice(held, slice, loadMonitor);
    try {
      return await totalRows(held.run, await design(value.rows, signal), value.rows, signal);
    } finally {
      release();
    }
  }
  const { value: sliced, release } = await cachedSlice(held, slice, monitor);
  try {
    const totals = await held.derive(name, { load, size: estimateSize }, monitor);
    totals.release();
    const derive: RunHandle["derive"] = (inner, ...rest) => held.derive(`${name} ${inner}`, ...rest);
    return { held: { ...held, derive, run: toViewRun(held.run, sliced.rows, totals.value) }, release };
  } catch (error) {
    release();
    throw error;
  }
}

/** The view as a report, which every output lays out as it does any other. */
export function holdView(held: RunHandle, view: ViewOptions, monitor: ProgressMonitor): Promise<HeldView> {
  const { run } = held;
  async function design(rows: Run["rows"], signal: AbortSignal): Promise<Design> {
    if (!isSummary(view)) return designRecords(run, view);
    const summary = resolveSummary(run, view);
    await checkSummarySize(run, summary, rows, signal);
    return designSummary(run, view, summary);
  }
  return holdTotalled(held, view, `view ${JSON.stringify(view)}`, design, monitor);
}

/** The view's records, with some figures over all of them, which `listFigureValues` finds in its design. */
export function holdFigures(
  held: RunHandle,
  view: ViewOptions,
  figures: readonly ViewFigure[],
  monitor: ProgressMonitor,
): Promise<HeldView> {
  const name = `figures ${JSON.stringify([view.filters, view.only, figures.map(({ id }) => id)])}`;
  return holdTotalled(held, view, name, () => designFigures(held.run, figures), monitor);
}

/** For the formats that hold only records: a summary's cells, or the records with the columns that are shown. */
export async function holdViewRecords(held: RunHandle, view: ViewOptions, monitor: ProgressMonitor): Promise<HeldView> {
  const { run } = held;
  if (!isSummary(view)) {
    // The report's own groups and variables are of all its rows, so they are left out.
    const noTotals = await totalRows(run, designFigures(run, []), run.rows, new AbortController().signal);
    const { value, release } = await cachedSlice(held, toSlice(view), monitor);
    return { held: { ...held, run: { ...toViewRun(run, value.rows, noTotals), fields: value.fields } }, release };
  }
  const summary = resolveSummary(run, view);
  async function design(rows: Run["rows"], signal: AbortSignal): Promise<Design> {
    await checkSummarySize(run, summary, rows, signal);
    return designFigures(run, summary.figures, [...summary.rows, ...summary.columns]);
  }
  const totalled = await holdTotalled(held, view, `cells ${JSON.stringify(view)}`, design, monitor);
  try {
    const records = toSummaryRecords(totalled.held.run, summary);
    return { held: { ...held, run: { ...totalled.held.run, ...records } }, release: () => records.rows.close() };
  } finally {
    totalled.release();
  }
}
