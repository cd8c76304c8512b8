// Chooses the items for one page or column. It fills the room greedily, then backs off to the last allowed break.

import type { Report } from "../../define/report.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import { type BandInstance, isBody } from "../band-sequence.ts";
import { EPSILON } from "../lengths.ts";
import { avoidsBreak, findForcedBreak, inSameGroup, isFooter } from "./breaks.ts";
import type { PageItem, Peek, Selection } from "./page-item.ts";
import { splitBand } from "./pending-band.ts";

/** The room on a page, or in a column, that starts with an item. */
export type RoomFrom = (first: PageItem) => number;

/** The last index, up to `limit`, of a band that may start a new page; -1 if there is none. */
function findLastBreak(instances: readonly BandInstance[], limit: number): number {
  for (let index = limit; index > 0; index--) {
    if (!avoidsBreak(instances[index - 1] as BandInstance, instances[index] as BandInstance)) return index;
  }
  return -1;
}

function hasBodyBefore(instances: readonly BandInstance[], end: number): boolean {
  return instances.some(({ rule }, index) => index < end && isBody(rule));
}

class Selector {
  readonly #peek: Peek;
  readonly #report: Report;
  readonly #roomFrom: RoomFrom;

  constructor(peek: Peek, report: Report, roomFrom: RoomFrom) {
    this.#peek = peek;
    this.#report = report;
    this.#roomFrom = roomFrom;
  }

  #at(index: number): PageItem {
    return this.#peek(index) as PageItem;
  }

  select(room: number): Selection | undefined {
    /** The indexes of the items that show. */
    const shown: number[] = [];
    let above: PageItem | undefined;
    let used = 0;
    for (let index = 0; ; index++) {
      const item = this.#peek(index);
      if (item && !item.pending.shown) continue;
      if (!item || (above && findForcedBreak(above, item, this.#report.groups))) return this.#breakBefore(index);
      shown.push(index);
      const { height, firstBreak } = item.pending;
      const reachesBreak = firstBreak !== undefined && used + firstBreak <= room + EPSILON;
      const split = reachesBreak ? this.#splitAt(index, room - used, true) : undefined;
      if (split) return split;
      if (used + height > room + EPSILON) return this.#backOff(shown, room - used);
      used += height;
      above = item;
    }
  }

  #breakBefore(end: number): Selection {
    return { items: Array.from({ length: end }, (_, index) => this.#at(index)), consumed: end };
  }

  /** The items before an index, and as much of that one as fits into `room`. */
  #splitAt(index: number, room: number, force = false): Selection | undefined {
    const item = this.#at(index);
    const [first, rest] = splitBand(item.pending, room, force) ?? [];
    if (!first) return undefined;
    return {
      items: [...this.#breakBefore(index).items, { ...item, pending: first }],
      consumed: index + 1,
      rest: rest && { instance: item.instance, pending: rest, continued: true },
    };
  }

  #splitBeforeLastLine(index: number): Selection | undefined {
    const boxItems = this.#at(index).pending.draw(0)?.box.items ?? [];
    const lastLineTop = boxItems.reduce((lowest, { y }) => Math.max(lowest, y), 0);
    return this.#splitAt(index, lastLineTop);
  }

  /** Splits a band. If only its blank space overflows, its last line goes on too, so that a total below is not left alone. */
  #splitKeepingTotals(index: number, room: number): Selection | undefined {
    const selection = this.#splitAt(index, room);
    const next = selection && !selection.rest ? this.#peek(index + 1) : undefined;
    return next && avoidsBreak(this.#at(index).instance, next.instance) ? this.#splitBeforeLastLine(index) : selection;
  }

  /** Whether the group that starts at an index would fit on a page of its own. */
  #fitsOnePage(start: number, depth: number): boolean {
    const first = this.#at(start);
    let room = this.#roomFrom(first);
    for (let index = start; ; index++) {
      const item = this.#peek(index);
      if (!item || !inSameGroup(first.instance, item.instance, depth)) return true;
      room -= item.pending.height;
      if (room < -EPSILON) return false;
    }
  }

  /** Ends the page before a group that is to be kept together, if the overflowing band is in one and that helps. */
  #breakBeforeGroup(shown: readonly number[], instances: readonly BandInstance[]): Selection | undefined {
    const overflowing = instances.at(-1) as BandInstance;
    for (const [level, { keepTogether }] of this.#report.groups.entries()) {
      if (!keepTogether) continue;
      const start = instances.findIndex((instance) => inSameGroup(instance, overflowing, level + 1));
      const breakIndex = findLastBreak(instances, start);
      if (hasBodyBefore(instances, breakIndex) && this.#fitsOnePage(shown[start] as number, level + 1))
        return this.#breakBefore(shown[breakIndex] as number);
    }
    return undefined;
  }

  /** Splits the overflowing band if it may be split, or else ends the page at the last allowed break. */
  #breakWhereAllowed(
    shown: readonly number[],
    instances: readonly BandInstance[],
    left: number,
  ): Selection | undefined {
    const overflowing = shown.at(-1) as number;
    const item = this.#at(overflowing);
    const { keepTogether, atBottom } = item.instance.rule;
    const breakIndex = findLastBreak(instances, instances.length - 1);
    // Keeping a band whole is not worth a first page with only the title on it.
    const wasteful = !atBottom && !hasBodyBefore(instances, breakIndex) && left > this.#report.paper.innerHeight / 3;
    const splittable = !keepTogether || wasteful || item.pending.height > this.#roomFrom(item) + EPSILON;
    const split = splittable ? this.#splitKeepingTotals(overflowing, left) : undefined;
    if (split) return split;
    return breakIndex > 0 ? this.#breakBefore(shown[breakIndex] as number) : undefined;
  }

  /** For a page with no allowed break. It splits a row if it can, so that its last line goes on with the totals below. */
  #forceBreak(shown: readonly number[], instances: readonly BandInstance[], left: number): Selection | undefined {
    const overflowing = shown.at(-1) as number;
    const row = shown[instances.findLastIndex((instance) => !isFooter(instance))] ?? overflowing;
    const split = row === overflowing ? this.#splitKeepingTotals(row, left) : this.#splitBeforeLastLine(row);
    if (split) return split;
    return shown.length > 1 ? this.#breakBefore(overflowing) : this.#splitAt(overflowing, left, true);
  }

  /** Ends a page on which the last of `shown`, which are indexes of items, does not fit into the room that is `left`. */
  #backOff(shown: readonly number[], left: number): Selection | undefined {
    const instances = shown.map((index) => this.#at(index).instance);
    return (
      this.#breakBeforeGroup(shown, instances) ??
      this.#breakWhereAllowed(shown, instances, left) ??
      this.#forceBreak(shown, instances, left)
    );
  }
}

/** The first items that fit into `room`. Undefined if not even a part of the first does. */
export function selectItems(peek: Peek, room: number, report: Report, roomFrom: RoomFrom): Selection | undefined {
  return new Selector(peek, report, roomFrom).select(room);
}

export function doesNotFitError(item: PageItem | undefined): GreenbarError {
  const problem = {
    place: item?.instance.rule.place ?? "page",
    message: "it does not fit between the page's headers and footers, and cannot be split.",
  };
  return new GreenbarError("render-failed", msg("page.too-small", "The report does not fit its page."), {
    problems: [problem],
  });
}
