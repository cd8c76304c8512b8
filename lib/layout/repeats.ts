// Finds the cells with `hideRepeats` that say the same as the row above. Only a renderer knows what stands above a row,
// since a page or a part of the screen may begin anywhere.

import { plainText } from "../value/plain.ts";
import type { Band, Cell } from "./band.ts";
import { NO_CONTENT } from "./compose.ts";

/** Two numbers that only round to the same text are not the same. */
function isSameValue({ content }: Cell, above: Cell | undefined): boolean {
  if (content.kind !== "text" || above?.content.kind !== "text" || content.text !== above.content.text) return false;
  return !content.numeric || plainText(content.value?.datum ?? null) === plainText(above.content.value?.datum ?? null);
}

/** The first row of the group around a band. */
function groupStart({ rule, position }: Band): number | undefined {
  return (rule.kind === "detail" ? position?.groups.at(-1) : position?.groups[rule.level - 1])?.first;
}

/** Make one for each page or sheet, and give it every band in order. */
export class RepeatFinder {
  readonly #above = new Map<Band["rule"], Band>();

  /** Once a value differs, those after it in the row are shown too. */
  find(band: Band): Cell[] {
    const { rule, grid } = band;
    if (!grid.cells.some(({ hideRepeats }) => hideRepeats)) return [];
    const above = this.#above.get(rule);
    this.#above.set(rule, band);
    if (!above || groupStart(above) !== groupStart(band)) return [];
    const repeats: Cell[] = [];
    for (const [index, cell] of grid.cells.entries()) {
      if (!cell.hideRepeats || cell.content.kind === "empty") continue;
      if (!isSameValue(cell, above.grid.cells[index])) break;
      repeats.push(cell);
    }
    return repeats;
  }

  /** The band with the cells that `find` gives left empty. */
  withoutRepeats(band: Band): Band {
    const repeats = this.find(band);
    if (repeats.length === 0) return band;
    const cells = band.grid.cells.map((cell) => (repeats.includes(cell) ? { ...cell, content: NO_CONTENT } : cell));
    return { ...band, grid: { ...band.grid, cells } };
  }
}
