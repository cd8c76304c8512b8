// Turns lines of text into the nodes that the Typst template draws.
import { RIGHT_TO_LEFT } from "../../format/direction.ts";
import type { Cell, Text } from "../../layout/band.ts";
import type { LayoutContext } from "../../layout/context.ts";
import type { BoxItem } from "../../layout/paper/box.ts";
import type { TextLine } from "../../layout/type/wrap.ts";
import { leftEdge, round } from "./geometry.ts";
import type { Node } from "./structure.ts";
import type { TextStyles } from "./text-styles.ts";

/** `side` is the one that it is aligned on, and `y` its baseline. */
type PlacedLine = [style: number, side: number, x: number, y: number, text: string];

const LEFT = 0;
const CENTER = 1;
const RIGHT = 2;

function alignedSide({ align }: Cell, text: Text, rightToLeft: boolean): number {
  if (align === "center") return CENTER;
  if (align === "justify") return text.rightToLeft ? RIGHT : LEFT;
  return (align === "end") !== rightToLeft ? RIGHT : LEFT;
}

export class TextNodes {
  readonly #layout: LayoutContext;
  readonly #styles: TextStyles;

  constructor(layout: LayoutContext, styles: TextStyles) {
    this.#layout = layout;
    this.#styles = styles;
  }

  /** What each space must grow by for a justified line to fill its cell. */
  #wordSpacing({ cell: { style, align }, width }: BoxItem, line: TextLine): number {
    if (align !== "justify" || !line.wrapped) return 0;
    const spaces = line.text.split(" ").length - 1;
    if (spaces === 0) return 0;
    const textWidth = this.#layout.typeface(style, false).width(line.text) * style.size;
    return Math.max(0, width - textWidth) / spaces;
  }

  /**
   * Typst aligns the line within the page's whole width, and `x` is how far to move it from there.
   * So it lands in the right place even if Typst measures the text a little differently.
   */
  #placeLine(mark: BoxItem, text: Text, line: TextLine, top: number): PlacedLine {
    const { style } = mark.cell;
    const { rightToLeft, report } = this.#layout.run.design;
    const side = alignedSide(mark.cell, text, rightToLeft);
    const x = leftEdge(mark, this.#layout.run.design) + ((mark.width - report.paper.width) * side) / 2;
    const baseline =
      top + mark.y + style.size * (style.lineHeight / 2 + this.#layout.typeface(style, text.numeric).baseline);
    const styleIndex = this.#styles.indexForLine(style, text, line, this.#wordSpacing(mark, line));
    return [styleIndex, side, round(x), round(baseline), line.text];
  }

  node(mark: BoxItem, content: Text, top: number): Node {
    const { link, style } = mark.cell;
    const [styleIndex, align, x, y, text] = this.#placeLine(mark, content, mark.line as TextLine, top);
    if (link) return { kind: "text", style: styleIndex, align, x, y, text, link, ascent: style.size };
    return { kind: "text", style: styleIndex, align, x, y, text };
  }

  /** Whether a line can go into one paragraph with the others on its baseline, which Typst sets faster. */
  #canShareParagraph({ link, align }: Cell, text: Text, line: TextLine): boolean {
    if (link || align === "center") return false;
    // A paragraph has one direction, and a line that holds both would be reordered with its indent.
    return !text.rightToLeft && !RIGHT_TO_LEFT.test(line.text) && !this.#layout.run.design.rightToLeft;
  }

  /**
   * Adds a line to the paragraph on its baseline, and says whether it could.
   * A paragraph is `[y, [[style, x, text], …]]`, in which a negative x is from the right edge.
   */
  addShared(nodes: unknown[], mark: BoxItem, top: number): boolean {
    const { cell, line } = mark;
    if (!line || cell.content.kind !== "text" || !this.#canShareParagraph(cell, cell.content, line)) return false;
    const [styleIndex, side, x, y, text] = this.#placeLine(mark, cell.content, line, top);
    const entry = side === LEFT ? [styleIndex, x, `${text}\n`] : [styleIndex, Math.min(x, -0.01), text];
    const last = nodes.at(-1);
    if (Array.isArray(last) && last[0] === y) last[1].push(entry);
    else nodes.push([y, [entry]]);
    return true;
  }
}
