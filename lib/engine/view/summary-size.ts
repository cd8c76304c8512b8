// Refuses a summary that would be too large to read, before any of it is totalled.
import type { Run } from "../../compute/run.ts";
import { createKeyReader, identifyKey, type ViewDimension } from "../../compute/slice/dimension.ts";
import { createYielder } from "../../concurrency/yielder.ts";
import type { RawRow } from "../../data/fields.ts";
import { msg } from "../../errors/message.ts";
import type { Summary } from "./derived-report.ts";
import { refuseView } from "./view.ts";

/** Subtotals count too, and each figure is a cell of its own. */
const MAX = { rows: 2000, columns: 100, cells: 20_000 };

/** Returns a function that takes a row, and says how many lines the axis has so far, with its subtotals and its total. */
function createLineCounter(run: Run, dimensions: readonly ViewDimension[]): (row: RawRow) => number {
  const readers = dimensions.map((dimension) => createKeyReader(run, dimension));
  const paths = new Set<string>();
  return (row) => {
    let path = "";
    for (const read of readers) {
      path += `\0${identifyKey(read(row)) ?? "\x01"}`;
      paths.add(path);
    }
    return paths.size + 1;
  };
}

export async function checkSummarySize(
  run: Run,
  { rows, columns, figures }: Summary,
  records: Run["rows"],
  signal: AbortSignal,
): Promise<void> {
  const yielder = createYielder(signal);
  const countDown = createLineCounter(run, rows);
  const countAcross = createLineCounter(run, columns);
  for (const record of records) {
    const down = countDown(record);
    const across = countAcross(record);
    if (down > MAX.rows || across > MAX.columns || down * across * figures.length > MAX.cells)
      refuseView(
        msg(
          "view.too-large",
          "A summary can have at most {rows} rows, {columns} columns and {cells} figures. Choose a longer period or a field with fewer values, or filter the rows.",
          MAX,
        ),
      );
    if (yielder.shouldYield()) await yielder.yieldNow();
  }
}
