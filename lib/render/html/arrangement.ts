// Tells from a grid's cells how it may be rearranged on a screen that is narrower or wider than the paper.
import { type Cell, type Grid, isBlank } from "../../layout/band.ts";

/** A sparkline counts as text, since it belongs to its row. */
function hasChart({ content }: Cell): boolean {
  if (content.kind === "grid") return content.grid.cells.some(hasChart);
  return content.kind === "chart" && content.data.kind !== "sparkline";
}

function isTile({ content, style }: Cell): boolean {
  return content.kind === "grid" && Boolean(style.borderTop && style.borderBottom && style.borderStart);
}

export function hasTilesOrCharts({ cells }: Grid): boolean {
  return cells.some(
    (cell) => isTile(cell) || hasChart(cell) || (cell.content.kind === "grid" && hasTilesOrCharts(cell.content.grid)),
  );
}

/** On a phone, `tiles` wrap and `blocks` stand below each other. Texts side by side are a row, and stay one. */
export function findArrangement({ cells, columns }: Grid): "tiles" | "blocks" | undefined {
  if (columns.tracks.length < 2) return undefined;
  const filled = cells.filter((cell) => !isBlank(cell));
  if (filled.length === 0) return undefined;
  if (filled.every(isTile)) return "tiles";
  const isBlock = ({ content }: Cell) => content.kind === "grid";
  return filled.some((cell) => hasChart(cell) || isTile(cell)) || filled.every(isBlock) ? "blocks" : undefined;
}
