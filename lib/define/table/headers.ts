// The column header of `.table`: a cell for each column, below the headers that span several.
import type { Element, ElementOptions } from "../api/elements.ts";
import type { Shape } from "../api/shape.ts";
import type { Style } from "../api/style.ts";
import { humanize } from "../humanize.ts";
import type { Column } from "./columns.ts";

/** Text that is translated like a label, but has no placeholders. */
export function literal(text: string, options: ElementOptions<Shape> = {}): Element {
  return { kind: "literal", text, options };
}

/** One row of spanning headers. `paths` has each column's header groups, from the top. */
function spanningCells(paths: readonly (readonly (string | undefined)[])[], row: number): Element[] {
  // Two headers with the same text stay apart if those above them differ.
  const keys = paths.map((path) => JSON.stringify(path.slice(0, row + 1)));
  return paths.flatMap((path, column) => {
    const text = path[row];
    if (text === undefined || keys[column] === keys[column - 1]) return [];
    let span = 1;
    while (keys[column + span] === keys[column]) span++;
    const hasNeighbour = paths[column - 1]?.[row] !== undefined;
    const style: Style = { textAlign: "center", borderBottom: true, ...(hasNeighbour && { borderStart: true }) };
    return literal(text, { row, column, span, style });
  });
}

export function headerCells(columns: readonly Column[]): Element[] {
  const groups = columns.map(({ spec }) => [spec.headerGroup ?? []].flat());
  const depth = Math.max(...groups.map(({ length }) => length));
  // A column with fewer headers has them right above its own.
  const paths = groups.map((group) => [...new Array<undefined>(depth - group.length), ...group]);
  const spanning = Array.from({ length: depth }, (_, row) => spanningCells(paths, row));
  const own = columns.map(({ name, spec: { header, align } }, column) =>
    literal(header ?? humanize(name), { row: depth, column, style: { textAlign: align } }),
  );
  return [...spanning.flat(), ...own];
}
