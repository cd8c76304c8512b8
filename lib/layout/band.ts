// What layout hands to the renderers: bands of cells, whose content is formatted and whose styles are computed.
import type { RowPosition } from "../compute/replay.ts";
import type { Align, ComputedStyle } from "../define/computed-style.ts";
import type {
  BandRule,
  CellPosition,
  ContentRule,
  DisplayValue,
  Fit,
  FixedPlace,
  GridColumns,
  GridRule,
} from "../define/design/model.ts";
import type { Picture } from "../define/picture.ts";
import type { Formatted } from "../format/formatter.ts";
import type { Datum } from "../value/datum.ts";
import type { ChartData } from "./chart-data.ts";
import type { TextBlock } from "./rich-text.ts";

/** What the data bars that are compared with each other have in common. */
export interface BarScale {
  readonly min: number;
  readonly max: number;
  readonly color: string;
  readonly negativeColor: string;
}

/** A bar behind a number. Its ends are fractions of the width inside the cell's padding, from the start of the line. */
export interface DataBar {
  readonly start: number;
  readonly end: number;
  readonly negative: boolean;
  readonly scale: BarScale;
}

export interface Text {
  readonly kind: "text";
  readonly text: string;
  /** A number: set with tabular digits, and never wrapped or cut. */
  readonly numeric: boolean;
  /** The direction of its first letter. */
  readonly rightToLeft: boolean;
  /** Set for rich text. `text` is then the same without its styles, with a line for each block. */
  readonly blocks?: readonly TextBlock[];
  /** Its language, if its element says. */
  readonly locale?: string;
  readonly bar?: DataBar;
  /** Set if the text begins with a trend mark. */
  readonly trend?: "up" | "down";
  /** The value behind the text, where there is one, and how it was formatted. */
  readonly value?: {
    readonly datum: Datum;
    readonly shown: DisplayValue;
    readonly formatted: Formatted;
  };
}

export interface Image {
  readonly kind: "image";
  readonly picture: Picture;
  readonly width: number | undefined;
  readonly height: number | undefined;
  readonly fit: Fit;
  readonly alt: string | undefined;
}

/** What a cell holds. Every element comes down to these, and each renderer draws them all. */
export type Content =
  | Text
  | Image
  | Extract<ContentRule, { kind: "empty" | "line" }>
  | { readonly kind: "chart"; readonly data: ChartData }
  | { readonly kind: "grid"; readonly grid: Grid };

export interface Cell extends CellPosition {
  readonly place: string;
  readonly style: ComputedStyle;
  readonly align: Align;
  readonly content: Content;
  readonly link: string | undefined;
  /** Whether its content depends on the page. */
  readonly paged: boolean;
  readonly hideRepeats?: boolean;
  /** Set in a subreport, whose own bands decide this, and not the one around it. */
  readonly maxHeight?: number;
  /** On paper it stands here, and takes no room in its grid. */
  readonly at?: FixedPlace;
}

/** What holds for a page break before a row: one is avoided, or made, or made so that the row starts an odd page. */
export type RowBreak = "avoid" | "page" | "odd";

/** Rows of a grid, such as a subreport's group, whose first ones are repeated after a page break within them. */
export interface GridSection {
  readonly row: number;
  readonly headerRows: number;
  readonly rows: number;
}

export interface Grid extends Pick<GridRule, "rows" | "rowGutter" | "table"> {
  /** By row. */
  readonly rowBreaks?: ReadonlyMap<number, RowBreak>;
  /** By row, in points. */
  readonly minHeights?: ReadonlyMap<number, number>;
  readonly sections?: readonly GridSection[];
  readonly columns: GridColumns;
  readonly cells: readonly Cell[];
}

/** A band at one position in the run, with every value formatted and every style decided. Renderers only draw it. */
export interface Band {
  readonly rule: Omit<BandRule, "grid" | "roles" | "visible" | "style" | "restyle">;
  readonly style: ComputedStyle;
  readonly grid: Grid;
  /** Whether it repeats a header from an earlier page. */
  readonly repeated: boolean;
  readonly position?: RowPosition;
  /** On screen: its place among the sheet's lines, from 0. */
  readonly line?: number;
}

export function barColor({ negative, scale }: DataBar): string {
  return negative ? scale.negativeColor : scale.color;
}

export function isBlank({ content, style }: Cell): boolean {
  if (content.kind === "grid") return content.grid.cells.every(isBlank);
  if (content.kind === "text") return content.text.trim() === "";
  return content.kind === "empty" && (content.height === 0 || !style.borderTop);
}

/** How tall a cell's content may be: no limit, unless its band cannot grow. */
export function heightLimit({ rule, style, grid }: Band, cell: Cell): number {
  if (rule.canGrow || cell.at) return cell.maxHeight ?? Number.POSITIVE_INFINITY;
  const height = (((rule.height ?? 0) - style.paddingTop - style.paddingBottom) * cell.rowSpan) / grid.rows;
  return height - cell.style.paddingTop - cell.style.paddingBottom;
}

/** How many lines a cell may have. */
export function lineLimit(band: Band, cell: Cell): number {
  return Math.max(1, Math.floor(heightLimit(band, cell) / (cell.style.size * cell.style.lineHeight) + 0.001));
}

/** The width of a run of columns, or the height of a run of rows, with the gutters between them. */
export function spanSize(sizes: readonly number[], start: number, count: number, gutter: number): number {
  let sum = gutter * (count - 1);
  for (let index = start; index < start + count; index++) sum += sizes[index] ?? 0;
  return sum;
}
