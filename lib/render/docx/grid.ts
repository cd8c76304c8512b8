// Writes grids of cells. One that only stacks its cells becomes plain paragraphs, and any other a table.
import { type ComputedStyle, inheritStyle, NO_BOX } from "../../define/computed-style.ts";
import { type Cell, type Grid, spanSize } from "../../layout/band.ts";
import { NO_CONTENT } from "../../layout/compose.ts";
import { type Block, type Row, type RowCell, SPACER_STYLE, space, type TableBlock } from "./blocks.ts";
import { NO_INDENT, type Place } from "./context.ts";
import { drawChart, drawImage, toImageRun } from "./pictures.ts";
import { linked, placeParagraph, writeText } from "./text.ts";
import { toBorder } from "./values.ts";

/** Type is made no smaller than this share of its size. */
const MIN_SCALE = 0.4;
/** Word cuts off a row that may not split and is taller than the page, so only a short one is kept whole. */
const MAX_UNSPLIT_CHARACTERS = 600;
/** What a cell that is not text counts as, in characters. */
const CELL_CHARACTERS = 20;
const MAX_TURNED_LENGTH = 400;

export function hasBox({ background, borderTop, borderBottom, borderStart, borderEnd }: ComputedStyle): boolean {
  return Boolean(background || borderTop || borderBottom || borderStart || borderEnd);
}

/** Whether each row is one cell that needs no box of its own. */
export function isStack({ cells, columns, table }: Grid): boolean {
  if (table && columns.tracks.length > 1) return false;
  const isFlexible = columns.tracks.some(({ unit }) => unit === "auto" || unit === "fr");
  const isPlain = ({ span, style }: Cell) => span === columns.tracks.length && !hasBox(style) && !style.rotate;
  return isFlexible && cells.every(isPlain);
}

function countCharacters(cells: readonly Cell[]): number {
  return cells.reduce((sum, { content }) => {
    if (content.kind === "grid") return sum + countCharacters(content.grid.cells);
    if (content.kind !== "text") return sum + CELL_CHARACTERS;
    return sum + content.text.length + CELL_CHARACTERS * content.text.split("\n").length;
  }, 0);
}

/** The place inside a style's padding, where that is made by indents. */
export function indented(place: Place, { paddingStart, paddingEnd }: ComputedStyle): Place {
  const indent = { start: place.indent.start + paddingStart, end: place.indent.end + paddingEnd };
  return { ...place, indent, width: Math.max(1, place.width - paddingStart - paddingEnd) };
}

async function writeContent(cell: Cell, place: Place): Promise<Block[]> {
  const { content } = cell;
  const placed = () => placeParagraph(cell.align, place.layout.run.design.rightToLeft, place);
  switch (content.kind) {
    case "text":
      return writeText(cell, content, place);
    case "grid":
      return writeGrid(content.grid, place);
    case "image":
    case "chart": {
      const isImage = content.kind === "image";
      const bitmap = await (isImage ? drawImage(content, place) : drawChart(cell, content.data, place));
      const picture = toImageRun(bitmap, isImage ? content.alt : content.data.alt, place);
      return [{ kind: "paragraph", options: { ...placed(), children: linked([picture], cell.link) } }];
    }
    case "line": {
      // A vertical line is a border of its cell.
      if (content.vertical) return [];
      const border = { bottom: toBorder(content.stroke) };
      return [{ kind: "paragraph", options: { ...placed(), style: SPACER_STYLE, border } }];
    }
    case "empty":
      return space(content.height);
  }
}

/** A cell with a fixed place is written apart from its grid. */
const inFlow = (cell: Cell): Cell =>
  cell.at ? { ...cell, content: NO_CONTENT, style: inheritStyle(cell.style, {}) } : cell;
const takesNoRoom = ({ content }: Cell) => content.kind === "empty" && content.height === 0;

async function writeStack(grid: Grid, place: Place): Promise<Block[]> {
  const parts: Block[][] = [];
  for (const cell of grid.cells.map(inFlow)) {
    if (startsPage(grid, cell.row)) parts.push([{ kind: "pageBreak" }]);
    if (takesNoRoom(cell)) continue;
    const { paddingTop, paddingBottom } = cell.style;
    const gutter = cell.row > 0 ? grid.rowGutter : 0;
    parts.push(space(gutter + paddingTop), await writeContent(cell, indented(place, cell.style)), space(paddingBottom));
  }
  return parts.flat();
}

function startsPage({ rowBreaks }: Grid, row: number): boolean {
  return (rowBreaks?.get(row) ?? "avoid") !== "avoid";
}

/** The width of each column, and how much smaller the type must be for figures to fit them. */
function resolveColumns({ columns }: Grid, width: number, place: Place): { widths: number[]; scale: number } {
  const { least } = place.widths.findLeast(columns, width);
  const needed = spanSize(least, 0, least.length, columns.gutter);
  const scale = needed > width + 0.5 ? Math.max(MIN_SCALE, width / needed) : 1;
  return { widths: place.widths.resolvePart(columns, [...least.keys()], width, scale), scale };
}

/** The sides at which a cell touches the edge of its grid. */
interface Edges {
  readonly top: boolean;
  readonly bottom: boolean;
  readonly start: boolean;
  readonly end: boolean;
}

/** Word has no box around rows, so a band's padding, borders and background go to its cells. */
function withinBox(own: ComputedStyle, box: typeof NO_BOX, { top, bottom, start, end }: Edges): ComputedStyle {
  return {
    ...own,
    background: own.background ?? box.background,
    borderTop: own.borderTop ?? (top ? box.borderTop : null),
    borderBottom: own.borderBottom ?? (bottom ? box.borderBottom : null),
    borderStart: own.borderStart ?? (start ? box.borderStart : null),
    borderEnd: own.borderEnd ?? (end ? box.borderEnd : null),
    paddingTop: own.paddingTop + (top ? box.paddingTop : 0),
    paddingBottom: own.paddingBottom + (bottom ? box.paddingBottom : 0),
    paddingStart: own.paddingStart + (start ? box.paddingStart : 0),
    paddingEnd: own.paddingEnd + (end ? box.paddingEnd : 0),
  };
}

/** Word does not make a row tall enough for turned text. */
function turnedLength({ content, style }: Cell, { layout }: Place): number {
  if (!style.rotate || content.kind !== "text") return 0;
  const length = layout.typeface(style, false).width(content.text) * style.size;
  return Math.min(MAX_TURNED_LENGTH, length + style.size + style.paddingTop + style.paddingBottom);
}

function styleNameFor({ table, rows }: Grid, row: number, place: Place): string {
  if (!table) return place.styleName;
  if (row < table.header) return "Table Heading";
  return row >= rows - table.footer ? "Table Total" : "Table Text";
}

/** The grid's rows, each as one or two of Word's: a gutter between boxes is a row or a cell of its own. */
export async function writeRows(grid: Grid, place: Place, box: typeof NO_BOX = NO_BOX): Promise<Row[][]> {
  const { widths, scale } = resolveColumns(grid, place.width - box.paddingStart - box.paddingEnd, place);
  const gutter = grid.columns.gutter * scale;
  const cells = grid.cells.map(inFlow);
  const textRows = new Set(cells.filter(({ content }) => content.kind === "text").map(({ row }) => row));
  const blank = { kind: "text", text: "", numeric: false, rightToLeft: place.layout.run.design.rightToLeft } as const;
  const hasGaps = cells.some(({ style }) => hasBox(style));
  const startOf = (column: number) => box.paddingStart + spanSize(widths, 0, column, gutter) + gutter;
  const fullWidth = startOf(widths.length) - gutter + box.paddingEnd;
  const rows = Array.from({ length: grid.rows }, () => ({ cells: [] as RowCell[], sources: [] as Cell[] }));

  for (const cell of cells) {
    const { column, span, row, rowSpan, content } = cell;
    const edges = {
      top: row === 0,
      bottom: row + rowSpan === grid.rows,
      start: column === 0,
      end: column + span === widths.length,
    };
    const own = { ...cell.style, ...(content.kind === "line" && content.vertical && { borderStart: content.stroke }) };
    own.paddingStart *= scale;
    own.paddingEnd *= scale;
    const width = Math.max(1, spanSize(widths, column, span, gutter) - own.paddingStart - own.paddingEnd);
    const from = edges.start ? 0 : startOf(column);
    const next = edges.end ? fullWidth : startOf(column + span);
    const gap = edges.end ? 0 : gutter;
    if (!hasGaps) own.paddingEnd += gap;
    if (!hasGaps && !edges.top) own.paddingTop += grid.rowGutter;
    const style = withinBox(own, box, edges);
    const inside = {
      ...place,
      width,
      indent: NO_INDENT,
      scale: place.scale * scale,
      styleName: styleNameFor(grid, row, place),
      background: style.background ?? place.background,
    };
    // An empty cell in a table of data gets a paragraph of the table's size, so that it can be typed in.
    const isWritable = takesNoRoom(cell) && inside.styleName.startsWith("Table") && textRows.has(row);
    const blocks = isWritable ? writeText(cell, blank, inside) : await writeContent(cell, inside);
    const to = hasGaps ? next - gap : next;
    const gapStyle = withinBox(inheritStyle(cell.style, {}), box, { ...edges, start: false, end: false });
    rows[row]?.sources.push(cell);
    for (const [offset, { cells: written }] of rows.slice(row, row + rowSpan).entries()) {
      const merge = offset > 0 ? "continue" : "restart";
      written.push({ from, to, style, blocks: offset > 0 ? [] : blocks, merge: rowSpan > 1 ? merge : undefined });
      if (to < next) written.push({ from: to, to: next, style: gapStyle, blocks: [] });
    }
  }

  return rows.map(({ cells: written, sources }, index) => {
    const header = index < (grid.table?.header ?? 0);
    const isAboveTotal = index + 1 < grid.rows && index + 1 >= grid.rows - (grid.table?.footer ?? 0);
    const row: Row = {
      cells: written.sort((a, b) => a.from - b.from),
      header,
      keepNext: header || isAboveTotal || grid.rowBreaks?.get(index + 1) === "avoid",
      cantSplit: countCharacters(sources) - CELL_CHARACTERS * sources.length <= MAX_UNSPLIT_CHARACTERS,
      height: Math.max(grid.minHeights?.get(index) ?? 0, ...sources.map((cell) => turnedLength(cell, place))),
    };
    if (!hasGaps || grid.rowGutter === 0 || index === 0) return [row];
    const gapCells = row.cells.map((cell): RowCell => {
      if (cell.merge === "continue") return cell;
      return { ...cell, merge: undefined, blocks: [], style: inheritStyle(cell.style, { background: box.background }) };
    });
    return [{ cells: gapCells, header, height: grid.rowGutter, exactHeight: true }, row];
  });
}

export function toTableBlock(rows: Row[], place: Place): TableBlock {
  return { kind: "table", rows, rightToLeft: place.layout.run.design.rightToLeft, indent: place.indent.start };
}

export async function writeGrid(grid: Grid, place: Place): Promise<Block[]> {
  if (isStack(grid)) return writeStack(grid, place);
  const rows = await writeRows(grid, place);
  const blocks: Block[] = [];
  let open: Row[] | undefined;
  for (const [index, written] of rows.entries()) {
    if (!open || startsPage(grid, index)) {
      if (startsPage(grid, index)) blocks.push({ kind: "pageBreak" });
      open = [];
      blocks.push(toTableBlock(open, place));
    }
    open.push(...written);
  }
  return blocks;
}
