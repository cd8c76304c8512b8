// A band, or a line of labels, that waits for its place on a page.
import type { BandInstance } from "../band-sequence.ts";
import type { PendingBand } from "./pending-band.ts";

export interface PageItem {
  readonly instance: BandInstance;
  readonly pending: PendingBand;
  /** Whether it is the rest of a band that began on an earlier page. */
  readonly continued?: boolean;
  /** Whether it only keeps a place empty. */
  readonly isSpacer?: boolean;
  /** For a line of a flow that runs across: the bands in each of its places. */
  readonly places?: readonly (readonly PageItem[])[];
}

/** Gives the item at an index of those that wait, reading on if need be; undefined past the last. */
export type Peek = (index: number) => PageItem | undefined;

/** The items that a page or a column takes. `consumed` of those that wait are used up, and `rest` waits first. */
export interface Selection {
  readonly items: readonly PageItem[];
  readonly consumed: number;
  readonly rest?: PageItem;
}

/** The items that still wait once a selection is taken. */
export function peekAfter(peek: Peek, { consumed, rest }: Selection): Peek {
  if (!rest) return (index) => peek(consumed + index);
  return (index) => (index === 0 ? rest : peek(consumed + index - 1));
}

/** The first item that shows. */
export function findShown(peek: Peek): PageItem | undefined {
  for (let index = 0; ; index++) {
    const item = peek(index);
    if (!item || item.pending.shown) return item;
  }
}

/** One selection, followed by another that was made from what it left. */
export function joinSelections(first: Selection, second: Selection): Selection {
  if (second.consumed === 0) return first;
  const consumed = first.consumed + second.consumed - (first.rest ? 1 : 0);
  return { items: [...first.items, ...second.items], consumed, rest: second.rest };
}

export function heightOf(items: readonly PageItem[]): number {
  return items.reduce((sum, { pending }) => sum + pending.height, 0);
}
