// Turns a band into rows of a worksheet, with numbers and dates as values, and as tall as their texts and drawings.
// Cells are merged only for text that wraps or is centred over several cells, so a table's rows can be sorted and copied.

import { applyPatch } from "../../define/computed-style.ts";
import type { Band, Text } from "../../layout/band.ts";
import { isBody } from "../../layout/band-sequence.ts";
import type { RenderContext } from "../renderer.ts";
import { INDENT_LENGTH, MAX_UNWRAPPED_LENGTH, type SheetColumns, valueColumn } from "./columns.ts";
import { type FlatCell, flatten, toOffsets } from "./flatten.ts";
import { firstLink, richTextXml } from "./rich-text.ts";
import { indentSteps } from "./styles.ts";
import type { Subtotals } from "./subtotals.ts";
import type { SheetCell, SheetRow } from "./table.ts";
import { CHARACTER_WIDTH, columnWidth, LINE_HEIGHT, wrappedHeight } from "./text-size.ts";
import { toCellValue } from "./values.ts";
import type { Workbook } from "./workbook.ts";

/** Excel's own limits. */
export const MAX_OUTLINE_LEVEL = 7;
const MAX_ROW_HEIGHT = 409;
/** Merged ranges are listed after a sheet's rows, so they are kept in memory until then. */
const MAX_MERGES = 100_000;
/** Above and below a drawing, in points. */
const DRAWING_PADDING = 2;

/** The height in points that a cell needs of the rows that it spans. */
interface HeightNeed {
  readonly row: number;
  readonly rowSpan: number;
  readonly height: number;
}

function outlineLevel({ rule, position }: Band, groupCount: number): number {
  if (!isBody(rule)) return 0;
  const isDetail = rule.kind.startsWith("detail");
  const level = isDetail ? groupCount + (position?.treeLine?.depth ?? 0) : rule.level;
  return Math.min(MAX_OUTLINE_LEVEL, level);
}

const NO_TOP_RULE = { borderTop: null };
const NO_BOTTOM_RULE = { borderBottom: null };

/** A band's rules run above its first row and below its last, and not between them. */
function withOuterRules(band: Band, { row }: FlatCell, rows: number): Band {
  const below = row > 0 ? applyPatch(band.style, NO_TOP_RULE) : band.style;
  return { ...band, style: row < rows - 1 ? applyPatch(below, NO_BOTTOM_RULE) : below };
}

/** A cell that spans several rows makes the last of them taller, if they are not tall enough together. */
function setHeights(rows: readonly SheetRow[], needs: readonly HeightNeed[]): void {
  for (const { row: top, rowSpan, height } of needs.toSorted((a, b) => a.rowSpan - b.rowSpan)) {
    const spanned = rows.slice(top, top + rowSpan);
    const lacking = height - spanned.reduce((sum, row) => sum + (row.height ?? LINE_HEIGHT), 0);
    for (const row of spanned) row.height ??= LINE_HEIGHT;
    const last = spanned.at(-1);
    if (last && lacking > 0) last.height = (last.height ?? 0) + lacking;
  }
}

export class BandRows {
  readonly #context: RenderContext;
  readonly #workbook: Workbook;
  readonly #columns: SheetColumns;
  readonly #baseSize: number;
  #merges = 0;

  constructor(context: RenderContext, workbook: Workbook, columns: SheetColumns) {
    this.#context = context;
    this.#workbook = workbook;
    this.#columns = columns;
    this.#baseSize = context.run.design.report.theme.base.size;
  }

  /** Without `subtotals`, every total is a plain value. */
  build(band: Band, subtotals?: Subtotals): SheetRow[] {
    const outline = outlineLevel(band, this.#context.run.design.keys.length);
    const isSpread = this.#columns.isSpread(band);
    const flat = isSpread ? this.#columns.spread(band) : flatten(band.grid);
    const rows: SheetRow[] = [];
    for (let index = 0; index < flat.rows; index++) rows.push({ cells: [], outline });
    let needs: HeightNeed[] | undefined;
    for (const flatCell of flat.cells) {
      const row = rows[flatCell.row];
      const around = flat.rows === 1 ? band : withOuterRules(band, flatCell, flat.rows);
      const need = row && this.#addCells(row.cells, flatCell, around, isSpread, subtotals);
      if (!need) continue;
      needs ??= [];
      needs.push(need);
    }
    if (flat.pageStarts) for (const row of flat.pageStarts.flatMap((index) => rows[index] ?? [])) row.startsPage = true;
    if (!needs) return rows;
    setHeights(rows, needs);
    return this.#splitTallRows(rows);
  }

  #mayMerge(): boolean {
    this.#merges++;
    if (this.#merges <= MAX_MERGES) return true;
    this.#context.problems.warn(`Only ${MAX_MERGES} texts wrap over several cells. Those after them wrap in one.`);
    return false;
  }

  /** A row that is taller than Excel allows becomes several, and its texts are merged over them. */
  #splitTallRows(rows: SheetRow[]): SheetRow[] {
    const counts = rows.map(({ height = LINE_HEIGHT }) => Math.ceil(height / MAX_ROW_HEIGHT));
    if (counts.every((count) => count === 1)) return rows;
    const tops = toOffsets(counts);
    return rows.flatMap((row, index) => {
      const count = counts[index] ?? 1;
      for (const cell of row.cells) {
        const isText = typeof cell.value === "string" && cell.value !== "";
        if (count > 1 && isText && !cell.merge && this.#mayMerge()) cell.merge = { columns: 1, rows: 1 };
        if (!cell.merge) continue;
        cell.merge = { ...cell.merge, rows: (tops[index + cell.merge.rows] ?? 0) - (tops[index] ?? 0) };
      }
      const height = row.height && row.height / count;
      const below = Array.from({ length: count - 1 }, () => ({ cells: [], outline: row.outline, height }));
      return [{ ...row, height }, ...below];
    });
  }

  #textHeight(text: Text, { cell: { style, align }, column }: FlatCell, span: number): number {
    const room = this.#columns.room(column, span) - indentSteps(style, align) * INDENT_LENGTH;
    return wrappedHeight(text, style, room, this.#baseSize);
  }

  #shouldWrap(text: Text, flatCell: FlatCell, isSpread: boolean): boolean {
    if (text.text.includes("\n")) return true;
    const { style } = flatCell.cell;
    if (style.rotate || (!isSpread && text.text.length <= MAX_UNWRAPPED_LENGTH)) return false;
    const lineHeight = (LINE_HEIGHT * style.size) / this.#baseSize;
    return Math.round(this.#textHeight(text, flatCell, flatCell.span) / lineHeight) > 1;
  }

  /** Adds one cell of the sheet for each column that a cell of the band spans. A plain line needs no height. */
  #addCells(
    cells: SheetCell[],
    flatCell: FlatCell,
    band: Band,
    isSpread: boolean,
    subtotals?: Subtotals,
  ): HeightNeed | undefined {
    const { styles, budget } = this.#workbook;
    const { content, style, align, link } = flatCell.cell;
    const { column: first, span, row, rowSpan } = flatCell;
    const text = content.kind === "text" ? content : undefined;
    const value = text ? toCellValue(text, this.#context.run, budget) : "";
    const isWords = text !== undefined && typeof value === "string" && value !== "";
    const wraps = isWords && this.#shouldWrap(text, flatCell, isSpread);
    const fillsSpan = wraps || (isSpread && isWords && (align === "center" || Boolean(style.rotate)));
    const merges = fillsSpan && (span > 1 || rowSpan > 1) && this.#mayMerge();
    const target = merges ? first : valueColumn(flatCell);
    // The fields and totals inside a container or a subreport are not the report's columns.
    const source = flatCell.nested ? undefined : text?.value;
    const code = typeof value === "string" ? "General" : value.code;
    const own: SheetCell = {
      column: target,
      styleIndex: styles.indexFor(style, band.style, align, code, wraps),
      value,
      link,
      onWrite: subtotals?.track(band, target, source, value),
    };
    for (let column = first; column < first + span; column++) {
      if (column === target) cells.push(own);
      else cells.push({ column, styleIndex: styles.indexFor(style, band.style, align, "General", wraps), value: "" });
    }

    if (merges) own.merge = { columns: span, rows: rowSpan };
    if (isWords && text.blocks) {
      own.runsXml = richTextXml(text.blocks, style, this.#baseSize);
      own.link ??= firstLink(text.blocks);
    }
    if (content.kind === "image" || content.kind === "chart") {
      const room = this.#columns.room(first, span) * CHARACTER_WIDTH;
      const frame = { column: first, room, top: DRAWING_PADDING, scale: this.#columns.scale };
      own.drawing = this.#workbook.drawings.place(content, flatCell.cell, frame, this.#context);
      return own.drawing && { row, rowSpan, height: own.drawing.height + 2 * DRAWING_PADDING };
    }
    if (!text || value === "") return undefined;
    const scale = style.size / this.#baseSize;
    let height = scale > 1 ? LINE_HEIGHT * scale : 0;
    if (style.rotate) height = columnWidth(text.text.length * scale) * CHARACTER_WIDTH;
    else if (wraps || text.blocks) height = this.#textHeight(text, flatCell, merges || !wraps ? span : 1);
    return height > 0 ? { row, rowSpan: merges ? rowSpan : 1, height } : undefined;
  }
}
