// Lays out a subreport: fills its bands, and joins them into one table with its title above it.

import { weakMemo } from "../../cache/memo.ts";
import { type Run, runRelated } from "../../compute/run.ts";
import { isOpenTo } from "../../define/access.ts";
import { applyPatch, type ComputedStyle } from "../../define/computed-style.ts";
import type { GridColumns } from "../../define/design/model.ts";
import type { Report } from "../../define/report.ts";
import type { Band, Cell, Content, Grid, RowBreak } from "../../layout/band.ts";
import { iterateBands } from "../../layout/band-sequence.ts";
import { createCell, NO_CONTENT, stackContents } from "../../layout/compose.ts";
import { Evaluator, type PageInfo, singlePageInfo } from "../../layout/evaluator.ts";
import { fillBand } from "../../layout/fill.ts";
import type { FillContext } from "../../layout/fill-context.ts";
import { avoidsBreak, type BreakSide, findForcedBreak, inSameGroup } from "../../layout/paper/breaks.ts";
import { readNewPage } from "../../layout/paper/new-page.ts";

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
interface Line {
  readonly band: Band;
  readonly rowBreak: RowBreak | undefined;
}

function joinBands(lines: readonly Line[], columns: GridColumns, place: string): Content {
  const cells: Cell[] = [];
  const rowBreaks = new Map<number, RowBreak>();
  let rows = 0;
  let header = 0;
  let footer = 0;
  for (const { band, rowBreak } of lines) {
    const { rule, style, grid } = band;
    if (rowBreak) rowBreaks.set(rows, rowBreak);
    const bandRows = rule.tabular ? grid.rows : 1;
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
  return { kind: "grid", grid: { columns, rows, rowGutter: 0, cells, rowBreaks, table: { header, footer } } };
}

function findRowBreak(above: BreakSide, below: BreakSide, { groups }: Report): RowBreak | undefined {
  const forced = findForcedBreak(above, below, groups);
  if (forced) return forced === "odd" ? "odd" : "page";
  const isKept = groups.some(
    (group, level) => group.keepTogether && inSameGroup(above.instance, below.instance, level + 1),
  );
  return isKept || avoidsBreak(above.instance, below.instance) ? "avoid" : undefined;
}

/** A subreport's page is the one on which the band around it begins. */
function createPageInfo(run: Run, parent: Evaluator): PageInfo {
  return {
    ...singlePageInfo(run),
    paged: parent.paged,
    get number() {
      return parent.context.page;
    },
    get count() {
      return parent.context.pages;
    },
  };
}

function fillLines(run: Run, { evaluator: parent, layout }: FillContext): Line[] {
  const page = createPageInfo(run, parent);
  const lines: Line[] = [];
  let above: BreakSide | undefined;
  for (const instance of iterateBands(run)) {
    if (!instance) continue;
    const evaluator = new Evaluator(run, instance.position, page);
    const band = fillBand(instance.rule, evaluator, layout, instance);
    if (!band) continue;
    const side = { instance, pending: { newPage: readNewPage(instance.rule, evaluator, layout) } };
    lines.push({ band, rowBreak: above && findRowBreak(above, side, run.design.report) });
    above = side;
  }
  return lines;
}

/** The bands that are not in the table, one below another, and then the table. */
function stackLines(lines: readonly Line[], run: Run, place: string): Content {
  const { columns, report } = run.design;
  const isTable = lines.some(({ band: { rule } }) => rule.tabular && rule.kind !== "summary");
  const outside = lines.filter(({ band }) => !isTable || band.rule.kind === "title");
  const contents = outside.map(({ band }): [Content, ComputedStyle] => [{ kind: "grid", grid: band.grid }, band.style]);
  if (isTable) contents.push([joinBands(lines.slice(outside.length), columns, place), report.theme.base]);
  const { grid } = stackContents(contents, place) as { grid: Grid };
  const rowBreaks = new Map(outside.flatMap(({ rowBreak }, row) => (rowBreak ? [[row, rowBreak]] : [])));
  return { kind: "grid", grid: { ...grid, rowBreaks } };
}

/** `field` is the index of the field with its related rows; undefined if it has a query of its own. */
export function layOutSubreport(report: Report, field: number | undefined, fill: FillContext, place: string): Content {
  const { run: parent, position } = fill.evaluator;
  if (!isOpenTo(parent.user, report)) return NO_CONTENT;
  const run =
    field === undefined ? (parent.parts.get(report) as Run) : runRelated(report, parent, field, position.runRow);
  try {
    return stackLines(fillLines(run, fill), run, place);
  } finally {
    if (field !== undefined) run.close();
  }
}
