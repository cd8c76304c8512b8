// Joins a subreport's bands into one table, with its title above it.
import { weakMemo } from "../../cache/memo.ts";
import type { Run } from "../../compute/run.ts";
import { applyPatch, type ComputedStyle } from "../../define/computed-style.ts";
import type { GridColumns } from "../../define/design/model.ts";
import {
  type Band,
  type Cell,
  type Content,
  type Grid,
  type GridSection,
  heightLimit,
  type RowBreak,
} from "../../layout/band.ts";
import type { BandInstance } from "../../layout/band-sequence.ts";
import { createCell, stackContents } from "../../layout/compose.ts";
import { inSameGroup } from "../../layout/paper/breaks.ts";

function inheritBandStyle(cell: ComputedStyle, band: ComputedStyle, atTop: boolean, atBottom: boolean): ComputedStyle {
  const top = { borderTop: cell.borderTop ?? band.borderTop, paddingTop: cell.paddingTop + band.paddingTop };
  const bottom = {
    borderBottom: cell.borderBottom ?? band.borderBottom,
    paddingBottom: cell.paddingBottom + band.paddingBottom,
  };
  return applyPatch(cell, {
    background: cell.background ?? band.background,
    ...(atTop && top),
    ...(atBottom && bottom),
  });
}

/**
 * A nested table has no rows to paint or pad, so a band's style is handed to the cells at its edges.
 * The result is indexed by whether the cell is at the band's top, and then by whether it is at its bottom.
 */
const edgeStyles = weakMemo((band: ComputedStyle) =>
  weakMemo((cell: ComputedStyle) =>
    [false, true].map((atTop) => [false, true].map((atBottom) => inheritBandStyle(cell, band, atTop, atBottom))),
  ),
);

/** A filled band, and what holds for a page break before it. */
export interface Line {
  readonly band: Band;
  readonly instance: BandInstance;
  readonly rowBreak: RowBreak | undefined;
}

const countRows = ({ rule, grid }: Band) => (rule.tabular ? grid.rows : 1);

function leastHeight({ rule }: Band): number {
  return rule.canShrink ? 0 : (rule.height ?? 0);
}

/** A band's grid, whose cells know how tall they may be. */
function withHeightLimits(band: Band, grid = band.grid): Grid {
  if (band.rule.canGrow) return grid;
  const cells = grid.cells.map((cell): Cell => {
    const { content } = cell;
    if (content.kind === "grid")
      return { ...cell, content: { kind: "grid", grid: withHeightLimits(band, content.grid) } };
    return { ...cell, maxHeight: heightLimit(band, cell) };
  });
  return { ...grid, cells };
}

/** Each header that repeats, with the rows of its group. */
function findSections(lines: readonly Line[]): GridSection[] {
  const sections: GridSection[] = [];
  let row = 0;
  for (const [index, { band, instance }] of lines.entries()) {
    const { kind, repeat } = band.rule;
    if (repeat && (kind === "groupHeader" || kind === "detailHeader")) {
      let rows = 0;
      for (let at = index; at < lines.length; at++) {
        const line = lines[at] as Line;
        if (!inSameGroup(instance, line.instance, instance.depth)) break;
        rows += countRows(line.band);
      }
      sections.push({ row, headerRows: countRows(band), rows });
    }
    row += countRows(band);
  }
  return sections;
}

function joinBands(lines: readonly Line[], columns: GridColumns, place: string): Content {
  const cells: Cell[] = [];
  const rowBreaks = new Map<number, RowBreak>();
  const minHeights = new Map<number, number>();
  let rows = 0;
  let header = 0;
  let footer = 0;
  for (const { band, rowBreak } of lines) {
    const { rule, style } = band;
    const grid = withHeightLimits(band);
    if (rowBreak) rowBreaks.set(rows, rowBreak);
    const bandRows = countRows(band);
    if (leastHeight(band) > 0)
      for (let row = 0; row < bandRows; row++) minHeights.set(rows + row, leastHeight(band) / bandRows);
    if (rule.tabular) {
      for (const cell of grid.cells) {
        const atTop = cell.row === 0;
        const atBottom = cell.row + cell.rowSpan === bandRows;
        const cellStyle = edgeStyles(style)(cell.style)[Number(atTop)]?.[Number(atBottom)] as ComputedStyle;
        cells.push({ ...cell, row: rows + cell.row, style: cellStyle });
      }
    } else {
      cells.push(createCell({ row: rows, span: columns.tracks.length }, place, style, { kind: "grid", grid }));
    }
    if (rule.keepTogether) for (let row = 1; row < bandRows; row++) rowBreaks.set(rows + row, "avoid");
    if (rule.kind === "columnHeader" && rule.repeat && header === rows) header += bandRows;
    if (rule.kind === "summary") footer += bandRows;
    rows += bandRows;
  }
  const sections = findSections(lines);
  return {
    kind: "grid",
    grid: { columns, rows, rowGutter: 0, cells, rowBreaks, minHeights, sections, table: { header, footer } },
  };
}

/** The bands that are not in the table, one below another, and then the table. */
export function stackLines(lines: readonly Line[], run: Run, place: string): Content {
  const { columns, report } = run.design;
  const isTable = lines.some(({ band: { rule } }) => rule.tabular && rule.kind !== "summary");
  const outside = lines.filter(({ band }) => !isTable || band.rule.kind === "title");
  const contents = outside.map(({ band }): [Content, ComputedStyle] => [
    { kind: "grid", grid: withHeightLimits(band) },
    band.style,
  ]);
  if (isTable) contents.push([joinBands(lines.slice(outside.length), columns, place), report.theme.base]);
  const { grid } = stackContents(contents, place);
  const rowBreaks = new Map(outside.flatMap(({ rowBreak }, row) => (rowBreak ? [[row, rowBreak]] : [])));
  const minHeights = new Map(outside.map(({ band }, row) => [row, leastHeight(band)]));
  return { kind: "grid", grid: { ...grid, rowBreaks, minHeights } };
}
