// What goes on one page, measured but not yet drawn.
import type { Footers } from "./page-bands.ts";
import { heightOf, type PageItem } from "./page-item.ts";
import { type PendingBand, totalHeight } from "./pending-band.ts";

export interface PagePlace {
  /** Counts up wherever page numbers restart. */
  readonly section: number;
  /** Within its section. */
  readonly number: number;
  /** Among all the document's pages, from 1: in a pack, from its cover. An odd one is the front of a sheet of paper. */
  readonly sheet: number;
}

export interface ColumnPlan {
  /** Repeated from an earlier page or column. */
  readonly headers: readonly PendingBand[];
  readonly items: readonly PageItem[];
}

interface Frame extends Footers {
  readonly headers: readonly PendingBand[];
}

export interface PagePlan extends PagePlace, Frame {
  /** Which part of a table that is too wide for one page it has, from 0. */
  readonly panel: number;
  /** From top to bottom, each with its columns. */
  readonly blocks: readonly (readonly ColumnPlan[])[];
  /** Set for a page that is there only so that the next is an odd one. */
  readonly blank?: { readonly counted: boolean };
}

/** `counted` is whether "Page X of Y" counts it. After a letter that numbers its own pages, it does not. */
export function blankPlan(place: PagePlace, counted: boolean): PagePlan {
  return { ...place, panel: 0, headers: [], blocks: [], columnFooters: [], pageFooters: [], blank: { counted } };
}

export function listItems({ blocks }: PagePlan): PageItem[] {
  return blocks.flat().flatMap(({ items }) => items);
}

/** A band that shows only on the last page takes its room only there. */
export function frameHeight({ headers, columnFooters, pageFooters }: Frame, isLast: boolean): number {
  const bands = [...headers, ...columnFooters, ...pageFooters];
  return isLast ? totalHeight(bands) : bands.reduce((sum, { heightBeforeLast }) => sum + heightBeforeLast, 0);
}

export function bodyHeight(blocks: PagePlan["blocks"]): number {
  const columnHeight = ({ headers, items }: ColumnPlan) => totalHeight(headers) + heightOf(items);
  return blocks.reduce((sum, block) => sum + Math.max(...block.map(columnHeight)), 0);
}
