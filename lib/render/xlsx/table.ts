// What is written into a workbook: tables of rows and cells, with their drawings.

import type { Cell, Content } from "../../layout/band.ts";
import type { CellValue } from "./format-codes.ts";

/** An image or a chart. Lengths are the sheet's points, from the corner of its column and its cell's row. */
export interface Drawing {
  readonly content: Extract<Content, { kind: "image" | "chart" }>;
  readonly cell: Cell;
  readonly column: number;
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** The size of the whole picture, of which the middle is shown. */
  readonly uncropped: readonly [number, number];
  /** The sheet's points for each point on paper. */
  readonly scale: number;
}

export interface PlacedDrawing {
  readonly drawing: Drawing;
  /** From 1. */
  readonly row: number;
}

export interface SheetCell {
  readonly column: number;
  readonly styleIndex: number;
  /** Undefined for a cell that has only a style. */
  readonly value: CellValue | boolean | undefined;
  link?: string;
  /** A cell of the workbook that it leads to, in place of `link`. */
  readonly location?: string;
  /** Its text with the styles of rich text. */
  runsXml?: string;
  /** The cells that it is merged over, itself included. */
  merge?: { readonly columns: number; readonly rows: number };
  drawing?: Drawing;
  /** Called with the cell's row and sheet as it is written. It may return a formula for it. */
  onWrite?(row: number, sheet: number): string | undefined;
}

export interface SheetRow {
  /** In the order of their columns. */
  readonly cells: SheetCell[];
  /** How deep it is among the groups that can be folded; 0 for none. */
  readonly outline: number;
  /** In points. Default: one line. */
  height?: number;
  startsPage?: boolean;
}

/** What goes into a workbook, however many sheets it takes. */
export interface Table {
  /** The name of its first sheet, and what further ones are named after. */
  readonly name: string;
  readonly title: string;
  /** Whether it stands before the other sheets of its report, though it is written after them. */
  readonly leads?: boolean;
  /** In characters. */
  readonly widths: readonly number[];
  /** At the top of the first sheet. The last `repeatedRows` of them head every further one. */
  readonly head: readonly SheetRow[];
  readonly repeatedRows: number;
  readonly frozen: boolean;
  readonly outlineDepth: number;
  /** Whether the row that stands for a folded part is above it, as in a tree, rather than below it, as a subtotal is. */
  readonly parentsAbove?: boolean;
  /** Set if each of its sheets is an Excel table, with these headings. */
  readonly fieldNames?: readonly string[];
  /** Undefined means that no row is ready yet, and lets other work run. */
  readonly rows: Iterator<SheetRow | undefined>;
}
