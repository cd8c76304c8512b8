// Draws a planned page: stacks its bands from the top, puts the page footers at the foot, and places its bookmarks.

import { flowColumnOffset } from "../../define/flow.ts";
import type { Report } from "../../define/report.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import type { Bookmark, BookmarkFinder } from "./bookmarks.ts";
import type { ColumnPlan, PagePlan } from "./page-plan.ts";
import type { DrawnBand, PendingBand } from "./pending-band.ts";
import { shiftBox } from "./shift.ts";

/** A band on a page. `y` is measured from the top margin. */
export interface PlacedBand extends DrawnBand {
  readonly y: number;
}

export interface Page {
  /** As it is printed: from 1, wherever page numbers restart. A page of the table of contents has none. */
  readonly number?: number;
  /** Whether it is there only so that the next is an odd one. */
  readonly blank?: boolean;
  /** In reading order. */
  readonly bands: readonly PlacedBand[];
  readonly bookmarks: readonly Bookmark[];
}

export const BLANK_PAGE: Page = { blank: true, bands: [], bookmarks: [] };

/** In points. It allows for the rounding in a sum of many heights. */
const OVERFULL_TOLERANCE = 0.1;

const heightOfAll = (bands: readonly (DrawnBand | undefined)[]) =>
  bands.reduce((sum, drawn) => sum + (drawn?.box.height ?? 0), 0);

class PageComposer {
  readonly bands: PlacedBand[] = [];
  readonly bookmarks: Bookmark[] = [];
  /** Where the next band goes. */
  y = 0;
  readonly #report: Report;
  /** How far the page's margins move its bands, towards the end of the line. */
  readonly #indent: number;

  constructor(report: Report, sheet: number) {
    const { margin, mirrorMargins } = report.paper;
    this.#report = report;
    this.#indent = mirrorMargins && sheet % 2 === 0 ? margin.end - margin.start : 0;
  }

  place(drawn: DrawnBand | undefined, column = 0): void {
    if (!drawn) return;
    const { band, box } = drawn;
    const { margin } = this.#report.paper;
    this.bands.push({ band, box: shiftBox(box, this.#indent + flowColumnOffset(column, this.#report)), y: this.y });
    // Pinned things are measured from the page's corner, and a band from inside the margins.
    if (box.pinned) this.bands.push({ band, box: shiftBox(box.pinned, -margin.start), y: -margin.top });
    this.y += box.height;
  }
}

/** A band at the foot of a page, which is placed once all above it is. */
interface FootBand {
  readonly drawn: DrawnBand | undefined;
  readonly bookmarks: ReturnType<BookmarkFinder>;
}

/** Draws a page, now that the count of pages is known. */
export function composePage(plan: PagePlan, count: number, report: Report, findBookmarks: BookmarkFinder): Page {
  const page = new PageComposer(report, plan.sheet);
  const draw = (pending: PendingBand) => pending.draw(count);
  const columnFooters = plan.columnFooters.map(draw);
  const foot: FootBand[] = [];

  function placeColumnFooters(): void {
    for (const drawn of columnFooters.splice(0)) {
      if (drawn?.band.rule.atBottom) foot.push({ drawn, bookmarks: [] });
      else page.place(drawn);
    }
  }

  function placeColumn({ headers, items }: ColumnPlan, column: number, isAlone: boolean): void {
    for (const header of headers) page.place(draw(header), column);
    for (const item of items) {
      const { kind, atBottom } = item.instance.rule;
      // The column footers close the rows, so they stand above the summary.
      if (kind === "summary" && isAlone) placeColumnFooters();
      const bookmarks = plan.panel === 0 ? findBookmarks(item) : [];
      const drawn = draw(item.pending);
      if (atBottom) {
        foot.push({ drawn, bookmarks });
        continue;
      }
      for (const bookmark of bookmarks) page.bookmarks.push({ ...bookmark, y: page.y });
      page.place(drawn, column);
      if (item.isSpacer) page.y += item.pending.height;
    }
  }

  for (const header of plan.headers) page.place(draw(header));
  for (const block of plan.blocks) {
    const top = page.y;
    let bottom = top;
    for (const [column, columnPlan] of block.entries()) {
      page.y = top;
      placeColumn(columnPlan, column, block.length === 1);
      bottom = Math.max(bottom, page.y);
    }
    page.y = bottom;
  }
  placeColumnFooters();
  for (const footer of plan.pageFooters) foot.push({ drawn: draw(footer), bookmarks: [] });

  const footTop = report.paper.innerHeight - heightOfAll(foot.map(({ drawn }) => drawn));
  if (page.y > footTop + OVERFULL_TOLERANCE) {
    const advice = "A band that reads `pages` is taller there than on the last page and on a page far from it.";
    throw new GreenbarError(
      "render-failed",
      msg("page.overfull", "Page {number} of {count} is overfull. {advice}", { number: plan.number, count, advice }),
    );
  }
  page.y = footTop;
  for (const { drawn, bookmarks } of foot) {
    for (const bookmark of bookmarks) page.bookmarks.push({ ...bookmark, y: page.y });
    page.place(drawn);
  }
  return { number: plan.number, blank: plan.blank !== undefined, bands: page.bands, bookmarks: page.bookmarks };
}
