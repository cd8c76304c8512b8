// Fills the body of a page: with one column, or for a flow that runs down, with several between bands that span them.

import { isInFlow } from "../../define/flow.ts";
import type { Report } from "../../define/report.ts";
import { EPSILON } from "../lengths.ts";
import { findForcedBreak } from "./breaks.ts";
import {
  findShown,
  heightOf,
  joinSelections,
  type PageItem,
  type Peek,
  peekAfter,
  type Selection,
} from "./page-item.ts";
import { type RoomFrom, selectItems } from "./select.ts";

/** Columns side by side, each with its items. One that is as wide as the page is a block of its own. */
export type Block = readonly (readonly PageItem[])[];

export interface Body {
  readonly blocks: readonly Block[];
  readonly selection: Selection;
  readonly height: number;
}

export interface BodyContext {
  readonly report: Report;
  readonly roomFrom: RoomFrom;
  /** The height of the headers that are repeated above a column that starts with an item. */
  headerHeight(first: PageItem): number;
}

interface FilledColumns {
  readonly block: Block;
  readonly selection: Selection;
  readonly height: number;
  /** Whether it took all the items that it was offered. */
  readonly complete: boolean;
}

const NOTHING: Selection = { items: [], consumed: 0 };
/** Columns are evened out to within so many points. */
const BALANCE_PRECISION = 2;

/** The items up to the first that does not pass a test. */
function peekWhile(peek: Peek, test: (item: PageItem) => boolean): Peek {
  let checked = 0;
  return (index) => {
    for (; checked <= index; checked++) {
      const item = peek(checked);
      if (!item || !test(item)) return undefined;
    }
    return peek(index);
  };
}

function mustEndPage(selection: Selection, peek: Peek, { groups }: Report): boolean {
  const above = selection.items.findLast(({ pending }) => pending.shown);
  const next = findShown(peekAfter(peek, selection));
  return above !== undefined && next !== undefined && Boolean(findForcedBreak(above, next, groups));
}

function fillColumns(peek: Peek, count: number, room: number, context: BodyContext): FilledColumns {
  const { report, roomFrom } = context;
  const block: (readonly PageItem[])[] = [];
  let selection = NOTHING;
  let height = 0;
  while (block.length < count && !mustEndPage(selection, peek, report)) {
    const waiting = peekAfter(peek, selection);
    const first = findShown(waiting) ?? waiting(0);
    if (!first && block.length > 0) break;
    const headerHeight = first ? context.headerHeight(first) : 0;
    const column = selectItems(waiting, room - headerHeight, report, roomFrom);
    if (!column) break;
    block.push(column.items);
    selection = joinSelections(selection, column);
    height = Math.max(height, headerHeight + heightOf(column.items));
  }
  return { block, selection, height, complete: !peekAfter(peek, selection)(0) };
}

const countParts = ({ selection }: FilledColumns) => selection.items.filter(({ continued }) => continued).length;

/** The same items in the shortest columns that hold them all, with no more of them split. */
function balance(full: FilledColumns, fill: (room: number) => FilledColumns, count: number): FilledColumns {
  let best = full;
  let low = heightOf(full.selection.items) / count - EPSILON;
  let high = full.height;
  while (high - low > BALANCE_PRECISION) {
    const middle = (low + high) / 2;
    const attempt = fill(middle);
    if (attempt.complete && countParts(attempt) <= countParts(full)) {
      best = attempt;
      high = middle;
    } else {
      low = middle;
    }
  }
  return best;
}

/** Undefined if nothing fits. */
export function fillBody(peek: Peek, room: number, context: BodyContext): Body | undefined {
  const { report } = context;
  const { flow } = report;
  if (flow?.direction !== "down" || !peek(0)) {
    const { block, selection, height } = fillColumns(peek, 1, room, context);
    return block.length > 0 ? { blocks: [block], selection, height } : undefined;
  }
  const blocks: Block[] = [];
  let selection = NOTHING;
  let left = room;
  for (;;) {
    const waiting = peekAfter(peek, selection);
    const first = waiting(0);
    if (!first || mustEndPage(selection, peek, report)) break;
    const inFlow = isInFlow(first.instance.rule, flow);
    const alike = peekWhile(waiting, ({ instance }) => isInFlow(instance.rule, flow) === inFlow);
    const count = inFlow ? flow.columns : 1;
    const fill = (height: number) => fillColumns(alike, count, height, context);
    let filled = fill(left);
    // A band that spans the columns goes below the longest of them, so they are evened out to leave it room.
    if (inFlow && filled.complete && peekAfter(waiting, filled.selection)(0)) filled = balance(filled, fill, count);
    // Below other blocks, the room may be too little for a band that a fresh page would hold whole.
    const { rest } = filled.selection;
    const isNeedlessSplit = !inFlow && blocks.length > 0 && rest?.instance.rule.keepTogether;
    if (filled.block.length === 0 || isNeedlessSplit) break;
    blocks.push(filled.block);
    selection = joinSelections(selection, filled.selection);
    left -= filled.height;
    if (!filled.complete) break;
  }
  return blocks.length > 0 ? { blocks, selection, height: room - left } : undefined;
}
