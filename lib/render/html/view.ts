// Gathers what the HTML drawing needs to know about a report, so that it depends on neither the run nor the layout.
import { fitChart } from "../../charts/fit.ts";
import type { FittedChart } from "../../charts/fitted.ts";
import type { ComputedStyle } from "../../define/computed-style.ts";
import type { GridColumns } from "../../define/design/model.ts";
import type { Band } from "../../layout/band.ts";
import type { ChartData } from "../../layout/chart-data.ts";
import { ColumnWidths } from "../../layout/column-widths.ts";
import type { LayoutContext } from "../../layout/context.ts";

/** Added to each text's width, in points. A browser rounds columns to pixels, and would wrap a text that fits exactly. */
const TEXT_ALLOWANCE = 1.5;

/** What it takes to draw bands as HTML. */
export interface SheetView {
  readonly title: string;
  readonly locale: string;
  readonly rightToLeft: boolean;
  readonly watermark: string | undefined;
  /** The width inside the page's margins, in points. The screen keeps the paper's proportions. */
  readonly width: number;
  readonly base: ComputedStyle;
  readonly families: readonly string[];
  /** The main table's columns; undefined if no band is a row of it. */
  readonly columns: GridColumns | undefined;
  resolveWidths(columns: GridColumns, available: number): readonly number[];
  fit(chart: ChartData, width: number, style: ComputedStyle): FittedChart;
}

/** `auto` columns are sized to the bands given. The browser widens them if a later number needs it. */
export function createSheetView(layout: LayoutContext, bands: readonly Band[]): SheetView {
  const { design } = layout.run;
  const { paper, theme, watermark } = design.report;
  const widths = new ColumnWidths(layout, TEXT_ALLOWANCE);
  for (const { grid } of bands) widths.observe(grid);
  return {
    title: design.title,
    locale: design.conventions.locale,
    rightToLeft: design.rightToLeft,
    watermark: watermark && design.translate(watermark),
    width: paper.innerWidth,
    base: theme.base,
    families: layout.fonts.families,
    columns: design.bands.some(({ tabular }) => tabular) ? design.columns : undefined,
    fit: (chart, width, style) => fitChart(chart, width, style, layout),
    resolveWidths: (columns, available) => widths.resolve(columns, available),
  };
}
