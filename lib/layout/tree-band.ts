// Gives a detail band its place in a tree: its indent, the weight of a parent, and the label and rule of a computed line.
import { memo } from "../cache/memo.ts";
import type { TreeLine } from "../compute/run-builder.ts";
import { applyPatch, HAIRLINE, type StylePatch } from "../define/computed-style.ts";
import type { BandRule, Design } from "../define/design/model.ts";
import type { Cell, Grid } from "./band.ts";
import { textContent } from "./text.ts";

/** In points. */
const INDENT = 12;
/** Deeper lines get no more room, or a long chain would leave none for their text. */
const MAX_INDENTED_DEPTH = 12;

const PARENT_STYLE: StylePatch = { weight: 600 };
const LEAF_STYLE: StylePatch = {};

// Styles are cached by the identity of their patches.
const indentPatch = memo((paddingStart: number): StylePatch => ({ paddingStart }));
const computedLinePatch = memo(
  (color: string): StylePatch => ({
    weight: 700,
    borderTop: { width: HAIRLINE, color },
    paddingTop: 2,
    paddingBottom: 5,
  }),
);

/** What a line adds to its band's style. */
export function treeLineStyle({ label, hasChildren }: TreeLine, { report }: Design): StylePatch {
  if (label !== undefined) return computedLinePatch(report.theme.base.color);
  return hasChildren ? PARENT_STYLE : LEAF_STYLE;
}

/** The cell of the tree's `indent` field, or else the first of a text field, or else the first of the first band. */
function findLabelCell({ cells }: Grid, rule: BandRule, { tree, fields, bands }: Design): Cell | undefined {
  const fieldOf = ({ content }: Cell) => {
    const ref = content.kind === "text" ? content.value?.shown.ref : undefined;
    return ref?.from === "field" ? ref.index : -1;
  };
  if (tree?.indentField !== undefined) return cells.find((cell) => fieldOf(cell) === tree.indentField);
  if (rule !== bands.find(({ kind }) => kind === "detail")) return undefined;
  return cells.find((cell) => fields[fieldOf(cell)]?.kind === "text") ?? cells[0];
}

export function indentTreeLine(grid: Grid, { depth, label }: TreeLine, rule: BandRule, design: Design): Grid {
  const cell = findLabelCell(grid, rule, design);
  if (!cell) return grid;
  const padding = cell.style.paddingStart + INDENT * Math.min(depth, MAX_INDENTED_DEPTH);
  const content = label === undefined ? cell.content : textContent(label, false, design.rightToLeft);
  const indented = { ...cell, content, style: applyPatch(cell.style, indentPatch(padding)) };
  return { ...grid, cells: grid.cells.map((each) => (each === cell ? indented : each)) };
}
