// Finds where a report's groups start, for the PDF's bookmarks and the table of contents.

import type { GroupTotals } from "../../compute/run-builder.ts";
import type { DisplayValue } from "../../define/design/model.ts";
import type { LayoutContext } from "../context.ts";
import { Evaluator } from "../evaluator.ts";
import type { PageItem } from "./page-item.ts";

/** Where a group starts. */
export interface Bookmark {
  /** How many groups with bookmarks it is inside of. */
  readonly depth: number;
  readonly label: string;
  readonly y: number;
}

/** Finds the groups that start with an item. It must be called for every item, in order. */
export type BookmarkFinder = (item: PageItem) => Omit<Bookmark, "y">[];

export function createBookmarkFinder({ run }: LayoutContext, depths: number): BookmarkFinder {
  const levels = run.design.report.groups.flatMap(({ bookmark }, level) => (bookmark ? level : [])).slice(0, depths);
  const seen: (GroupTotals | undefined)[] = [];

  const findInBand = ({ instance, pending, isSpacer }: PageItem) =>
    levels.flatMap((level, depth) => {
      const group = instance.position.groups[level];
      if (!pending.shown || isSpacer || level >= instance.depth || !group || group === seen[level]) return [];
      seen[level] = group;
      const shown = run.design.keys[level] as DisplayValue;
      return { depth, label: new Evaluator(run, instance.position).format(shown, group.key).text };
    });
  return (item) => (item.places ? item.places.flat().flatMap(findInBand) : findInBand(item));
}

/** Bookmarks are held in memory until the end, and no viewer is of use with more. */
const MAX_BOOKMARKS = 20_000;

/** How many depths of groups get bookmarks. */
export function countBookmarkDepths({ run, problems }: LayoutContext): number {
  let depths = 0;
  let count = 0;
  for (const [level, { name, bookmark }] of run.design.report.groups.entries()) {
    if (!bookmark) continue;
    count += run.groups[level]?.length ?? 0;
    if (count > MAX_BOOKMARKS) {
      problems.warn(
        `The group "${name}" has no bookmarks, since there would be more than ${MAX_BOOKMARKS}. To say so, set bookmark: false.`,
      );
      break;
    }
    depths++;
  }
  return depths;
}
