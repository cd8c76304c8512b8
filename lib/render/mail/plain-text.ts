// Writes bands as plain text, for mail programs that show no HTML. Their fonts vary, so columns are not lined up.
import type { Band, Cell, Grid } from "../../layout/band.ts";

const SEPARATOR = " | ";

function cellLines({ content }: Cell): string[] {
  switch (content.kind) {
    case "text":
      return content.text ? content.text.split("\n") : [];
    case "grid":
      return gridLines(content.grid, content.grid.table !== undefined);
    case "chart":
      return [`[${content.data.alt}]`];
    case "image":
      return content.alt ? [`[${content.alt}]`] : [];
    case "line":
    case "empty":
      return [];
  }
}

/** A row of a table keeps its empty cells, so that each value can be matched with its header. */
function rowLines(cells: readonly Cell[], holdsData: boolean): string[] {
  const linesByCell = cells.map(cellLines);
  const filled = linesByCell.filter((lines) => lines.length > 0);
  if (filled.length === 0) return [];
  if (!holdsData) return filled.every((lines) => lines.length === 1) ? [filled.join(SEPARATOR)] : filled.flat();
  const used = linesByCell.slice(0, linesByCell.findLastIndex((lines) => lines.length > 0) + 1);
  return [used.map((lines) => lines.join(" ")).join(SEPARATOR)];
}

function gridLines({ rows, cells }: Grid, holdsData: boolean): string[] {
  const cellsByRow = Array.from({ length: rows }, (): Cell[] => []);
  for (const cell of cells) cellsByRow[cell.row]?.push(cell);
  return cellsByRow.flatMap((row) => rowLines(row, holdsData));
}

export function writePlainText(bands: readonly Band[]): string {
  const texts = bands.map(({ grid, rule }) => {
    const text = gridLines(grid, rule.tabular).join("\n");
    return rule.tabular ? text : `\n${text}\n`;
  });
  return texts
    .filter((text) => text.trim() !== "")
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}
