// The group footers and the summary of `.table`.
import type { BandSpec } from "../api/bands.ts";
import type { Element, ElementOptions } from "../api/elements.ts";
import type { Shape } from "../api/shape.ts";
import type { Total } from "../api/table.ts";
import type { Binder } from "../design/binder.ts";
import { totalCell, withOptions } from "./cells.ts";
import type { Column } from "./columns.ts";

/** What each kind of total is called, in the order of their rows. A count is a total, as a sum is. */
const TOTAL_NAMES: Readonly<Record<Total, string>> = {
  sum: "Total",
  count: "Total",
  countDistinct: "Total",
  average: "Average",
  median: "Median",
  min: "Minimum",
  max: "Maximum",
};

type MakeLabel = (totalName: string, position: ElementOptions<Shape>) => Element;

/** Whether `showIn` names a group's band, or the summary if no group is given. */
export function namesBand({ spec }: Column, group: string | undefined): boolean {
  return (spec.showIn ?? []).some((band) =>
    typeof band === "object" ? band.group === group : band === "summary" && !group,
  );
}

/** The name of the row that has a column's total, in a group's footer or in the summary. Undefined if it has none there. */
function totalNameOf(column: Column, group: string | undefined): string | undefined {
  const { spec, source } = column;
  if (source.kind === "input") return source.total && TOTAL_NAMES[source.total];
  const isShown = spec.showIn ? namesBand(column, group) : (spec.total ?? source.kind === "ratio");
  return isShown ? TOTAL_NAMES.sum : undefined;
}

/** The free columns before the first figure. Elements at the start, such as a rank, are passed over. */
function findLabelRoom(columns: readonly Column[], taken: readonly boolean[]): { column: number; span: number } {
  const column = columns.findIndex(({ source }, index) => !taken[index] || source.kind !== "element");
  if (column < 0) return { column: 0, span: 0 };
  const next = taken.indexOf(true, column);
  return { column, span: (next < 0 ? columns.length : next) - column };
}

/** A row for each name of a total that the columns have, so that each figure stands beside its own name. */
function totalCells(
  columns: readonly Column[],
  group: string | undefined,
  label: MakeLabel,
  binder: Binder,
): Element[] {
  const cells: Element[] = [];
  let row = 0;
  for (const totalName of new Set(Object.values(TOTAL_NAMES))) {
    const taken = columns.map((column) => totalNameOf(column, group) === totalName);
    if (!taken.includes(true)) continue;
    const room = findLabelRoom(columns, taken);
    if (room.span > 0) {
      cells.push(label(totalName, { row, ...room }));
    } else {
      cells.push(label(totalName, { row, column: 0, span: columns.length }));
      row++;
    }
    for (const [index, column] of columns.entries())
      if (taken[index]) cells.push(withOptions(totalCell(column, binder), { row, column: index }));
    row++;
  }
  return cells;
}

/** A footer for each of the groups, and the summary. Those in which no column has a total are left out. */
export function totalBands(columns: readonly Column[], groups: readonly string[], binder: Binder): BandSpec[] {
  const { report, factory: b } = binder;
  const footers = groups.map((name) => {
    const values = { group: b.key(name as never) };
    const label: MakeLabel = (totalName, position) => b.label(`${totalName} {group}`, { ...position, values });
    return b.groupFooter(name as never, totalCells(columns, name, label, binder));
  });
  const summaryLabel: MakeLabel = (totalName, position) =>
    b.label(totalName === TOTAL_NAMES.sum && !report.nested ? "Grand total" : totalName, position);
  const summary = b.summary(totalCells(columns, undefined, summaryLabel, binder));
  return [...footers, summary].filter(({ cells }) => cells.length > 0);
}
