// Decides which bands go on which page. It fills each page greedily, then backs off to the last allowed break.
import type { RowPosition } from "../../compute/replay.ts";
import type { RunRow } from "../../compute/run-row.ts";
import type { BandKind } from "../../define/api/bands.ts";
import type { BandRule, Design } from "../../define/design/model.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import { type BandInstance, findBands, findRepeatedHeaders, isBody, iterateBands } from "../band-sequence.ts";
import type { LayoutContext } from "../context.ts";
import { avoidsBreak, endsGroupWith, inSameGroup, isFooter } from "./breaks.ts";
import type { Measurer } from "./measure.ts";
import { PageState } from "./page-state.ts";
import { measureBand, type PageContext, type PendingBand, splitBand, totalHeight } from "./pending-band.ts";

/** A band that waits for a page. */
export interface FlowItem {
  readonly instance: BandInstance;
  readonly pending: PendingBand;
  /** Whether it is the rest of a band that began on an earlier page. */
  readonly continued?: boolean;
}

/** What goes on one page, top to bottom. */
export interface PagePlan {
  /** Counts up wherever page numbers restart. */
  readonly section: number;
  readonly number: number;
  readonly headers: readonly PendingBand[];
  readonly items: readonly FlowItem[];
  readonly columnFooters: readonly PendingBand[];
  readonly pageFooters: readonly PendingBand[];
}

/** The items that a page takes. `consumed` of the queue are used up, and `rest` goes back to its front. */
interface Selection {
  readonly items: readonly FlowItem[];
  readonly consumed: number;
  readonly rest?: FlowItem;
}

/** Lengths that differ by less count as equal. */
const EPSILON = 0.01;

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

class Paginator {
  readonly #layout: LayoutContext;
  readonly #measurer: Measurer;
  readonly #design: Design;
  readonly #instances: Generator<BandInstance | undefined, RowPosition>;
  readonly #queue: FlowItem[] = [];
  /** The rows from the page's first on, kept only if something totals a page. */
  #rows: RunRow[] = [];
  #finalPosition: RowPosition | undefined;
  /** Where the page before ended; undefined on the first page. */
  #previousEnd: RowPosition | undefined;
  #page: PageState;

  constructor(layout: LayoutContext, measurer: Measurer) {
    this.#layout = layout;
    this.#measurer = measurer;
    this.#design = layout.run.design;
    this.#instances = iterateBands(
      layout.run,
      this.#design.pageTotals ? (runRow) => this.#rows.push(runRow) : undefined,
    );
    this.#page = new PageState(layout, 1, 0, this.#rows);
  }

  #pageContext(endRow: number): PageContext {
    return { layout: this.#layout, measurer: this.#measurer, page: this.#page, endRow };
  }

  #measureItem(instance: BandInstance, endRow = instance.position.rowsDone): FlowItem {
    return { instance, pending: measureBand(instance.rule, instance.position, instance, this.#pageContext(endRow)) };
  }

  /** Takes the next band, and queues it if it may show. */
  #advance(): void {
    const next = this.#instances.next();
    if (next.done) this.#finalPosition = next.value;
    else if (next.value) {
      const item = this.#measureItem(next.value);
      if (item.pending.shown || item.pending.readsPage) this.#queue.push(item);
    }
  }

  #peek(index: number): FlowItem | undefined {
    while (this.#queue.length <= index && !this.#finalPosition) this.#advance();
    return this.#queue[index];
  }

  /** Queues enough for the next page. Millions of rows that print nothing may lie on the way, so it yields as it goes. */
  *#readAhead(): Generator<undefined> {
    const { groups, paper } = this.#design.report;
    let height = 0;
    let above: FlowItem | undefined;
    for (let index = 0; height <= paper.innerHeight; index++) {
      while (this.#queue.length <= index && !this.#finalPosition) {
        this.#advance();
        if (this.#queue.length <= index) yield;
      }
      const item = this.#queue[index];
      if (!item) return;
      if (!item.pending.shown) continue;
      if (above && endsGroupWith(above.instance, item.instance, groups, "newPage")) return;
      height += item.pending.height;
      above = item;
    }
  }

  #measureBands(rules: readonly BandRule[], position: RowPosition, endRow: number, repeated = false): PendingBand[] {
    return rules.map((rule) => measureBand(rule, position, { repeated }, this.#pageContext(endRow)));
  }

  #topPosition(first: FlowItem | undefined): RowPosition {
    if (!first) return this.#finalPosition as RowPosition;
    const { before, position } = first.instance;
    if (first.continued) return position;
    // Rows that print nothing may lie between the page before and this band. A balance brought forward must leave them out.
    const rowsDone = this.#previousEnd?.rowsDone ?? 0;
    return before.rowsDone > rowsDone
      ? { ...before, running: this.#previousEnd?.running ?? this.#layout.run.accumulator.start(), rowsDone }
      : before;
  }

  /** The bands above a page's first item. */
  #measureHeaders(first: FlowItem | undefined, endRow: number): PendingBand[] {
    const design = this.#design;
    const position = this.#topPosition(first);
    const repeating = (kind: BandKind) => findBands(design, kind).filter(({ repeat }) => repeat);
    const pageHeaders = this.#page.number === 1 ? findBands(design, "pageHeader") : repeating("pageHeader");
    const headers = this.#measureBands(pageHeaders, position, endRow);
    if (!first || !this.#previousEnd || first.instance.rule.kind === "title") return headers;
    headers.push(...this.#measureBands(repeating("title"), position, endRow, true));
    if (!isBody(first.instance.rule)) return headers;
    const groupHeaders = this.#measureBands(findRepeatedHeaders(design, first.instance), position, endRow, true);
    headers.push(...this.#measureBands(repeating("columnHeader"), position, endRow, true));
    // Headers that would crowd out the rows are not repeated.
    if (totalHeight(groupHeaders) <= design.report.paper.innerHeight / 2) headers.push(...groupHeaders);
    return headers;
  }

  #measureFooters(position: RowPosition, withRows: boolean): Pick<PagePlan, "columnFooters" | "pageFooters"> {
    const measure = (kind: BandKind) => this.#measureBands(findBands(this.#design, kind), position, position.rowsDone);
    return { columnFooters: withRows ? measure("columnFooter") : [], pageFooters: measure("pageFooter") };
  }

  /** The room on a page that starts with this item, as far as can be told before the page is filled. */
  #roomFrom(first: FlowItem | undefined): number {
    const position = first?.instance.position ?? this.#topPosition(first);
    const { columnFooters, pageFooters } = this.#measureFooters(position, position.runRow !== undefined);
    const headers = this.#measureHeaders(first, position.rowsDone);
    return this.#design.report.paper.innerHeight - totalHeight([...headers, ...columnFooters, ...pageFooters]);
  }

  /** The items from the front of the queue that fit into `room`. */
  #select(room: number): Selection {
    const { groups } = this.#design.report;
    /** The queue's indexes of the items that show. */
    const shown: number[] = [];
    let used = 0;
    for (let index = 0; ; index++) {
      const item = this.#peek(index);
      if (item && !item.pending.shown) continue;
      const above = this.#queue[shown.at(-1) ?? -1];
      if (!item || (above && endsGroupWith(above.instance, item.instance, groups, "newPage")))
        return this.#breakBefore(index);
      shown.push(index);
      if (used + item.pending.height > room + EPSILON) return this.#backOff(shown, room - used);
      used += item.pending.height;
    }
  }

  #breakBefore(index: number): Selection {
    return { items: this.#queue.slice(0, index), consumed: index };
  }

  /** The items before an index of the queue, and as much of that one as fits into `room`. */
  #splitAt(index: number, room: number, allowBlank = false): Selection | undefined {
    const item = this.#queue[index] as FlowItem;
    const [first, rest] = splitBand(item.pending, room, allowBlank) ?? [];
    if (!first) return undefined;
    return {
      items: [...this.#queue.slice(0, index), { ...item, pending: first }],
      consumed: index + 1,
      rest: rest && { instance: item.instance, pending: rest, continued: true },
    };
  }

  #splitBeforeLastLine(index: number): Selection | undefined {
    const boxItems = this.#queue[index]?.pending.draw(0)?.box.items ?? [];
    const lastLineTop = boxItems.reduce((lowest, { y }) => Math.max(lowest, y), 0);
    return this.#splitAt(index, lastLineTop);
  }

  /** Splits a band. If only its blank space overflows, its last line goes on too, so that a total below is not left alone. */
  #splitKeepingTotals(index: number, room: number): Selection | undefined {
    const selection = this.#splitAt(index, room);
    const next = selection && !selection.rest ? this.#peek(index + 1) : undefined;
    return next && avoidsBreak((this.#queue[index] as FlowItem).instance, next.instance)
      ? this.#splitBeforeLastLine(index)
      : selection;
  }

  /** Whether the group that starts at an index of the queue would fit on a page of its own. */
  #fitsOnePage(start: number, depth: number): boolean {
    const first = this.#queue[start] as FlowItem;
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
    for (const [level, { keepTogether }] of this.#design.report.groups.entries()) {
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
    const item = this.#queue[overflowing] as FlowItem;
    const breakIndex = findLastBreak(instances, instances.length - 1);
    // Keeping a band whole is not worth a first page with only the title on it.
    const wasteful = !hasBodyBefore(instances, breakIndex) && left > this.#design.report.paper.innerHeight / 3;
    const splittable =
      !item.instance.rule.keepTogether || wasteful || item.pending.height > this.#roomFrom(item) + EPSILON;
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

  /** Ends a page on which the last of `shown`, which are indexes of the queue, does not fit into the room that is `left`. */
  #backOff(shown: readonly number[], left: number): Selection {
    const instances = shown.map((index) => (this.#queue[index] as FlowItem).instance);
    const selection =
      this.#breakBeforeGroup(shown, instances) ??
      this.#breakWhereAllowed(shown, instances, left) ??
      this.#forceBreak(shown, instances, left);
    if (selection) return selection;
    const problem = {
      place: (instances.at(-1) as BandInstance).rule.place,
      message: "it does not fit between the page's headers and footers, and cannot be split.",
    };
    throw new GreenbarError("render-failed", msg("page.too-small", "The report does not fit its page."), {
      problems: [problem],
    });
  }

  /** Where the page ends. Rows that print nothing count on the page of their group's header or footer. */
  #endPosition({ items, consumed, rest }: Selection): RowPosition {
    const last = items.at(-1)?.instance.position;
    const next = rest ?? this.#peek(consumed);
    if (!next || !last) return this.#finalPosition as RowPosition;
    const { previous } = next.instance;
    return previous && previous.rowsDone > last.rowsDone ? previous : last;
  }

  /** What depends on the page's rows is known only once they are chosen. If it then needs more room, choose again. */
  #plan(section: number): { plan: PagePlan; selection: Selection; end: RowPosition } {
    const first = this.#queue.find(({ pending }) => pending.shown) ?? this.#peek(0);
    let room = this.#roomFrom(first);
    for (;;) {
      const selection = this.#select(room);
      const end = this.#endPosition(selection);
      const items = selection.items.map((item) =>
        item.pending.readsPage ? this.#measureItem(item.instance, end.rowsDone) : item,
      );
      const headers = this.#measureHeaders(first, end.rowsDone);
      const hasRows = items.some(({ instance }) => isBody(instance.rule));
      const { columnFooters, pageFooters } = this.#measureFooters(end, hasRows);
      const bands = [...headers, ...items.map(({ pending }) => pending), ...columnFooters, ...pageFooters];
      const excess = totalHeight(bands) - this.#design.report.paper.innerHeight;
      if (excess <= 2 * EPSILON) {
        const plan = { section, number: this.#page.number, headers, items, columnFooters, pageFooters };
        return { plan, selection, end };
      }
      const used = totalHeight(selection.items.map(({ pending }) => pending));
      if (used === 0)
        throw new GreenbarError(
          "render-failed",
          msg("page.no-room", "The page's headers and footers are taller than the page."),
        );
      room = used - Math.min(excess, 1);
    }
  }

  #startPage(number: number, previousEnd: RowPosition): void {
    this.#rows = this.#rows.filter(({ index }) => index >= previousEnd.rowsDone);
    this.#previousEnd = previousEnd;
    this.#page = new PageState(this.#layout, number, previousEnd.rowsDone, this.#rows);
    // What was read ahead was measured for the page before.
    for (const [index, item] of this.#queue.entries())
      if (item.pending.readsPage) this.#queue[index] = this.#measureItem(item.instance);
  }

  *pages(): Generator<PagePlan | undefined> {
    const { groups } = this.#design.report;
    let section = 0;
    for (;;) {
      yield* this.#readAhead();
      const { plan, selection, end } = this.#plan(section);
      yield plan;
      this.#queue.splice(0, selection.consumed);
      if (selection.rest) this.#queue.unshift(selection.rest);
      const next = this.#peek(0);
      if (!next) return;
      const above = plan.items.findLast(({ pending }) => pending.shown);
      const restart = above !== undefined && endsGroupWith(above.instance, next.instance, groups, "restartPageNumbers");
      if (restart) section++;
      this.#startPage(restart ? 1 : plan.number + 1, end);
    }
  }
}

/** The pages in order. Undefined is no page, but a chance to let other requests be served. */
export function paginate(layout: LayoutContext, measurer: Measurer): Generator<PagePlan | undefined> {
  return new Paginator(layout, measurer).pages();
}
