// The bands that wait for a page. They are measured as they are needed, so only about a page of them is in memory.
import type { RowPosition } from "../../compute/replay.ts";
import type { Run } from "../../compute/run.ts";
import type { RunRow } from "../../compute/run-row.ts";
import type { Design } from "../../define/design/model.ts";
import { countSkippedPlaces } from "../../define/flow.ts";
import { type BandInstance, iterateBands } from "../band-sequence.ts";
import { createLine, createSpacer, repeatAcross } from "./across.ts";
import { findForcedBreak } from "./breaks.ts";
import type { PageItem, Peek, Selection } from "./page-item.ts";
import type { PendingBand } from "./pending-band.ts";

/** Measures a band for the page that is being filled, as if that ended before `endRow`. */
type Measure = (instance: BandInstance, endRow: number) => PendingBand;

export class ItemQueue {
  /** The position after the last row, once that has been read. */
  finalPosition: RowPosition | undefined;
  readonly #design: Design;
  readonly #measure: Measure;
  readonly #instances: Generator<BandInstance | undefined, RowPosition>;
  readonly #items: PageItem[] = [];
  /** In a flow: the detail bands of the row that is being read, which share one place. */
  #place: PageItem[] = [];
  /** In a flow that runs across: the places of the line that is being filled. */
  #line: PageItem[][] = [];
  #placesToSkip: number;

  constructor(run: Run, measure: Measure, onRow: ((runRow: RunRow) => void) | undefined) {
    this.#design = run.design;
    this.#measure = measure;
    this.#instances = iterateBands(run, onRow);
    this.#placesToSkip = countSkippedPlaces(run.design.report, run.params);
  }

  #createItem(instance: BandInstance, endRow = instance.position.rowsDone): PageItem {
    const pending = this.#measure(instance, endRow);
    return { instance, pending: instance.rule.kind === "columnHeader" ? repeatAcross(pending, this.#design) : pending };
  }

  /** An item as it is on the page that is being filled, if that ends before `endRow`. */
  refresh(item: PageItem, endRow?: number): PageItem {
    if (!item.pending.readsPage) return item;
    if (!item.places) return this.#createItem(item.instance, endRow);
    const places = item.places.map((place) => place.map((each) => this.refresh(each, endRow)));
    return createLine(places, this.#design);
  }

  #endLine(): void {
    if (this.#line.length > 0) this.#items.push(createLine(this.#line, this.#design));
    this.#line = [];
  }

  #skipPlaces(place: readonly PageItem[], perLine: number): void {
    for (; this.#placesToSkip >= perLine; this.#placesToSkip -= perLine) this.#items.push(createSpacer(place));
    for (; this.#placesToSkip > 0; this.#placesToSkip--) this.#line.push([]);
  }

  #endPlace(): void {
    const { flow, groups } = this.#design.report;
    const place = this.#place;
    const [first] = place;
    if (!first || !flow) return;
    this.#place = [];
    if (flow.direction === "down") {
      this.#skipPlaces(place, 1);
      this.#items.push(...place);
      return;
    }
    const before = this.#line.at(-1)?.at(-1);
    if (before && findForcedBreak(before, first, groups)) this.#endLine();
    this.#skipPlaces(place, flow.columns);
    this.#line.push(place);
    if (this.#line.length === flow.columns) this.#endLine();
  }

  #add(item: PageItem): void {
    if (!this.#design.report.flow) {
      this.#items.push(item);
      return;
    }
    const isDetail = item.instance.rule.kind === "detail";
    if (!isDetail || item.instance.position !== this.#place[0]?.instance.position) this.#endPlace();
    if (isDetail) {
      this.#place.push(item);
    } else {
      this.#endLine();
      this.#items.push(item);
    }
  }

  /** Takes the next band, and queues it if it may show. */
  #advance(): void {
    const next = this.#instances.next();
    if (next.done) {
      this.#endPlace();
      this.#endLine();
      this.finalPosition = next.value;
    } else if (next.value) {
      const item = this.#createItem(next.value);
      if (item.pending.shown || item.pending.readsPage) this.#add(item);
    }
  }

  readonly peek: Peek = (index) => {
    while (this.#items.length <= index && !this.finalPosition) this.#advance();
    return this.#items[index];
  };

  /** Queues enough for the next page. Millions of rows that print nothing may lie on the way, so it yields as it goes. */
  *readAhead(): Generator<undefined> {
    const { groups, paper, flow } = this.#design.report;
    const pageRoom = paper.innerHeight * (flow?.direction === "down" ? flow.columns : 1);
    let height = 0;
    let above: PageItem | undefined;
    for (let index = 0; height <= pageRoom; index++) {
      while (this.#items.length <= index && !this.finalPosition) {
        this.#advance();
        if (this.#items.length <= index) yield;
      }
      const item = this.#items[index];
      if (!item) return;
      if (!item.pending.shown) continue;
      if (above && findForcedBreak(above, item, groups)) return;
      height += item.pending.height;
      above = item;
    }
  }

  take({ consumed, rest }: Selection): void {
    this.#items.splice(0, consumed);
    if (rest) this.#items.unshift(rest);
  }

  /** What was read ahead was measured for the page before. */
  refreshAll(): void {
    for (const list of [this.#items, this.#place, ...this.#line])
      for (const [index, item] of list.entries()) list[index] = this.refresh(item);
  }
}
