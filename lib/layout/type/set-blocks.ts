// Sets blocks of rich text in a width: indents, aligns and stacks their lines. Lengths are in points.

import type { Align, ComputedStyle } from "../../define/computed-style.ts";
import { EPSILON } from "../lengths.ts";
import { INDENT, listMarker, runStyle, SCRIPT_RISE, spaceBefore, type TextBlock } from "../rich-text.ts";
import { toVisualOrder } from "./bidi.ts";
import { type LinePart, Paragraph, type TypeContext, totalWidth } from "./paragraph.ts";

/** A part of a line, at its place. */
export interface Fragment extends LinePart {
  /** From the left edge of the text, whichever way it runs. */
  readonly left: number;
  /** From the top of its line. */
  readonly baseline: number;
  /** What justifying adds to each space. The width includes it. */
  readonly wordSpacing: number;
}

export interface SetLine {
  /** The index of its block. */
  readonly block: number;
  readonly y: number;
  readonly height: number;
  /** With its indent, and before it is justified. */
  readonly width: number;
  readonly wrapped: boolean;
  /** In reading order. */
  readonly fragments: readonly Fragment[];
}

export interface SetText {
  readonly lines: readonly SetLine[];
  readonly height: number;
  /** Whether lines were left out for lack of height. */
  readonly shortened: boolean;
}

export interface TextFrame {
  readonly style: ComputedStyle;
  readonly align: Align;
  /** The report's direction, by which `align` goes. */
  readonly rightToLeft: boolean;
  readonly width: number;
  readonly maxHeight: number;
}

/** In ems: between a list's marker and its text. */
const MARKER_GAP = 0.5;
/** The share of the width that deep lists may take for their indent. */
const MAX_INDENT_SHARE = 0.6;

const countSpaces = (text: string) => text.split(" ").length - 1;

function markerParts(block: TextBlock, style: ComputedStyle, { typeface }: TypeContext): LinePart[] {
  if (!block.item) return [];
  const paragraph = new Paragraph({ ...block, runs: [{ text: listMarker(block) }] }, style, { typeface });
  return paragraph.wrap(Number.POSITIVE_INFINITY).flatMap((range) => paragraph.parts(range));
}

/** Each level of list is indented far enough for its widest marker. */
function findIndents(blocks: readonly TextBlock[], style: ComputedStyle, context: TypeContext): number[] {
  const steps: number[] = [];
  for (const block of blocks) {
    if (!block.item) continue;
    const needed = totalWidth(markerParts(block, style, context)) + MARKER_GAP * style.size;
    steps[block.listLevel - 1] = Math.max(steps[block.listLevel - 1] ?? INDENT * style.size, needed);
  }
  return blocks.map(({ listLevel, quoted }) =>
    steps.slice(0, listLevel).reduce((sum, step) => sum + step, quoted ? INDENT * style.size : 0),
  );
}

/** How much of a line's spare room goes to its left. */
function leftShare(align: Align, block: TextBlock, frame: TextFrame): number {
  if (align === "center") return 0.5;
  if (align === "justify") return Number(block.rightToLeft);
  return Number((align === "end") !== frame.rightToLeft);
}

function placeParts(parts: readonly LinePart[], start: number, baseline: number, wordSpacing: number): Fragment[] {
  const placed = new Map<LinePart, Fragment>();
  let left = start;
  for (const part of toVisualOrder(parts)) {
    const width = part.width + wordSpacing * countSpaces(part.text);
    const rise = part.run.script ? SCRIPT_RISE[part.run.script] * part.style.size : 0;
    placed.set(part, { ...part, left, width, baseline: baseline - rise, wordSpacing });
    left += width;
  }
  return parts.map((part) => placed.get(part) as Fragment);
}

interface LineSpec {
  readonly block: TextBlock;
  readonly parts: readonly LinePart[];
  readonly marker: readonly LinePart[];
  readonly indent: number;
  readonly wrapped: boolean;
}

function setLine(spec: LineSpec, frame: TextFrame, context: TypeContext): Omit<SetLine, "block" | "y"> {
  const { block, parts, marker, indent, wrapped } = spec;
  const blockStyle = runStyle(frame.style, block);
  const size = parts.reduce((most, { style }) => Math.max(most, style.size), blockStyle.size);
  const baseline = size * (blockStyle.lineHeight / 2 + context.typeface(blockStyle, false).baseline);
  const align = block.align ?? frame.align;
  const width = totalWidth(parts);
  const spare = Math.max(0, frame.width - indent - width);
  const spaces = align === "justify" && wrapped ? countSpaces(parts.map(({ text }) => text).join("")) : 0;
  const left = (block.rightToLeft ? 0 : indent) + (spaces > 0 ? 0 : spare * leftShare(align, block, frame));
  const gap = MARKER_GAP * frame.style.size;
  const right = left + width + (spaces > 0 ? spare : 0);
  const markerLeft = block.rightToLeft ? right + gap : Math.max(0, left - gap - totalWidth(marker));
  const fragments = [
    ...placeParts(marker, markerLeft, baseline, 0),
    ...placeParts(parts, left, baseline, spaces > 0 ? spare / spaces : 0),
  ];
  return { height: size * blockStyle.lineHeight, width: indent + width, wrapped, fragments };
}

export function setBlocks(blocks: readonly TextBlock[], frame: TextFrame, context: TypeContext): SetText {
  const { style } = frame;
  const indents = findIndents(blocks, style, context);
  const lines: SetLine[] = [];
  let height = 0;
  let shortenLast: (() => SetLine) | undefined;
  for (const [index, block] of blocks.entries()) {
    const indent = Math.min(indents[index] as number, frame.width * MAX_INDENT_SHARE);
    const room = frame.width - indent;
    const paragraph = new Paragraph(block, style, context);
    for (const range of paragraph.wrap(room)) {
      const isFirst = range.start === 0;
      const y = height + (isFirst ? spaceBefore(block, blocks[index - 1]) * style.size : 0);
      const marker = isFirst ? markerParts(block, style, context) : [];
      const set = (parts: LinePart[], wrapped: boolean): SetLine => ({
        ...setLine({ block, parts, marker, indent, wrapped }, frame, context),
        block: index,
        y,
      });
      const line = set(paragraph.parts(range), range.wrapped);
      if (shortenLast && y + line.height > frame.maxHeight + EPSILON)
        return { lines: lines.with(-1, shortenLast()), height, shortened: true };
      lines.push(line);
      height = y + line.height;
      shortenLast = () => set(paragraph.shorten(range, room), false);
    }
  }
  return { lines, height, shortened: false };
}

/** The width at which no line wraps, and the least at which no word is broken. */
export function measureBlocks(
  blocks: readonly TextBlock[],
  style: ComputedStyle,
  context: TypeContext,
): { natural: number; least: number } {
  const indents = findIndents(blocks, style, context);
  let natural = 0;
  let least = 0;
  for (const [index, block] of blocks.entries()) {
    const indent = indents[index] as number;
    const paragraph = new Paragraph(block, style, context);
    least = Math.max(least, indent + paragraph.longestWord());
    for (const range of paragraph.wrap(Number.POSITIVE_INFINITY))
      natural = Math.max(natural, indent + totalWidth(paragraph.parts(range)));
  }
  return { natural, least };
}
