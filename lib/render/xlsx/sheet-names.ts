// Names a workbook's sheets within Excel's rules.
import { shorten } from "../../format/text.ts";

const MAX_NAME_LENGTH = 31;

function cut(text: string, length: number): string {
  // Excel counts UTF-16 code units, of which one character can have several.
  const short = shorten(text, length, "").slice(0, length).toWellFormed();
  return short.replace(/^[' ]+|[' ]+$/g, "");
}

/** A sheet's name as it stands before the cells of a reference. */
export function sheetPrefix(name: string): string {
  return `'${name.replaceAll("'", "''")}'!`;
}

export class SheetNames {
  /** In capitals, since Excel tells names apart without regard to case. It keeps "History" for itself. */
  readonly #taken = new Set(["", "HISTORY"]);

  /** A name that is as close to the title as is allowed, and that no other sheet has. */
  claim(title: string): string {
    const allowed = title.replace(/[\\/?*[\]:\p{Cc}\ufffe\uffff]/gu, " ");
    const oneLine = allowed.replace(/\s+/g, " ").trim();
    let name = cut(oneLine, MAX_NAME_LENGTH);
    const isReserved = name === "" || name.toUpperCase() === "HISTORY";
    for (let number = isReserved ? 1 : 2; this.#taken.has(name.toUpperCase()); number++) {
      const suffix = ` (${number})`;
      name = (cut(oneLine, MAX_NAME_LENGTH - suffix.length) + suffix).trim();
    }
    this.#taken.add(name.toUpperCase());
    return name;
  }
}
