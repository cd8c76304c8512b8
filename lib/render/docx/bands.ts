// Writes a sequence of bands: which share a table, which are headings, and which stand at a fixed place on the page.
import type { BandKind } from "../../define/api/bands.ts";
import { inheritStyle } from "../../define/computed-style.ts";
import type { FixedPlace } from "../../define/design/model.ts";
import { type Band, type Cell, type Grid, isBlank } from "../../layout/band.ts";
import { findBands, isBody } from "../../layout/band-sequence.ts";
import { stackContents } from "../../layout/compose.ts";
import { type Block, type Row, space, type TableBlock } from "./blocks.ts";
import { NO_INDENT, type Place, type ReportContext } from "./context.ts";
import { hasBox, indented, isStack, toTableBlock, writeGrid, writeRows } from "./grid.ts";
import { fillPageBand } from "./page-fields.ts";
import { measureHeight, writeTextBox } from "./text-box.ts";

const TABLE_STYLES: Partial<Record<BandKind, string>> = {
  columnHeader: "Table Heading",
  detailHeader: "Table Heading",
  detailFooter: "Table Total",
  groupFooter: "Table Total",
  columnFooter: "Table Total",
  summary: "Table Total",
};
/** Word's rows come out a little taller than the PDF's. In points. */
const FOOT_SLACK = 8;

function listCells({ cells }: Grid): Cell[] {
  return cells.flatMap((cell) => (cell.content.kind === "grid" ? [cell, ...listCells(cell.content.grid)] : cell));
}

/** The texts that could be a heading. Those of a table inside the band cannot. */
function listTexts({ cells, table }: Grid): Cell[] {
  if (table) return [];
  return cells.flatMap((cell) => {
    if (cell.content.kind === "grid") return listTexts(cell.content.grid);
    return cell.content.kind === "text" && !cell.at && !isBlank(cell) ? cell : [];
  });
}

/** The largest text of a title or a group's header. */
function findHeading({ rule, grid }: Band, { layout, headingOffset }: ReportContext): Place["heading"] {
  const { design } = layout.run;
  const isHeader = rule.kind === "title" || rule.kind === "groupHeader";
  if (!isHeader) return undefined;
  const [cell] = listTexts(grid).sort((a, b) => b.style.size - a.style.size);
  const level = headingOffset + rule.level + 1;
  return cell && { cell, level, listed: design.report.groups[rule.level]?.bookmark ?? level > 0 };
}

function chooseStyleName({ rule }: Band): string {
  if (rule.kind === "pageHeader") return "Header";
  if (rule.kind === "pageFooter") return "Footer";
  return rule.tabular ? (TABLE_STYLES[rule.kind] ?? "Table Text") : "Normal";
}

function placeBand(band: Band, width: number, context: ReportContext, heading?: Place["heading"]): Place {
  const { kind, level } = band.rule;
  const groupsAbove = kind.startsWith("detail") ? context.layout.run.design.report.groups.length : level + 1;
  return {
    ...context,
    width,
    indent: NO_INDENT,
    scale: 1,
    styleName: chooseStyleName(band),
    background: band.style.background,
    headingLevel: context.headingOffset + groupsAbove,
    heading,
  };
}

async function writeFixed(cell: Cell, { x, y, width, height }: FixedPlace, band: Band, place: Place): Promise<Block> {
  const { rightToLeft, report } = place.layout.run.design;
  const { grid: stack } = stackContents([[cell.content, cell.style]], cell.place);
  const grid = { ...stack, cells: [{ ...cell, column: 0, row: 0, span: 1, rowSpan: 1, at: undefined }] };
  const rule = { ...band.rule, height, tabular: false, canGrow: true };
  const alone = { ...band, rule, style: inheritStyle(band.style, {}), grid };
  const left = rightToLeft ? report.paper.width - x - width : x;
  const frame = { x: left, y, width, height: measureHeight([alone], width, place) };
  return writeTextBox(await writeBandAlone(alone, { ...place, width }), frame, false, place);
}

/** The bands at the foot of a page, which stand just above its footer. */
async function writeFoot(bands: readonly Band[], width: number, context: ReportContext): Promise<Block[]> {
  const position = bands[0]?.position;
  if (!position) return [];
  const { layout } = context;
  const { design } = layout.run;
  const { margin, height: pageHeight } = design.report.paper;
  const footers = findBands(design, "pageFooter").flatMap(
    (rule) => fillPageBand(rule, { start: position, end: position }, 1, layout) ?? [],
  );
  const blocks: Block[] = [];
  for (const band of bands) blocks.push(...(await writeBandAlone(band, placeBand(band, width, context))));
  const height = measureHeight(bands, width, context) + FOOT_SLACK;
  const y = pageHeight - margin.bottom - measureHeight(footers, width, context) - height;
  const x = design.rightToLeft ? margin.end : margin.start;
  // What is too tall for a box can only run on with the body.
  return y < margin.top ? blocks : [writeTextBox(blocks, { x, y, width, height }, true, context)];
}

async function writeBandRows({ rule, grid, style }: Band, place: Place): Promise<Row[]> {
  const rows = (await writeRows(grid, place, style)).flat();
  const isTableHeader = rule.kind === "columnHeader" || rule.kind === "detailHeader";
  const share = rule.canShrink ? 0 : (rule.height ?? 0) / rows.length;
  return rows.map((row, index) => ({
    ...row,
    header: isTableHeader && rule.repeat,
    keepNext: isTableHeader || rule.kind === "groupHeader" || (rule.keepTogether && index < rows.length - 1),
    height: Math.max(row.height ?? 0, share),
    exactHeight: row.exactHeight || (!rule.canGrow && share > 0),
  }));
}

async function writeBandAlone(band: Band, place: Place): Promise<Block[]> {
  const { rule, grid, style } = band;
  const holdsTable = listCells(grid).some(({ content }) => content.kind === "grid" && content.grid.table);
  const needsRow = rule.tabular || hasBox(style) || rule.height !== undefined;
  // A table inside another cannot repeat its header, which matters more than the band's box.
  if (needsRow && !(holdsTable && isStack(grid))) return [toTableBlock(await writeBandRows(band, place), place)];
  const blocks = await writeGrid(grid, indented(place, style));
  return [...space(style.paddingTop), ...blocks, ...space(style.paddingBottom)];
}

/** `inMargin` is for a page's header and footer, which have no headings. */
export async function writeBands(
  bands: readonly Band[],
  width: number,
  context: ReportContext,
  inMargin = false,
): Promise<Block[]> {
  const { layout } = context;
  const parts: Block[][] = [];
  const foot: Band[] = [];
  let table: TableBlock | undefined;
  let columnTable: TableBlock | undefined;
  let headed: Band | undefined;
  for (const band of bands) {
    if (layout.shouldYield()) await layout.yieldNow();
    const { rule } = band;
    // Of several titles, or headers of one group, the first that has a text is the heading.
    const isHeaded =
      headed?.rule.kind === rule.kind && headed.rule.level === rule.level && headed.position === band.position;
    const heading = inMargin || isHeaded ? undefined : findHeading(band, context);
    if (heading) headed = band;
    const place = placeBand(band, width, context, heading);
    for (const cell of listCells(band.grid)) {
      if (!cell.at || isBlank(cell)) continue;
      parts.push([await writeFixed(cell, cell.at, band, place)]);
      table = undefined;
    }
    if (rule.atBottom && !inMargin) {
      foot.push(band);
      continue;
    }
    // Word repeats only the rows at the top of a table. So the table goes on under a column header, and otherwise
    // each group has its own, which begins with the details' header.
    const underColumnHeader = table !== undefined && table === columnTable;
    if (!underColumnHeader && (rule.kind === "groupHeader" || rule.kind === "detailHeader")) table = undefined;
    const isRow = rule.tabular || (rule.kind === "detail" && (rule.height !== undefined || hasBox(band.style)));
    if (!isRow && !(underColumnHeader && isBody(rule))) {
      parts.push(await writeBandAlone(band, place));
      table = undefined;
      continue;
    }
    if (!table) {
      table = toTableBlock([], place);
      parts.push([table]);
    }
    if (rule.kind === "columnHeader") columnTable = table;
    const last = table.rows.at(-1);
    // A total does not stand alone at the top of a page.
    if (last && TABLE_STYLES[rule.kind] && !rule.asRow) table.rows.splice(-1, 1, { ...last, keepNext: true });
    table.rows.push(...(await writeBandRows(band, place)));
  }
  return [...parts.flat(), ...(await writeFoot(foot, width, context))];
}
