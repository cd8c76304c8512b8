// Results that take a pass over a whole run: its pagination, outline, search matches and slices.
// Each is computed once, and cached for as long as the run is kept.

import type { CacheLoader, Lease } from "../cache/cache.ts";
import type { Run } from "../compute/run.ts";
import { isUnsliced, type Slice, shownColumns, sliceRows } from "../compute/slice/slice.ts";
import type { ProgressMonitor } from "../concurrency/progress.ts";
import { createYielder } from "../concurrency/yielder.ts";
import type { Spool } from "../data/spool.ts";
import { createLayoutContext } from "../layout/context.ts";
import { buildOutline, type OutlineEntry } from "../layout/outline.ts";
import { computePagination } from "../layout/paper/document.ts";
import type { Pagination } from "../layout/paper/pagination.ts";
import { findMatchingLines } from "../layout/search.ts";
import type { Fonts } from "../layout/type/fonts.ts";
import { paginatePack } from "../render/pack/pages.ts";
import { templatePages } from "../render/pdf/authored/pages.ts";
import type { PackPagination } from "../render/renderer.ts";
import type { OutputService } from "./output-service.ts";
import type { RunHandle } from "./run-service.ts";

/** What the cache is charged for a result that is too small to be worth measuring. */
const SMALL_RESULT_BYTES = 100_000;

/** How the cache measures and closes a spool. */
const SPOOL_LOADER = {
  size: ({ size }: Spool<unknown>) => size,
  close: (spool: Spool<unknown>) => spool.close(),
};

/** For a result that holds no file open, so that its lease can be released at once. */
async function deriveSmall<T>(
  handle: RunHandle,
  name: string,
  make: CacheLoader<T>["load"],
  monitor: ProgressMonitor,
): Promise<T> {
  const lease = await handle.derive(
    name,
    { load: make, size: () => ({ memory: SMALL_RESULT_BYTES, disk: 0 }) },
    monitor,
  );
  lease.release();
  return lease.value;
}

export function cachedPagination(handle: RunHandle, fonts: Fonts, monitor: ProgressMonitor): Promise<Pagination> {
  return deriveSmall(
    handle,
    "pagination",
    (loadMonitor) => computePagination(createLayoutContext(handle.run, fonts, loadMonitor)),
    monitor,
  );
}

export function cachedPackPagination(
  handle: RunHandle,
  outputs: OutputService,
  monitor: ProgressMonitor,
): Promise<PackPagination> {
  const { run, trace } = handle;
  const load = (loadMonitor: ProgressMonitor) => paginatePack(outputs.createContext(run, { ...loadMonitor, trace }));
  return deriveSmall(handle, "pack pagination", load, monitor);
}

export function cachedTemplatePageCount(
  handle: RunHandle,
  outputs: OutputService,
  monitor: ProgressMonitor,
): Promise<number> {
  const { run, trace } = handle;
  const load = async (loadMonitor: ProgressMonitor) => {
    const { pageCount } = await templatePages(outputs.createContext(run, { ...loadMonitor, trace }));
    return pageCount;
  };
  return deriveSmall(handle, "template pages", load, monitor);
}

export function cachedOutline(handle: RunHandle, monitor: ProgressMonitor): Promise<OutlineEntry[]> {
  return deriveSmall(handle, "outline", ({ signal }) => buildOutline(handle.run, createYielder(signal)), monitor);
}

/** The numbers of the lines that contain a text. */
export function cachedMatches(
  handle: RunHandle,
  text: string,
  fonts: Fonts,
  monitor: ProgressMonitor,
): Promise<Lease<Spool<number>>> {
  const make = (loadMonitor: ProgressMonitor) =>
    findMatchingLines(createLayoutContext(handle.run, fonts, loadMonitor), text);
  return handle.derive<Spool<number>>(`search ${text}`, { ...SPOOL_LOADER, load: make }, monitor);
}

/** A run with only a slice's records. Its groups and totals are still those of the whole. */
export async function cachedSlice(
  handle: RunHandle,
  slice: Slice,
  monitor: ProgressMonitor,
): Promise<Pick<Lease<Run>, "value" | "release">> {
  const { run } = handle;
  if (isUnsliced(slice)) return { value: run, release: () => undefined };
  const columns = shownColumns(run, slice);
  const make = ({ signal }: ProgressMonitor) => sliceRows(run, slice, createYielder(signal), signal);
  const { value: rows, release } = await handle.derive<Run["rows"]>(
    `slice ${JSON.stringify(slice)}`,
    { ...SPOOL_LOADER, load: make },
    monitor,
  );
  return { value: { ...run, rows, fields: run.fields.filter((_, column) => columns.includes(column)) }, release };
}
