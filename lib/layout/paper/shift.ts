// Moves boxes and lays them over each other, for the columns of a flow and for mirrored margins.
import type { Box, Rectangle } from "./box.ts";

/** `x` is towards the end of the line. What is pinned to the page stays where it is. */
export function shiftBox(box: Box, x: number, y = 0): Box {
  if (x === 0 && y === 0) return box;
  const shift = <Item extends Rectangle>(item: Item) => ({ ...item, x: item.x + x, y: item.y + y });
  return {
    ...box,
    shapes: box.shapes.map(shift),
    items: box.items.map(shift),
    tables: box.tables.map(shift),
    rowEdges: box.rowEdges.map((edge) => edge + y),
    keeps: box.keeps.map((keep) => ({ ...keep, y: keep.y + y })),
  };
}

/** One box with all that is in several. */
export function overlayBoxes(boxes: readonly Box[], height: number): Box {
  const pinned = boxes.flatMap((box) => box.pinned ?? []);
  return {
    height,
    shapes: boxes.flatMap(({ shapes }) => shapes),
    items: boxes.flatMap(({ items }) => items),
    rowEdges: boxes.flatMap(({ rowEdges }) => rowEdges),
    keeps: boxes.flatMap(({ keeps }) => keeps),
    tables: [],
    breaks: [],
    pinned: pinned.length > 0 ? overlayBoxes(pinned, 0) : undefined,
  };
}
