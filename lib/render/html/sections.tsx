// Groups bands into the sections of an HTML table (`thead`, `tbody`, `tfoot`) or the blocks around it, and draws them.
import { Fragment, type ReactElement } from "react";
import type { Band, Cell, Content } from "../../layout/band.ts";
import { RepeatFinder } from "../../layout/repeats.ts";
import { withColors } from "../../layout/text.ts";
import { cssLength, decorationCss, paddingCss } from "./css.ts";
import type { Attributes, BandContext, DrawContext } from "./draw-context.ts";
import { drawGrid, drawRows } from "./grid.tsx";
import type { SheetView } from "./view.ts";

/** Bands that share an element: a part of the main table, or a `div` before or after it. */
export interface Section {
  readonly tag: "div" | "thead" | "tbody" | "tfoot";
  readonly bands: Band[];
}

/** A long run of rows is cut into sections of this many, so that it can be written as it comes. */
const MAX_SECTION_BANDS = 500;

function sectionTag({ rule: { kind } }: Band, view: SheetView): Section["tag"] {
  if (!view.columns || kind === "title" || kind === "noData" || kind.startsWith("page")) return "div";
  if (kind === "columnHeader") return "thead";
  return kind === "summary" || kind === "columnFooter" ? "tfoot" : "tbody";
}

/** A repeated value is only made invisible, so that it is still read aloud, copied and found. */
function hideRepeats(band: Band, finder: RepeatFinder): Band {
  const repeats = finder.find(band);
  if (repeats.length === 0) return band;
  const hide = (cell: Cell) => ({ ...cell, link: undefined, style: withColors(cell.style, { color: "#00000000" }) });
  const cells = band.grid.cells.map((cell) => (repeats.includes(cell) ? hide(cell) : cell));
  return { ...band, grid: { ...band.grid, cells } };
}

/**
 * Each group begins a `tbody`, which is what its header's `scope` refers to.
 * An undefined band means that none is ready yet. It is passed on, so that the caller can let other work run.
 */
export function* splitIntoSections(bands: Iterable<Band | undefined>, view: SheetView): Generator<Section | undefined> {
  const finder = new RepeatFinder();
  let section: Section | undefined;
  for (const band of bands) {
    if (!band) {
      yield undefined;
      continue;
    }
    const tag = sectionTag(band, view);
    const opensGroup = band.rule.kind === "groupHeader" && section?.bands.at(-1)?.rule.kind !== "groupHeader";
    if (section && (section.tag !== tag || opensGroup || section.bands.length >= MAX_SECTION_BANDS)) {
      yield section;
      section = undefined;
    }
    section ??= { tag, bands: [] };
    section.bands.push(hideRepeats(band, finder));
  }
  yield section;
}

function findFirstText(cells: readonly Cell[]): Cell | undefined {
  for (const cell of cells) {
    const { content } = cell;
    switch (content.kind) {
      case "text":
        if (content.text) return cell;
        break;
      case "grid": {
        const found = findFirstText(content.grid.cells);
        if (found) return found;
        break;
      }
      case "chart":
      case "image":
      case "line":
      case "empty":
        // These have no text that could be a heading.
        break;
      default:
        content satisfies never;
    }
  }
  return undefined;
}

/** Whether it can be the header of its row. */
function isLabel(content: Content): boolean {
  switch (content.kind) {
    case "text":
      return !content.numeric;
    case "grid":
    case "chart":
    case "image":
    case "line":
    case "empty":
      // A screen reader repeats a header for each cell, which suits only words.
      return false;
    default:
      return content satisfies never;
  }
}

function drawBlock(context: BandContext, attributes?: Attributes): ReactElement {
  const { style, grid, rule } = context.band;
  const height = rule.height === undefined || rule.canShrink ? "" : `min-height:${cssLength(rule.height)};`;
  return (
    <div
      data-band={rule.kind}
      {...attributes}
      className={context.styles.classFor(`display:grid;${height}${paddingCss(style)}${decorationCss(style)}`)}
    >
      {drawGrid(grid, context.view.width - style.paddingStart - style.paddingEnd, context)}
    </div>
  );
}

function drawTableRows(context: BandContext): ReactElement[] {
  const { band, view } = context;
  const { style, grid, rule } = band;
  const first = grid.cells.find(({ content }) => content.kind !== "empty");
  const labelled = first !== undefined && isLabel(first.content);
  const last = grid.rows - 1;
  const height = rule.height === undefined || rule.canShrink ? "" : `height:${cssLength(rule.height / grid.rows)};`;
  return drawRows(grid, view.resolveWidths(grid.columns, view.width), context, {
    attributes: { "data-band": rule.kind, ...context.bandAttributes?.(band) },
    headerScope(cell) {
      if (rule.kind === "columnHeader" || rule.kind === "detailHeader") return "col";
      if (cell !== first || rule.kind === "detail") return undefined;
      if (rule.kind === "groupHeader") return "rowgroup";
      return labelled ? "row" : undefined;
    },
    rowCss: (row) =>
      height +
      decorationCss({
        ...style,
        borderTop: row === 0 ? style.borderTop : null,
        borderBottom: row === last ? style.borderBottom : null,
      }),
    // A row has no padding of its own, so the band's goes to the cells at its edges.
    cellCss({ row, column, rowSpan, style: cellStyle }) {
      let css = "";
      if (row === 0 && style.paddingTop)
        css += `padding-block-start:${cssLength(cellStyle.paddingTop + style.paddingTop)};`;
      if (row + rowSpan > last && style.paddingBottom)
        css += `padding-block-end:${cssLength(cellStyle.paddingBottom + style.paddingBottom)};`;
      // The portal makes room for the buttons that fold groups.
      if (context.fluid && column === 0)
        css += `padding-inline-start:calc(${cellStyle.paddingStart ? cssLength(cellStyle.paddingStart) : "0px"} + var(--fold-room));`;
      return css;
    },
  });
}

export function drawSection({ tag: Tag, bands }: Section, shared: DrawContext): ReactElement {
  const title = bands.find(({ rule }) => rule.kind === "title");
  const heading = title && !shared.fluid ? findFirstText(title.grid.cells) : undefined;
  const drawBand = (band: Band) => {
    const context = { ...shared, band, heading };
    if (Tag === "div") return drawBlock(context, shared.bandAttributes?.(band));
    return band.rule.tabular ? (
      drawTableRows(context)
    ) : (
      <tr {...shared.bandAttributes?.(band)}>
        <td colSpan={shared.view.columns?.tracks.length}>{drawBlock(context)}</td>
      </tr>
    );
  };
  return (
    <Tag>
      {bands.map((band, index) => (
        <Fragment key={index}>{drawBand(band)}</Fragment>
      ))}
    </Tag>
  );
}
