// Breaks text into lines that fit a width, and shrinks or shortens what cannot be broken. Widths are in ems.
import { LineBreaker } from "linebreak";
import { graphemes } from "../../format/text.ts";
import type { Typeface } from "./typeface.ts";

export interface TextLine {
  readonly text: string;
  /** Below 1 where a number had to shrink to fit. */
  readonly scale: number;
  /** Whether its paragraph goes on in the next line. */
  readonly wrapped: boolean;
}

const EPSILON = 0.001;
/** A text with more cannot be expected to fit a line, and is not measured whole. */
const MAX_CHARACTERS_PER_EM = 4;
export const SOFT_HYPHEN = "\u00ad";
const NUMBER_LIKE = /^\P{L}{0,3}\p{N}[\p{N}.,'’\u00a0\u202f]{0,40}\P{L}{0,3}$/u;
/** These scripts have no spaces between words, and Unicode leaves their breaks to a dictionary. */
const UNSPACED = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
/** The segmenter becomes very slow on a longer run of letters. */
const MAX_SEGMENTED_LENGTH = 5000;
const dictionary = new Intl.Segmenter("th", { granularity: "word" });

/** The text's paragraphs, with control characters, which have no glyph, as spaces. */
export function splitParagraphs(text: string): string[] {
  return text
    .trimEnd()
    .split(/\r\n|[\n\r\v\f\u0085\u2028\u2029]/)
    .map((paragraph) => paragraph.toWellFormed().replace(/\p{Cc}/gu, " "));
}

export const withoutSoftHyphens = (text: string): string => text.replaceAll(SOFT_HYPHEN, "");
/** A soft hyphen shows only at the end of a line. */
const asLineEnd = (text: string) =>
  text.endsWith(SOFT_HYPHEN) ? `${withoutSoftHyphens(text)}-` : withoutSoftHyphens(text).trimEnd();

/** The pieces between which a line may break. */
export function* splitAtBreaks(paragraph: string): Generator<string> {
  for (const { substring } of new LineBreaker(paragraph)) {
    if (UNSPACED.test(substring) && substring.length < MAX_SEGMENTED_LENGTH)
      for (const { segment } of dictionary.segment(substring)) yield segment;
    else yield substring;
  }
}

/** Breaks a word that is wider than the line. */
function breakWord(word: string, room: number, typeface: Typeface): string[] {
  const characters = graphemes(word);
  const parts: string[] = [];
  for (let start = 0; start < characters.length; ) {
    let end = start;
    for (let width = 0; end < characters.length; end++) {
      width += typeface.width(characters[end] as string);
      if (width > room && end > start) break;
    }
    // Letters that join can be wider together than apart.
    while (end > start + 1 && typeface.width(characters.slice(start, end).join("")) > room + EPSILON) end--;
    parts.push(characters.slice(start, end).join(""));
    start = end;
  }
  return parts;
}

/** One line, made smaller if it would not fit. `room` is in ems. */
export function shrinkToFit(text: string, room: number, typeface: Typeface, wrapped = false): TextLine {
  if ((typeface.maxWidth(text) ?? room + 1) <= room + EPSILON) return { text, scale: 1, wrapped };
  const width = typeface.width(text);
  return { text, scale: width <= room + EPSILON ? 1 : room / width, wrapped };
}

function wrapParagraph(paragraph: string, room: number, typeface: Typeface, lines: TextLine[]): void {
  let line = "";
  let used = 0;
  let overfull = false;
  const finish = (text: string, wrapped: boolean) => {
    lines.push(overfull ? shrinkToFit(text, room, typeface, wrapped) : { text, scale: 1, wrapped });
    line = "";
    used = 0;
    overfull = false;
  };
  for (const piece of splitAtBreaks(paragraph)) {
    const width = typeface.width(asLineEnd(piece));
    if (line.trim() && used + width > room + EPSILON) finish(asLineEnd(line), true);
    let rest = piece;
    if (used + width > room + EPSILON) {
      // Leading spaces give way to the word.
      line = "";
      used = 0;
      overfull = true;
      const word = withoutSoftHyphens(piece).trimEnd();
      const parts = NUMBER_LIKE.test(word) ? [word] : breakWord(word, room, typeface);
      rest = (parts.pop() ?? "") + withoutSoftHyphens(piece).slice(word.length);
      for (const part of parts) lines.push(shrinkToFit(part, room, typeface, true));
    }
    line += rest;
    used += typeface.width(withoutSoftHyphens(rest));
  }
  finish(withoutSoftHyphens(line).trimEnd(), false);
}

/** Breaks text into lines by Unicode's rules. `room` is in ems. */
export function wrap(text: string, room: number, typeface: Typeface): TextLine[] {
  if ((typeface.maxWidth(text) ?? room + 1) <= room) return [{ text: text.trimEnd(), scale: 1, wrapped: false }];
  const lines: TextLine[] = [];
  for (const paragraph of splitParagraphs(text)) {
    const whole = withoutSoftHyphens(paragraph).trimEnd();
    // Kerning reaches across words, so in a column sized to this text the words' widths could add up to too much.
    if (whole.length < room * MAX_CHARACTERS_PER_EM && typeface.width(whole) <= room + EPSILON)
      lines.push({ text: whole, scale: 1, wrapped: false });
    else wrapParagraph(paragraph, room, typeface, lines);
  }
  return lines;
}

/** Keeps the first lines, and ends them with an ellipsis. */
export function truncate(lines: readonly TextLine[], maxLines: number, room: number, typeface: Typeface): TextLine[] {
  const kept = lines.slice(0, maxLines - 1);
  let text = lines[maxLines - 1]?.text ?? "";
  // A number goes whole or not at all.
  while (text && typeface.width(`${text}…`) > room)
    text = /\p{N}$/u.test(text) ? text.replace(/[\p{N}.,]+$/u, "") : graphemes(text).slice(0, -1).join("");
  return [...kept, { text: `${text.trimEnd()}…`, scale: 1, wrapped: false }];
}

/** The width in ems of the widest piece of the text that no line may break within. */
export function longestWordWidth(text: string, typeface: Typeface): number {
  let widest = 0;
  for (const paragraph of splitParagraphs(text))
    for (const piece of splitAtBreaks(paragraph)) widest = Math.max(widest, typeface.width(asLineEnd(piece)));
  return widest;
}
