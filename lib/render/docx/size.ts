// The limits of a Word file. The whole document is held in memory and written in one step, so it must stay small.
import type { Run } from "../../compute/run.ts";
import type { BandRule } from "../../define/design/model.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import type { Grid } from "../../layout/band.ts";

const MAX_CELLS = 30_000;
/** Word opens no table with more. */
const MAX_COLUMNS = 63;

function countOccurrences({ kind, level, visible, roles, canShrink }: BandRule, { rows, groups }: Run): number {
  if (visible || roles || canShrink) return 0;
  if (kind === "detail") return rows.length;
  return kind.startsWith("group") ? (groups[level]?.length ?? 0) : 0;
}

/** The cells that are sure to print, which is known before any is laid out. */
export function estimateCells(run: Run): number {
  return run.design.bands.reduce((sum, rule) => sum + rule.grid.cells.length * countOccurrences(rule, run), 0);
}

export function countCells({ cells }: Grid): number {
  return cells.reduce((sum, { content }) => sum + (content.kind === "grid" ? countCells(content.grid) : 1), 0);
}

export function checkSize(cells: number): void {
  if (cells <= MAX_CELLS) return;
  throw new GreenbarError(
    "limit-exceeded",
    msg("docx.too-large", "This report is too large for Word: it has more than {most} cells. Choose PDF or Excel.", {
      most: MAX_CELLS,
    }),
  );
}

export function checkColumns(columns: number): void {
  if (columns <= MAX_COLUMNS) return;
  throw new GreenbarError(
    "limit-exceeded",
    msg("docx.too-wide", "A table has {columns} columns, and Word allows {most}. Choose PDF or Excel.", {
      columns,
      most: MAX_COLUMNS,
    }),
  );
}
