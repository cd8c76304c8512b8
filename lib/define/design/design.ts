// Makes a Design from a report, its query's fields and a locale: binds its groups, variables and bands, and notes every fault.
import { quote } from "../../errors/hints.ts";
import type { Conventions } from "../../format/locale.ts";
import { isDateKind } from "../../value/kind.ts";
import { isFiscal, requireFiscalYear } from "../../value/period.ts";
import { BAND_KINDS, type BandSpec } from "../api/bands.ts";
import type { Diagnostics } from "../diagnostics.ts";
import { tableWidth } from "../flow.ts";
import { getOrigin } from "../origin.ts";
import type { Report } from "../report.ts";
import { type ExpandedTable, expandTable } from "../table/table.ts";
import { bindGroupOrders, bindTree } from "./arrangement.ts";
import { alignWithDetails, bindBand, bindColumns } from "./bands.ts";
import { Binder, type KnownResult } from "./binder.ts";
import { autoColumns, columnsNeeded } from "./grid.ts";
import type { BandRule, Design, DisplayValue, GridColumns } from "./model.ts";
import { widthLimits } from "./placement.ts";
import { bindTemplateFormats, tableForTemplate } from "./template-formats.ts";
import { bindFormat, resolveGroupKey } from "./values.ts";

function bindGroupKeys(binder: Binder, diagnostics: Diagnostics): DisplayValue[] {
  const { report } = binder;
  return report.groups.flatMap(({ name, by, period }, level) => {
    const at = diagnostics.at(`groupBy > ${quote(name)}`).from(report.findOrigin("groupBy", name));
    const kind = typeof by === "string" ? at.attempt(() => binder.column(by))?.kind : undefined;
    if (period && kind && !isDateKind(kind)) at.fault(`a period needs a date, and this is of kind ${kind}.`);
    if (period && isFiscal(period)) at.attempt(() => requireFiscalYear(binder.conventions));
    return at.attempt(() => bindFormat(resolveGroupKey(binder, level), {}, { binder, diagnostics: at })) ?? [];
  });
}

function checkMasks(binder: Binder, diagnostics: Diagnostics): void {
  const { report } = binder;
  for (const { field, pattern, pseudonym } of report.masks) {
    const at = diagnostics.at(`mask > ${quote(field)}`).from(report.findOrigin("mask", field));
    const kind = at.attempt(() => binder.column(field))?.kind;
    if (kind && kind !== "text" && (pseudonym || pattern !== undefined))
      at.fault(`a pattern or a pseudonym needs text, and this is of kind ${kind}. Select it with expr.text.`);
  }
}

function bindVariables(binder: Binder, diagnostics: Diagnostics): void {
  for (const [name, variable] of binder.report.variables) {
    const at = diagnostics.at(`variables > ${quote(name)}`).from(getOrigin(variable));
    const rule = at.attempt(() => binder.bindVariable(name, variable, at.name));
    // A faulty variable keeps its name, so that each use of it is not a fault too.
    binder.variables.push(rule ?? { name, derive: () => null });
  }
}

/** Call it after the bands are bound, which is when the subreports are known. */
function checkBursts(binder: Binder, diagnostics: Diagnostics): void {
  const { report } = binder;
  for (const { name, burst } of report.groups) {
    const at = diagnostics.at(`groupBy > ${quote(name)} > burst`).from(report.findOrigin("groupBy", name));
    at.option(burst?.to, (field) => binder.column(field));
    if (burst && binder.subreports.some((part) => part.report.query))
      at.fault("a subreport with its own query would show everyone the same rows. Use related rows in its place.");
  }
}

/** What `.bands` returned, without anything that is not a band. */
function validBands(report: Report, diagnostics: Diagnostics): BandSpec[] {
  return report.bands.filter((spec) => {
    if (!BAND_KINDS.includes(spec?.kind)) {
      const at = diagnostics.at("bands").from(getOrigin(spec) ?? report.findOrigin("bands"));
      at.fault("the list may hold only bands, such as b.detail([…]).");
      return false;
    }
    if (!Array.isArray(spec.cells)) {
      diagnostics.at(spec.kind).from(getOrigin(spec)).fault("its cells must be given as a list.");
      return false;
    }
    return true;
  });
}

function isSameBand(a: BandSpec, b: BandSpec): boolean {
  return a.kind === b.kind && a.group === b.group;
}

function defaultNoDataBand({ report, factory: b }: Binder): BandSpec {
  const cells = [b.label("There is no data to show.")];
  return b.noData(cells, report.nested ? { padding: 0, style: { border: false, textAlign: "start" } } : {});
}

/** The author's bands, which replace those of `.table` that are of the same kind, and a band for when there are no rows. */
function mergeBands(own: readonly BandSpec[], table: ExpandedTable | undefined, binder: Binder): BandSpec[] {
  const fromTable = (table?.bands ?? []).filter((spec) => !own.some((other) => isSameBand(spec, other)));
  const specs = [...fromTable, ...own];
  if (!specs.some(({ kind }) => kind === "noData")) specs.push(defaultNoDataBand(binder));
  return specs;
}

/** The columns of the bands that have none of their own. */
function bindSharedColumns(
  specs: readonly BandSpec[],
  table: ExpandedTable | undefined,
  report: Report,
  diagnostics: Diagnostics,
): GridColumns {
  const at = diagnostics.at("columns").from(report.findOrigin(table ? "table" : "columns"));
  const given = at.option(table?.columns ?? report.columns, (widths) => {
    const columns = bindColumns(widths);
    widthLimits(columns, tableWidth(report));
    return columns;
  });
  if (given) return given;
  const counts = specs.filter(({ options }) => !options.columns).map(({ cells }) => columnsNeeded(cells));
  return bindColumns(autoColumns(Math.max(1, ...counts)));
}

/** What messages call a band: `detail`, `groupHeader "country"`, or `detail 2` where there are several. */
function describeBand(spec: BandSpec, all: readonly BandSpec[]): string {
  const name = spec.group ? `${spec.kind} ${quote(spec.group)}` : spec.kind;
  const alike = all.filter((other) => isSameBand(spec, other));
  return alike.length > 1 ? `${name} ${alike.indexOf(spec) + 1}` : name;
}

function bindLimitNotice(columns: GridColumns, binder: Binder, diagnostics: Diagnostics): BandRule | undefined {
  const { limit, theme } = binder.report;
  if (limit === undefined) return undefined;
  const b = binder.factory;
  const text = "This report is limited to {limit, plural, one {its first row} other {its first # rows}}.";
  const style = { fontWeight: "normal", color: theme.muted, borderTop: false } as const;
  const spec = b.summary([b.label(text, { values: { limit: () => limit } })], { columns: 1, style });
  return bindBand(spec, columns, binder, diagnostics.at("limit"));
}

/** Faults are noted in `outer`, and the design is of no use if there are any. */
export function buildDesign(report: Report, known: KnownResult, conventions: Conventions, outer: Diagnostics): Design {
  const diagnostics = outer.from(report.findOrigin());
  const binder = new Binder(report, known, conventions);
  const keys = bindGroupKeys(binder, diagnostics);
  checkMasks(binder, diagnostics);
  bindVariables(binder, diagnostics);
  const groupOrders = bindGroupOrders(binder, diagnostics);
  const tree = bindTree(binder, diagnostics);

  const templateFormats = bindTemplateFormats(binder, diagnostics);

  const ownBands = validBands(report, diagnostics);
  const atTable = diagnostics.at("table").from(report.findOrigin("table"));
  const table = atTable.option(report.table ?? tableForTemplate(binder), (columns) =>
    expandTable(columns, binder, atTable),
  );
  const specs = mergeBands(ownBands, table, binder);
  const columns = bindSharedColumns(specs, table, report, diagnostics);
  const bands = specs.map((spec) => {
    const at = diagnostics.at(describeBand(spec, specs)).from(getOrigin(spec) ?? report.findOrigin("table"));
    return bindBand(spec, columns, binder, at);
  });
  checkBursts(binder, diagnostics);
  const limitNotice = bindLimitNotice(columns, binder, diagnostics);

  return {
    report,
    title: binder.translate(report.title),
    conventions,
    rightToLeft: binder.styleContext.rightToLeft,
    numberAlign: binder.numberAlign,
    keys,
    columns,
    bands: bands.map((band) => alignWithDetails(band, bands, binder)),
    limitNotice,
    templateFormats,
    pivots: binder.pivots,
    series: binder.series,
    groupOrders,
    tree,
    subreports: binder.subreports,
    fields: binder.fields ?? [],
    measures: binder.measures,
    variables: binder.variables,
    pageTotals: binder.pageTotals,
    translate: (text) => binder.translate(text),
  };
}
