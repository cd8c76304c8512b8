// What every step of layout is given: the run, the fonts, and where to report problems and progress.
import type { Run } from "../compute/run.ts";
import type { ProgressMonitor } from "../concurrency/progress.ts";
import { createYielder, type Yielder } from "../concurrency/yielder.ts";
import type { OnError } from "../define/api/builder.ts";
import type { ComputedStyle } from "../define/computed-style.ts";
import type { Trace } from "../telemetry/trace.ts";
import type { Pagination } from "./paper/pagination.ts";
import { ProblemLog } from "./problem-log.ts";
import type { Fonts } from "./type/fonts.ts";
import type { Typeface } from "./type/typeface.ts";

/** The place of a run's pages in a longer document. */
export interface PageNumbering {
  /** How many pages come before the run's first. */
  readonly before: number;
  readonly total: number;
}

/** Made anew for each output, since one run can be laid out many times. */
export interface LayoutContext extends Yielder, ProgressMonitor {
  readonly run: Run;
  readonly fonts: Fonts;
  readonly problems: ProblemLog;
  readonly trace: Trace | undefined;
  /** When layout began, by `performance.now()`. */
  readonly started: number;
  typeface(style: ComputedStyle, tabular: boolean): Typeface;
  /** Gives the run's pagination from a cache, so that its pages need not be counted again. */
  readonly loadPagination?: () => Promise<Pagination>;
  /** A report whose page numbers restart with each group keeps its own. */
  readonly pageNumbering?: PageNumbering;
  /** Where a link to another report leads. Without it there are no such links. */
  readonly reportAddress: ((id: string, query: URLSearchParams) => string | undefined) | undefined;
}

export interface LayoutOptions
  extends ProgressMonitor,
    Partial<Pick<LayoutContext, "reportAddress" | "loadPagination" | "trace" | "pageNumbering">> {
  readonly onError?: OnError;
}

export function createLayoutContext(
  run: Run,
  fonts: Fonts,
  { onError, signal, onProgress, reportAddress, loadPagination, trace, pageNumbering }: LayoutOptions,
): LayoutContext {
  return {
    run,
    fonts,
    signal,
    onProgress,
    reportAddress,
    loadPagination,
    trace,
    pageNumbering,
    started: performance.now(),
    problems: new ProblemLog(onError ?? run.design.report.onError),
    typeface: fonts.forLocale(run.design.conventions.locale),
    ...createYielder(signal),
  };
}
