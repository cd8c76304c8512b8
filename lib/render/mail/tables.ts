// Draws bands as nested tables, which are the only layout that every mail program shows.

import type { ComputedStyle } from "../../define/computed-style.ts";
import type { GridColumns } from "../../define/design/model.ts";
import { type Band, type Cell, type Grid, spanSize } from "../../layout/band.ts";
import { ColumnWidths } from "../../layout/column-widths.ts";
import { opaque } from "../plain-style.ts";
import type { RenderContext } from "../renderer.ts";
import type { MailPictures } from "./pictures.ts";
import { decorationCss, FONT_CSS, paddingCss, strokeCss, styleAttribute, textCss, toPixels } from "./styles.ts";
import { drawText, withLink } from "./text.ts";

/** One HTML table, which the rows of several bands may share. Widths are in points. */
interface Table {
  readonly widths: readonly number[];
  readonly width: number;
  /** The columns whose width a cell has stated. Once is enough, and not every mail program reads `col`. */
  readonly sized: Set<number>;
}

const spanAttribute = (name: string, count: number) => (count > 1 ? ` ${name}="${count}"` : "");
const percent = (part: number, whole: number) => `${Number(((100 * part) / whole).toFixed(1))}%`;

/** A gutter is a column or a row of its own, so a cell spans those between its own too. */
const withGutters = (count: number, gutter: number) => (gutter > 0 ? 2 * count - 1 : count);

/** A table's row has no box of its own, so its band's goes to the cells. */
function withBandBox({ style, row, rowSpan }: Cell, band: Band): ComputedStyle {
  const top = row === 0 ? band.style : undefined;
  const bottom = row + rowSpan === band.grid.rows ? band.style : undefined;
  return {
    ...style,
    borderTop: style.borderTop ?? top?.borderTop ?? null,
    borderBottom: style.borderBottom ?? bottom?.borderBottom ?? null,
    paddingTop: style.paddingTop + (top?.paddingTop ?? 0),
    paddingBottom: style.paddingBottom + (bottom?.paddingBottom ?? 0),
  };
}

export class TableWriter {
  readonly #pictures: MailPictures;
  readonly #columnWidths: ColumnWidths;
  readonly #base: ComputedStyle;
  readonly #rightToLeft: boolean;
  readonly #width: number;

  constructor(context: RenderContext, pictures: MailPictures) {
    const { report, rightToLeft } = context.run.design;
    this.#pictures = pictures;
    this.#columnWidths = new ColumnWidths(context);
    this.#base = report.theme.base;
    this.#rightToLeft = rightToLeft;
    this.#width = report.paper.innerWidth;
  }

  /** Some mail programs start each table with their own font. */
  #wrap(rows: string, { width = "100%", holdsData = false } = {}): string {
    const role = holdsData ? "" : ' role="presentation"';
    const css = FONT_CSS + textCss(this.#base);
    return `<table${role} width="${width}" cellpadding="0" cellspacing="0" style="${css}">${rows}</table>`;
  }

  #openTable(columns: GridColumns, available: number): Table {
    const widths = this.#columnWidths.resolve(columns, available);
    return { widths, width: spanSize(widths, 0, widths.length, columns.gutter), sized: new Set() };
  }

  #drawContent(cell: Cell, room: number): string {
    const { content, link } = cell;
    switch (content.kind) {
      case "text":
        return drawText(cell, content, this.#rightToLeft);
      case "image":
        return withLink(this.#pictures.addImage(content, room), link);
      case "chart":
        return this.#pictures.addChart(content.data, cell, room);
      case "grid":
        return this.#drawGrid(content.grid, room);
      case "line":
        // A vertical line is a border of its cell.
        return content.vertical ? "" : `<div style="border-top:${strokeCss(content.stroke)}"></div>`;
      case "empty":
        return content.height > 0 ? `<div style="height:${toPixels(content.height)}px"></div>` : "";
    }
  }

  #cellCss({ content, align }: Cell, style: ComputedStyle, isHeader: boolean): string {
    const rightToLeft = this.#rightToLeft;
    const box = content.kind === "line" && content.vertical ? { ...style, borderStart: content.stroke } : style;
    const decoration = decorationCss(box, rightToLeft);
    const vertical = style.verticalAlign === "top" ? "" : `vertical-align:${style.verticalAlign};`;
    if (content.kind === "empty" && content.height === 0) return decoration;
    // The cells of a nested table would inherit an alignment.
    if (content.kind === "grid") return paddingCss(style, rightToLeft) + decoration + vertical;
    const [start, end] = rightToLeft ? ["right", "left"] : ["left", "right"];
    const side = { start, end, center: "center", justify: "justify" }[align];
    // A `th` is bold and centred unless it is told otherwise.
    const alignment = side === start && !isHeader ? "" : `text-align:${side};`;
    const text = content.kind === "text" ? textCss(style, isHeader ? undefined : this.#base) : "";
    const wrapping = content.kind === "text" && content.numeric ? "white-space:nowrap;" : "";
    return paddingCss(style, rightToLeft) + decoration + alignment + text + wrapping + vertical;
  }

  #drawCell(cell: Cell, grid: Grid, table: Table, band: Band | undefined): string {
    const { column, span, content } = cell;
    const { gutter } = grid.columns;
    const style = band ? withBandBox(cell, band) : cell.style;
    const inHeader = band ? /^(column|detail)Header$/.test(band.rule.kind) : cell.row < (grid.table?.header ?? 0);
    const isHeader = inHeader && content.kind === "text";
    const width = spanSize(table.widths, column, span, gutter);
    const rowSpan = spanAttribute("rowspan", withGutters(cell.rowSpan, grid.rowGutter));
    let attributes = spanAttribute("colspan", withGutters(span, gutter)) + rowSpan;
    if (span === 1 && !table.sized.has(column)) {
      table.sized.add(column);
      attributes += ` width="${percent(width, table.width)}"`;
    }
    attributes += styleAttribute(this.#cellCss(cell, style, isHeader));
    const tag = isHeader ? "th" : "td";
    const spacer = gutter > 0 && column > 0 ? `<td${rowSpan} style="padding-left:${toPixels(gutter)}px"></td>` : "";
    const inner = this.#drawContent(cell, width - style.paddingStart - style.paddingEnd);
    return `${spacer}<${tag}${attributes}>${inner}</${tag}>`;
  }

  /** `band` is given if the rows are those of the report's main table. */
  #drawRows(grid: Grid, table: Table, band?: Band): string {
    const cellsByRow = Array.from({ length: grid.rows }, () => "");
    for (const cell of grid.cells) cellsByRow[cell.row] += this.#drawCell(cell, grid, table, band);
    const background = band?.style.background ? `background:${opaque(band.style.background)};` : "";
    const gutter = grid.rowGutter > 0 ? `<tr style="height:${toPixels(grid.rowGutter)}px"></tr>` : "";
    return cellsByRow.map((cells) => `<tr valign="top"${styleAttribute(background)}>${cells}</tr>\n`).join(gutter);
  }

  #drawGrid(grid: Grid, available: number): string {
    const table = this.#openTable(grid.columns, available);
    const width = percent(Math.min(table.width, available), available);
    return this.#wrap(this.#drawRows(grid, table), { width, holdsData: grid.table !== undefined });
  }

  /** A band with columns of its own, as a row that spans a table. */
  #drawBlock({ style, grid }: Band, span = 1): string {
    const css = paddingCss(style, this.#rightToLeft) + decorationCss(style, this.#rightToLeft);
    const inner = this.#drawGrid(grid, this.#width - style.paddingStart - style.paddingEnd);
    return `<tr><td${spanAttribute("colspan", span)}${styleAttribute(css)}>${inner}</td></tr>\n`;
  }

  #drawBlocks(bands: readonly Band[]): string {
    return bands.length > 0 ? this.#wrap(bands.map((band) => this.#drawBlock(band)).join("")) : "";
  }

  #drawMainTable(bands: readonly Band[]): string {
    const { columns } = (bands[0] as Band).grid;
    const table = this.#openTable(columns, this.#width);
    const span = withGutters(table.widths.length, columns.gutter);
    const rows = bands.map((band) =>
      band.rule.tabular ? this.#drawRows(band.grid, table, band) : this.#drawBlock(band, span),
    );
    return this.#wrap(rows.join(""), { holdsData: true });
  }

  draw(bands: readonly Band[]): string {
    for (const { grid } of bands) this.#columnWidths.observe(grid);
    const start = bands.findIndex(({ rule }) => rule.tabular);
    if (start < 0) return this.#drawBlocks(bands);
    const end = bands.findLastIndex(({ rule }) => rule.tabular) + 1;
    return (
      this.#drawBlocks(bands.slice(0, start)) +
      this.#drawMainTable(bands.slice(start, end)) +
      this.#drawBlocks(bands.slice(end))
    );
  }
}
