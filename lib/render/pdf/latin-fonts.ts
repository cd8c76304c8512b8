// Typst shapes text a quarter faster in a font that has only the Latin letters, and so fewer rules to look through.
import { subsetFont } from "../subset-font.ts";

/** Basic Latin to Latin Extended-A, with punctuation, currency signs and the minus sign. */
const RANGES = [
  [0x0a, 0x0a],
  [0x20, 0x17f],
  [0x2010, 0x203a],
  [0x20a0, 0x20bf],
  [0x2212, 0x2212],
] as const;

const escapeCode = (code: number) => `\\u${code.toString(16).padStart(4, "0")}`;
const BEYOND_LATIN = new RegExp(`[^${RANGES.map((range) => range.map(escapeCode).join("-")).join("")}]`);

export function isLatin(text: string): boolean {
  return !BEYOND_LATIN.test(text);
}

/** A font that HarfBuzz cannot cut down stays whole. */
export async function toLatinFont(font: Buffer): Promise<Buffer> {
  const characters = RANGES.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, index) => String.fromCodePoint(first + index)),
  );
  const subset = await subsetFont(font, characters);
  return subset.length > 0 ? subset : font;
}
