// Draws a grid of cells as HTML: as the rows of a table, or as a CSS grid.

import type { ReactElement, ReactNode } from "react";
import { type Cell, type Grid, spanSize } from "../../layout/band.ts";
import { total } from "../../layout/lengths.ts";
import { findArrangement } from "./arrangement.ts";
import { cellCss, textWrapping } from "./cell-css.ts";
import { drawChartFrame, drawImage, drawText } from "./content.tsx";
import { cssLength, type StyleSheet, strokeCss } from "./css.ts";
import type { Attributes, BandContext } from "./draw-context.ts";
import { withLink } from "./link.tsx";

const ALIGN_CONTENT = { top: "start", middle: "center", bottom: "end" };

/** More columns than this do not fit a phone by wrapping their texts. */
const MAX_NARROW_COLUMNS = 5;

/** The box in which a table scrolls sideways, if the screen is too narrow for it. */
export function drawScrollBox(table: ReactElement, columnCount: number): ReactElement {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, which a keyboard must be able to do
    <div className="gb-scroll" data-wide={columnCount > MAX_NARROW_COLUMNS ? "" : undefined} tabIndex={0}>
      {table}
    </div>
  );
}

function drawContent(cell: Cell, outerWidth: number, context: BandContext): ReactNode {
  const { content, style, link } = cell;
  const innerWidth = outerWidth - style.paddingStart - style.paddingEnd;
  switch (content.kind) {
    case "text":
      return drawText(cell, content, context);
    case "image":
      return withLink(drawImage(content, context), link);
    case "chart":
      return drawChartFrame(content.data, innerWidth, style, context);
    case "grid":
      return drawGrid(content.grid, innerWidth, context);
    case "line":
      // A vertical line is the background of its cell.
      if (content.vertical) return null;
      return <div className={context.styles.classFor(`border-top:${strokeCss(content.stroke)};`)} />;
    case "empty":
      return content.height > 0 ? (
        <div className={context.styles.classFor(`height:${cssLength(content.height)};`)} />
      ) : null;
    default:
      return content satisfies never;
  }
}

export interface RowOptions {
  /** The `scope` of a cell that is a header. */
  headerScope(cell: Cell): "col" | "row" | "rowgroup" | undefined;
  rowCss?(row: number): string;
  /** What the band around the rows adds to a cell. */
  cellCss?(cell: Cell): string;
  readonly attributes?: Attributes;
}

/** A grid's rows, as rows of a table. */
export function drawRows(
  grid: Grid,
  widths: readonly number[],
  context: BandContext,
  options: RowOptions,
): ReactElement[] {
  const rows = Array.from({ length: grid.rows }, (): ReactElement[] => []);
  for (const cell of grid.cells) {
    const { column, span, rowSpan, style, content } = cell;
    const scope = content.kind === "empty" ? undefined : options.headerScope(cell);
    const Tag = scope ? "th" : "td";
    const added = options.cellCss?.(cell) ?? "";
    const css = () => `${cellCss(cell, context.view)}vertical-align:${style.verticalAlign};${added}`;
    // Nearly every cell is a text, whose CSS follows from a few facts and need not be written out each time.
    const className =
      content.kind === "text" && !content.bar
        ? context.styles.classForStyle(style, `${cell.align} ${textWrapping(content)} ${added}`, css)
        : context.styles.classFor(css());
    const drawn = drawContent(cell, spanSize(widths, column, span, grid.columns.gutter), context);
    // A cell of several columns is too wide to be held while its table scrolls, so only its text is.
    const holdsText = context.fluid && column === 0 && span > 1 && content.kind === "text";
    const followsRowSpan = context.fluid && column > 0 && rows[cell.row]?.length === 0;
    rows[cell.row]?.push(
      <Tag
        key={column}
        className={className}
        scope={scope}
        colSpan={span > 1 ? span : undefined}
        rowSpan={rowSpan > 1 ? rowSpan : undefined}
        data-inner={followsRowSpan ? "" : undefined}
      >
        {holdsText ? <div className="gb-held">{drawn}</div> : drawn}
      </Tag>,
    );
  }
  return rows.map((cells, row) => (
    <tr
      key={row}
      {...options.attributes}
      id={row === 0 ? (options.attributes?.id as string) : undefined}
      className={context.styles.classFor(options.rowCss?.(row) ?? "")}
    >
      {cells}
    </tr>
  ));
}

export function drawColumns(widths: readonly number[], available: number, styles: StyleSheet): ReactElement {
  return (
    <colgroup>
      {widths.map((width, index) => (
        <col key={index} className={styles.classFor(`width:${((100 * width) / available).toFixed(2)}%;`)} />
      ))}
    </colgroup>
  );
}

function drawTable(
  grid: Grid,
  { header, footer, rowHeaders }: NonNullable<Grid["table"]>,
  widths: readonly number[],
  available: number,
  context: BandContext,
): ReactElement {
  const { gutter } = grid.columns;

  const rows = drawRows(grid, widths, context, {
    headerScope({ row, column }) {
      if (row < header) return "col";
      return rowHeaders && column === 0 ? "row" : undefined;
    },
  });
  // Border spacing also goes around the table, where a gutter does not.
  const spacing =
    gutter || grid.rowGutter
      ? `border-collapse:separate!important;border-spacing:${cssLength(gutter)} ${cssLength(grid.rowGutter)};margin:-${cssLength(grid.rowGutter)} -${cssLength(gutter)};`
      : "";
  const percent = ((100 * spanSize(widths, 0, widths.length, gutter)) / available).toFixed(2);
  // In calc(), a zero needs a unit too.
  const outerGutters = gutter === 0 ? "0px" : cssLength(2 * gutter);
  const width = `width:calc(${percent}% + ${outerGutters})!important;`;
  const table = (
    <table className={context.styles.classFor(spacing + width)}>
      {drawColumns(widths, total(widths), context.styles)}
      {header > 0 && <thead>{rows.slice(0, header)}</thead>}
      <tbody>{rows.slice(header, grid.rows - footer)}</tbody>
      {footer > 0 && <tfoot>{rows.slice(grid.rows - footer)}</tfoot>}
    </table>
  );
  return context.fluid ? drawScrollBox(table, widths.length) : table;
}

/** A table of data becomes a table; any other grid only arranges things, and becomes a CSS grid. */
export function drawGrid(grid: Grid, available: number, context: BandContext): ReactElement {
  const widths = context.view.resolveWidths(grid.columns, available);
  if (grid.table) return drawTable(grid, grid.table, widths, available, context);
  const { gutter } = grid.columns;
  const spare = available - spanSize(widths, 0, widths.length, gutter);
  // Room that the columns leave goes to an empty one, so that they keep their proportions.
  const trackWidths = spare > gutter + 1 ? [...widths, spare - gutter] : widths;
  const tracks = trackWidths.map((width) => `minmax(min-content,${Math.max(1, width).toFixed(1)}fr)`);
  const cells = grid.cells.map((cell) => {
    const { column, row, span, rowSpan, style } = cell;
    const area = `${row + 1}/${column + 1}/span ${rowSpan}/span ${span}`;
    const css = `${cellCss(cell, context.view)}grid-area:${area};align-content:${ALIGN_CONTENT[style.verticalAlign]};`;
    return (
      <div key={`${row} ${column}`} className={context.styles.classFor(css)}>
        {drawContent(cell, spanSize(widths, column, span, gutter), context)}
      </div>
    );
  });
  return (
    <div
      data-arrangement={context.fluid ? findArrangement(grid) : undefined}
      className={context.styles.classFor(
        `display:grid;grid-template-columns:${tracks.join(" ")};gap:${cssLength(grid.rowGutter)} ${cssLength(gutter)};`,
      )}
    >
      {cells}
    </div>
  );
}
