// Reads the figures back from the design that `designFigures` made of them.
import type { Design, DisplayValue } from "../../define/design/model.ts";

/** In the order in which the figures were given. */
export function listFigureValues({ bands }: Design): DisplayValue[] {
  const cells = bands.find(({ kind }) => kind === "summary")?.grid.cells ?? [];
  return cells.flatMap(({ content }) => (content.kind === "value" ? content.shown : []));
}
