// Writes a cell's text as paragraphs: runs, links, fields, headings and list items.

import {
  ExternalHyperlink,
  type IParagraphOptions,
  type IRunOptions,
  type ParagraphChild,
  SoftHyphen,
  Tab,
  TextRun,
  type XmlComponent,
} from "docx";
import type { Align, ComputedStyle } from "../../define/computed-style.ts";
import type { Cell, Text } from "../../layout/band.ts";
import { blockText, runStyle, spaceBefore, type TextBlock } from "../../layout/rich-text.ts";
import { blocksOf } from "../../layout/text.ts";
import { withSoftHyphens } from "../../layout/type/hyphenate.ts";
import { type Block, space } from "./blocks.ts";
import type { Place } from "./context.ts";
import type { FieldRun } from "./page-fields.ts";
import { headingStyle, lineSpacing, runDifferences } from "./styles.ts";
import { cleanText, element, toShading, twips } from "./values.ts";

const RIGHT_TO_LEFT_LETTER = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}]/u;
/** Characters that are elements in Word. It also splits after a brace, since the library replaces `{name}` in any text. */
const PIECES = /(\r\n|[\n\r\t\u00ad\u2028\u2029])|(?<=\{)/;

/** The runs before and after a field's result. LibreOffice reads a field only if each mark has a run of its own. */
export function fieldMarks(instruction: string, options: IRunOptions = {}, isStale = false): [TextRun[], TextRun] {
  const code = element("w:instrText", { "xml:space": "preserve" });
  code.push(` ${instruction} `);
  const mark = (type: string, more = {}) => element("w:fldChar", { "w:fldCharType": type, ...more });
  const toRun = (child: XmlComponent) => new TextRun({ ...options, children: [child] });
  return [[mark("begin", isStale ? { "w:dirty": "true" } : {}), code, mark("separate")].map(toRun), toRun(mark("end"))];
}

/** A field, with the text that stands for it until Word works it out. */
export function fieldRuns(instruction: string, text: string, options: IRunOptions = {}): TextRun[] {
  const [opening, closing] = fieldMarks(instruction, options);
  return [...opening, new TextRun({ ...options, text }), closing];
}

export function textRuns(text: string, options: IRunOptions = {}): TextRun[] {
  const pieces = cleanText(text).split(PIECES).filter(Boolean);
  return pieces.map((piece) => {
    if (piece === "\t") return new TextRun({ ...options, children: [new Tab()] });
    if (piece === "\u00ad") return new TextRun({ ...options, children: [new SoftHyphen()] });
    if (/^[\r\n\u2028\u2029]/.test(piece)) return new TextRun({ ...options, break: 1 });
    return new TextRun({ ...options, rightToLeft: RIGHT_TO_LEFT_LETTER.test(piece) || undefined, text: piece });
  });
}

export function linked(children: ParagraphChild[], link: string | undefined): ParagraphChild[] {
  // An address without a host, which leads to another report on screen, leads nowhere from a file.
  return link && URL.canParse(link) ? [new ExternalHyperlink({ link, children })] : children;
}

/** The direction, alignment and indents of a paragraph. Word's "left" is the side where the paragraph's lines start. */
export function placeParagraph(align: Align, rightToLeft: boolean, place: Place, inset = 0): IParagraphOptions {
  const isFlipped = rightToLeft !== place.layout.run.design.rightToLeft;
  const { start, end } = place.indent;
  const [left, right] = isFlipped ? [end + inset, start] : [start + inset, end];
  const sides = isFlipped ? ({ start: "right" } as const) : ({ end: "right" } as const);
  const alignments: Partial<Record<Align, IParagraphOptions["alignment"]>> = {
    ...sides,
    center: "center",
    justify: "both",
  };
  return {
    bidirectional: rightToLeft || undefined,
    alignment: alignments[align],
    indent: left || right ? { left: twips(left), right: twips(right) } : undefined,
  };
}

function scaled(style: ComputedStyle, { scale }: Place): ComputedStyle {
  // Word's sizes come in half points, and rounding up would wrap the figures.
  return scale === 1 ? style : { ...style, size: Math.floor(style.size * scale * 2) / 2 };
}

function writeRun(run: FieldRun, block: TextBlock, cell: Cell, look: ComputedStyle, place: Place): ParagraphChild[] {
  // Word makes raised and lowered text smaller by itself.
  const style = scaled(runStyle(cell.style, block, { ...run, script: undefined }), place);
  const locale = cell.content.kind === "text" ? cell.content.locale : undefined;
  place.document.families.add(style.family);
  const options: IRunOptions = {
    ...runDifferences(style, look),
    shading: toShading(run.background),
    underline: run.underline ? {} : undefined,
    strike: run.strike || undefined,
    superScript: run.script === "super",
    subScript: run.script === "sub",
    language: locale ? { value: locale } : undefined,
  };
  if (!run.field) return linked(textRuns(run.text, options), run.link ?? cell.link);
  const count = place.lastPage ? `PAGEREF ${place.lastPage}` : "NUMPAGES";
  return fieldRuns(run.field === "number" ? "PAGE" : count, run.text, options);
}

function chooseStyle(block: TextBlock, bandHeading: Place["heading"], place: Place): string {
  if (bandHeading) return bandHeading.level === 0 ? "Title" : headingStyle(bandHeading.level);
  if (block.heading) return headingStyle(place.headingLevel + block.heading);
  if (block.listLevel > 0) return "List Paragraph";
  return block.quoted ? "Quote" : place.styleName;
}

/** Notes a heading for the table of contents, and marks its place. */
function listHeading(level: number, block: TextBlock, children: ParagraphChild[], { document }: Place) {
  const bookmark = `_Toc${document.nextId()}`;
  document.headings.push({ level, text: blockText(block), bookmark });
  return document.bookmark(bookmark, children);
}

export function writeText(cell: Cell, content: Text, place: Place): Block[] {
  const { styles, lists } = place.document;
  const shown = cell.style.hyphenate ? withSoftHyphens(content, place.layout.run.design.conventions.locale) : content;
  const blocks = blocksOf(shown);
  const numberings = lists.assign(blocks);
  return blocks.flatMap((block: TextBlock, index): Block[] => {
    const heading = index === 0 && place.heading?.cell === cell ? place.heading : undefined;
    const style = scaled(runStyle(cell.style, block), place);
    const { id, look } = styles.use(chooseStyle(block, heading, place), style);
    const runs = block.runs.flatMap((run) => writeRun(run, block, cell, look, place));
    const numbering = numberings[index];
    const inset = (block.listLevel + Number(block.quoted ?? false)) * lists.indent;
    const placed = placeParagraph(block.align ?? cell.align, block.rightToLeft, place, inset);
    const spacing = lineSpacing(style);
    const options: IParagraphOptions = {
      ...placed,
      ...(numbering && { numbering, indent: { ...placed.indent, hanging: twips(lists.indent) } }),
      style: id,
      spacing: spacing.line === lineSpacing(look).line ? undefined : spacing,
      run: runDifferences(style, look),
      children: heading?.listed ? listHeading(heading.level, block, runs, place) : runs,
    };
    return [...space(spaceBefore(block, blocks[index - 1]) * cell.style.size), { kind: "paragraph", options }];
  });
}
