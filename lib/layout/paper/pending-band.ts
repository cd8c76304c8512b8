// A band that has been measured but not drawn. Drawing waits until the pages are counted, since it may print that count.

import type { RowPosition } from "../../compute/replay.ts";
import type { NewPage } from "../../define/api/group-schema.ts";
import type { BandRule } from "../../define/design/model.ts";
import { bandWidth } from "../../define/flow.ts";
import type { Band, Grid } from "../band.ts";
import type { LayoutContext } from "../context.ts";
import { Evaluator } from "../evaluator.ts";
import { type FillOptions, fillBand } from "../fill.ts";
import { type Box, drawBand } from "./box.ts";
import type { Measurer } from "./measure.ts";
import { readNewPage } from "./new-page.ts";
import type { PageState } from "./page-state.ts";
import { findFirstForcedBreak, splitBox } from "./split.ts";
import { cutToPanel, type Panel } from "./wide-table.ts";

export interface DrawnBand {
  readonly band: Band;
  readonly box: Box;
}

/** Its height is enough for any count of pages. */
export interface PendingBand {
  readonly height: number;
  /** Its height on a page that is known not to be the last. */
  readonly heightBeforeLast: number;
  /** Whether it asks to start a page. */
  readonly newPage?: NewPage;
  /** How far down it the first break lies that a subreport asks for. */
  readonly firstBreak?: number;
  /** False if the band is hidden whatever the count of pages. */
  readonly shown: boolean;
  /** Whether it must be made again for another page. */
  readonly readsPage: boolean;
  readonly readsPageCount: boolean;
  draw(pageCount: number): DrawnBand | undefined;
}

/** Stands in for the count of pages while that is unknown. */
const MANY_PAGES = 9999;

export interface PageContext {
  readonly layout: LayoutContext;
  readonly measurer: Measurer;
  readonly panel: Panel | undefined;
  readonly page: PageState;
  /** The row after the page's last. */
  readonly endRow: number;
}

function asksForBreak({ rowBreaks, cells }: Grid): boolean {
  if (rowBreaks && [...rowBreaks.values()].some((rowBreak) => rowBreak !== "avoid")) return true;
  return cells.some(({ content }) => content.kind === "grid" && asksForBreak(content.grid));
}

function findFirstBreak(box: Box): number | undefined {
  return findFirstForcedBreak(box)?.y;
}

export function measureBand(
  rule: BandRule,
  position: RowPosition,
  options: FillOptions,
  { layout, measurer, panel, page, endRow }: PageContext,
): PendingBand {
  const { design } = layout.run;
  const width = bandWidth(rule, design.report);
  // Stripes follow a list down the page, and would make a chequerboard of labels.
  const fillOptions = design.report.flow?.direction === "across" ? { repeated: options.repeated } : options;
  const measure = (pageCount: number) => {
    const evaluator = new Evaluator(layout.run, position, page.pageInfo(pageCount, endRow));
    const whole = fillBand(rule, evaluator, layout, fillOptions);
    const band = whole && panel ? cutToPanel(whole, panel, design) : whole;
    return { evaluator, measured: band && measurer.band(band, width) };
  };
  const { evaluator, measured } = measure(page.printedNumber + MANY_PAGES);
  const newPage = measured && !options.repeated ? readNewPage(rule, evaluator, layout) : undefined;
  const { readsPageCount } = evaluator;
  // A band that prints the count of pages gets the room that it needs on the last page or on any other, whichever is more.
  const asLast = readsPageCount ? measure(page.printedNumber).measured : undefined;
  return {
    height: Math.max(measured?.height ?? 0, asLast?.height ?? 0),
    heightBeforeLast: measured?.height ?? 0,
    newPage,
    firstBreak: measured && asksForBreak(measured.band.grid) ? findFirstBreak(drawBand(measured, layout)) : undefined,
    shown: Boolean(measured ?? asLast),
    readsPage: evaluator.pageReads > 0,
    readsPageCount,
    draw(pageCount) {
      const final = readsPageCount ? measure(pageCount).measured : measured;
      return final && { band: final.band, box: drawBand(final, layout) };
    },
  };
}

/** The part of a band that fits the room, and the rest if there is any. `force` is for where nothing else can be done. */
export function splitBand(
  pending: PendingBand,
  room: number,
  force = false,
): [PendingBand, PendingBand | undefined] | undefined {
  const partsAt = (pageCount: number) => {
    const drawn = pending.draw(pageCount);
    const split = drawn && splitBox(drawn.box, room, force);
    if (!split) return undefined;
    const parts = [split.first, split.rest].map((box) => box && { band: drawn.band, box });
    return { parts, newPage: split.newPage };
  };
  const split = partsAt(MANY_PAGES);
  if (!split) return undefined;
  const { readsPageCount } = pending;
  const buildPart = (part: DrawnBand, index: number) =>
    createPart(part, readsPageCount ? (pageCount) => partsAt(pageCount)?.parts[index] : undefined);
  const [first, rest] = split.parts;
  return [buildPart(first as DrawnBand, 0), rest && { ...buildPart(rest, 1), newPage: split.newPage }];
}

/** Kept apart from `splitBand`, so that a part does not hold on to the whole that it was cut from. */
function createPart(part: DrawnBand, redraw: PendingBand["draw"] | undefined): PendingBand {
  return {
    height: part.box.height,
    heightBeforeLast: part.box.height,
    firstBreak: findFirstBreak(part.box),
    shown: true,
    readsPage: false,
    readsPageCount: Boolean(redraw),
    draw: redraw ?? (() => part),
  };
}

export function totalHeight(bands: readonly PendingBand[]): number {
  return bands.reduce((sum, { height }) => sum + height, 0);
}
