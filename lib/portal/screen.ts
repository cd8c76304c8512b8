import type { Run } from "../compute/run.ts";
import { GreenbarError } from "../errors.ts";
import type { Band } from "../layout/band.ts";
import type { Printing } from "../layout/printing.ts";
import { partCount, sheetOf } from "../layout/sheet.ts";
import { type SheetView, viewOf } from "../render/html/view.ts";
import { RENDERERS } from "../render/renderers.ts";

/** One part of a report on screen. */
export interface Screen {
  readonly view: SheetView;
  readonly bands: readonly Band[];
  readonly part: number;
  readonly parts: number;
  readonly rows: number;
  readonly warnings: readonly string[];
  /** Gives the same parameters again, for links. */
  readonly query: string;
  readonly downloads: readonly { readonly format: string; readonly label: string; readonly query: string }[];
}

function downloadsOf({ design }: Run, query: URLSearchParams): Screen["downloads"] {
  return RENDERERS.flatMap(({ format, label, suited }) => {
    const own = new URLSearchParams(query);
    own.delete("_theme");
    for (const [name, value] of Object.entries(suited?.(design.conventions.locale) ?? {}))
      own.set(`_${name}`, String(value));
    return label ? { format, label, query: own.toString() } : [];
  });
}

export async function screenOf(printing: Printing, part: number, query: URLSearchParams): Promise<Screen> {
  const { run, notes } = printing;
  const parts = partCount(run);
  if (!(Number.isInteger(part) && part >= 1 && part <= parts))
    throw new GreenbarError("not-found", `There is no page ${part}: the report has ${parts} on screen.`);
  const bands: Band[] = [];
  for (const band of sheetOf(printing, part)) {
    if (band) bands.push(band);
    if (printing.due()) await printing.pause();
  }
  return {
    view: viewOf(printing, bands),
    bands,
    part,
    parts,
    rows: run.rows.length,
    warnings: notes.warnings,
    query: query.toString(),
    downloads: downloadsOf(run, query),
  };
}
