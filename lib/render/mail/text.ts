// Draws a cell's text, plain or rich, as HTML for a mail.

import type { Cell, Text } from "../../layout/band.ts";
import {
  INDENT,
  isInline,
  listMarker,
  runStyle,
  spaceBefore,
  type TextBlock,
  type TextRun,
} from "../../layout/rich-text.ts";
import { opaque } from "../plain-style.ts";
import { escapeHtml, textCss, textToHtml, toPixels } from "./styles.ts";

/** An address without a scheme leads nowhere from a mail. */
export function withLink(html: string, link: string | undefined): string {
  if (!link || !/^(https?|mailto|tel):/i.test(link)) return html;
  return `<a href="${escapeHtml(link)}" style="color:inherit">${html}</a>`;
}

function drawRun(run: TextRun, block: TextBlock, cell: Cell): string {
  let html = textToHtml(run.text);
  if (run.strike) html = `<s>${html}</s>`;
  if (run.underline) html = `<u>${html}</u>`;
  html = withLink(html, run.link ?? cell.link);
  const background = run.background ? `background:${opaque(run.background)};` : "";
  const position = run.script ? `vertical-align:${run.script};` : "";
  const css = textCss(runStyle(cell.style, block, run), cell.style) + background + position;
  return css ? `<span style="${css}">${html}</span>` : html;
}

function drawRuns(block: TextBlock, cell: Cell): string {
  return block.runs.map((run) => drawRun(run, block, cell)).join("");
}

/** Mail programs each indent a list in their own way, so its items are paragraphs that begin with their marker. */
function drawBlock(block: TextBlock, previous: TextBlock | undefined, cell: Cell): string {
  const { size } = cell.style;
  const [start, end] = block.rightToLeft ? ["right", "left"] : ["left", "right"];
  const indent = toPixels((block.listLevel + (block.quoted ? 1 : 0)) * INDENT * size);
  const align = block.align && { start, end, center: "center", justify: "justify" }[block.align];
  const margins = `margin-top:${toPixels(spaceBefore(block, previous) * size)}px;margin-${start}:${indent}px;`;
  const css = margins + (align ? `text-align:${align};` : "");
  const marker = block.item ? `${listMarker(block)} ` : "";
  return `<div dir="${block.rightToLeft ? "rtl" : "ltr"}" style="${css}">${marker}${drawRuns(block, cell) || "<br>"}</div>`;
}

export function drawText(cell: Cell, { text, blocks, rightToLeft }: Text, reportIsRightToLeft: boolean): string {
  if (blocks && !isInline(blocks))
    return blocks.map((block, index) => drawBlock(block, blocks[index - 1], cell)).join("");
  const html = blocks ? drawRuns(blocks[0] as TextBlock, cell) : withLink(textToHtml(text), cell.link);
  return rightToLeft === reportIsRightToLeft ? html : `<div dir="${rightToLeft ? "rtl" : "ltr"}">${html}</div>`;
}
