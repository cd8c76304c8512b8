// Arranges what is on a page into headings, paragraphs, lists, figures and tables, which become a PDF's tags.
import type { Cell, Grid } from "../../layout/band.ts";
import type { BoxItem } from "../../layout/paper/box.ts";
import type { PlacedBand } from "../../layout/paper/page.ts";
import { type BlockTree, isInline, nestBlocks, type TextBlock } from "../../layout/rich-text.ts";
import type { Mark, PageLink, Tag } from "./page-marks.ts";

/** A line, an image or a chart, with its number on the page. */
export interface MarkedItem {
  readonly item: BoxItem;
  readonly mark: Mark;
  readonly link: PageLink | undefined;
  /** For an image or a chart that is more than decoration. */
  readonly figure: Pick<Tag, "alt" | "attributes"> | undefined;
}

export interface PageStructure {
  readonly tags: readonly Tag[];
  /** The marks of the page's headers and footers, which a screen reader skips. */
  readonly furniture: ReadonlyMap<Mark, "Header" | "Footer">;
}

type TablePart = "THead" | "TBody" | "TFoot";
type Child = Tag["children"][number];
type ItemsByCell = ReadonlyMap<Cell, MarkedItem[]>;
/** Wraps the lines of one text, in a paragraph for example. */
type Enclose = (lines: Child[]) => Child[];

const asTheyAre: Enclose = (lines) => lines;

function cellTag(part: TablePart, span: number, rowSpan: number, children: Child[]): Tag {
  const scope = part === "THead" ? " /Scope /Column" : "";
  const spans = (span > 1 ? ` /ColSpan ${span}` : "") + (rowSpan > 1 ? ` /RowSpan ${rowSpan}` : "");
  return {
    type: part === "THead" ? "TH" : "TD",
    attributes: scope || spans ? `/O /Table${scope}${spans}` : undefined,
    children,
  };
}

class TableBuilder {
  readonly #parts: Tag[] = [];
  readonly tag: Tag = { type: "Table", children: this.#parts };

  get hasBody(): boolean {
    return this.#parts.some(({ type }) => type === "TBody");
  }

  #addRow(part: TablePart): Child[] {
    if (this.#parts.at(-1)?.type !== part) this.#parts.push({ type: part, children: [] });
    const row = { type: "TR", children: [] };
    this.#parts.at(-1)?.children.push(row);
    return row.children;
  }

  /** Adds a grid's rows, except those with nothing in them on this page. */
  add(grid: Grid, drawn: ItemsByCell, partOf: (row: number) => TablePart): void {
    const cells = grid.cells.map((cell) => ({ cell, children: cellChildren(cell, drawn, asTheyAre) }));
    const rows = new Map<number, Child[]>();
    for (const { cell, children } of cells)
      if (children.length > 0 && !rows.has(cell.row)) rows.set(cell.row, this.#addRow(partOf(cell.row)));
    for (const { cell, children } of cells) {
      const part = partOf(cell.row);
      const end = cell.row + cell.rowSpan;
      // Every row must have all its columns, so a cell that spans rows is cut to those that are here, part by part.
      for (let row = cell.row; row < end; ) {
        const spanned = [];
        const ownPart = partOf(row);
        for (; row < end && partOf(row) === ownPart; row++) if (rows.has(row)) spanned.push(row);
        const tag = cellTag(ownPart, cell.span, spanned.length, ownPart === part ? children : []);
        rows.get(spanned[0] ?? -1)?.push(tag);
      }
    }
  }
}

/** An image that is only decoration gets no tag. */
function itemChildren({ item, mark, link, figure }: MarkedItem): Child[] {
  const isText = item.cell.content.kind === "text";
  const picture = figure ? [{ type: "Figure", ...figure, children: [mark] }] : [];
  const children = isText ? [mark] : picture;
  return link ? [{ type: "Link", link, children }] : children;
}

/** Those of a rich text's paragraphs, headings and lists that have something on this page. */
function blockTags(blocks: readonly TextBlock[], items: readonly MarkedItem[]): Tag[] {
  const byBlock: Child[][] = blocks.map(() => []);
  for (const marked of items) byBlock[marked.item.block as number]?.push(...itemChildren(marked));
  const build = (tree: BlockTree): Tag[] =>
    tree.flatMap((branch): Tag[] => {
      if (typeof branch === "object") {
        const bodies = branch.items.map(build).filter((body) => body.length > 0);
        const children = bodies.map((body) => ({ type: "LI", children: [{ type: "LBody", children: body }] }));
        const attributes = `/O /List /ListNumbering /${branch.ordered ? "Decimal" : "Disc"}`;
        return children.length > 0 ? [{ type: "L", attributes, children }] : [];
      }
      const children = byBlock[branch] ?? [];
      const level = blocks[branch]?.heading;
      return children.length > 0 ? [{ type: level ? "H" : "P", level, children }] : [];
    });
  return build(nestBlocks(blocks));
}

function cellChildren(cell: Cell, drawn: ItemsByCell, enclose: Enclose): Child[] {
  const { content } = cell;
  if (content.kind === "grid") return gridChildren(content.grid, drawn, enclose);
  const items = drawn.get(cell);
  if (!items) return [];
  if (content.kind !== "text") return items.flatMap(itemChildren);
  if (content.blocks && !isInline(content.blocks)) return blockTags(content.blocks, items);
  return enclose(items.flatMap(itemChildren));
}

function gridChildren(grid: Grid, drawn: ItemsByCell, enclose: Enclose): Child[] {
  if (!grid.table) return grid.cells.flatMap((cell) => cellChildren(cell, drawn, enclose));
  const { header, footer } = grid.table;
  const table = new TableBuilder();
  table.add(grid, drawn, (row) => {
    if (row < header) return "THead";
    return row >= grid.rows - footer ? "TFoot" : "TBody";
  });
  return table.tag.children.length > 0 ? [table.tag] : [];
}

function groupByCell(items: readonly MarkedItem[]): ItemsByCell {
  const drawn = new Map<Cell, MarkedItem[]>();
  for (const marked of items) {
    const known = drawn.get(marked.item.cell);
    if (known) known.push(marked);
    else drawn.set(marked.item.cell, [marked]);
  }
  return drawn;
}

/** `itemsByBand` has the items of each of the page's bands. */
export function buildStructure(
  bands: readonly PlacedBand[],
  itemsByBand: readonly (readonly MarkedItem[])[],
): PageStructure {
  const tags: Tag[] = [];
  const furniture = new Map<Mark, "Header" | "Footer">();
  let table: TableBuilder | undefined;
  let hasHeading = false;
  for (const [index, { band }] of bands.entries()) {
    const { kind, tabular } = band.rule;
    const items = itemsByBand[index] ?? [];
    if (items.length === 0) continue;
    const drawn = groupByCell(items);
    const isHeader = kind === "columnHeader" || kind === "detailHeader";
    // A table has its header at the top only, so another header begins another table.
    if (!tabular || (isHeader && table?.hasBody)) table = undefined;

    if (tabular) {
      if (!table) {
        table = new TableBuilder();
        tags.push(table.tag);
      }
      table.add(band.grid, drawn, () => (isHeader ? "THead" : "TBody"));
    } else if (kind.startsWith("page") && items.every(({ link }) => !link)) {
      // A link must have a tag, so a header or footer with one is read like the rest.
      for (const { mark } of items) furniture.set(mark, kind === "pageHeader" ? "Header" : "Footer");
    } else {
      const enclose: Enclose = (children) => {
        const isHeading = kind === "title" && !hasHeading && !band.repeated;
        hasHeading ||= isHeading;
        return [isHeading ? { type: "H", level: 1, children } : { type: "P", children }];
      };
      tags.push(...(band.grid.cells.flatMap((cell) => cellChildren(cell, drawn, enclose)) as Tag[]));
    }
  }
  return { tags: tags.filter(({ children, link }) => children.length > 0 || link), furniture };
}
