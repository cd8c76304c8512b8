// Writes a PDF's outline: the tree of bookmarks that a viewer shows beside the pages.
import { shorten } from "../../format/text.ts";
import { pdfString } from "./syntax.ts";
import type { PdfWriter } from "./writer.ts";

const MAX_LABEL_LENGTH = 200;

export interface OutlineEntry {
  readonly depth: number;
  readonly label: string;
  /** From 0, in the file. */
  readonly page: number;
  /** Above the bottom of the page, in points. Default: the top of the page. */
  readonly top?: number;
}

interface OutlineNode {
  readonly number: number;
  readonly entry?: OutlineEntry;
  readonly children: OutlineNode[];
}

/** Writes the bookmarks, with only the outermost showing, and returns the number of their root. */
export function writeOutline(writer: PdfWriter, entries: readonly OutlineEntry[], pages: readonly number[]): number {
  const root: OutlineNode = { number: writer.reserve(), children: [] };
  const path = [root];
  for (const entry of entries) {
    const node = { number: writer.reserve(), entry, children: [] };
    path.splice(entry.depth + 1);
    path.at(-1)?.children.push(node);
    path.push(node);
  }
  const reference = (key: string, node: OutlineNode | undefined) => (node ? ` /${key} ${node.number} 0 R` : "");
  const describe = (entry: OutlineEntry) => {
    const title = pdfString(shorten(entry.label.replace(/\s+/g, " "), MAX_LABEL_LENGTH, "…"));
    return `/Title ${title} /Dest [${pages[entry.page]} 0 R /XYZ 0 ${entry.top?.toFixed(2) ?? "null"} null]`;
  };
  const write = (node: OutlineNode, relatives: string) => {
    const { entry, children } = node;
    let keys = (entry ? describe(entry) : "/Type /Outlines") + relatives;
    if (children.length > 0) {
      // A negative count means that the children start folded away.
      const count = entry ? -children.length : children.length;
      keys += `${reference("First", children[0])}${reference("Last", children.at(-1))} /Count ${count}`;
    }
    writer.writeObject(node.number, `<< ${keys} >>`);
    for (const [index, child] of children.entries()) {
      const siblings = reference("Prev", children[index - 1]) + reference("Next", children[index + 1]);
      write(child, reference("Parent", node) + siblings);
    }
  };
  write(root, "");
  return root.number;
}
