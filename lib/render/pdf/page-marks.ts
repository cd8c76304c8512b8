// What is known of a page beyond what Typst draws: the reading order of its lines, their tags, and its links.
import type { Rectangle } from "../../layout/paper/box.ts";

/** The number of a line, an image or a chart on its page, in reading order. */
export type Mark = number;

export interface PageLink {
  readonly address: string;
  /** From the page's top left corner. */
  readonly frame: Rectangle;
  /** What a screen reader says of it. */
  readonly text: string;
}

/** An element of the PDF's structure tree. */
export interface Tag {
  /** One of PDF's standard types. A heading is `H`, with a `level`. */
  readonly type: string;
  readonly level?: number;
  readonly alt?: string;
  /** The entries of its attribute dictionary. */
  readonly attributes?: string;
  readonly link?: PageLink;
  readonly children: (Tag | Mark)[];
}

/** What Typst draws for one node of the template: an image, a chart, a run of rich text, or a strip of lines. */
export interface Segment {
  /** One for each line of a strip, and else a single one. */
  readonly marks: readonly Mark[];
  /** For a strip: its first baseline, from the top of the page, and the distance to each next one. */
  readonly y?: number;
  readonly step?: number;
  /** Whether it is an image, which other pages may have in the same place. */
  readonly isImage?: boolean;
}

export interface PageMarks {
  readonly height: number;
  /** In the order of the page's nodes. */
  readonly segments: readonly Segment[];
  readonly links: readonly PageLink[];
  /** Undefined in an untagged document. */
  readonly tags: readonly Tag[] | undefined;
  readonly furniture: ReadonlyMap<Mark, "Header" | "Footer"> | undefined;
}
