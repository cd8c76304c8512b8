// What the parts of the Word renderer share while they write one document.

import { BookmarkEnd, BookmarkStart, type ParagraphChild } from "docx";
import type { Cell } from "../../layout/band.ts";
import type { ColumnWidths } from "../../layout/column-widths.ts";
import type { Bitmap } from "../bitmap.ts";
import type { RenderContext } from "../renderer.ts";
import type { Lists } from "./lists.ts";
import type { Styles } from "./styles.ts";

export interface Heading {
  readonly level: number;
  readonly text: string;
  readonly bookmark: string;
}

/** Its size is in points. */
export interface SizedBitmap extends Bitmap {
  readonly width: number;
  readonly height: number;
}

export class DocumentState {
  readonly styles: Styles;
  readonly lists: Lists;
  /** Those of parts and groups, for the table of contents. */
  readonly headings: Heading[] = [];
  /** The font families that text is set in. */
  readonly families: Set<string> = new Set();
  /** The images that are converted already, by their file and size. */
  readonly bitmaps: Map<string, SizedBitmap> = new Map();
  #lastId = 0;

  constructor(styles: Styles, lists: Lists) {
    this.styles = styles;
    this.lists = lists;
  }

  /** The library gives every bookmark and picture the id 1, and Word wants each to have its own. */
  nextId(): number {
    this.#lastId++;
    return this.#lastId;
  }

  bookmark(name: string, children: readonly ParagraphChild[] = []): ParagraphChild[] {
    const id = this.nextId();
    return [new BookmarkStart(name, id), ...children, new BookmarkEnd(id)];
  }
}

/** For one report, or one part of a pack. */
export interface ReportContext {
  readonly layout: RenderContext;
  readonly document: DocumentState;
  readonly widths: ColumnWidths;
  /** How many levels of heading stand above its groups: one in a pack. */
  readonly headingOffset: number;
  /** The bookmark on the last page that "of {pages}" counts to. Without it, that is the document's last. */
  readonly lastPage?: string;
}

/** Where content is put. */
export interface Place extends ReportContext {
  /** In points. */
  readonly width: number;
  /** How far paragraphs and tables stand in from the sides of the page or cell. They come on top of `width`. */
  readonly indent: { readonly start: number; readonly end: number };
  /** Less than 1 in a table that is too wide for its type. */
  readonly scale: number;
  /** The named style of ordinary text. */
  readonly styleName: string;
  /** The colour behind it. */
  readonly background: string | null;
  /** The level of the nearest heading above it. */
  readonly headingLevel: number;
  /** The cell that is its band's heading. Level 0 is the document's title. */
  readonly heading?: { readonly cell: Cell; readonly level: number; readonly listed: boolean };
}

export const NO_INDENT: Place["indent"] = { start: 0, end: 0 };
