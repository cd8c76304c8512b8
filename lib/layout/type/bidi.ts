// Orders the parts of a line that mixes directions. Typst does this for a text in one style, but runs are placed one
// by one. It follows the implicit rules of Unicode's bidirectional algorithm; embeddings and isolates are not read.
import { beginsRightToLeft, RIGHT_TO_LEFT } from "../../format/direction.ts";

/** A number with its separators and units, or else one character with its accents. */
const TOKEN = /[\p{Sc}#]*\p{Nd}+(?:[.,:/\u00a0\u066b\u066c]\p{Nd}+|[-+]\p{Nd}+)*[\p{Sc}%‰°]*|.\p{M}*/gsu;
const BRACKETS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

interface Token {
  readonly text: string;
  readonly isNumber: boolean;
  /** Whether it counts as right to left for its neighbours. Undefined for spaces and punctuation. */
  side: boolean | undefined;
}

function tokenize(text: string, rightToLeft: boolean): Token[] {
  let lastLetter = rightToLeft;
  return Array.from(text.matchAll(TOKEN), ([token]) => {
    if (/\p{Nd}/u.test(token)) return { text: token, isNumber: true, side: lastLetter };
    const side = beginsRightToLeft(token);
    lastLetter = side ?? lastLetter;
    return { text: token, isNumber: false, side };
  });
}

/** What lies between two letters of one direction takes it, and anything else the paragraph's. Brackets go in pairs. */
function resolveNeutrals(tokens: readonly Token[], rightToLeft: boolean): void {
  const following: boolean[] = [];
  for (const { side } of tokens.toReversed()) following.push(side ?? following.at(-1) ?? rightToLeft);
  following.reverse();
  const openers: Token[] = [];
  let before = rightToLeft;
  for (const [index, token] of tokens.entries()) {
    if (BRACKETS[openers.at(-1)?.text ?? ""] === token.text) token.side = openers.pop()?.side;
    if (token.side === undefined) token.side = before === following[index] ? before : rightToLeft;
    else before = token.side;
    if (BRACKETS[token.text]) openers.push(token);
  }
}

/** The level of each UTF-16 unit of a paragraph. Odd levels run right to left. */
export function findLevels(text: string, rightToLeft: boolean): Uint8Array {
  const levels = new Uint8Array(text.length);
  if (!rightToLeft && !RIGHT_TO_LEFT.test(text)) return levels;
  const tokens = tokenize(text, rightToLeft);
  resolveNeutrals(tokens, rightToLeft);
  let start = 0;
  for (const { text: token, isNumber, side } of tokens) {
    const end = start + token.length;
    if (side) levels.fill(isNumber ? 2 : 1, start, end);
    else if (rightToLeft) levels.fill(2, start, end);
    start = end;
  }
  return levels;
}

/** The parts of a line, from left to right. */
export function toVisualOrder<Part extends { readonly level: number }>(parts: readonly Part[]): Part[] {
  const ordered = [...parts];
  for (const level of [2, 1]) {
    for (let start = 0; start < ordered.length; start++) {
      let end = start;
      while ((ordered[end]?.level ?? 0) >= level) end++;
      ordered.splice(start, end - start, ...ordered.slice(start, end).reverse());
      start = end;
    }
  }
  return ordered;
}
