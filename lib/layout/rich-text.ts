// Text in more than one style: blocks of runs. It names no renderer, and its sizes are relative to the cell's style.
import { memo, weakMemo } from "../cache/memo.ts";
import { type Align, type ComputedStyle, inheritStyle, type StylePatch } from "../define/computed-style.ts";

/** How a run differs from its cell. */
export interface RunFormat extends Pick<StylePatch, "family" | "weight" | "italic" | "color" | "background"> {
  /** A multiple of the block's font size. */
  readonly scale?: number;
  readonly underline?: boolean;
  readonly strike?: boolean;
  readonly script?: "super" | "sub";
  readonly link?: string;
}

export interface TextRun extends RunFormat {
  /** A line feed in it breaks the line. */
  readonly text: string;
}

/** A paragraph, a heading or an item of a list. */
export interface TextBlock {
  readonly runs: readonly TextRun[];
  readonly rightToLeft: boolean;
  /** A heading's level, from 1 to 6. */
  readonly heading?: number;
  /** How many lists it is inside of. */
  readonly listLevel: number;
  /** Set on the first block of a list's item. An item with a bullet has no number. */
  readonly item?: { readonly number?: number };
  readonly quoted?: boolean;
  /** In place of the cell's. */
  readonly align?: Align;
}

/** In ems of the cell's font: how far a list or a quotation is indented. */
export const INDENT = 1.5;
/** How far the baseline is raised, in ems of the run's own font. */
export const SCRIPT_RISE = { super: 0.5, sub: -0.2 };
const SCRIPT_SCALE = 0.7;
const HEADING_SCALES = [1.6, 1.35, 1.15];
const HEADING_WEIGHT = 600;

const patchedStyles = weakMemo((style: ComputedStyle) =>
  memo((patch: string) => inheritStyle(style, JSON.parse(patch) as StylePatch), 500),
);

/** The style of a run, or without one that of the block itself. */
export function runStyle(cell: ComputedStyle, { heading }: TextBlock, run: RunFormat = {}): ComputedStyle {
  const { family, italic, color, background, scale = 1, script } = run;
  const blockScale = heading ? (HEADING_SCALES[heading - 1] ?? 1) : 1;
  const size = cell.size * blockScale * scale * (script ? SCRIPT_SCALE : 1);
  const weight = run.weight ?? (heading ? Math.max(HEADING_WEIGHT, cell.weight) : undefined);
  // Going by way of JSON drops what is undefined, and makes equal styles one object.
  return patchedStyles(cell)(JSON.stringify({ family, italic, color, background, size, weight }));
}

/** The space above a block, in ems of the cell's font. */
export function spaceBefore(block: TextBlock, previous: TextBlock | undefined): number {
  if (!previous) return 0;
  if (block.heading) return 1;
  if (previous.heading) return 0.3;
  return block.item && previous.listLevel > 0 ? 0.2 : 0.7;
}

/** The bullet or number before a block, if it has one. */
export function listMarker({ item, listLevel }: TextBlock): string {
  if (!item) return "";
  if (item.number !== undefined) return `${item.number}.`;
  return listLevel % 2 === 1 ? "•" : "–";
}

export function blockText({ runs }: Pick<TextBlock, "runs">): string {
  return runs.map(({ text }) => text).join("");
}

/** A line for each block, with the markers of lists. */
export function toPlainText(blocks: readonly TextBlock[]): string {
  const lines = blocks.map((block) => {
    const indent = "  ".repeat(Math.max(0, block.listLevel - (block.item ? 1 : 0)));
    return indent + (block.item ? `${listMarker(block)} ` : "") + blockText(block);
  });
  return lines.join("\n");
}

/** Whether the blocks are one ordinary paragraph, which can stand wherever a plain text can. */
export function isInline([first, second]: readonly TextBlock[]): boolean {
  return first !== undefined && !second && !first.heading && !first.listLevel && !first.quoted && !first.align;
}

export interface BlockList {
  readonly ordered: boolean;
  readonly items: BlockTree[];
}

/** Blocks by their index, with those of lists gathered into their items. */
export type BlockTree = (number | BlockList)[];

export function nestBlocks(blocks: readonly TextBlock[]): BlockTree {
  const root: BlockTree = [];
  // The root, and then the current item of each list that is open.
  const open = [root];
  for (const [index, { listLevel, item }] of blocks.entries()) {
    open.length = Math.min(open.length, item ? listLevel : listLevel + 1);
    if (item) {
      const parent = open.at(-1) as BlockTree;
      const last = parent.at(-1);
      const ordered = item.number !== undefined;
      const list: BlockList = typeof last === "object" && last.ordered === ordered ? last : { ordered, items: [] };
      if (list !== last) parent.push(list);
      const contents: BlockTree = [];
      list.items.push(contents);
      open.push(contents);
    }
    open.at(-1)?.push(index);
  }
  return root;
}
