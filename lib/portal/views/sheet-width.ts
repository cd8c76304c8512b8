// Decides how a sheet uses the screen's width: whether it fills it, and whether its rows stand in several columns.
import type { Design } from "../../define/design/model.ts";
import { tableWidth } from "../../define/flow.ts";
import type { Band, Cell } from "../../layout/band.ts";
import { hasTilesOrCharts } from "../../render/html/arrangement.ts";

export interface ScreenFlow {
  readonly direction: "down" | "across";
  /** The least width of a column, in points. */
  readonly width: number;
}

/** Rows that are blocks flow across, and a table's whole groups flow down. Rows under column headers stay in one table. */
export function findFlow({ report, bands }: Design): ScreenFlow | undefined {
  const { flow, groups } = report;
  if (!flow || bands.some(({ kind }) => kind === "columnHeader")) return undefined;
  const hasTable = bands.some(({ tabular }) => tabular);
  const flows = flow.direction === "across" ? !hasTable : hasTable && groups.length > 0;
  return flows ? { direction: flow.direction, width: tableWidth(report) } : undefined;
}

/** Stripes follow a list down the page. Among rows that stand side by side they would be columns, or a chequerboard. */
export function withoutStripes(bands: readonly Band[], { report }: Design): readonly Band[] {
  return bands.map((band) => {
    const isStriped = band.rule.kind === "detail" && band.style.background === report.theme.stripe;
    return isStriped ? { ...band, style: { ...band.style, background: null } } : band;
  });
}

/** Tables, tiles and charts gain from more room. The lines of a letter would become too long to read. */
export function fillsScreen(design: Design, bands: readonly Band[]): boolean {
  const body = design.bands.filter(({ kind }) => kind.startsWith("group") || kind.startsWith("detail"));
  const isListing = body.length > 0 && body.every(({ tabular }) => tabular);
  const isTable = ({ content }: Cell) => content.kind === "grid" && content.grid.table !== undefined;
  const isCrosstab = body.length === 0 && bands.some(({ grid }) => grid.cells.some(isTable));
  return isListing || isCrosstab || bands.some(({ grid }) => hasTilesOrCharts(grid));
}
