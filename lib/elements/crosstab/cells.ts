// Makes the cells of a crosstab from its pivot: the headings of its rows and columns, and its figures.

import { encodeKeys, type PivotCell, type PivotResult } from "../../compute/pivot.ts";
import type { Link } from "../../define/api/link.ts";
import { type ComputedStyle, HAIRLINE, inheritStyle, type StylePatch } from "../../define/computed-style.ts";
import type { Axis, Dimension } from "../../define/design/model.ts";
import { bandStyle, CELL_PADDING } from "../../define/theme.ts";
import { amountsContent, linkAmounts } from "../../layout/amounts-content.ts";
import type { Cell, Content, Text } from "../../layout/band.ts";
import { createCell, NO_CONTENT } from "../../layout/compose.ts";
import type { Evaluator } from "../../layout/evaluator.ts";
import type { FillContext } from "../../layout/fill-context.ts";
import { resolveLink } from "../../layout/link.ts";
import { textContent, valueContent, withColors } from "../../layout/text.ts";
import { type Datum, toNative } from "../../value/datum.ts";
import type { Figure } from "../pivot/bind.ts";
import { indexByKeys, orderKeys } from "../pivot/keys.ts";
import { beginsWithin, findMissingPeriods, insertPeriods } from "../pivot/periods.ts";
import { CrosstabAxis, createCellAxes, type Path } from "./axes.ts";

export interface CrosstabRule {
  readonly pivot: number;
  /** How many of the pivot's dimensions go down. The rest go across. */
  readonly rowDepth: number;
  readonly figures: readonly Figure[];
  readonly totalRow: boolean;
  readonly totalColumn: boolean;
  readonly figureLink: ((keys: Record<Axis, readonly unknown[]>) => Link) | undefined;
  /** The width of its cell, in points. */
  readonly available: number;
}

interface FigureColumn {
  readonly path: Path;
  readonly figure: Figure;
}

const INDENT = 10;
const MAX_CELLS = 200_000;

function groupByParent(cells: readonly PivotCell[]): Map<string, Datum[]> {
  const byParent = new Map<string, Datum[]>();
  for (const { keys } of cells) {
    const parent = encodeKeys(keys.slice(0, -1));
    const siblings = byParent.get(parent) ?? [];
    siblings.push(keys.at(-1) ?? null);
    byParent.set(parent, siblings);
  }
  return byParent;
}

/**
 * For a dimension that only divides the periods before it, as months divide years: every period of its whole range,
 * so that a December without rows has its place though it is the last of its year.
 */
function listInnerPeriods(dimensions: readonly Dimension[], cells: readonly PivotCell[]): Datum[] | undefined {
  const dimension = dimensions.at(-1) as Dimension;
  const { input } = dimension;
  const dividesSameField = ({ step, input: other }: Dimension) =>
    step !== undefined && "field" in input && "field" in other && input.field === other.field;
  if (dimensions.length < 2 || !dimensions.every(dividesSameField)) return undefined;
  const keys = cells.map((cell) => cell.keys.at(-1) ?? null);
  return findMissingPeriods(keys, dimension) ?? [];
}

/** The keys along one axis as a tree, flattened with each parent before its children, or after them. */
function listPaths(
  dimensions: readonly Dimension[],
  cellsAtDepth: (depth: number) => readonly PivotCell[] | undefined,
  parents: "first" | "last",
  fillsPeriods: boolean,
): Path[] {
  const children = dimensions.map((_, index) => groupByParent(cellsAtDepth(index + 1) ?? []));
  const innerPeriods = dimensions.map((_, index) =>
    listInnerPeriods(dimensions.slice(0, index + 1), cellsAtDepth(index + 1) ?? []),
  );
  function missingPeriods(parent: Path, keys: readonly Datum[], dimension: Dimension): Datum[] {
    if (!fillsPeriods) return [];
    const inner = innerPeriods[parent.length];
    const outerPeriod = dimensions[parent.length - 1]?.step;
    if (inner && outerPeriod) return inner.filter((key) => beginsWithin(key, parent.at(-1) ?? null, outerPeriod));
    return findMissingPeriods(keys, dimension) ?? [];
  }
  function descendants(parent: Path): Path[] {
    const dimension = dimensions[parent.length];
    if (!dimension) return [];
    const present = orderKeys(children[parent.length]?.get(encodeKeys(parent)) ?? [], dimension, "asc");
    const keys = insertPeriods(present, missingPeriods(parent, present, dimension), dimension);
    return keys.flatMap((key) => {
      const path = [...parent, key];
      return parents === "first" ? [path, ...descendants(path)] : [...descendants(path), path];
    });
  }
  return descendants([]);
}

export class CrosstabCells {
  readonly columns: readonly FigureColumn[];
  /** For each row, its heading and then its figures. They have no positions yet. */
  readonly body: readonly (readonly Cell[])[];
  readonly #rule: CrosstabRule;
  readonly #evaluator: Evaluator;
  readonly #layout: FillContext["layout"];
  readonly #place: string;
  readonly #down: readonly Dimension[];
  readonly #across: readonly Dimension[];
  readonly #parentStyle: ComputedStyle;
  readonly #styles = new Map<string, ComputedStyle>();

  constructor(rule: CrosstabRule, { evaluator, layout }: FillContext, parentStyle: ComputedStyle, place: string) {
    this.#layout = layout;
    this.#rule = rule;
    this.#evaluator = evaluator;
    this.#parentStyle = parentStyle;
    this.#place = place;
    const { pivot, result } = evaluator.pivot(rule.pivot);
    this.#down = pivot.dimensions.slice(0, rule.rowDepth);
    this.#across = pivot.dimensions.slice(rule.rowDepth);

    const filled = this.#listAxes(result, true);
    // Empty periods give way before they make the crosstab too large.
    const fits = filled.rows.length * filled.columns.length * rule.figures.length <= MAX_CELLS;
    const { rows, columns } = fits ? filled : this.#listAxes(result, false);
    this.columns = columns.flatMap((path) => rule.figures.map((figure) => ({ path, figure })));
    if (rows.length * this.columns.length > MAX_CELLS)
      throw new Error(
        `The crosstab would have ${rows.length} rows and ${this.columns.length} columns, which is more than ${MAX_CELLS} cells.`,
      );

    const sets = result.map(indexByKeys);
    const totalsAt = ({ rows: row, columns: column }: Record<Axis, Path>) =>
      sets[this.#setIndex(row.length, column.length)]?.([...row, ...column])?.totals;
    const { design } = evaluator.run;
    const axes = {
      rows: new CrosstabAxis(rows, this.#down, design),
      columns: new CrosstabAxis(columns, this.#across, design),
    };
    const axesAt = createCellAxes(axes, totalsAt);
    this.body = rows.map((path, index) => {
      const heading = this.#rowHeading(path, index);
      const figures = this.columns.map((column) => {
        const paths = { rows: path, columns: column.path };
        const totals = totalsAt(paths);
        return this.#figureCell(totals && evaluator.inPivotCell(totals, axesAt(paths)), column, path, index);
      });
      return [heading, ...figures];
    });
  }

  /** The heading rows over some of the columns. */
  headings(columns: readonly FigureColumn[]): Cell[][] {
    const namesFigures = this.#rule.figures.length > 1 || this.#across.length === 0;
    const depth = this.#across.length + Number(namesFigures);
    return Array.from({ length: depth }, (_, level) => this.#headingRow(columns, level, level === depth - 1));
  }

  #listAxes(result: PivotResult, fillsPeriods: boolean): { rows: Path[]; columns: Path[] } {
    const rows = listPaths(this.#down, (depth) => result[this.#setIndex(depth, 0)], "first", fillsPeriods);
    const columns = listPaths(this.#across, (depth) => result[this.#setIndex(0, depth)], "last", fillsPeriods);
    if (this.#rule.totalRow) rows.push([]);
    if (this.#rule.totalColumn) columns.push([]);
    return { rows, columns };
  }

  /** Which of the pivot's grouping sets has the totals by so many row and column dimensions. */
  #setIndex(rowDepth: number, columnDepth: number): number {
    return rowDepth * (this.#across.length + 1) + columnDepth;
  }

  #text(text: string): Text {
    return textContent(text, false, this.#evaluator.run.design.rightToLeft);
  }

  #totalText(): Text {
    return this.#text(this.#evaluator.run.design.translate("Total"));
  }

  #keyText({ shown }: Dimension, key: Datum): Text {
    return { ...valueContent(this.#evaluator, shown, key), numeric: false, value: undefined };
  }

  /** Equal patches give the same object, because renderers cache by a style's identity. */
  #style(patch: StylePatch): ComputedStyle {
    const key = JSON.stringify(patch);
    const style = this.#styles.get(key) ?? inheritStyle(this.#parentStyle, { ...CELL_PADDING, ...patch });
    this.#styles.set(key, style);
    return style;
  }

  #rowStyle(path: Path, index: number, patch: StylePatch): ComputedStyle {
    const { theme } = this.#evaluator.run.design.report;
    const isGrandTotal = path.length === 0;
    if (isGrandTotal)
      return this.#style({ ...patch, ...bandStyle("summary", 0, theme), paddingTop: 5, paddingBottom: 5 });
    const isSubtotal = path.length < this.#down.length;
    if (isSubtotal) {
      const borderTop = index === 0 ? null : { width: HAIRLINE, color: theme.rule };
      return this.#style({ ...patch, weight: 600, borderTop, paddingTop: 4 });
    }
    return this.#style({ weight: 400, ...patch, background: index % 2 === 1 ? (theme.stripe ?? null) : null });
  }

  #rowHeading(path: Path, index: number): Cell {
    const dimension = this.#down[path.length - 1];
    const content = dimension ? this.#keyText(dimension, path.at(-1) ?? null) : this.#totalText();
    const paddingStart = 4 + INDENT * Math.max(0, path.length - 1);
    return createCell({}, this.#place, this.#rowStyle(path, index, { paddingStart }), content);
  }

  /** A cell without rows has no evaluator of its own. */
  #figureCell(inCell: Evaluator | undefined, column: FigureColumn, row: Path, rowIndex: number): Cell {
    const evaluator = this.#evaluator;
    const { shown } = column.figure;
    const { numberAlign: align } = evaluator.run.design;
    const isTotalColumn = column.path.length < this.#across.length;
    const rowStyle = this.#rowStyle(row, rowIndex, isTotalColumn ? { weight: 600 } : {});
    const content = inCell
      ? amountsContent(inCell, shown, { place: this.#place, style: rowStyle, align })
      : valueContent(evaluator, shown, null);
    const style = content.kind === "text" ? withColors(rowStyle, content.value?.formatted) : rowStyle;
    const cell = createCell({}, this.#place, style, content, align);
    const link = inCell && this.#link(row, column.path);
    return link ? { ...cell, link, content: linkAmounts(content, link) } : cell;
  }

  #link(row: Path, column: Path): string | undefined {
    const link = this.#rule.figureLink?.({ rows: row.map(toNative), columns: column.map(toNative) });
    return resolveLink(link, this.#place, this.#layout);
  }

  #columnHeading({ path, figure }: FigureColumn, level: number): Content {
    const dimension = this.#across[level];
    if (!dimension) return this.#text(figure.name);
    if (level < path.length) return this.#keyText(dimension, path[level] ?? null);
    return level === path.length ? this.#totalText() : NO_CONTENT;
  }

  /** Neighbours under the same key share a cell. */
  #headingRow(columns: readonly FigureColumn[], level: number, isLast: boolean): Cell[] {
    const { report, numberAlign } = this.#evaluator.run.design;
    const { borderBottom, ...heading } = bandStyle("columnHeader", 0, report.theme);
    const spanningStyle = this.#style({ ...heading, borderBottom: { width: HAIRLINE, color: report.theme.rule } });
    const style = this.#style({ ...heading, paddingBottom: 3, borderBottom: isLast ? borderBottom : null });
    const corner = isLast ? this.#text(this.#down.map(({ name }) => name).join(" / ")) : NO_CONTENT;
    const cells = [createCell({}, this.#place, style, corner)];
    const showsKeys = level < this.#across.length;
    let previousId: string | undefined;
    for (const [index, column] of columns.entries()) {
      const keys = column.path.slice(0, level + 1);
      const id = `${keys.length} ${encodeKeys(keys)}`;
      if (showsKeys && id === previousId) {
        const shared = cells.pop() as Cell;
        const sharedStyle = shared.content === NO_CONTENT ? style : spanningStyle;
        cells.push({ ...shared, span: shared.span + 1, align: "center", style: sharedStyle });
      } else {
        const content = this.#columnHeading(column, level);
        cells.push(createCell({ column: index + 1 }, this.#place, style, content, numberAlign));
      }
      previousId = id;
    }
    return cells;
  }
}
