// How wide a column should be for a text that is rich or turned, whose width does not follow from its plain text.
import type { ComputedStyle } from "../../define/computed-style.ts";
import type { Text } from "../band.ts";
import { blocksOf } from "../text.ts";
import type { TypeContext } from "./paragraph.ts";
import { measureBlocks, setBlocks } from "./set-blocks.ts";

/** Longer than any line. */
const UNLIMITED = 1e6;

/** In points: the width at which nothing wraps, and the least that breaks no word. Undefined for an ordinary text. */
export function styledTextWidths(
  content: Text,
  style: ComputedStyle,
  context: TypeContext,
): { natural: number; least: number } | undefined {
  if (!style.rotate) return content.blocks && measureBlocks(content.blocks, style, context);
  const frame = { style, align: "start", rightToLeft: false, width: UNLIMITED, maxHeight: UNLIMITED } as const;
  const { height } = setBlocks(blocksOf(content), frame, context);
  return { natural: height, least: height };
}
