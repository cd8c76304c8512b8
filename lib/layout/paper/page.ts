// Draws a planned page: stacks its bands from the top, puts the page footers at the foot, and finds its bookmarks.

import type { GroupTotals } from "../../compute/run-builder.ts";
import type { DisplayValue } from "../../define/design/model.ts";
import type { Paper } from "../../define/length.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import type { LayoutContext } from "../context.ts";
import { Evaluator, singlePageInfo } from "../evaluator.ts";
import type { FlowItem, PagePlan } from "./paginate.ts";
import type { DrawnBand, PendingBand } from "./pending-band.ts";
import { shiftBox } from "./shift.ts";

/** A band on a page. `y` is measured from the top margin. */
export interface PlacedBand extends DrawnBand {
  readonly y: number;
}

/** Where a group starts. */
export interface Bookmark {
  /** How many groups with bookmarks it is inside of. */
  readonly depth: number;
  readonly label: string;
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

/** Finds the groups that start with an item. It must be called for every item, in order. */
type BookmarkFinder = (item: FlowItem) => Omit<Bookmark, "y">[];

export function createBookmarkFinder({ run }: LayoutContext, depths: number): BookmarkFinder {
  const levels = run.design.report.groups.flatMap(({ bookmark }, level) => (bookmark ? level : [])).slice(0, depths);
  const seen: (GroupTotals | undefined)[] = [];
  const facts = singlePageInfo(run);
  return ({ instance, pending }) =>
    levels.flatMap((level, depth) => {
      const group = instance.position.groups[level];
      if (!pending.shown || level >= instance.depth || !group || group === seen[level]) return [];
      seen[level] = group;
      return {
        depth,
        label: new Evaluator(run, instance.position, facts).format(run.design.keys[level] as DisplayValue, group.key)
          .text,
      };
    });
}

/** Draws a page, now that the count of pages is known. */
export function composePage(plan: PagePlan, count: number, paper: Paper, findBookmarks: BookmarkFinder): Page {
  const bands: PlacedBand[] = [];
  const bookmarks: Bookmark[] = [];
  let y = 0;
  const place = (drawn: DrawnBand | undefined) => {
    if (!drawn) return;
    bands.push({ band: drawn.band, box: drawn.box, y });
    // Pinned things are measured from the page's corner, and a band from inside the margins.
    const { pinned } = drawn.box;
    if (pinned) bands.push({ band: drawn.band, box: shiftBox(pinned, -paper.margin.start), y: -paper.margin.top });
    y += drawn.box.height;
  };
  const draw = (pending: PendingBand) => pending.draw(count);
  const columnFooters = [...plan.columnFooters];

  plan.headers.map(draw).forEach(place);
  for (const item of plan.items) {
    // The column footers close the rows, so they stand above the summary.
    if (item.instance.rule.kind === "summary") columnFooters.splice(0).map(draw).forEach(place);
    for (const bookmark of findBookmarks(item)) bookmarks.push({ ...bookmark, y });
    place(draw(item.pending));
  }
  columnFooters.map(draw).forEach(place);
  const footers = plan.pageFooters.map(draw);
  const top = paper.innerHeight - footers.reduce((sum, footer) => sum + (footer?.box.height ?? 0), 0);
  if (y > top + 0.1) {
    const advice = "A band that reads `pages` is taller there than on the last page and on a page far from it.";
    throw new GreenbarError(
      "render-failed",
      msg("page.overfull", "Page {number} of {count} is overfull. {advice}", { number: plan.number, count, advice }),
    );
  }
  y = top;
  footers.forEach(place);
  return { number: plan.number, bands, bookmarks };
}
