// Arranges what is on a page into headings, paragraphs and tables, from which Typst makes a PDF's accessibility tags.
import type { Cell, Grid } from "../../layout/band.ts";
import type { BoxItem } from "../../layout/paper/box.ts";
import type { PlacedBand } from "../../layout/paper/page.ts";
import { type BlockTree, isInline, nestBlocks, type TextBlock } from "../../layout/rich-text.ts";

/** Something for the template to draw. */
export type Node = { readonly kind: string } & Record<string, unknown>;

type TablePart = "header" | "body" | "footer";
type NodesByCell = ReadonlyMap<Cell, Node[]>;

class TableBuilder {
  readonly node: { kind: "table"; columns: number } & Record<TablePart, object[]>;
  #rows = 0;

  constructor(columns: number) {
    this.node = { kind: "table", columns, header: [], body: [], footer: [] };
  }

  get isEmpty(): boolean {
    return this.#rows === 0;
  }

  /** Adds a grid's rows, except those with nothing in them on this page. */
  add(grid: Grid, drawn: NodesByCell, partOf: (row: number) => TablePart): void {
    const cells = grid.cells.map((cell) => ({ cell, nodes: cellNodes(cell, drawn, (nodes) => nodes) }));
    const rows = [...new Set(cells.filter(({ nodes }) => nodes.length > 0).map(({ cell }) => cell.row))];
    for (const { cell, nodes } of cells) {
      if (!rows.includes(cell.row)) continue;
      const part = partOf(cell.row);
      const rowSpan =
        cell.rowSpan === 1
          ? 1
          : rows.filter((row) => row >= cell.row && row < cell.row + cell.rowSpan && partOf(row) === part).length;
      this.node[part].push({
        column: cell.column,
        row: this.#rows + rows.indexOf(cell.row),
        span: cell.span,
        rowSpan,
        nodes,
      });
    }
    this.#rows += rows.length;
  }
}

/** Those of a rich text's paragraphs, headings and lists that have something on this page. */
function blockNodes(blocks: readonly TextBlock[], fragments: readonly Node[]): Node[] {
  const byBlock: Node[][] = blocks.map(() => []);
  for (const fragment of fragments) byBlock[fragment.block as number]?.push(fragment);
  const build = (tree: BlockTree): Node[] =>
    tree.flatMap((branch): Node[] => {
      if (typeof branch === "object") {
        const items = branch.items.map(build).filter((item) => item.length > 0);
        return items.length > 0 ? [{ kind: "list", ordered: branch.ordered, items }] : [];
      }
      const nodes = byBlock[branch] ?? [];
      const level = blocks[branch]?.heading;
      return nodes.length > 0 ? [{ kind: level ? "heading" : "paragraph", level, nodes }] : [];
    });
  return build(nestBlocks(blocks));
}

/** PDF/UA lets no heading skip a level, and any page may be the first of those that are compiled together. */
function closeHeadingGaps(nodes: readonly Node[]): void {
  let previous = 0;
  const visit = (value: unknown): void => {
    if (typeof value !== "object" || value === null) return;
    const node = value as Node;
    if (node.kind === "heading") {
      previous = Math.min(node.level as number, previous + 1);
      node.level = previous;
    } else if (node.kind !== "text" && node.kind !== "run") {
      Object.values(node).forEach(visit);
    }
  };
  visit(nodes);
}

/** `enclose` wraps the lines of one text, in a paragraph for example. */
function cellNodes(cell: Cell, drawn: NodesByCell, enclose: (lines: Node[]) => Node[]): Node[] {
  const { content } = cell;
  switch (content.kind) {
    case "text": {
      const lines = drawn.get(cell);
      if (!lines) return [];
      return content.blocks && !isInline(content.blocks) ? blockNodes(content.blocks, lines) : enclose(lines);
    }
    case "image":
    case "chart":
      return drawn.get(cell) ?? [];
    case "grid":
      return gridNodes(content.grid, drawn, enclose);
    case "line":
    case "empty":
      // These are decoration, which gets no tag.
      return [];
    default:
      return content satisfies never;
  }
}

function gridNodes(grid: Grid, drawn: NodesByCell, enclose: (lines: Node[]) => Node[]): Node[] {
  if (!grid.table) return grid.cells.flatMap((cell) => cellNodes(cell, drawn, enclose));
  const { header, footer } = grid.table;
  const table = new TableBuilder(grid.columns.tracks.length);
  table.add(grid, drawn, (row) => {
    if (row < header) return "header";
    return row >= grid.rows - footer ? "footer" : "body";
  });
  return table.isEmpty ? [] : [table.node];
}

/** A page's bands as headings, paragraphs and tables, for the PDF's tags. */
export function buildStructure(bands: readonly PlacedBand[], toNode: (mark: BoxItem, y: number) => Node): Node[] {
  const nodes: Node[] = [];
  let table: TableBuilder | undefined;
  let hasHeading = false;
  for (const { band, box, y } of bands) {
    const { kind, tabular } = band.rule;
    const drawn = new Map<Cell, Node[]>();
    for (const mark of box.items) {
      if (!drawn.has(mark.cell)) drawn.set(mark.cell, []);
      drawn.get(mark.cell)?.push(toNode(mark, y));
    }
    if (drawn.size === 0) continue;
    const isHeader = kind === "columnHeader" || kind === "detailHeader";
    // A table has its header at the top only, so another header begins another table.
    if (!tabular || (isHeader && table?.node.body.length)) table = undefined;

    if (tabular) {
      if (!table) {
        table = new TableBuilder(band.grid.columns.tracks.length);
        nodes.push(table.node);
      }
      table.add(band.grid, drawn, () => (isHeader ? "header" : "body"));
    } else if (kind.startsWith("page") && box.items.every(({ cell, fragment }) => !cell.link && !fragment?.run.link)) {
      // Screen readers skip an artifact. A link may not be inside one.
      nodes.push({
        kind: "artifact",
        role: kind === "pageHeader" ? "header" : "footer",
        nodes: [...drawn.values()].flat(),
      });
    } else {
      const enclose = (lines: Node[]) => {
        const heading = kind === "title" && !hasHeading && !band.repeated;
        hasHeading ||= heading;
        return [heading ? { kind: "heading", level: 1, nodes: lines } : { kind: "paragraph", nodes: lines }];
      };
      nodes.push(...band.grid.cells.flatMap((cell) => cellNodes(cell, drawn, enclose)));
    }
  }
  closeHeadingGaps(nodes);
  return nodes;
}
