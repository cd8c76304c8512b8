// Turns lines of text into the nodes that the Typst template draws.
import { inheritStyle } from "../../define/computed-style.ts";
import type { Cell, Text } from "../../layout/band.ts";
import type { LayoutContext } from "../../layout/context.ts";
import type { BoxItem, Rectangle } from "../../layout/paper/box.ts";
import type { Fragment } from "../../layout/type/set-blocks.ts";
import { splitParagraphs, type TextLine } from "../../layout/type/wrap.ts";
import { watermarkSize } from "../watermark.ts";
import { leftEdge, round } from "./geometry.ts";
import type { PlacedLine } from "./strips.ts";
import type { TextStyles } from "./text-styles.ts";

/** Something for the template to draw. */
export type Node = { readonly kind: string } & Record<string, unknown>;

const WATERMARK = { weight: 700, color: "#0000001a" };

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
  placeLine(item: BoxItem, text: Text, top: number): PlacedLine {
    const line = item.line as TextLine;
    const { style } = item.cell;
    const { rightToLeft, report } = this.#layout.run.design;
    const side = alignedSide(item.cell, text, rightToLeft);
    const x = leftEdge(item, this.#layout.run.design) + ((item.width - report.paper.width) * side) / 2;
    const baseline =
      top + item.y + style.size * (style.lineHeight / 2 + this.#layout.typeface(style, text.numeric).baseline);
    const styleIndex = this.#styles.indexForLine(style, text, line, this.#wordSpacing(item, line));
    return { style: styleIndex, side, x, y: baseline, text: line.text };
  }

  fragmentNode(item: BoxItem, content: Text, top: number): Node {
    const fragment = item.fragment as Fragment;
    const { style, wordSpacing } = fragment;
    const rightToLeft = fragment.level % 2 === 1;
    // Typst drops the spaces that end a line, which in a right-to-left one would move the text.
    const text = rightToLeft ? fragment.text.trimEnd() : fragment.text;
    const dropped = fragment.text.slice(text.length);
    const indent = this.#layout.typeface(style, false).width(dropped) * style.size + dropped.length * wordSpacing;
    const line = { text, scale: 1, wrapped: false };
    const [x, y] = fragmentOrigin(item, fragment);
    return {
      kind: "run",
      style: this.#styles.indexForLine(style, { ...content, numeric: false, rightToLeft }, line, wordSpacing),
      x: round(leftEdge(item, this.#layout.run.design) + x),
      y: round(top + item.y + y),
      angle: item.cell.style.rotate ?? 0,
      width: round(fragment.width),
      indent: round(indent),
      ascent: round(style.size),
      bars: decorations(fragment),
      text,
    };
  }

  /** A line as a node of its own, which can have a link. */
  lineNode(item: BoxItem, content: Text, top: number): Node {
    const { style, side, x, y, text } = this.placeLine(item, content, top);
    return { kind: "text", style, align: side, x: round(x), y: round(y), text, ascent: item.cell.style.size };
  }

  watermarkNode(label: string): Node {
    const { design } = this.#layout.run;
    const { paper, theme } = design.report;
    const text = splitParagraphs(design.translate(label)).join(" ");
    const widthInEms = this.#layout.typeface(inheritStyle(theme.base, WATERMARK), false).width(text);
    const style = inheritStyle(theme.base, { ...WATERMARK, size: watermarkSize(widthInEms, paper) });
    const styleIndex = this.#styles.indexForText(style, text, design.rightToLeft);
    return { kind: "watermark", style: styleIndex, text, angle: -Math.atan2(paper.height, paper.width) };
  }

  /** The part of a line's frame that its text takes. */
  narrowFrame(frame: Rectangle, { cell, line, fragment }: BoxItem, content: Text): Rectangle {
    if (fragment) return cell.style.rotate ? frame : { ...frame, x: frame.x + fragment.left, width: fragment.width };
    if (!line || (cell.align === "justify" && line.wrapped)) return frame;
    const width = this.#layout.typeface(cell.style, content.numeric).width(line.text) * cell.style.size * line.scale;
    const side = alignedSide(cell, content, this.#layout.run.design.rightToLeft);
    return { ...frame, x: frame.x + ((frame.width - width) * side) / 2, width };
  }
}
