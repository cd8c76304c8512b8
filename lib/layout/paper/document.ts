// Lays a run out on paper in two passes. The first counts the pages, so that the second can draw them one at a time
// with "Page X of Y" and a table of contents, and no report has to fit into memory.

import type { RowPosition } from "../../compute/replay.ts";
import type { BandRule } from "../../define/design/model.ts";
import { tableWidth } from "../../define/flow.ts";
import { limitExceededError } from "../../define/limits.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import { iterateBands } from "../band-sequence.ts";
import { ColumnWidths, hasAutoColumns, hasNarrowShares } from "../column-widths.ts";
import type { LayoutContext } from "../context.ts";
import { Evaluator } from "../evaluator.ts";
import { fillBand } from "../fill.ts";
import { singlePageInfo } from "../page-info.ts";
import { countBookmarkDepths, createBookmarkFinder } from "./bookmarks.ts";
import { buildContentsPages } from "./contents.ts";
import { Measurer } from "./measure.ts";
import { asksForOddPages } from "./new-page.ts";
import { BLANK_PAGE, composePage, type Page } from "./page.ts";
import { listItems, type PagePlan } from "./page-plan.ts";
import { findOuterNumbering } from "./page-state.ts";
import { paginate } from "./paginate.ts";
import type { ContentsEntry, Pagination } from "./pagination.ts";

/** A run on paper. */
export interface PagedDocument {
  /** All its pages, the table of contents included. */
  readonly pageCount: number;
  /** How many pages the table of contents takes. */
  readonly contentsPageCount: number;
  /** The pages before `first`, which counts from 1, come as undefined. */
  pages(first?: number): Generator<Page | undefined>;
}

/**
 * The plans of a report up to this long are kept, rather than made a second time. Keeping more is slower:
 * V8 then judges cells to be long-lived, and allocates all later ones in its old space, which is slow to collect.
 */
const KEPT_PAGES = 2;

/** Measures every cell of every column whose width can depend on them. */
async function measureColumns(layout: LayoutContext): Promise<ColumnWidths> {
  const { run } = layout;
  const widths = new ColumnWidths(layout);
  const isTight = hasNarrowShares(run.design.columns, tableWidth(run.design.report));
  const measured = new Set(
    run.design.bands.filter(({ grid, tabular }) => hasAutoColumns(grid) || (tabular && isTight)),
  );
  if (measured.size === 0) return widths;
  const firstPage = { ...singlePageInfo(run), paged: true };
  // A band that prints its page's number needs room for a long one.
  const laterPage = { ...firstPage, number: 998, count: 999 };
  const observe = (rule: BandRule, position: RowPosition) => {
    for (const pageInfo of [firstPage, laterPage]) {
      const evaluator = new Evaluator(run, position, pageInfo);
      const band = fillBand(rule, evaluator, layout);
      if (band) widths.observe(band.grid);
      if (evaluator.pageReads === 0) return;
    }
  };
  const instances = iterateBands(run);
  let next = instances.next();
  for (; !next.done; next = instances.next()) {
    if (next.value && measured.has(next.value.rule)) observe(next.value.rule, next.value.position);
    if (layout.shouldYield()) await layout.yieldNow();
  }
  const end = next.value;
  for (const rule of measured) {
    const isPageBand = rule.kind.startsWith("page");
    const isColumnBand = rule.kind.startsWith("column");
    if (isPageBand || (isColumnBand && end.runRow)) observe(rule, end);
  }
  return widths;
}

/** Breaks a run into pages, to count them. If there are very few, their plans are put into `kept`. */
export async function computePagination(layout: LayoutContext, kept: PagePlan[] = []): Promise<Pagination> {
  const { report } = layout.run.design;
  const widths = await measureColumns(layout);
  const findEntries = createBookmarkFinder(layout, report.contents ? Number.POSITIVE_INFINITY : 0);
  const contents: ContentsEntry[] = [];
  const sectionLengths: number[] = [];
  let pageCount = 0;
  for (const plan of paginate(layout, widths)) {
    if (layout.shouldYield()) await layout.yieldNow();
    if (!plan) continue;
    if (!plan.blank || plan.blank.counted) sectionLengths[plan.section] = plan.number;
    pageCount++;
    if (pageCount <= KEPT_PAGES) kept.push(plan);
    else kept.length = 0;
    if (pageCount > report.limits.pages) throw limitExceededError(report.limits, "pages", "There are too many pages");
    layout.onProgress?.({ pageCount });
    if (!report.contents || plan.panel > 0) continue;
    for (const entry of listItems(plan).flatMap(findEntries)) contents.push({ ...entry, page: pageCount });
  }
  layout.problems.throwIfCollected();
  return { widths, pageCount, sectionLengths, contents };
}

/** Counts a run's pages; `pages()` then draws them one at a time. */
export async function layoutDocument(layout: LayoutContext): Promise<PagedDocument> {
  const { report } = layout.run.design;
  const kept: PagePlan[] = [];
  const firstPass = () => layout.loadPagination?.() ?? computePagination(layout, kept);
  const { widths, pageCount, sectionLengths, contents } = await (layout.trace?.during("layout", firstPass) ??
    firstPass());
  const depths = countBookmarkDepths(layout);
  const outerCount = findOuterNumbering(layout)?.total;
  const isDuplex = report.paper.mirrorMargins || asksForOddPages(report);
  const front = contents.length > 0 ? buildContentsPages(contents, layout, new Measurer(layout, widths)) : [];
  if (front.length % 2 === 1 && isDuplex) front.push(BLANK_PAGE);

  function* pages(first = 1): Generator<Page | undefined> {
    yield* front.map((page, index) => (index + 1 < first ? undefined : page));
    const findBookmarks = createBookmarkFinder(layout, depths);
    let made = 0;
    for (const plan of kept.length > 0 ? kept : paginate(layout, widths)) {
      if (!plan) {
        yield undefined;
        continue;
      }
      made++;
      if (made > pageCount) break;
      if (front.length + made < first) yield undefined;
      else yield composePage(plan, outerCount ?? sectionLengths[plan.section] ?? plan.number, report, findBookmarks);
    }
    if (made !== pageCount)
      throw new GreenbarError(
        "render-failed",
        msg(
          "page.count-changed",
          "The report came out differently when it was set than when its pages were counted. Its callbacks must give the same result each time.",
        ),
      );
    layout.problems.throwIfCollected();
  }
  return { pageCount: front.length + pageCount, contentsPageCount: front.length, pages };
}
