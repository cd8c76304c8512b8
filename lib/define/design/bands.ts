// Binds one band: its options, the rows that its totals cover, its columns and its cells.

import type { BandKind, BandSpec } from "../api/bands.ts";
import type { NewPage } from "../api/group-schema.ts";
import type { Columns as ColumnsOption } from "../api/style.ts";
import { parseStyle } from "../computed-style.ts";
import type { Diagnostics } from "../diagnostics.ts";
import { bandWidth, isInFlow } from "../flow.ts";
import { parseColumns } from "../length.ts";
import { bandStyle, CELL_PADDING } from "../theme.ts";
import { bandSchema, isPageBand, isRepeatable } from "./band-schema.ts";
import type { Binder } from "./binder.ts";
import { alignAbove, bindGrid } from "./grid.ts";
import { type BandRule, type GridColumns, REPORT, type TotalScope } from "./model.ts";
import { bindStyled, toCallback } from "./styled.ts";

const OUTSIDE_TABLE: readonly BandKind[] = ["title", "pageHeader", "pageFooter", "noData"];
const TOTAL_BANDS: readonly BandKind[] = ["groupHeader", "groupFooter", "summary"];

/** The padding after a column of numbers that a column of text follows, where the two would read as one. */
const NUMBER_TO_TEXT_PADDING = 11;

export function bindColumns(columns: ColumnsOption): GridColumns {
  return { tracks: parseColumns(columns), gutter: 0 };
}

/** The rows that a band's aggregates cover unless they say otherwise. */
function defaultExtent(kind: BandKind, level: number, innermost: number): TotalScope {
  if (kind.startsWith("page") || kind.startsWith("column")) return "page";
  return kind.startsWith("detail") ? innermost : level;
}

/** A lone element above or below the table gets the whole width, rather than the table's first column. */
function takesWholeWidth({ kind, cells }: BandSpec): boolean {
  const [first] = cells;
  if (!OUTSIDE_TABLE.includes(kind) || cells.length !== 1 || !first) return false;
  return !("span" in first.options || "column" in first.options);
}

/** `shared` are the report's columns. */
export function bindBand(spec: BandSpec, shared: GridColumns, binder: Binder, diagnostics: Diagnostics): BandRule {
  const { kind, group, cells, options, asRow } = spec;
  const { report } = binder;
  const parsed = diagnostics.parse(bandSchema(kind), options) ?? {};
  if (report.nested && isPageBand(kind)) diagnostics.fault("a subreport has no pages of its own.");

  const innermost = report.groups.length - 1;
  const level = kind.startsWith("group") ? (diagnostics.attempt(() => binder.groupLevel(group)) ?? innermost) : REPORT;
  const padding = diagnostics.option(options.padding, (padding) => parseStyle({ padding }, binder.styleContext));
  const defaultStyle = bandStyle(asRow ? "detail" : kind, level, report.theme);
  const styled = bindStyled(binder, options, { ...defaultStyle, ...padding }, diagnostics);
  const indent = (styled.style.paddingStart ?? 0) + (styled.style.paddingEnd ?? 0);
  const columns = diagnostics.option(options.columns, bindColumns) ?? (takesWholeWidth(spec) ? bindColumns(1) : shared);
  const band = { kind, extent: defaultExtent(kind, level, innermost) };
  const tabular = columns === shared && indent === 0 && !OUTSIDE_TABLE.includes(kind);
  if (parsed.atBottom && report.nested) diagnostics.fault("a subreport has no page whose foot it could stand at.");
  if (parsed.atBottom && report.flow && isInFlow({ kind, tabular }, report.flow))
    diagnostics.fault("atBottom is for a band that spans the page, and this one is in a column of the flow.");
  const available = bandWidth({ kind, tabular }, report) - indent;
  const { grid } = bindGrid({ columns, lists: [cells] }, { binder, band, diagnostics, available });
  return {
    ...styled,
    kind,
    level,
    grid,
    asRow,
    tabular,
    atBottom: parsed.atBottom,
    newPage: toCallback<NewPage>(parsed.newPage || undefined),
    height: parsed.height,
    canGrow: parsed.canGrow ?? true,
    canShrink: parsed.canShrink ?? false,
    keepTogether: parsed.keepTogether ?? true,
    repeat: isRepeatable(kind) && (parsed.repeatOnPages ?? kind !== "title"),
  };
}

/**
 * Headers take the alignment of the details below them, and all rows of the table their spacing. Where a column has no
 * detail, as in a report of subtotals alone, the values in its group bands and summary stand in.
 */
export function alignWithDetails(band: BandRule, all: readonly BandRule[], { styleContext }: Binder): BandRule {
  const sharingColumns = all.filter(({ grid }) => JSON.stringify(grid.columns) === JSON.stringify(band.grid.columns));
  const details = sharingColumns
    .filter(({ kind, asRow }) => kind === "detail" || asRow)
    .flatMap(({ grid }) => grid.cells);
  const totals = sharingColumns
    .filter(({ kind }) => TOTAL_BANDS.includes(kind))
    .flatMap(({ grid }) => grid.cells)
    .filter(({ content }) => content.kind === "value");
  function alignAt(column: number) {
    const detail = details.find((cell) => cell.column === column && cell.span === 1);
    return detail && (detail.style.align ?? detail.align ?? "start");
  }
  const isHeader = band.kind === "columnHeader" || band.kind === "detailHeader";
  const cells = band.grid.cells.map((cell) => {
    const aligned = isHeader ? alignAbove(cell, [...details, ...totals]) : cell;
    const next = cell.column + cell.span;
    const numberMeetsText = !styleContext.rightToLeft && alignAt(next - 1) === "end" && alignAt(next) === "start";
    if (!numberMeetsText || cell.style.paddingEnd !== CELL_PADDING.paddingEnd) return aligned;
    return { ...aligned, style: { ...aligned.style, paddingEnd: NUMBER_TO_TEXT_PADDING } };
  });
  return { ...band, grid: { ...band.grid, cells } };
}
