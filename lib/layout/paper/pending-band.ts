// A band that has been measured but not drawn. Drawing waits until the pages are counted, since it may print that count.
import type { RowPosition } from "../../compute/replay.ts";
import type { BandRule } from "../../define/design/model.ts";
import type { Band } from "../band.ts";
import type { LayoutContext } from "../context.ts";
import { Evaluator } from "../evaluator.ts";
import { type FillOptions, fillBand } from "../fill.ts";
import { type Box, drawBand } from "./box.ts";
import type { Measurer } from "./measure.ts";
import type { PageState } from "./page-state.ts";
import { splitBox } from "./split.ts";

export interface DrawnBand {
  readonly band: Band;
  readonly box: Box;
}

/** Its height is enough for any count of pages. */
export interface PendingBand {
  readonly height: number;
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
  readonly page: PageState;
  /** The row after the page's last. */
  readonly endRow: number;
}

export function measureBand(
  rule: BandRule,
  position: RowPosition,
  options: FillOptions,
  { layout, measurer, page, endRow }: PageContext,
): PendingBand {
  const measure = (pageCount: number) => {
    const evaluator = new Evaluator(layout.run, position, page.facts(pageCount, endRow));
    const band = fillBand(rule, evaluator, layout, options);
    return { evaluator, measured: band && measurer.band(band, layout.run.design.report.paper.innerWidth) };
  };
  const { evaluator, measured } = measure(page.printedNumber + MANY_PAGES);
  const { readsPageCount } = evaluator;
  // A band that prints the count of pages gets the room that it needs on the last page or on any other, whichever is more.
  const asLast = readsPageCount ? measure(page.printedNumber).measured : undefined;
  return {
    height: Math.max(measured?.height ?? 0, asLast?.height ?? 0),
    shown: Boolean(measured ?? asLast),
    readsPage: evaluator.pageReads > 0,
    readsPageCount,
    draw(pageCount) {
      const final = readsPageCount ? measure(pageCount).measured : measured;
      return final && { band: final.band, box: drawBand(final, layout) };
    },
  };
}

/** The part of a band that fits the room, and the rest if there is any. */
export function splitBand(
  pending: PendingBand,
  room: number,
  allowBlank = false,
): [PendingBand, PendingBand | undefined] | undefined {
  const partsAt = (pageCount: number) => {
    const drawn = pending.draw(pageCount);
    return drawn && splitBox(drawn.box, room, allowBlank)?.map((box) => box && { band: drawn.band, box });
  };
  const parts = partsAt(MANY_PAGES);
  if (!parts) return undefined;
  const { readsPageCount } = pending;
  const buildPart = (part: DrawnBand, index: number) =>
    createPart(part, readsPageCount ? (pageCount) => partsAt(pageCount)?.[index] : undefined);
  const [first, rest] = parts;
  return [buildPart(first as DrawnBand, 0), rest && buildPart(rest, 1)];
}

/** Kept apart from `splitBand`, so that a part does not hold on to the whole that it was cut from. */
function createPart(part: DrawnBand, redraw: PendingBand["draw"] | undefined): PendingBand {
  return {
    height: part.box.height,
    shown: true,
    readsPage: false,
    readsPageCount: Boolean(redraw),
    draw: redraw ?? (() => part),
  };
}

export function totalHeight(bands: readonly PendingBand[]): number {
  return bands.reduce((sum, { height }) => sum + height, 0);
}
