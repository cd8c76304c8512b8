// Expands the builder's `.table` shorthand into the columns and bands that it stands for.

import { parse } from "../../schema/parse.ts";
import type { BandSpec } from "../api/bands.ts";
import type { Element, ElementOptions } from "../api/elements.ts";
import type { Shape } from "../api/shape.ts";
import type { ColumnWidth, Style } from "../api/style.ts";
import type { TableColumn, TableSpec, Total } from "../api/table.ts";
import type { Binder } from "../design/binder.ts";
import { withDefaultStyle } from "../design/styled.ts";
import type { Diagnostics } from "../diagnostics.ts";
import { humanize } from "../humanize.ts";
import { TABLE_COLUMN, TOTAL } from "./schema.ts";

type NamedColumn = readonly [name: string, column: TableColumn<Shape>];

export interface ExpandedTable {
  readonly columns: readonly ColumnWidth[];
  readonly bands: readonly BandSpec[];
}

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

/** Text that is translated like a label, but has no placeholders. */
function literal(text: string, options: ElementOptions<Shape> = {}): Element {
  return { kind: "literal", text, options };
}

function titleBand({ report, factory: b }: Binder): BandSpec {
  const { title, theme, parameters } = report;
  const muted: Style = { fontSize: theme.base.size, fontWeight: "normal", color: theme.muted };
  const lines = [literal(title)];
  if (parameters.length > 0) lines.push(b.parameters({ style: muted }));
  if (!theme.logo) return b.title([b.stack(lines)], { columns: "1fr" });
  return b.title([b.stack(lines), b.logo({ height: 30, style: { textAlign: "end" } })], { columns: "1fr 28%" });
}

function pageFooterBand({ report, factory: b }: Binder): BandSpec {
  const title = literal(report.title, { visible: ({ paged }) => paged });
  const pageNumber = b.label("Page {page} of {pages}", { style: { textAlign: "end" } });
  return b.pageFooter([title, pageNumber], { columns: "2fr 1fr" });
}

function headerCell([name, { header, align }]: NamedColumn): Element {
  return literal(header ?? humanize(name), { style: { textAlign: align } });
}

function detailCell([name, { align, style, format, ifNull, link }]: NamedColumn, binder: Binder): Element {
  const b = binder.factory;
  const options = { format, ifNull, link, style: withDefaultStyle({ textAlign: align }, style) };
  const isVariable = binder.variables.some((variable) => variable.name === name);
  const isKnownField = binder.known.fields !== undefined && binder.hasField(name);
  return isVariable && !isKnownField ? b.variable(name as never, options) : b.field(name, options);
}

/** A row for each name of a total that the columns have, so that each figure stands beside its own name. */
function totalCells(
  columns: readonly NamedColumn[],
  label: (totalName: string, position: ElementOptions<Shape>) => Element,
  { factory: b }: Binder,
): Element[] {
  const cells: Element[] = [];
  let row = 0;
  for (const totalName of new Set(Object.values(TOTAL_NAMES))) {
    const first = columns.findIndex(([, { total }]) => total && TOTAL_NAMES[total] === totalName);
    if (first < 0) continue;
    // The label takes the columns before the first total, or a row of its own if there are none.
    cells.push(label(totalName, { row, column: 0, span: first || columns.length }));
    if (first === 0) row++;
    for (const [column, [name, { total, format, align, roundLines }]] of columns.entries()) {
      if (!total || TOTAL_NAMES[total] !== totalName) continue;
      const style = { textAlign: align };
      // A count is not an amount, so the column's format does not suit it.
      if (total === "count" || total === "countDistinct") cells.push(b[total](name, { row, column, style }));
      else if (total === "sum") cells.push(b.sum(name as never, { row, column, style, format, roundLines }));
      else cells.push(b[total](name as never, { row, column, style, format }));
    }
    row++;
  }
  return cells;
}

/** A footer for each group, and the summary. None if no column has a total. */
function totalBands(columns: readonly NamedColumn[], binder: Binder): BandSpec[] {
  const { report, factory: b } = binder;
  if (!columns.some(([, { total }]) => total)) return [];
  const footers = report.groups.map(({ name }) => {
    const values = { group: b.key(name as never) };
    const label = (totalName: string, position: ElementOptions<Shape>) =>
      b.label(`${totalName} {group}`, { ...position, values });
    return b.groupFooter(name as never, totalCells(columns, label, binder));
  });
  const summaryLabel = (totalName: string, position: ElementOptions<Shape>) =>
    b.label(totalName === TOTAL_NAMES.sum && !report.nested ? "Grand total" : totalName, position);
  return [...footers, b.summary(totalCells(columns, summaryLabel, binder))];
}

/** Every field but those of related rows. While the fields are unknown, one column stands for them. */
function allColumns({ known }: Binder): NamedColumn[] {
  if (!known.fields) return [["field", {}]];
  return known.fields.filter(({ related }) => !related).map(({ name }) => [name, {}]);
}

export function expandTable(table: TableSpec, binder: Binder, diagnostics: Diagnostics): ExpandedTable {
  const { report, factory: b } = binder;
  const columns = table.columns ? Object.entries(table.columns) : allColumns(binder);
  if (columns.length === 0) throw new Error("a table needs at least one column.");
  for (const [name, column] of columns) {
    diagnostics.at(`"${name}"`).parse(TABLE_COLUMN, column);
    if (column.total) parse(TOTAL, column.total);
    if (column.roundLines && column.total !== "sum")
      diagnostics.at(`"${name}"`).fault('roundLines needs total: "sum".');
  }
  // A subreport has no title or pages of its own.
  const pageBands = report.nested ? [] : [titleBand(binder), pageFooterBand(binder)];
  const groupHeaders = report.groups.map(({ name }) =>
    b.groupHeader(name as never, [b.key(name as never, { span: columns.length })]),
  );
  return {
    columns: columns.map(([, { width }]) => width ?? "auto"),
    bands: [
      ...pageBands,
      b.columnHeader(columns.map(headerCell)),
      ...groupHeaders,
      b.detail(columns.map((column) => detailCell(column, binder))),
      ...totalBands(columns, binder),
    ],
  };
}
