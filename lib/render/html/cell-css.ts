// The CSS of the element that holds a cell's content.
import type { Align, ComputedStyle, Stroke } from "../../define/computed-style.ts";
import { barColor, type Cell, type DataBar, type Text } from "../../layout/band.ts";
import { cssLength, decorationCss, paddingCss, textCss } from "./css.ts";
import type { SheetView } from "./view.ts";

type Wrapping = "never" | "anywhere" | "break-word";

/** A number never wraps. A very long word may break anywhere, so that it does not widen its column. */
export function textWrapping({ numeric, text }: Text): Wrapping {
  if (numeric) return "never";
  return /\S{24}/.test(text) ? "anywhere" : "break-word";
}

export function textAlign(align: Align, rightToLeft: boolean): string {
  if (align === "start") return rightToLeft ? "right" : "left";
  if (align === "end") return rightToLeft ? "left" : "right";
  return align;
}

function flowCss(cell: Cell, wrapping: Wrapping, view: SheetView): string {
  const { style } = cell;
  const wrap =
    wrapping === "never"
      ? "white-space:nowrap;font-variant-numeric:tabular-nums;"
      : `white-space:pre-wrap;overflow-wrap:${wrapping};`;
  return `${textCss(style, view.families)}${paddingCss(style)}${decorationCss(style)}text-align:${textAlign(cell.align, view.rightToLeft)};${wrap}`;
}

/** A child cannot take the height of a table cell, but a background can. */
function verticalLineCss(style: ComputedStyle, { width, color }: Stroke): string {
  const line = `linear-gradient(${color},${color}) center/max(1px,${cssLength(width)}) 100% no-repeat content-box`;
  return `${decorationCss(style)}${paddingCss(style)}background:${line},${style.background ?? "none"};`;
}

/** The bar is a background, so that it lies behind the number. Its ends are rounded, so that a long report needs few classes. */
function dataBarCss(
  bar: DataBar,
  { size, lineHeight, verticalAlign }: ComputedStyle,
  { rightToLeft }: SheetView,
): string {
  const [start, end] = [bar.start, bar.end].map((fraction) => `${Math.round(fraction * 200) / 2}%`);
  const stops = `transparent ${start},${barColor(bar)} ${start} ${end},transparent ${end}`;
  const image = `background-image:linear-gradient(to ${rightToLeft ? "left" : "right"},${stops});`;
  const position = `background-position:${verticalAlign.replace("middle", "center")};background-origin:content-box;`;
  return `${image}${position}background-size:100% ${cssLength(size * lineHeight)};background-repeat:no-repeat;`;
}

export function cellCss(cell: Cell, view: SheetView): string {
  const { style, content } = cell;
  switch (content.kind) {
    case "text":
      return flowCss(cell, textWrapping(content), view) + (content.bar ? dataBarCss(content.bar, style, view) : "");
    case "image":
    case "chart":
    case "grid":
      return flowCss(cell, "break-word", view);
    case "line":
      return content.vertical ? verticalLineCss(style, content.stroke) : flowCss(cell, "break-word", view);
    case "empty":
      return decorationCss(style) + (content.height > 0 ? paddingCss(style) : "");
    default:
      return content satisfies never;
  }
}
