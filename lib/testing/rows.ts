/** A cell as the JSON output describes it. */
export interface CellText {
  readonly row: number;
  readonly text?: string;
  readonly cells?: readonly CellText[];
}

/** The texts of each row that has any. A container's rows follow the row that it is in. */
export function rowsOf(cells: readonly CellText[]): string[][] {
  const rows = new Map<number, CellText[]>();
  for (const cell of cells) rows.set(cell.row, [...(rows.get(cell.row) ?? []), cell]);
  return [...rows.values()]
    .flatMap((row) => [row.flatMap(({ text }) => text || []), ...row.flatMap((cell) => rowsOf(cell.cells ?? []))])
    .filter((texts) => texts.length > 0);
}
