// Works out how tall a band is on paper, by wrapping its texts and sizing its pictures to their columns.
import { type Band, type Cell, type Content, type Grid, type Image, spanSize } from "../band.ts";
import type { ColumnWidths } from "../column-widths.ts";
import type { LayoutContext } from "../context.ts";
import type { SetText } from "../type/set-blocks.ts";
import type { TextLine } from "../type/wrap.ts";
import { setRichText, setTurnedText, wrapPlainText } from "./measure-text.ts";

export interface MeasuredCell {
  readonly cell: Cell;
  /** The width inside its padding, and the height that its content needs. */
  readonly width: number;
  readonly height: number;
  readonly lines?: readonly TextLine[];
  /** In place of `lines`, for rich or turned text. */
  readonly set?: SetText;
  readonly grid?: MeasuredGrid;
}

export interface MeasuredGrid {
  readonly grid: Grid;
  readonly widths: readonly number[];
  readonly heights: readonly number[];
  readonly cells: readonly MeasuredCell[];
}

export interface MeasuredBand {
  readonly band: Band;
  readonly grid: MeasuredGrid;
  readonly width: number;
  readonly height: number;
}

/** The width of the frame of an image that states none. */
function naturalWidth({ picture, height, fit }: Image, room: number): number {
  if (height === undefined || fit === "none") return picture.width;
  return fit === "fit" ? height * (picture.width / picture.height) : room;
}

/** The frame that an image is fitted into. `maxHeight` keeps an image of no stated height on the page. */
export function imageFrameSize(image: Image, room: number, maxHeight: number): { width: number; height: number } {
  const { picture } = image;
  const width = Math.min(room, image.width ?? naturalWidth(image, room));
  const naturalHeight = image.fit === "none" ? picture.height : width / (picture.width / picture.height);
  return { width, height: image.height ?? Math.min(maxHeight, naturalHeight) };
}

/** The share of the page's height that an image of no stated height may take. */
const MAX_IMAGE_SHARE = 0.6;

export function maxImageHeight({ run }: LayoutContext): number {
  return run.design.report.paper.innerHeight * MAX_IMAGE_SHARE;
}

/** Whether a cell takes no room at all, not even for its padding. */
function collapses(content: Content): boolean {
  switch (content.kind) {
    case "empty":
      return content.height === 0;
    case "text":
    case "grid":
    case "image":
    case "chart":
    case "line":
      return false;
  }
}

export class Measurer {
  readonly #layout: LayoutContext;
  readonly #widths: ColumnWidths;

  constructor(layout: LayoutContext, widths: ColumnWidths) {
    this.#layout = layout;
    this.#widths = widths;
  }

  band(band: Band, width: number): MeasuredBand {
    const { style, rule } = band;
    const available = width - style.paddingStart - style.paddingEnd;
    const grid = this.#grid(band.grid, available, band);
    const needed = gridHeight(grid) + style.paddingTop + style.paddingBottom;
    const spare = rule.canShrink ? 0 : (rule.height ?? 0) - needed;
    if (spare <= 0) return { band, grid, width, height: needed };
    return {
      band,
      grid: { ...grid, heights: grid.heights.map((height) => height + spare / grid.heights.length) },
      width,
      height: needed + spare,
    };
  }

  #grid(grid: Grid, available: number, band: Band): MeasuredGrid {
    const widths = this.#widths.resolve(grid.columns, available);
    const heights = new Array<number>(grid.rows).fill(0);
    for (const [row, height] of grid.minHeights ?? []) heights[row] = height;
    const cells = grid.cells.map((cell) =>
      this.#cell(cell, cell.at?.width ?? spanSize(widths, cell.column, cell.span, grid.columns.gutter), band),
    );
    const spanning = cells.some(({ cell }) => cell.rowSpan > 1);
    // A cell over several rows takes what they give, and adds the rest to the last.
    for (const { cell, height } of spanning ? cells.toSorted((a, b) => a.cell.rowSpan - b.cell.rowSpan) : cells) {
      if (cell.at) continue;
      const padding = collapses(cell.content) ? 0 : cell.style.paddingTop + cell.style.paddingBottom;
      const shortfall = height + padding - spanSize(heights, cell.row, cell.rowSpan, grid.rowGutter);
      const lastRow = cell.row + cell.rowSpan - 1;
      if (shortfall > 0) heights[lastRow] = (heights[lastRow] ?? 0) + shortfall;
    }
    return { grid, widths, heights, cells };
  }

  #cell(cell: Cell, outer: number, band: Band): MeasuredCell {
    const { content, style } = cell;
    const width = Math.max(0.5, outer - style.paddingStart - style.paddingEnd);
    switch (content.kind) {
      case "text": {
        if (style.rotate) {
          const { set, length } = setTurnedText(cell, content, width, band, this.#layout);
          return { cell, width, height: length, set };
        }
        if (content.blocks) {
          const set = setRichText(cell, content, width, band, this.#layout);
          return { cell, width, height: set.height, set };
        }
        const lines = wrapPlainText(cell, content, width, band, this.#layout);
        return { cell, width, height: lines.length * style.size * style.lineHeight, lines };
      }
      case "grid": {
        const grid = this.#grid(content.grid, width, band);
        return { cell, width, height: gridHeight(grid), grid };
      }
      case "image":
        return { cell, width, height: imageFrameSize(content, width, maxImageHeight(this.#layout)).height };
      case "chart":
        return { cell, width, height: content.data.height };
      case "line":
        return { cell, width, height: content.stroke.width };
      case "empty":
        return { cell, width, height: content.height };
    }
  }
}

function gridHeight({ grid, heights }: MeasuredGrid): number {
  return heights.length === 0 ? 0 : spanSize(heights, 0, heights.length, grid.rowGutter);
}
