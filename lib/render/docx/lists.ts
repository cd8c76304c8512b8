// Word's numbering for the lists of rich text.
import type { ILevelsOptions, INumberingOptions } from "docx";
import { INDENT, listMarker, type TextBlock } from "../../layout/rich-text.ts";
import { twips } from "./values.ts";

const LEVELS = 9;

interface ListReference {
  readonly reference: string;
  readonly level: number;
  readonly instance: number;
}

export class Lists {
  /** By reference: the number that its lists start at. Bullets have none. */
  readonly #starts = new Map<string, number | undefined>();
  /** How far each level is indented, in points. */
  readonly indent: number;
  /** The library finds its lists by searching the document's text for their names, so no user's text may hold one. */
  readonly #prefix = crypto.randomUUID();
  #instances = 0;

  constructor(fontSize: number) {
    this.indent = (INDENT + 0.5) * fontSize;
  }

  /** For each block, the list that it is an item of. Numbers that do not follow on begin a new list. */
  assign(blocks: readonly TextBlock[]): (ListReference | undefined)[] {
    const open: ({ list: ListReference; next: number } | undefined)[] = [];
    return blocks.map(({ item, listLevel }) => {
      open.length = listLevel;
      if (!item) return undefined;
      const { number } = item;
      const level = Math.min(LEVELS, listLevel) - 1;
      const current = open[listLevel - 1];
      if (current && current.next === number) {
        current.next++;
        return current.list;
      }
      const reference = `${this.#prefix}-${number ?? "bullet"}`;
      this.#starts.set(reference, number);
      if (number !== undefined) this.#instances++;
      const list = { reference, level, instance: number === undefined ? 0 : this.#instances };
      open[listLevel - 1] = number === undefined ? undefined : { list, next: number + 1 };
      return list;
    });
  }

  #level(level: number, start: number | undefined): ILevelsOptions {
    const style = { paragraph: { indent: { left: twips(this.indent * (level + 1)), hanging: twips(this.indent) } } };
    if (start !== undefined)
      return { level, style, start, alignment: "left", format: "decimal", text: `%${level + 1}.` };
    const text = listMarker({ runs: [], rightToLeft: false, item: {}, listLevel: level + 1 });
    return { level, style, alignment: "left", format: "bullet", text };
  }

  toOptions(): INumberingOptions {
    const config = [...this.#starts].map(([reference, start]) => ({
      reference,
      levels: Array.from({ length: LEVELS }, (_, level) => this.#level(level, start)),
    }));
    return { config };
  }
}
