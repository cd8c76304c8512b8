// Writes a reader's view as an ordinary report over the same fields: a table of records, or a crosstab with its charts.
import type { Run } from "../../compute/run.ts";
import { findDimension, type ViewDimension } from "../../compute/slice/dimension.ts";
import { shownColumns } from "../../compute/slice/slice.ts";
import { type BandFactory, type BandSpec, createBandFactory } from "../../define/api/bands.ts";
import type { Element } from "../../define/api/elements.ts";
import type { Drill } from "../../define/api/link.ts";
import type { Shape } from "../../define/api/shape.ts";
import type { Style } from "../../define/api/style.ts";
import { findPaperName } from "../../define/appearance.ts";
import { getDesign } from "../../define/check.ts";
import type { Design } from "../../define/design/model.ts";
import { Diagnostics } from "../../define/diagnostics.ts";
import type { Report } from "../../define/report.ts";
import { defineSettings } from "../../define/settings.ts";
import { withOptions } from "../../define/table/cells.ts";
import { literal } from "../../define/table/headers.ts";
import type { DimensionOption } from "../../elements/pivot/options.ts";
import { joinOnly, splitOnly, type ViewOptions } from "../../paths/view-keys.ts";
import { isScalar, toDatum } from "../../value/datum.ts";
import { describeColumns, type ViewColumn } from "./columns.ts";
import { describeConditions, findKeyFormat } from "./conditions.ts";
import { COUNT, createFigureElement, findFigure, nameFigure, type ViewFigure } from "./figures.ts";
import { toSlice } from "./view.ts";

/** A summary whose names have been found among a run's fields. */
export interface Summary {
  readonly rows: readonly ViewDimension[];
  readonly columns: readonly ViewDimension[];
  readonly figures: readonly ViewFigure[];
}

const CHART_HEIGHT = 190;

function uniqueById<Item extends { id: string }>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [item.id, item])).values()];
}

/** What is named twice counts once. */
export function resolveSummary(run: Run, { rows = [], columns = [], figures = [] }: ViewOptions): Summary {
  const down = uniqueById(rows.map((id) => findDimension(run, id)));
  const across = uniqueById(columns.map((id) => findDimension(run, id)));
  return {
    rows: down,
    columns: across.filter(({ id }) => !down.some((dimension) => dimension.id === id)),
    figures: figures.length > 0 ? uniqueById(figures.map((id) => findFigure(run, id))) : [COUNT],
  };
}

/** The report's own paper, unless that is made for its layout, as a sheet of labels or a letterhead is. */
function choosePaper({ id, paper, flow, template, projectContext }: Report): Report["paper"] {
  const hasLetterhead = Boolean(paper.background.file ?? paper.laterBackground?.file);
  const isGeneral = findPaperName(paper) && flow?.direction !== "across" && !template && !hasLetterhead;
  return isGeneral ? paper : defineSettings({}, projectContext, new Diagnostics(id)).paper;
}

/** The report with another layout. Its limit stays, so a view of a run that was cut short says so too. */
function deriveDesign(run: Run, layout: Pick<Report, "bands" | "table">): Design {
  const { report, fields, conventions } = run.design;
  const derived: Report = {
    ...report,
    ...layout,
    paper: choosePaper(report),
    groups: [],
    variables: [],
    tree: undefined,
    columns: undefined,
    flow: undefined,
    template: undefined,
    contents: false,
    attach: [],
    facturX: undefined,
    // A figure's link leads to the records of the same report.
    projectContext: { ...report.projectContext, findReportId: () => report.id },
  };
  return getDesign(derived, { fields: fields.slice(0, run.fields.length), keyKinds: [] }, conventions);
}

/** The title says which rows the view holds, since a file is read without its address. */
function createPageBands(run: Run, view: ViewOptions, b: BandFactory<Shape>, subject?: string): BandSpec[] {
  const { title, theme, parameters } = run.design.report;
  const style: Style = { fontSize: theme.base.size, fontWeight: "normal", color: theme.muted };
  const lines = [literal(title)];
  if (subject) lines.push(literal(subject, { style: { fontSize: theme.base.size * 1.25 } }));
  if (parameters.length > 0) lines.push(b.parameters({ style }));
  const conditions = describeConditions(run, toSlice(view)).map(({ text }) => text);
  if (conditions.length > 0) lines.push(literal(conditions.join(" · "), { style }));
  const footer = [
    literal(title, { visible: ({ paged }) => paged }),
    b.label("Page {page} of {pages}", { style: { textAlign: "end" } }),
  ];
  return [b.title([b.stack(lines)], { columns: "1fr" }), b.pageFooter(footer, { columns: "2fr 1fr" })];
}

/** A whole number that the report neither formats nor totals is an ID or a year more often than an amount. */
export function findRecordFormat({ field, format, total }: ViewColumn): ViewColumn["format"] {
  const isWhole = field.kind === "integer" || field.kind === "bigint";
  return format ?? (isWhole && !total ? { number: "plain" } : undefined);
}

export function designRecords(run: Run, view: ViewOptions): Design {
  const b = createBandFactory(run.design.report.projectContext.elements);
  const all = describeColumns(run);
  const specs = shownColumns(run, toSlice(view)).map((index) => {
    const column = all[index] as ViewColumn;
    const { field, label: header, total } = column;
    const roundLines = (total === "sum" && column.roundLines) || undefined;
    return [field.name, { header, format: findRecordFormat(column), total, roundLines }];
  });
  const table = { columns: Object.fromEntries(specs), options: {} };
  return deriveDesign(run, { bands: createPageBands(run, view, b), table });
}

function toDimensionOption(run: Run, dimension: ViewDimension): DimensionOption<Shape> {
  const { column, field, period } = dimension;
  const label = describeColumns(run)[column]?.label;
  return { by: field.name as never, period, format: findKeyFormat(run, dimension) as never, label, order: "asc" };
}

/** A report that is never laid out. It has a cell for each figure, and with `dimensions` a pivot that totals by them. */
export function designFigures(run: Run, figures: readonly ViewFigure[], dimensions?: readonly ViewDimension[]): Design {
  const b = createBandFactory(run.design.report.projectContext.elements);
  const cells = figures.map((figure, row) => withOptions(createFigureElement(figure, b), { row, column: 0 }));
  const bands = [b.summary(cells, { columns: "1fr" })];
  if (dimensions) {
    const rows = dimensions.map((dimension) => toDimensionOption(run, dimension));
    bands.push(b.summary([b.crosstab({ rows, values: { Count: b.count() } })], { columns: "1fr" }));
  }
  return deriveDesign(run, { bands, table: undefined });
}

/** The link from a figure to its records: the view's own values, narrowed to the figure's keys. */
function drillToRecords(view: ViewOptions, dimensions: readonly ViewDimension[], keys: readonly unknown[]): Drill {
  const narrowed = dimensions.map(({ id }, index) => {
    const key = toDatum(keys[index]);
    return joinOnly(id, isScalar(key) ? key.text : null);
  });
  const kept = (view.only ?? []).filter((entry) => !dimensions.some(({ id }) => id === splitOnly(entry).dimension));
  return { target: {}, params: { _only: [...kept, ...narrowed] } };
}

export function designSummary(run: Run, view: ViewOptions, { rows, columns, figures }: Summary): Design {
  const b = createBandFactory(run.design.report.projectContext.elements);
  const labelOf = ({ column }: ViewDimension) => describeColumns(run)[column]?.label;
  const toOption = (dimension: ViewDimension) => toDimensionOption(run, dimension);
  const toValues = (some: readonly ViewFigure[]) =>
    Object.fromEntries(some.map((figure) => [nameFigure(figure, run), createFigureElement(figure, b)]));

  // Each figure has a chart of its own, since a count and an amount cannot share an axis.
  function createChart(figure: ViewFigure): Element {
    const x = rows[0] as ViewDimension;
    const split = columns[0];
    const title = figures.length > 1 ? nameFigure(figure, run) : undefined;
    const options = { x: toOption(x), y: toValues([figure]), title, height: CHART_HEIGHT };
    if (view.chart === "pie") return b.chart("pie", options);
    const withSplit = { ...options, split: split && toOption(split) };
    if (view.chart === "line") return b.chart("line", withSplit);
    const link = (keys: { x: unknown; split: unknown }) =>
      drillToRecords(view, split ? [x, split] : [x], [keys.x, keys.split]);
    return b.chart("bar", { ...withSplit, link });
  }

  const crosstab = b.crosstab({
    rows: rows.map(toOption),
    columns: columns.map(toOption),
    values: toValues(figures),
    figureLink: (keys) => {
      const dimensions = [...rows.slice(0, keys.rows.length), ...columns.slice(0, keys.columns.length)];
      return drillToRecords(view, dimensions, [...keys.rows, ...keys.columns]);
    },
  });
  const names = figures.map((figure) => nameFigure(figure, run)).join(", ");
  const subject = `${names} · ${[...new Set([...rows, ...columns].map(labelOf))].join(" × ")}`;
  const parts = [...(view.chart ? figures.map(createChart) : []), crosstab];
  const style = { borderTop: false } as const;
  const bands = parts.map((part) => b.summary([part], { columns: "1fr", style, keepTogether: part !== crosstab }));
  return deriveDesign(run, { bands: [...createPageBands(run, view, b, subject), ...bands], table: undefined });
}
