// Writes the rows of a flow, such as labels: the places that it skips, and the table of one that runs across.

import { inheritStyle } from "../../define/computed-style.ts";
import { countSkippedPlaces, flowColumnOffset, tableWidth } from "../../define/flow.ts";
import type { Band } from "../../layout/band.ts";
import { NO_CONTENT } from "../../layout/compose.ts";
import { writeBands } from "./bands.ts";
import type { Block, Row, RowCell } from "./blocks.ts";
import type { ReportContext } from "./context.ts";

function withoutContent(band: Band): Band {
  const cells = band.grid.cells.map((cell) => ({ ...cell, content: NO_CONTENT, style: inheritStyle(cell.style, {}) }));
  return { ...band, style: inheritStyle(band.style, {}), grid: { ...band.grid, cells } };
}

/** The empty places of a flow, which come before its first row. */
export function withSkippedPlaces(bands: readonly Band[], { layout: { run } }: ReportContext): readonly Band[] {
  const first = bands.findIndex(({ rule, position }) => rule.kind === "detail" && position?.rowsDone === 1);
  if (first < 0) return bands;
  const { position } = bands[first] as Band;
  const place = bands.filter((band) => band.rule.kind === "detail" && band.position === position);
  const skipped = Array.from({ length: countSkippedPlaces(run.design.report, run.params) }, () => {
    const own = position && { ...position };
    return place.map((band) => ({ ...withoutContent(band), position: own }));
  });
  return [...bands.slice(0, first), ...skipped.flat(), ...bands.slice(first)];
}

/** The rows of a flow that runs across, as a table with a cell for each place. */
export async function writeAcross(bands: readonly Band[], context: ReportContext): Promise<Block[]> {
  const { report, rightToLeft } = context.layout.run.design;
  const columns = report.flow?.columns ?? 1;
  const width = tableWidth(report);
  const style = inheritStyle(report.theme.base, {});
  const headers = bands.filter(({ rule }) => rule.kind === "columnHeader");
  const places: Band[][] = headers.length > 0 ? new Array(columns).fill(headers) : [];
  for (const band of bands.filter(({ rule }) => rule.kind === "detail")) {
    const last = places.at(-1);
    if (last && last !== headers && last[0]?.position === band.position) last.push(band);
    else places.push([band]);
  }
  const rows: Row[] = [];
  for (let first = 0; first < places.length; first += columns) {
    const cells: RowCell[] = [];
    for (let column = 0; column < columns; column++) {
      const from = flowColumnOffset(column, report);
      const blocks = await writeBands(places[first + column] ?? [], width, context);
      if (column > 0) cells.push({ from: cells.at(-1)?.to ?? 0, to: from, style, blocks: [] });
      cells.push({ from, to: from + width, style, blocks });
    }
    const place = places[first] as Band[];
    // A label must keep to its place on the sheet. The row is exact, so its last paragraph adds nothing.
    const exactHeight = place.every(({ rule }) => !rule.canGrow);
    const height = place.reduce((sum, { rule }) => sum + (rule.height ?? 0), 0);
    rows.push({ cells, header: place === headers, cantSplit: true, height, exactHeight });
  }
  return rows.length > 0 ? [{ kind: "table", rows, rightToLeft }] : [];
}
