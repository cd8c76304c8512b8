// Rewrites the drawing operations that Typst made for a page: it puts the lines into reading order, and marks each
// for the page's tags. No operation is changed, so the page looks the same.
import type { Mark, PageMarks, Segment } from "./page-marks.ts";
import { SEPARATOR_X } from "./template.ts";

/** The template draws a square far off the page before each of its nodes. */
const SEPARATOR = new RegExp(String.raw`q\n1 0 0 -1 ${SEPARATOR_X} [^Q]*Q\n?`);
/** Typst draws each run of glyphs between `q` and `Q`, and first moves to its baseline. */
const RUN_BORDER = "\nQ\nq\n";
/** Before the page's nodes come its fill, its background and its shapes. */
const LEADING_SEGMENTS = 3;

export interface ContentHooks {
  /** The id of each mark that has a tag. Undefined in an untagged document. */
  readonly markIds: ReadonlyMap<Mark, number> | undefined;
  /** Gives the operations that draw an image: these, or a call of an object that holds them for many pages. */
  share(operations: string): string;
}

/** The `y` of `q 1 0 0 -1 x y cm`. */
function readBaseline(operations: string, start: number): number {
  const end = operations.indexOf(" cm\n", start);
  return Number(operations.slice(operations.lastIndexOf(" ", end - 1) + 1, end));
}

function divideStrip(
  operations: string,
  { marks, y = 0, step = 1 }: Segment,
  pageHeight: number,
  drawn: string[],
): void {
  for (let start = 0; start < operations.length; ) {
    const border = operations.indexOf(RUN_BORDER, start);
    const end = border < 0 ? operations.length : border + "\nQ\n".length;
    const mark = marks[Math.round((pageHeight - readBaseline(operations, start) - y) / step)];
    if (mark === undefined) throw new Error("Typst set a line of text away from its place.");
    drawn[mark] = (drawn[mark] ?? "") + operations.slice(start, end);
    start = end;
  }
}

function asArtifact(operations: string, furniture?: string): string {
  if (!operations) return "";
  const start = furniture ? `/Artifact << /Type /Pagination /Subtype /${furniture} >> BDC` : "/Artifact BMC";
  return `${start}\n${operations}EMC\n`;
}

/** `content` has one character for each byte. */
export function arrangeContent(content: string, page: PageMarks, { markIds, share }: ContentHooks): string {
  const pieces = `${content}\n`.split(SEPARATOR);
  if (pieces.length !== LEADING_SEGMENTS + page.segments.length)
    throw new Error(`Typst drew ${pieces.length - LEADING_SEGMENTS} of a page's ${page.segments.length} parts.`);
  const [fill = "", background = "", shapes = ""] = pieces;
  /** By mark. */
  const drawn: string[] = [];
  for (const [index, segment] of page.segments.entries()) {
    const operations = pieces[LEADING_SEGMENTS + index] as string;
    if (segment.marks.length > 1) divideStrip(operations, segment, page.height, drawn);
    else drawn[segment.marks[0] as Mark] = segment.isImage ? share(operations) : operations;
  }
  const decoration = fill + share(background) + shapes;
  if (!markIds) return decoration + drawn.join("");

  let marked = asArtifact(decoration);
  const markCount = page.segments.reduce((sum, { marks }) => sum + marks.length, 0);
  for (let mark = 0; mark < markCount; mark++) {
    const operations = drawn[mark] ?? "";
    const id = markIds.get(mark);
    if (id === undefined) marked += asArtifact(operations, page.furniture?.get(mark));
    else marked += `/Span << /MCID ${id} >> BDC\n${operations}EMC\n`;
  }
  return marked;
}
