// Turns lines of text into the nodes that the Typst template draws.
import { RIGHT_TO_LEFT } from "../../format/direction.ts";
import type { Cell, Text } from "../../layout/band.ts";
import type { LayoutContext } from "../../layout/context.ts";
import type { BoxItem } from "../../layout/paper/box.ts";
import type { Fragment } from "../../layout/type/set-blocks.ts";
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

/** In ems, downwards from the baseline. */
const UNDERLINE = { y: 0.12, height: 0.06 };
const STRIKE = { y: -0.32, height: 0.06 };
const HIGHLIGHT = { y: -0.95, height: 1.2 };

/** The bars behind, below and through a fragment, each as `[y, height, color]`. */
function decorations({ run, style: { size, color, background } }: Fragment): unknown[] {
  const bar = ({ y, height }: typeof UNDERLINE, fill: string) => [round(y * size), round(height * size), fill];
  const bars = [
    background && bar(HIGHLIGHT, background),
    run.underline && bar(UNDERLINE, color),
    run.strike && bar(STRIKE, color),
  ];
  return bars.filter(Boolean);
}

/** Where a fragment's baseline starts, from the top left corner of its item. */
function fragmentOrigin({ cell, width, height }: BoxItem, { left, baseline }: Fragment): [x: number, y: number] {
  if (!cell.style.rotate) return [left, baseline];
  return cell.style.rotate > 0 ? [width - baseline, left] : [baseline, height - left];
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

  #fragmentNode(mark: BoxItem, content: Text, fragment: Fragment, top: number): Node {
    const { style, run, wordSpacing } = fragment;
    const rightToLeft = fragment.level % 2 === 1;
    // Typst drops the spaces that end a line, which in a right-to-left one would move the text.
    const text = rightToLeft ? fragment.text.trimEnd() : fragment.text;
    const dropped = fragment.text.slice(text.length);
    const indent = this.#layout.typeface(style, false).width(dropped) * style.size + dropped.length * wordSpacing;
    const line = { text, scale: 1, wrapped: false };
    const [x, y] = fragmentOrigin(mark, fragment);
    return {
      kind: "run",
      block: mark.block,
      style: this.#styles.indexForLine(style, { ...content, numeric: false, rightToLeft }, line, wordSpacing),
      x: round(leftEdge(mark, this.#layout.run.design) + x),
      y: round(top + mark.y + y),
      angle: mark.cell.style.rotate ?? 0,
      width: round(fragment.width),
      indent: round(indent),
      ascent: round(style.size),
      bars: decorations(fragment),
      text,
      link: text.trim() ? (run.link ?? mark.cell.link) : undefined,
    };
  }

  node(mark: BoxItem, content: Text, top: number): Node {
    if (mark.fragment) return this.#fragmentNode(mark, content, mark.fragment, top);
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
