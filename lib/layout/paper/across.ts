// Joins the rows of a flow that runs across into lines, which pages then take as they take any band.
import { inheritStyle } from "../../define/computed-style.ts";
import type { Design } from "../../define/design/model.ts";
import { flowColumnOffset } from "../../define/flow.ts";
import type { Band } from "../band.ts";
import { stackContents } from "../compose.ts";
import type { Box } from "./box.ts";
import { heightOf, type PageItem } from "./page-item.ts";
import { type DrawnBand, type PendingBand, totalHeight } from "./pending-band.ts";
import { overlayBoxes, shiftBox } from "./shift.ts";

/** A band that holds others one after another, which is the order in which a screen reader takes them. */
function joinBands(bands: readonly Band[]): Band {
  const first = bands[0] as Band;
  const style = inheritStyle(first.style, {});
  const { grid } = stackContents(
    bands.map((band) => [{ kind: "grid", grid: band.grid }, style]),
    first.rule.place,
  );
  return { ...first, rule: { ...first.rule, tabular: false }, grid };
}

/** Bands side by side: a stack of them in each column of the flow. */
function joinSideBySide(stacks: readonly (readonly PendingBand[])[], { report }: Design): PendingBand {
  const all = stacks.flat();
  const height = Math.max(...stacks.map(totalHeight));
  function draw(pageCount: number): DrawnBand | undefined {
    const bands: Band[] = [];
    const boxes: Box[] = [];
    for (const [column, stack] of stacks.entries()) {
      let y = 0;
      for (const pending of stack) {
        const drawn = pending.draw(pageCount);
        if (drawn) {
          bands.push(drawn.band);
          boxes.push(shiftBox(drawn.box, flowColumnOffset(column, report), y));
        }
        y += pending.height;
      }
    }
    return bands.length > 0 ? { band: joinBands(bands), box: overlayBoxes(boxes, height) } : undefined;
  }
  return {
    height,
    heightBeforeLast: height,
    shown: all.some(({ shown }) => shown),
    readsPage: all.some(({ readsPage }) => readsPage),
    readsPageCount: all.some(({ readsPageCount }) => readsPageCount),
    newPage: all[0]?.newPage,
    draw,
  };
}

/** A column header as its page shows it: in a flow that runs across, above each of the columns. */
export function repeatAcross(header: PendingBand, design: Design): PendingBand {
  const { flow } = design.report;
  return flow?.direction === "across" ? joinSideBySide(new Array(flow.columns).fill([header]), design) : header;
}

/** One item for a line of places. It begins where its first row does, and ends with its last. */
export function createLine(places: readonly (readonly PageItem[])[], design: Design): PageItem {
  const items = places.flat();
  const { before, previous } = (items[0] as PageItem).instance;
  const stacks = places.map((place) => place.map(({ pending }) => pending));
  return {
    instance: { ...(items.at(-1) as PageItem).instance, before, previous },
    pending: joinSideBySide(stacks, design),
    places,
  };
}

/** An item that stays empty, and is as tall as a place with these bands. No row has been printed by its end. */
export function createSpacer(place: readonly PageItem[]): PageItem {
  const { instance } = place[0] as PageItem;
  const height = heightOf(place);
  const pending = { height, heightBeforeLast: height, shown: true, readsPage: false, readsPageCount: false };
  return {
    instance: { ...instance, position: instance.before },
    pending: { ...pending, draw: () => undefined },
    isSpacer: true,
  };
}
