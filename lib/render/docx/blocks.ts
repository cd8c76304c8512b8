// What a body, a header or a cell holds, while it can still be joined and spaced; and from that to the library's objects.

import { type IParagraphOptions, Paragraph, Table, TableBorders, TableCell, TableRow } from "docx";
import type { ComputedStyle } from "../../define/computed-style.ts";
import { total } from "../../layout/lengths.ts";
import { checkColumns } from "./size.ts";
import { toBorder, toShading, twips } from "./values.ts";

/** The smallest paragraph there can be, for where Word needs one and the report has none. */
export const SPACER_STYLE = "Spacer";

export interface RowCell {
  /** Its edges, in points from the start of the table. */
  readonly from: number;
  readonly to: number;
  readonly style: ComputedStyle;
  readonly merge?: "restart" | "continue";
  readonly blocks: readonly Block[];
}

export interface Row {
  readonly cells: readonly RowCell[];
  /** Whether it is repeated on each page. That holds only for the rows at the top of a table. */
  readonly header?: boolean;
  readonly keepNext?: boolean;
  readonly cantSplit?: boolean;
  readonly height?: number;
  readonly exactHeight?: boolean;
}

export interface TableBlock {
  readonly kind: "table";
  readonly rows: Row[];
  readonly rightToLeft: boolean;
  readonly indent?: number;
}

export type Block =
  | { readonly kind: "paragraph"; readonly options: IParagraphOptions }
  | TableBlock
  | { readonly kind: "space"; readonly height: number }
  | { readonly kind: "pageBreak" };

const TEXT_DIRECTIONS = { 0: undefined, 90: "tbRl", "-90": "btLr" } as const;

export function space(height: number): Block[] {
  return height > 0 ? [{ kind: "space", height }] : [];
}

/** Rounds to a quarter of a point, so that edges which nearly meet are one. */
const snap = (points: number) => Math.round(points * 4) / 4;

function toMargins({ paddingTop, paddingStart, paddingBottom, paddingEnd }: ComputedStyle) {
  return { top: twips(paddingTop), left: twips(paddingStart), bottom: twips(paddingBottom), right: twips(paddingEnd) };
}

/** In a right-to-left table, Word takes "left" to mean the side where lines start. */
function toCell(cell: RowCell, row: Row, edges: readonly number[], usualMargins: string): TableCell {
  const { style, from, to } = cell;
  const margins = toMargins(style);
  const span = edges.indexOf(snap(to)) - edges.indexOf(snap(from));
  const hasBorder = style.borderTop || style.borderBottom || style.borderStart || style.borderEnd;
  const borders = {
    top: toBorder(style.borderTop),
    left: toBorder(style.borderStart),
    bottom: toBorder(style.borderBottom),
    right: toBorder(style.borderEnd),
  };
  return new TableCell({
    width: { size: twips(snap(to) - snap(from)), type: "dxa" },
    columnSpan: span > 1 ? span : undefined,
    verticalMerge: cell.merge,
    borders: hasBorder ? borders : undefined,
    shading: toShading(style.background),
    margins: JSON.stringify(margins) === usualMargins ? undefined : margins,
    textDirection: TEXT_DIRECTIONS[style.rotate ?? 0],
    verticalAlign: ({ top: undefined, middle: "center", bottom: "bottom" } as const)[style.verticalAlign],
    children: toChildren(cell.blocks, { keepNext: row.keepNext }),
  });
}

/** Rows may divide their width differently, so the table's grid has the edges of them all. */
function toTable({ rows, rightToLeft, indent = 0 }: TableBlock): Table {
  const allEdges = rows.flatMap(({ cells }) => cells.flatMap(({ from, to }) => [snap(from), snap(to)]));
  const edges = [...new Set(allEdges)].sort((a, b) => a - b);
  const columnWidths = edges.slice(1).map((edge, index) => twips(edge - (edges[index] as number)));
  const usualCells = (rows[Math.floor(rows.length / 2)] as Row).cells;
  const margins = toMargins((usualCells[Math.floor(usualCells.length / 2)] as RowCell).style);
  const headerRows = rows.findIndex(({ header }) => !header);
  const tableRows = rows.map((row, index) => {
    const cells = row.cells.filter(({ from, to }) => snap(to) > snap(from));
    checkColumns(cells.length);
    return new TableRow({
      tableHeader: index < headerRows || undefined,
      cantSplit: row.cantSplit || undefined,
      height: row.height ? { value: twips(row.height), rule: row.exactHeight ? "exact" : "atLeast" } : undefined,
      children: cells.map((cell) => toCell(cell, row, edges, JSON.stringify(margins))),
    });
  });
  return new Table({
    rows: tableRows,
    columnWidths,
    width: { size: total(columnWidths), type: "dxa" },
    layout: "fixed",
    borders: TableBorders.NONE,
    margins,
    indent: indent ? { size: twips(indent), type: "dxa" } : undefined,
    visuallyRightToLeft: rightToLeft || undefined,
  });
}

export interface ChildOptions {
  readonly keepNext?: boolean;
  /** Set if the caller puts a paragraph after them. */
  readonly openEnded?: boolean;
}

/** Space and page breaks become properties of the paragraph after them. A table has neither, so it gets a spacer. */
export function toChildren(
  blocks: readonly Block[],
  { keepNext, openEnded }: ChildOptions = {},
): (Paragraph | Table)[] {
  const children: (Paragraph | Table)[] = [];
  let gap = 0;
  let pageBreakBefore = false;
  function addSpacer(keepsNext: boolean | undefined): void {
    const spacing = gap > 1 ? { line: twips(gap), lineRule: "exact" as const } : undefined;
    children.push(new Paragraph({ style: SPACER_STYLE, spacing, pageBreakBefore, keepNext: keepsNext || undefined }));
  }
  for (const block of blocks) {
    if (block.kind === "space") {
      gap += block.height;
      continue;
    }
    if (block.kind === "pageBreak") {
      pageBreakBefore = true;
      gap = 0;
      continue;
    }
    if (block.kind === "table") {
      // Word joins two tables that touch.
      if (gap > 0 || pageBreakBefore || children.at(-1) instanceof Table) addSpacer(true);
      children.push(toTable(block));
    } else {
      const { options } = block;
      const spacing = gap > 0 ? { ...options.spacing, before: twips(gap) } : options.spacing;
      children.push(new Paragraph({ keepNext: keepNext || undefined, ...options, spacing, pageBreakBefore }));
    }
    gap = 0;
    pageBreakBefore = false;
  }
  if (!openEnded && (gap > 0 || !(children.at(-1) instanceof Paragraph))) addSpacer(keepNext);
  return children;
}
