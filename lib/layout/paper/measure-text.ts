// Breaks a cell's text into lines for paper: plain text by the quick way, and rich or turned text run by run.
import { type Band, type Cell, heightLimit, lineLimit, type Text } from "../band.ts";
import type { LayoutContext } from "../context.ts";
import { blocksOf } from "../text.ts";
import { findHyphenator, type Hyphenator, textLocale } from "../type/hyphenate.ts";
import { type SetText, setBlocks } from "../type/set-blocks.ts";
import type { Typeface } from "../type/typeface.ts";
import { longestWordWidth, shrinkToFit, splitParagraphs, type TextLine, truncate, wrap } from "../type/wrap.ts";

/** A number set smaller than this is worth a warning, and a word is rather broken. */
const MIN_LEGIBLE_SCALE = 0.7;
/** The longest that a turned line may be, as a share of the page's height. */
const MAX_TURNED_SHARE = 0.6;

function hyphenatorFor({ style, place }: Cell, content: Text, layout: LayoutContext): Hyphenator | undefined {
  if (!style.hyphenate) return undefined;
  const locale = textLocale(content, layout.run.design.conventions.locale);
  const hyphenator = findHyphenator(locale);
  if (!hyphenator) layout.problems.warn(`${place}: there are no hyphenation patterns for ${locale}.`);
  return hyphenator ?? undefined;
}

function warnOfShortening({ place }: Cell, { problems }: LayoutContext): void {
  problems.warn(`${place}: text was shortened, because the band cannot grow.`);
}

/** A text with a word that is a little too wide is set smaller, rather than with that word broken. */
function wrapWholeWords(text: string, room: number, typeface: Typeface): TextLine[] {
  const lines = wrap(text, room, typeface);
  // A broken word leaves a line without a space, which is quicker to look for than to measure every word.
  if (!lines.some((line) => line.wrapped && !line.text.includes(" "))) return lines;
  const widest = longestWordWidth(text, typeface);
  const scale = room / widest;
  if (scale >= 1 || scale < MIN_LEGIBLE_SCALE) return lines;
  return wrap(text, widest, typeface).map((line) => ({ ...line, scale, wrapped: false }));
}

export function wrapPlainText(cell: Cell, content: Text, width: number, band: Band, layout: LayoutContext): TextLine[] {
  const { text, numeric } = content;
  const typeface = layout.typeface(cell.style, numeric);
  const room = width / cell.style.size;
  if (numeric) {
    // Only a text without a quick bound can hold line breaks or control characters.
    const oneLine = typeface.maxWidth(text) === undefined ? splitParagraphs(text).join(" ") : text;
    const line = shrinkToFit(oneLine, room, typeface);
    if (line.scale < MIN_LEGIBLE_SCALE)
      layout.problems.warn(`${cell.place}: a number had to be set much smaller to fit. Widen its column.`);
    return [line];
  }
  const lines = wrapWholeWords(hyphenatorFor(cell, content, layout)?.(text) ?? text, room, typeface);
  const maxLines = lineLimit(band, cell);
  if (lines.length <= maxLines) return lines;
  warnOfShortening(cell, layout);
  return truncate(lines, maxLines, room, typeface);
}

export function setRichText(cell: Cell, content: Text, width: number, band: Band, layout: LayoutContext): SetText {
  const { style, align } = cell;
  const maxHeight = heightLimit(band, cell);
  const frame = { style, align, rightToLeft: layout.run.design.rightToLeft, width, maxHeight };
  const context = { typeface: layout.typeface, hyphenate: hyphenatorFor(cell, content, layout) };
  const set = setBlocks(blocksOf(content), frame, context);
  if (set.shortened) warnOfShortening(cell, layout);
  return set;
}

/** The length that the height of a band, or of a fixed place, leaves for a turned line. */
function statedLength({ style, at, rowSpan }: Cell, band: Band): number | undefined {
  const { height } = band.rule;
  const inBand = height && ((height - band.style.paddingTop - band.style.paddingBottom) * rowSpan) / band.grid.rows;
  const outer = at ? at.height : inBand;
  return outer && Math.max(style.size, outer - style.paddingTop - style.paddingBottom);
}

/** Its lines are stacked across the cell's width. `length` is that of the longest, which is the height that it needs. */
export function setTurnedText(
  cell: Cell,
  content: Text,
  width: number,
  band: Band,
  layout: LayoutContext,
): { set: SetText; length: number } {
  const { rightToLeft, report } = layout.run.design;
  const context = { typeface: layout.typeface, hyphenate: hyphenatorFor(cell, content, layout) };
  const frame = { style: cell.style, align: "start", rightToLeft, maxHeight: width } as const;
  const setIn = (length: number) => setBlocks(blocksOf(content), { ...frame, width: length }, context);
  const longest = report.paper.innerHeight * MAX_TURNED_SHARE;
  let trial = setIn(statedLength(cell, band) ?? longest);
  if (trial.shortened && band.rule.canGrow && !cell.at) trial = setIn(longest);
  if (trial.shortened) layout.problems.warn(`${cell.place}: turned text was shortened. Widen its column.`);
  const length = trial.lines.reduce((most, line) => Math.max(most, line.width), 0);
  // It is set again in just the length that it needs, for the sake of lines that are aligned to the right.
  return { set: trial.shortened ? trial : setIn(length), length };
}
