// What the functions that draw bands as HTML pass to each other. They are plain functions and not React components,
// so that every CSS class is known by the time the style sheet is written.
import type { ReactNode } from "react";
import type { FittedChart } from "../../charts/fitted.ts";
import type { ComputedStyle } from "../../define/computed-style.ts";
import type { Band, Cell } from "../../layout/band.ts";
import type { StyleSheet } from "./css.ts";
import type { SheetView } from "./view.ts";

/** HTML attributes, by name. */
export type Attributes = Readonly<Record<string, string | number | undefined>>;

export interface DrawContext {
  readonly view: SheetView;
  readonly styles: StyleSheet;
  drawChart(chart: FittedChart, style: ComputedStyle): ReactNode;
  /**
   * In the portal: the page's style sheet fits the report to the screen, and needs marks on its tables and grids.
   * That page also has the heading.
   */
  readonly fluid?: boolean;
  /** On screen: more attributes for the elements of a band. */
  bandAttributes?(band: Band): Attributes;
  /** On screen: whether a search found a cell's text. */
  isFound?(cell: Cell): boolean;
}

export interface BandContext extends DrawContext {
  readonly band: Band;
  /** The cell whose text is the report's heading. */
  readonly heading?: Cell;
}
