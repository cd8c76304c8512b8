import { shorten } from "../../format/text.ts";
import { pdfString } from "./objects.ts";
import type { PdfWriter } from "./writer.ts";

export interface OutlineEntry {
  readonly depth: number;
  readonly label: string;
  /** From 0, in the file. */
  readonly page: number;
  /** Above the foot of the page, in points. */
  readonly top: number;
}

interface Branch {
  readonly number: number;
  readonly entry?: OutlineEntry;
  readonly children: Branch[];
}

/** Writes the bookmarks, with only the outermost showing, and returns the number of their root. */
export function writeOutline(writer: PdfWriter, entries: readonly OutlineEntry[], pages: readonly number[]): number {
  const root: Branch = { number: writer.reserve(), children: [] };
  const path = [root];
  for (const entry of entries) {
    const branch = { number: writer.reserve(), entry, children: [] };
    path.splice(entry.depth + 1);
    path.at(-1)?.children.push(branch);
    path.push(branch);
  }
  const link = (key: string, branch: Branch | undefined) => (branch ? ` /${key} ${branch.number} 0 R` : "");
  const write = (branch: Branch, relatives: string) => {
    const { entry, children } = branch;
    const own = entry
      ? `/Title ${pdfString(shorten(entry.label.replace(/\s+/g, " "), 200, "…"))} /Dest [${pages[entry.page]} 0 R /XYZ 0 ${entry.top.toFixed(2)} null]`
      : "/Type /Outlines";
    const count = children.length > 0 ? ` /Count ${entry ? -children.length : children.length}` : "";
    writer.object(
      branch.number,
      `<< ${own}${relatives}${link("First", children[0])}${link("Last", children.at(-1))}${count} >>`,
    );
    for (const [index, child] of children.entries())
      write(child, link("Parent", branch) + link("Prev", children[index - 1]) + link("Next", children[index + 1]));
  };
  write(root, "");
  return root.number;
}
