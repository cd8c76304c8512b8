// Expands the builder's `.table` shorthand into the columns and bands that it stands for.
import type { BandSpec } from "../api/bands.ts";
import type { ColumnWidth, Style } from "../api/style.ts";
import type { TableSpec } from "../api/table.ts";
import type { Binder } from "../design/binder.ts";
import type { Diagnostics } from "../diagnostics.ts";
import { rowCell } from "./cells.ts";
import { type Column, resolveColumns } from "./columns.ts";
import { headerCells, literal } from "./headers.ts";
import { TABLE_OPTIONS } from "./schema.ts";
import { namesBand, totalBands } from "./totals.ts";

export interface ExpandedTable {
  readonly columns: readonly ColumnWidth[];
  readonly bands: readonly BandSpec[];
}

function titleBand({ report, factory: b }: Binder): BandSpec {
  const { title, theme, parameters } = report;
  const muted: Style = { fontSize: theme.base.size, fontWeight: "normal", color: theme.muted };
  const lines = [literal(title)];
  if (parameters.length > 0) lines.push(b.parameters({ style: muted }));
  if (!theme.logo) return b.title([b.stack(lines)], { columns: "1fr" });
  return b.title([b.stack(lines), b.logo({ style: { textAlign: "end" } })], { columns: "1fr 28%" });
}

function pageFooterBand({ report, factory: b }: Binder): BandSpec {
  const title = literal(report.title, { visible: ({ paged }) => paged });
  const pageNumber = b.label("Page {page} of {pages}", { style: { textAlign: "end" } });
  return b.pageFooter([title, pageNumber], { columns: "2fr 1fr" });
}

function isInDetail({ spec: { showIn } }: Column): boolean {
  return showIn?.includes("detail") ?? true;
}

function detailBand(columns: readonly Column[], binder: Binder): BandSpec {
  const { report, factory: b } = binder;
  // In a tree, a row shows the totals of its whole branch.
  const isTree = report.tree !== undefined;
  return b.detail(columns.map((column) => (isInDetail(column) ? rowCell(column, !isTree, binder) : null)));
}

/** The one line that stands for the rows of a group. */
function groupLineBand(columns: readonly Column[], group: string, binder: Binder): BandSpec {
  const isShown = (column: Column) => isInDetail(column) || namesBand(column, group);
  const cells = columns.map((column) => (isShown(column) ? rowCell(column, false, binder) : null));
  return { ...binder.factory.groupFooter(group as never, cells), asRow: true };
}

export function expandTable(table: TableSpec, binder: Binder, diagnostics: Diagnostics): ExpandedTable {
  const { report, factory: b } = binder;
  const { details = true } = diagnostics.parseOptions(TABLE_OPTIONS, table.options);
  const columns = resolveColumns(table, details, binder, diagnostics);
  const groups = report.groups.map(({ name }) => name);
  const lineGroup = details ? undefined : groups.pop();
  // A subreport has no title or pages of its own.
  const pageBands = report.nested ? [] : [titleBand(binder), pageFooterBand(binder)];
  const groupHeaders = groups.map((name) =>
    b.groupHeader(name as never, [b.key(name as never, { span: columns.length })]),
  );
  return {
    columns: columns.map(({ spec }) => spec.width ?? "auto"),
    bands: [
      ...pageBands,
      b.columnHeader(headerCells(columns)),
      ...groupHeaders,
      lineGroup === undefined ? detailBand(columns, binder) : groupLineBand(columns, lineGroup, binder),
      ...totalBands(columns, groups, binder),
    ],
  };
}
