// Moves a box sideways, for a column of a flow or a page with mirrored margins.
import type { Box, Rectangle } from "./box.ts";

/** `by` is towards the end of the line. */
export function shiftBox(box: Box, by: number): Box {
  if (by === 0) return box;
  const shift = <Item extends Rectangle>(item: Item) => ({ ...item, x: item.x + by });
  return { ...box, shapes: box.shapes.map(shift), items: box.items.map(shift), tables: box.tables.map(shift) };
}
