// Makes the text content of a cell, from a plain text or from a value and its format.
import { memo } from "../cache/memo.ts";
import { applyPatch, type ComputedStyle, type StylePatch } from "../define/computed-style.ts";
import type { DisplayValue } from "../define/design/model.ts";
import { beginsRightToLeft, RIGHT_TO_LEFT } from "../format/direction.ts";
import type { Datum } from "../value/datum.ts";
import { isNumericKind } from "../value/kind.ts";
import type { Text } from "./band.ts";
import type { Evaluator } from "./evaluator.ts";
import { type TextBlock, toPlainText } from "./rich-text.ts";

/** `rightToLeft` is the report's direction, which a text keeps unless its first letter has another. */
export function textContent(text: string, numeric: boolean, rightToLeft: boolean, value?: Text["value"]): Text {
  if (!rightToLeft && !RIGHT_TO_LEFT.test(text)) return { kind: "text", text, numeric, rightToLeft, value };
  // A formatted number is written for its locale's direction, whatever letter comes first in it.
  const ownDirection = numeric ? undefined : beginsRightToLeft(text);
  return { kind: "text", text, numeric, rightToLeft: ownDirection ?? rightToLeft, value };
}

export function richContent(blocks: readonly TextBlock[], rightToLeft: boolean): Text {
  const plain = textContent(toPlainText(blocks), false, rightToLeft);
  return blocks[0] ? { ...plain, rightToLeft: blocks[0].rightToLeft, blocks } : plain;
}

/** The blocks of any text. A plain one is a single paragraph. */
export function blocksOf({ blocks, text, rightToLeft }: Text): readonly TextBlock[] {
  return blocks ?? [{ runs: [{ text }], rightToLeft, listLevel: 0 }];
}

/** A text with a note after it, such as "(continued)". `rightToLeft` is the report's direction. */
export function withNote({ text, blocks }: Text, note: string, rightToLeft: boolean): Text {
  const last = blocks?.at(-1);
  if (!blocks || !last) return textContent(`${text} ${note}`, false, rightToLeft);
  return richContent(blocks.with(-1, { ...last, runs: [...last.runs, { text: ` ${note}` }] }), rightToLeft);
}

/** A value as text, with all that a spreadsheet needs to show it the same way. */
export function valueContent(
  evaluator: Evaluator,
  shown: DisplayValue,
  datum: Datum = evaluator.datum(shown.ref),
): Text {
  const formatted = evaluator.format(shown, datum);
  const numeric = datum !== null && (shown.numeric ?? isNumericKind(datum.kind)) && datum.kind !== "list";
  return textContent(formatted.text, numeric, evaluator.run.design.rightToLeft, { datum, shown, formatted });
}

/** Equal colours give the same object, because styles are cached by the identity of their patches. */
const colorPatch = memo((key: string): StylePatch => {
  const [color, background] = key.split(" ");
  if (color && background) return { color, background };
  return color ? { color } : { background };
}, 500);

export function withColors(
  style: ComputedStyle,
  { color = "", background = "" }: { color?: string; background?: string } = {},
): ComputedStyle {
  return color || background ? applyPatch(style, colorPatch(`${color} ${background}`)) : style;
}
