// Decides which bands go on which page, and numbers the pages.

import type { RowPosition } from "../../compute/replay.ts";
import type { RunRow } from "../../compute/run-row.ts";
import type { Design } from "../../define/design/model.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import { isBody } from "../band-sequence.ts";
import type { ColumnWidths } from "../column-widths.ts";
import type { LayoutContext } from "../context.ts";
import { EPSILON } from "../lengths.ts";
import { type Body, type BodyContext, fillBody } from "./blocks.ts";
import { endsSection, findForcedBreak } from "./breaks.ts";
import { ItemQueue } from "./item-queue.ts";
import { Measurer } from "./measure.ts";
import { measureFooters, measurePageHeaders, measureRepeatedHeaders } from "./page-bands.ts";
import { findShown, heightOf, type PageItem, peekAfter, type Selection } from "./page-item.ts";
import { blankPlan, bodyHeight, frameHeight, listItems, type PagePlace, type PagePlan } from "./page-plan.ts";
import { PageState, restartsPageNumbers } from "./page-state.ts";
import { measureBand, type PageContext, type PendingBand, totalHeight } from "./pending-band.ts";
import { doesNotFitError } from "./select.ts";
import { type Panel, planPanels } from "./wide-table.ts";

/** What is known of a page before it is filled. */
interface PageTop {
  readonly first: PageItem | undefined;
  /** Its first item that is not a title. */
  readonly opening: PageItem | undefined;
  readonly pageHeaders: readonly PendingBand[];
}

interface PlannedPage {
  readonly plan: PagePlan;
  readonly selection: Selection;
  readonly end: RowPosition;
}

/** Makes the pages of a run, or of one panel of its table. */
class Paginator {
  readonly #layout: LayoutContext;
  readonly #measurer: Measurer;
  readonly #panel: Panel | undefined;
  readonly #design: Design;
  readonly #queue: ItemQueue;
  /** The rows from the page's first on, kept only if something totals a page. */
  #rows: RunRow[] = [];
  /** Where the page before ended; undefined on the first page. */
  #previousEnd: RowPosition | undefined;
  #place: PagePlace;
  #page: PageState;

  constructor(layout: LayoutContext, measurer: Measurer, panel: Panel | undefined, place: PagePlace) {
    this.#layout = layout;
    this.#measurer = measurer;
    this.#panel = panel;
    this.#design = layout.run.design;
    this.#place = place;
    this.#page = new PageState(layout, place.number, 0, this.#rows);
    this.#queue = new ItemQueue(
      layout.run,
      (instance, endRow) => measureBand(instance.rule, instance.position, instance, this.#context(endRow)),
      this.#design.pageTotals ? (runRow) => this.#rows.push(runRow) : undefined,
    );
  }

  #context(endRow: number): PageContext {
    return { layout: this.#layout, measurer: this.#measurer, panel: this.#panel, page: this.#page, endRow };
  }

  /** The position of the headers above an item. `above` is where the page or the column before it ended. */
  #topPosition(first: PageItem | undefined, above = this.#previousEnd): RowPosition {
    if (!first) return this.#queue.finalPosition as RowPosition;
    const { before, position } = first.instance;
    if (first.continued) return position;
    // Rows that print nothing may lie between the page before and this band. A balance brought forward must leave them out.
    const rowsDone = above?.rowsDone ?? 0;
    return before.rowsDone > rowsDone
      ? { ...before, running: above?.running ?? this.#layout.run.accumulator.start(), rowsDone }
      : before;
  }

  /** Whether items go on from an earlier page or column, rather than begin the table. */
  #continuesTable(first: PageItem, opening: PageItem | undefined): boolean {
    if (this.#previousEnd) return true;
    return this.#design.report.flow?.direction === "down" && first !== opening;
  }

  /** The first item of the page that is not a title. */
  #findOpening(): PageItem | undefined {
    for (let index = 0; ; index++) {
      const item = this.#queue.peek(index);
      if (!item || (item.pending.shown && item.instance.rule.kind !== "title")) return item;
    }
  }

  #measureHeaders(first: PageItem | undefined, endRow?: number): PendingBand[] {
    const top = this.#topPosition(first);
    const context = this.#context(endRow ?? (first?.instance.position ?? top).rowsDone);
    return measurePageHeaders(this.#previousEnd && first, top, context);
  }

  /**
   * The room between the page's own headers and footers, as far as can be told before the page is filled. The footers
   * will stand at its last row, which is not known yet, so they are measured at its first and again afterwards.
   */
  #bodyRoom(first: PageItem | undefined, headers = this.#measureHeaders(first)): number {
    const position = first?.instance.position ?? this.#topPosition(first);
    const context = this.#context(position.rowsDone);
    const footers = measureFooters(position, position.runRow !== undefined, context);
    return this.#design.report.paper.innerHeight - frameHeight({ headers, ...footers }, false);
  }

  #createBodyContext(opening: PageItem | undefined): BodyContext {
    const headerHeight = (first: PageItem) => {
      if (!this.#continuesTable(first, opening)) return 0;
      const context = this.#context(first.instance.position.rowsDone);
      return totalHeight(measureRepeatedHeaders([first], this.#topPosition(first), context));
    };
    const roomFrom = (first: PageItem) => this.#bodyRoom(first) - headerHeight(first);
    return { report: this.#design.report, headerHeight, roomFrom };
  }

  /** Where the page ends. Rows that print nothing count on the page of their group's header or footer. */
  #endPosition(selection: Selection): RowPosition {
    const last = selection.items.at(-1)?.instance.position;
    const next = peekAfter(this.#queue.peek, selection)(0);
    if (!next || !last) return this.#queue.finalPosition as RowPosition;
    const { previous } = next.instance;
    return previous && previous.rowsDone > last.rowsDone ? previous : last;
  }

  /** Whether a page with these items is the last that its "Page X of Y" counts. */
  #isLast(selection: Selection): boolean {
    const next = peekAfter(this.#queue.peek, selection)(0);
    const above = selection.items.findLast(({ pending }) => pending.shown);
    return !next || (above !== undefined && endsSection(above.instance, next.instance, this.#design.report.groups));
  }

  /** Measures all that depends on the page's rows, now that they are chosen. */
  #complete({ blocks, selection }: Body, { first, opening, pageHeaders }: PageTop): PlannedPage {
    const end = this.#endPosition(selection);
    const context = this.#context(end.rowsDone);
    let above = this.#previousEnd;
    const completeColumn = (chosen: readonly PageItem[]) => {
      const top = chosen.find(({ pending }) => pending.shown) ?? chosen[0];
      const repeats = top !== undefined && this.#continuesTable(top, opening);
      const headers = repeats ? measureRepeatedHeaders(chosen, this.#topPosition(top, above), context) : [];
      above = chosen.at(-1)?.instance.position ?? above;
      return { headers, items: chosen.map((item) => this.#queue.refresh(item, end.rowsDone)) };
    };
    const hasRows = selection.items.some(({ instance }) => isBody(instance.rule));
    const plan = {
      ...this.#place,
      panel: this.#panel?.index ?? 0,
      headers: pageHeaders.some(({ readsPage }) => readsPage) ? this.#measureHeaders(first, end.rowsDone) : pageHeaders,
      blocks: blocks.map((block) => block.map(completeColumn)),
      ...measureFooters(end, hasRows, context),
    };
    return { plan, selection, end };
  }

  /** What depends on the page's rows is known only once they are chosen. If it then needs more room, choose again. */
  #plan(): PlannedPage {
    const { peek } = this.#queue;
    const first = findShown(peek) ?? peek(0);
    const opening = this.#findOpening();
    const bodyContext = this.#createBodyContext(opening);
    const pageHeaders = this.#measureHeaders(first);
    let room = this.#bodyRoom(first, pageHeaders);
    for (;;) {
      const body = fillBody(peek, room, bodyContext);
      if (!body) throw doesNotFitError(first);
      const page = this.#complete(body, { first, opening, pageHeaders });
      const needed = frameHeight(page.plan, this.#isLast(body.selection)) + bodyHeight(page.plan.blocks);
      const excess = needed - this.#design.report.paper.innerHeight;
      if (excess <= 2 * EPSILON) return page;
      if (heightOf(body.selection.items) === 0)
        throw new GreenbarError(
          "render-failed",
          msg("page.no-room", "The page's headers and footers are taller than the page."),
        );
      room = Math.min(room, body.height) - Math.min(excess, 1);
    }
  }

  #startPage(place: PagePlace, previousEnd: RowPosition): void {
    this.#rows = this.#rows.filter(({ index }) => index >= previousEnd.rowsDone);
    this.#previousEnd = previousEnd;
    this.#place = place;
    this.#page = new PageState(this.#layout, place.number, previousEnd.rowsDone, this.#rows);
    this.#queue.refreshAll();
  }

  /** Returns the place of its last page. */
  *pages(): Generator<PagePlan | undefined, PagePlace> {
    const { groups } = this.#design.report;
    for (;;) {
      yield* this.#queue.readAhead();
      const { plan, selection, end } = this.#plan();
      yield plan;
      this.#queue.take(selection);
      const next = this.#queue.peek(0);
      if (!next) return this.#place;
      const above = listItems(plan).findLast(({ pending }) => pending.shown);
      const restarts = above !== undefined && endsSection(above.instance, next.instance, groups);
      let place = this.#place;
      if (above && findForcedBreak(above, next, groups) === "odd" && place.sheet % 2 === 1) {
        place = findNextPlace(place, false);
        yield blankPlan(place, !restarts);
      }
      this.#startPage(findNextPlace(place, restarts), end);
    }
  }
}

function findNextPlace({ section, number, sheet }: PagePlace, restarts: boolean): PagePlace {
  return restarts
    ? { section: section + 1, number: 1, sheet: sheet + 1 }
    : { section, number: number + 1, sheet: sheet + 1 };
}

/** The pages in order. Undefined is no page, but a chance to let other requests be served. */
export function* paginate(layout: LayoutContext, widths: ColumnWidths): Generator<PagePlan | undefined> {
  const { design } = layout.run;
  const measurer = new Measurer(layout, widths);
  const restarts = restartsPageNumbers(design.report);
  let place: PagePlace = { section: 0, number: 1, sheet: (layout.pageNumbering?.before ?? 0) + 1 };
  for (const panel of planPanels(design, widths) ?? [undefined]) {
    const last = yield* new Paginator(layout, measurer, panel, place).pages();
    place = findNextPlace(last, restarts);
  }
}
