// Turns a measured band into a box: the shapes, lines of text and pictures to draw, each at its position.
import type { Align, ComputedStyle } from "../../define/computed-style.ts";
import type { FixedPlace } from "../../define/design/model.ts";
import { barColor, type Cell, type Grid, type Image, type RowBreak, spanSize, type Text } from "../band.ts";
import type { LayoutContext } from "../context.ts";
import type { Fragment, SetLine, SetText } from "../type/set-blocks.ts";
import type { TextLine } from "../type/wrap.ts";
import { keepLines } from "./keep-lines.ts";
import { imageFrameSize, type MeasuredBand, type MeasuredCell, type MeasuredGrid, maxImageHeight } from "./measure.ts";

/** In points. `x` runs from the start of the line, so a right-to-left page is this one mirrored. */
export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Shape extends Rectangle {
  readonly color: string;
  /** Rules are painted after all fills, so that no neighbour's background covers half of one. */
  readonly isRule: boolean;
}

/** A line of text, an image or a chart: something that cannot be split. */
export interface BoxItem extends Rectangle {
  readonly cell: Cell;
  readonly line?: TextLine;
  /** In place of `line`, for rich or turned text. The item is the fragment's whole line, or all of a turned text. */
  readonly fragment?: Fragment;
  /** The index of the fragment's block. */
  readonly block?: number;
}

/** The extent of a nested table or of one of its groups, so that its header can be repeated. */
export interface TableExtent extends Rectangle {
  readonly headerHeight: number;
}

/** A stretch of a box, from its top. */
export interface Stretch {
  readonly y: number;
  readonly height: number;
}

/** A place in a box at which a page must end. */
export interface ForcedBreak {
  readonly y: number;
  /** Whether what follows starts on an odd page. */
  readonly odd: boolean;
}

/** A band as things to draw, measured from its own top. */
export interface Box {
  readonly height: number;
  readonly shapes: readonly Shape[];
  /** In reading order. */
  readonly items: readonly BoxItem[];
  /** Where rows end, at any depth: the best places to split. */
  readonly rowEdges: readonly number[];
  readonly tables: readonly TableExtent[];
  /** A page break keeps out of these if it can, such as a paragraph's first two lines, or a row and its total. */
  readonly keeps: readonly Stretch[];
  readonly breaks: readonly ForcedBreak[];
  /** What stands at fixed places on the page. It is measured from the page's corner, and takes no room in the band. */
  readonly pinned?: Box;
}

/** How much of a cell's spare room goes before its content. */
export const HORIZONTAL_SHARE: Readonly<Record<Align, number>> = { start: 0, justify: 0, center: 0.5, end: 1 };
const VERTICAL_SHARE = { top: 0, middle: 0.5, bottom: 1 };

/** How far into the rows on either side an avoided break is kept out, in points. */
const KEPT_REACH = 8;

class BoxBuilder implements Box {
  readonly height: number;
  readonly shapes: Shape[] = [];
  readonly items: BoxItem[] = [];
  readonly rowEdges: number[] = [];
  readonly tables: TableExtent[] = [];
  readonly keeps: Stretch[] = [];
  readonly breaks: ForcedBreak[] = [];
  pinned: BoxBuilder | undefined;
  readonly #layout: LayoutContext;

  constructor(height: number, layout: LayoutContext) {
    this.height = height;
    this.#layout = layout;
  }

  #rule(x: number, y: number, width: number, height: number, color: string): void {
    this.shapes.push({ x, y, width, height, color, isRule: true });
  }

  /** Borders straddle their edge, so that two neighbours' make one line. */
  decorate(style: ComputedStyle, x: number, y: number, width: number, height: number): void {
    const { background, borderTop: top, borderBottom: bottom, borderStart: start, borderEnd: end } = style;
    if (background) this.shapes.push({ x, y, width, height, color: background, isRule: false });
    if (!top && !bottom && !start && !end) return;
    const before = (start?.width ?? 0) / 2;
    const after = (end?.width ?? 0) / 2;
    if (top) this.#rule(x - before, y - top.width / 2, width + before + after, top.width, top.color);
    if (bottom)
      this.#rule(x - before, y + height - bottom.width / 2, width + before + after, bottom.width, bottom.color);
    if (start) this.#rule(x - before, y, start.width, height, start.color);
    if (end) this.#rule(x + width - after, y, end.width, height, end.color);
  }

  #addRowBreaks(rowBreaks: ReadonlyMap<number, RowBreak>, tops: readonly number[]): void {
    for (const [row, rowBreak] of rowBreaks) {
      const y = tops[row] as number;
      // From just inside the row above to just inside this one, so that a tall row can still be split.
      if (rowBreak === "avoid") this.keeps.push({ y: y - KEPT_REACH, height: 2 * KEPT_REACH });
      else this.breaks.push({ y, odd: rowBreak === "odd" });
    }
  }

  /** Notes the extents of a table that has a header, and of its sections. */
  #addTables(
    grid: Grid,
    widths: readonly number[],
    heights: readonly number[],
    x: number,
    tops: readonly number[],
  ): void {
    const width = spanSize(widths, 0, widths.length, grid.columns.gutter);
    const whole = grid.table?.header ? [{ row: 0, headerRows: grid.table.header, rows: grid.rows }] : [];
    for (const { row, headerRows, rows } of [...whole, ...(grid.sections ?? [])]) {
      const height = spanSize(heights, row, rows, grid.rowGutter);
      const headerHeight = spanSize(heights, row, headerRows, grid.rowGutter);
      this.tables.push({ x, y: tops[row] as number, width, height, headerHeight });
    }
  }

  #pin(measured: MeasuredCell, { x, y, width, height = 0 }: FixedPlace): void {
    const { style, place } = measured.cell;
    const outerHeight = Math.max(height, measured.height + style.paddingTop + style.paddingBottom);
    if (y + outerHeight > this.#layout.run.design.report.paper.height + 1)
      this.#layout.problems.warn(`${place}: it runs off the foot of the page. Move it up, or widen it.`);
    this.pinned ??= new BoxBuilder(0, this.#layout);
    const { pinned } = this;
    pinned.#cell(measured, x, y, width, outerHeight);
    // What is pinned within it is measured from the same corner.
    pinned.items.push(...(pinned.pinned?.items ?? []));
    pinned.shapes.push(...(pinned.pinned?.shapes ?? []));
    pinned.pinned = undefined;
  }

  #plainText(cell: Cell, lines: readonly TextLine[], x: number, y: number, width: number): void {
    const height = cell.style.size * cell.style.lineHeight;
    lines.forEach((line, index) => {
      if (line.text) this.items.push({ x, y: y + index * height, width, height, cell, line });
    });
    if (lines.length === 1) return;
    const placed = lines.map(({ wrapped }, index) => ({ y: y + index * height, height, wrapped }));
    for (const keep of keepLines(placed)) this.keeps.push(keep);
  }

  #richText(cell: Cell, { blocks }: Text, { lines }: SetText, x: number, y: number, width: number): void {
    for (const { fragments, block, y: top, height } of lines)
      for (const fragment of fragments) this.items.push({ x, y: y + top, width, height, cell, fragment, block });
    const place = (line: SetLine) => ({ ...line, y: y + line.y, isHeading: Boolean(blocks?.[line.block]?.heading) });
    for (const keep of keepLines(lines.map(place))) this.keeps.push(keep);
  }

  /** The stack of lines is aligned in the cell as a picture would be. */
  #turnedText(cell: Cell, set: SetText, { x, y, width, height }: Rectangle): void {
    const frame = { x: x + (width - set.height) * HORIZONTAL_SHARE[cell.align], y, width: set.height, height };
    for (const { fragments, block, y: top } of set.lines) {
      for (const fragment of fragments)
        this.items.push({ ...frame, cell, block, fragment: { ...fragment, baseline: top + fragment.baseline } });
    }
  }

  grid({ grid, widths, heights, cells }: MeasuredGrid, x: number, y: number): void {
    const { gutter } = grid.columns;
    const tops = [y];
    for (const height of heights) tops.push((tops.at(-1) as number) + height + grid.rowGutter);
    for (const top of tops.slice(1)) this.rowEdges.push(top - grid.rowGutter);
    if (grid.rowBreaks) this.#addRowBreaks(grid.rowBreaks, tops);
    if (grid.table) this.#addTables(grid, widths, heights, x, tops);
    for (const measured of cells) {
      const { column, span, row, rowSpan, at } = measured.cell;
      if (at) {
        this.#pin(measured, at);
        continue;
      }
      const left = x + spanSize(widths, 0, column, gutter) + gutter;
      this.#cell(
        measured,
        left,
        tops[row] as number,
        spanSize(widths, column, span, gutter),
        spanSize(heights, row, rowSpan, grid.rowGutter),
      );
    }
  }

  #cell(
    { cell, width, height, lines, set, grid }: MeasuredCell,
    left: number,
    top: number,
    outerWidth: number,
    outerHeight: number,
  ): void {
    const { style, content } = cell;
    const room = outerHeight - style.paddingTop - style.paddingBottom;
    this.decorate(style, left, top, outerWidth, outerHeight);
    const x = left + style.paddingStart;
    const y = top + style.paddingTop + (room - height) * VERTICAL_SHARE[style.verticalAlign];
    switch (content.kind) {
      case "text": {
        const { bar } = content;
        if (bar && bar.end > bar.start) {
          const frame = { x: x + bar.start * width, y, width: (bar.end - bar.start) * width, height };
          this.shapes.push({ ...frame, color: barColor(bar), isRule: false });
        }
        if (lines) this.#plainText(cell, lines, x, y, width);
        else if (set && style.rotate) this.#turnedText(cell, set, { x, y, width, height });
        else if (set) this.#richText(cell, content, set, x, y, width);
        break;
      }
      case "grid":
        if (grid) this.grid(grid, x, y);
        break;
      case "chart":
        this.items.push({ x, y, width, height, cell });
        break;
      case "image": {
        const frame = imageFrameSize(content, width, maxImageHeight(this.#layout));
        const indent = (width - frame.width) * HORIZONTAL_SHARE[cell.align];
        this.items.push({ x: x + indent, y, width: frame.width, height, cell });
        break;
      }
      case "line": {
        const { width: thickness, color } = content.stroke;
        if (content.vertical) this.#rule(x + (width - thickness) / 2, top + style.paddingTop, thickness, room, color);
        else this.#rule(x, y, width, thickness, color);
        break;
      }
      case "empty":
        break;
      default:
        content satisfies never;
    }
  }
}

export function drawBand({ band: { style }, grid, width, height }: MeasuredBand, layout: LayoutContext): Box {
  const builder = new BoxBuilder(height, layout);
  builder.decorate(style, 0, 0, width, height);
  builder.grid(grid, style.paddingStart, style.paddingTop);
  return builder;
}

/** The size at which an image is drawn, centred in its frame. What sticks out is cropped. */
export function pictureSize(
  { picture, fit }: Pick<Image, "picture" | "fit">,
  frame: Pick<Rectangle, "width" | "height">,
): [number, number] {
  if (fit === "stretch") return [frame.width, frame.height];
  if (fit === "none") return [picture.width, picture.height];
  const choose = fit === "fit" ? Math.min : Math.max;
  const scale = choose(frame.width / picture.width, frame.height / picture.height);
  return [picture.width * scale, picture.height * scale];
}
