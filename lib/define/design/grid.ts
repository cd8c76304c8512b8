// Binds the cells of a band or a container: places each element in the grid, and asks its definition for its content.
import { quote } from "../../errors/hints.ts";
import type { Cells, Element, ElementOptions, ValueOptions } from "../api/elements.ts";
import type { Shape } from "../api/shape.ts";
import type { Align, StylePatch } from "../computed-style.ts";
import { getOrigin } from "../origin.ts";
import { CELL_PADDING } from "../theme.ts";
import type { Binder } from "./binder.ts";
import { type BindContext, describeElement, getDefinition, isElement } from "./element-definition.ts";
import { parseFixedPlace } from "./fixed-place.ts";
import { bindIndicators } from "./indicators.ts";
import type { CellPosition, CellRule, ContentRule, GridColumns, GridRule } from "./model.ts";
import { Placement, widthLimits } from "./placement.ts";
import { bindStyled, toCallback } from "./styled.ts";

const EMPTY_RULE: ContentRule = { kind: "empty", height: 0 };

export interface GridSpec {
  readonly columns: GridColumns;
  /** Each list starts a new row. */
  readonly lists: readonly Cells[];
  readonly rowGutter?: number;
  /** The style that the container gives a cell; `list` is the index of the list that the cell's row belongs to. */
  cellStyle?(position: CellPosition, list: number): StylePatch;
}

interface PlacedElement {
  /** As the author wrote it. */
  readonly written: Element;
  /** What it expands to, which is mostly the same. */
  readonly element: Element;
  readonly position: CellPosition;
}

/** How many columns it takes to hold the cells in one row. */
export function columnsNeeded(cells: Cells): number {
  let next = 0;
  let most = 1;
  for (const cell of Array.isArray(cells) ? cells : []) {
    const { column = next, span = 1 } = (cell?.options ?? {}) as ElementOptions<Shape>;
    next = column + span;
    most = Math.max(most, next);
  }
  return Number.isSafeInteger(most) ? most : 1;
}

export function autoColumns(count: number): "auto"[] {
  return Array.from({ length: count }, () => "auto");
}

function defaultCellStyle({ link }: ElementOptions<Shape>, { report }: Binder): StylePatch {
  return link ? { ...CELL_PADDING, color: report.theme.accent } : CELL_PADDING;
}

/** Numbers go to the right. Undefined where it is not known ahead whether the value is one. */
function defaultAlign(content: ContentRule, { column, span }: CellPosition, context: BindContext): Align | undefined {
  if (content.kind !== "value") return "start";
  const { ref, numeric } = content.shown;
  // A number that heads a group is its name, not an amount.
  const isHeading = context.band.kind === "groupHeader" && (ref.from === "key" || (column === 0 && span > 1));
  if (isHeading) return "start";
  if (numeric === undefined) return undefined;
  return numeric ? context.binder.numberAlign : "start";
}

function bindHideRepeats(
  { hideRepeats, at }: ValueOptions<Shape>,
  { binder, band, diagnostics }: BindContext,
): boolean {
  if (!hideRepeats) return false;
  const { report } = binder;
  if (at) diagnostics.fault("hideRepeats does not apply at a fixed place.");
  if (band.kind !== "detail" && band.kind !== "groupFooter")
    diagnostics.fault("hideRepeats needs a detail band or a group's footer.");
  if (report.nested || binder.depth > report.depth)
    diagnostics.fault("hideRepeats does not apply inside a container or a subreport.");
  return true;
}

function bindCell(
  element: Element,
  position: CellPosition,
  containerStyle: StylePatch,
  context: BindContext,
): CellRule {
  const { binder, diagnostics } = context;
  const definition = getDefinition(element, binder);
  const options: ElementOptions<Shape> = element.options;
  const defaultStyle = definition.defaultStyle?.(binder) ?? defaultCellStyle(options, binder);
  const styled = bindStyled(binder, options, { ...defaultStyle, ...containerStyle }, diagnostics);
  const at = diagnostics.at("at").option(options.at, (place) => parseFixedPlace(place, binder.report.paper));
  const available =
    (at?.width ?? context.available) - (styled.style.paddingStart ?? 0) - (styled.style.paddingEnd ?? 0);
  const bindContent = () => definition.bind?.(element, { ...context, available });
  const content = diagnostics.attempt(() => binder.nested(bindContent)) ?? EMPTY_RULE;
  if (content.kind === "dynamic" && content.width !== undefined && content.width > available + 0.01)
    diagnostics.fault(`it is ${content.width.toFixed(1)}pt wide, where there is room for ${available.toFixed(1)}pt.`);
  return {
    ...position,
    ...styled,
    at,
    content,
    align: defaultAlign(content, position, context),
    link: definition.handlesLink ? undefined : toCallback(options.link),
    indicators: bindIndicators(options, content, context),
    hideRepeats: bindHideRepeats(options, context),
  };
}

/** Puts one list of cells in the grid. An element that cannot be placed is noted as a fault, and left out. */
function placeCells(cells: Cells, placement: Placement, context: BindContext): PlacedElement[] {
  const { binder } = context;
  if (!Array.isArray(cells)) {
    context.diagnostics.fault("its cells must be given as a list.");
    return [];
  }
  const placed: PlacedElement[] = [];
  for (const cell of cells) {
    const written: unknown = cell ?? binder.factory.empty();
    if (!isElement(written, binder)) {
      context.diagnostics.fault(`${quote(cell)} is not an element. For text, use b.label.`);
      continue;
    }
    const name = describeElement(written, binder);
    const diagnostics = context.diagnostics.at(name).from(getOrigin(written));
    diagnostics.attempt(() => {
      const element = getDefinition(written, binder).expand?.(written, { ...context, diagnostics }) ?? written;
      placed.push({ written, element, position: placement.take(written.options, name) });
    });
  }
  return placed;
}

/** `listStarts` has the row at which each of the lists starts. */
export function bindGrid(
  { columns, lists, rowGutter = 0, cellStyle }: GridSpec,
  context: BindContext,
): { grid: GridRule; listStarts: number[] } {
  const { binder, diagnostics, available } = context;
  const widthAt = diagnostics.attempt(() => widthLimits(columns, available)) ?? (() => available);
  const placement = new Placement(columns.tracks.length);
  const listStarts: number[] = [];
  const placed = lists.flatMap((cells) => {
    listStarts.push(placement.endRow());
    return placeCells(cells, placement, context);
  });
  const empty = binder.factory.empty();
  for (const position of placement.gaps()) placed.push({ written: empty, element: empty, position });
  placed.sort(({ position: a }, { position: b }) => a.row - b.row || a.column - b.column);

  const cells = placed.map(({ written, element, position }) => {
    const list = listStarts.findLastIndex((start) => start <= position.row);
    return bindCell(element, position, cellStyle?.(position, list) ?? {}, {
      ...context,
      diagnostics: diagnostics.at(describeElement(element, binder)).from(getOrigin(written)),
      available: widthAt(position),
    });
  });
  return { grid: { columns, rows: placement.rows, rowGutter, cells, table: undefined }, listStarts };
}

/** Gives a header cell that has no alignment of its own that of the cell below it. */
export function alignAbove(header: CellRule, below: readonly CellRule[]): CellRule {
  const cell = below.find(
    ({ column, span, content }) => column === header.column && span === header.span && content.kind !== "empty",
  );
  if (!cell || header.content.kind === "value") return header;
  return { ...header, align: cell.style.align ?? cell.align ?? header.align };
}
