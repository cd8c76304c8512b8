// The kinds of band, their options, and `b`: the object from which an author makes bands and elements.
import { weakMemo } from "../../cache/memo.ts";
import type { Cells, ElementFactory, ElementRegistry } from "./elements.ts";
import type { NewPage } from "./group-schema.ts";
import type { GroupName, PerRow, Shape } from "./shape.ts";
import type { Columns, Length, Sides, Style } from "./style.ts";

/** In the order in which they print. */
export const BAND_KINDS = [
  "pageHeader",
  "title",
  "columnHeader",
  "groupHeader",
  "detailHeader",
  "detail",
  "detailFooter",
  "groupFooter",
  "columnFooter",
  "summary",
  "noData",
  "pageFooter",
] as const;

export type BandKind = (typeof BAND_KINDS)[number];

export interface BandOptions<S extends Shape> {
  /** If false, the band is left out. A function decides each time that it would print. Default: true. */
  visible?: PerRow<S, boolean>;
  /** Shows it only to users with one of these. To keep a field out of the exports too, mask it. */
  roles?: readonly string[];
  /** The least height, or with `canGrow: false` the exact one. Default: what the content needs. */
  height?: Length;
  /** If false, text that does not fit the height (or one line) ends in an ellipsis. Default: true. */
  canGrow?: boolean;
  /** If true, the band gives up the height that it does not need, and all of it when it is blank. Default: false. */
  canShrink?: boolean;
  /** If false, the band may be split at a page break. One taller than a page always is. Default: true. */
  keepTogether?: boolean;
  /** Starts a page, unless it directly follows its header. With `odd`, the front of a sheet. */
  newPage?: PerRow<S, NewPage | null | undefined>;
  /** Sets the band at the foot of its page, above the page footer. What follows starts a new page. */
  atBottom?: boolean;
  /** The space around its cells. Default: as suits the kind of band. */
  padding?: Sides;
  /** How it looks, or a function that says so each time. Its cells inherit the text properties. */
  style?: PerRow<S, Style | undefined>;
  /** Columns of its own: a count, or widths such as `"60pt 1fr auto"`. Default: the report's. */
  columns?: Columns;
}

export interface HeaderOptions<S extends Shape> extends BandOptions<S> {
  /** Prints the band again at the top of later pages. Default: true, except for a title. */
  repeatOnPages?: boolean;
}

/** A band, as a method of `b` makes it. It is plain data, which is checked when the report is loaded. */
export interface BandSpec {
  readonly kind: BandKind;
  readonly group?: string;
  readonly cells: Cells;
  readonly options: HeaderOptions<Shape>;
  /** Set by `.table` on a group's footer that stands for the group's rows, and so looks like a detail row. */
  readonly asRow?: boolean;
}

/**
 * The `b` of `.bands`, which makes bands and elements. Several bands of one kind print in the order they are listed.
 */
export interface BandFactory<S extends Shape> extends ElementFactory<S> {
  /** At the top of each page. */
  pageHeader(cells: Cells, options?: HeaderOptions<S>): BandSpec;
  /** Once, at the start. */
  title(cells: Cells, options?: HeaderOptions<S>): BandSpec;
  /** Above the rows of each page. */
  columnHeader(cells: Cells, options?: HeaderOptions<S>): BandSpec;
  /** Before the rows of each group of this name. Its aggregates cover that group. */
  groupHeader(group: GroupName<S>, cells: Cells, options?: HeaderOptions<S>): BandSpec;
  /** Before the rows of each innermost group. */
  detailHeader(cells: Cells, options?: HeaderOptions<S>): BandSpec;
  /** For each row. */
  detail(cells: Cells, options?: BandOptions<S>): BandSpec;
  /** After the rows of each innermost group. */
  detailFooter(cells: Cells, options?: BandOptions<S>): BandSpec;
  /** After the rows of each group of this name. Its aggregates are that group's subtotals. */
  groupFooter(group: GroupName<S>, cells: Cells, options?: BandOptions<S>): BandSpec;
  /** Below the rows of each page. Its aggregates are page totals. */
  columnFooter(cells: Cells, options?: BandOptions<S>): BandSpec;
  /** Once, at the end. */
  summary(cells: Cells, options?: BandOptions<S>): BandSpec;
  /** In place of everything from the column header to the summary, when there are no rows. */
  noData(cells: Cells, options?: BandOptions<S>): BandSpec;
  /** At the foot of each page. */
  pageFooter(cells: Cells, options?: BandOptions<S>): BandSpec;
}

function bandMethod(kind: BandKind) {
  if (kind === "groupHeader" || kind === "groupFooter")
    return (group: string, cells: Cells, options = {}): BandSpec => ({ kind, group, cells, options });
  return (cells: Cells, options = {}): BandSpec => ({ kind, cells, options });
}

/** Makes `b`, with a method for each band and each element. */
export const createBandFactory: (elements: ElementRegistry) => BandFactory<Shape> = weakMemo((elements) => {
  const elementMethods = Object.values(elements).flatMap(({ methods }) => Object.entries(methods));
  const bandMethods = BAND_KINDS.map((kind) => [kind, bandMethod(kind)]);
  return Object.fromEntries([...elementMethods, ...bandMethods]);
});
