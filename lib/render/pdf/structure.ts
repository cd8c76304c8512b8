import type { Cell, Grid } from "../../layout/band.ts";
import type { Mark } from "../../layout/paper/box.ts";
import type { Placed } from "../../layout/paper/page.ts";

/** Something for the template to draw. */
export type Node = { readonly kind: string } & Record<string, unknown>;

type Part = "header" | "body" | "footer";
type Marks = ReadonlyMap<Cell, Node[]>;

class Table {
  readonly node: { kind: "table"; columns: number } & Record<Part, object[]>;
  #rows = 0;

  constructor(columns: number) {
    this.node = { kind: "table", columns, header: [], body: [], footer: [] };
  }

  /** Adds a grid's rows, less those with nothing in them on this page. */
  add(grid: Grid, marks: Marks, partOf: (row: number) => Part): void {
    const cells = grid.cells.map((cell) => ({ cell, nodes: contentOf(cell, marks, (nodes) => nodes) }));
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

/** `enclose` says what the lines of one cell amount to. */
function contentOf(cell: Cell, marks: Marks, enclose: (lines: Node[]) => Node[]): Node[] {
  const { content } = cell;
  if (content.kind !== "grid") {
    const nodes = marks.get(cell) ?? [];
    return content.kind === "text" && nodes.length > 0 ? enclose(nodes) : nodes;
  }
  const { grid } = content;
  if (!grid.table) return grid.cells.flatMap((inner) => contentOf(inner, marks, enclose));
  const { header, footer } = grid.table;
  const table = new Table(grid.columns.tracks.length);
  table.add(grid, marks, (row) => (row < header ? "header" : row >= grid.rows - footer ? "footer" : "body"));
  return table.node.header.length + table.node.body.length + table.node.footer.length > 0 ? [table.node] : [];
}

/** A page's bands as headings, paragraphs and tables, for the PDF's tags. */
export function structureOf(bands: readonly Placed[], nodeOf: (mark: Mark, y: number) => Node): Node[] {
  const nodes: Node[] = [];
  let table: Table | undefined;
  let titled = false;
  for (const { band, box, y } of bands) {
    const { kind, tabular } = band.rule;
    const marks = new Map<Cell, Node[]>();
    for (const mark of box.marks) marks.set(mark.cell, [...(marks.get(mark.cell) ?? []), nodeOf(mark, y)]);
    if (marks.size === 0) continue;
    const heads = kind === "columnHeader" || kind === "detailHeader";
    if (!tabular || (heads && table?.node.body.length)) table = undefined;

    if (tabular) {
      if (!table) {
        table = new Table(band.grid.columns.tracks.length);
        nodes.push(table.node);
      }
      table.add(band.grid, marks, () => (heads ? "header" : "body"));
    } else if (kind.startsWith("page") && box.marks.every(({ cell }) => !cell.link)) {
      nodes.push({
        kind: "artifact",
        role: kind === "pageHeader" ? "header" : "footer",
        nodes: [...marks.values()].flat(),
      });
    } else {
      const enclose = (lines: Node[]) => {
        const heading = kind === "title" && !titled && !band.repeated;
        titled ||= heading;
        return [{ kind: heading ? "heading" : "paragraph", nodes: lines }];
      };
      nodes.push(...band.grid.cells.flatMap((cell) => contentOf(cell, marks, enclose)));
    }
  }
  return nodes;
}
