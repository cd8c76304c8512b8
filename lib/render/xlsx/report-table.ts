// A report's bands as the tables of a workbook: one, or with `newSheet` one for each group and one with their totals.

import type { Run } from "../../compute/run.ts";
import type { GroupTotals } from "../../compute/run-builder.ts";
import { inheritStyle } from "../../define/computed-style.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import type { Band } from "../../layout/band.ts";
import { isBody } from "../../layout/band-sequence.ts";
import { formatGroupLabel } from "../../layout/outline.ts";
import { layoutSheet } from "../../layout/sheet.ts";
import type { RenderContext } from "../renderer.ts";
import { BandRows, MAX_OUTLINE_LEVEL } from "./band-rows.ts";
import { SAMPLED_BANDS, SheetColumns } from "./columns.ts";
import { createPageStartFinder } from "./page-starts.ts";
import { sheetPrefix } from "./sheet-names.ts";
import { Subtotals } from "./subtotals.ts";
import type { SheetRow, Table } from "./table.ts";
import { LINE_HEIGHT } from "./text-size.ts";
import type { Workbook } from "./workbook.ts";

/** In points. A frozen part that is taller would leave no room to scroll. */
const MAX_FROZEN_HEIGHT = 160;
/** The rows of the sheet of totals wait in memory until every group has been written. */
const MAX_GROUP_SHEETS = 1000;

function findOutlineDepth({ design, treeLines = [] }: Run): number {
  let deepest = 0;
  for (const line of treeLines) deepest = Math.max(deepest, line.depth);
  return Math.min(MAX_OUTLINE_LEVEL, design.keys.length + deepest);
}

/** The first bands. `for…of` would close the iterator, which goes on after them. */
function* takeBands(sheet: Iterator<Band | undefined>, count: number): Generator<Band> {
  let taken = 0;
  while (taken < count) {
    const next = sheet.next();
    if (next.done) return;
    if (!next.value) continue;
    taken++;
    yield next.value;
  }
}

const isColumnHeader = ({ rule }: Band) => rule.kind === "columnHeader";
const heightOf = (rows: readonly SheetRow[]) => rows.reduce((sum, { height = LINE_HEIGHT }) => sum + height, 0);

function checkSheetCount({ groups, design }: Run): void {
  const count = groups[0]?.length ?? 0;
  if (count <= MAX_GROUP_SHEETS) return;
  throw new GreenbarError(
    "render-failed",
    msg(
      "xlsx.too-many-sheets",
      "A sheet for each {group} would make {count} sheets, and the most is {mostSheets}. Ask for fewer rows, or for the data alone.",
      { group: design.report.groups[0]?.name ?? "", count, mostSheets: MAX_GROUP_SHEETS },
    ),
  );
}

class ReportTables {
  readonly #context: RenderContext;
  readonly #workbook: Workbook;
  readonly #columns: SheetColumns;
  readonly #rows: BandRows;
  readonly #subtotals: Subtotals;
  /** The bands down to the last column header. */
  readonly #head: readonly Band[];
  /** The first bands, which are read ahead, and then the others. */
  readonly #leading: readonly Band[];
  readonly #rest: Iterator<Band | undefined>;
  #leadingIndex: number;
  /** The band that is to be written next. */
  #next: IteratorResult<Band | undefined>;

  constructor(context: RenderContext, workbook: Workbook) {
    this.#context = context;
    this.#workbook = workbook;
    this.#rest = layoutSheet(context);
    // No band of the head comes twice, so the head is no longer than the design.
    this.#leading = [...takeBands(this.#rest, context.run.design.bands.length)];
    this.#head = this.#leading.slice(0, this.#leading.findLastIndex(isColumnHeader) + 1);
    this.#leadingIndex = this.#head.length;
    // The sample is filled a second time rather than kept. If it were kept, V8 would judge cells to be long-lived, and
    // allocate all later ones in its old space, which is slow to collect.
    this.#columns = new SheetColumns(takeBands(layoutSheet(context), SAMPLED_BANDS), context);
    this.#rows = new BandRows(context, workbook, this.#columns);
    this.#subtotals = new Subtotals(context.run);
    this.#next = this.#read();
  }

  #read(): IteratorResult<Band | undefined> {
    if (this.#leadingIndex === this.#leading.length) return this.#rest.next();
    return { value: this.#leading[this.#leadingIndex++] };
  }

  /** The rows of the next bands, for as long as they belong to a sheet. */
  *#rowsWhile(belongs: (band: Band) => boolean, onBand?: (band: Band) => void): Generator<SheetRow | undefined> {
    const startsPage = createPageStartFinder(this.#context);
    for (; !this.#next.done; this.#next = this.#read()) {
      const band = this.#next.value;
      if (!band) {
        yield undefined;
        continue;
      }
      if (!belongs(band)) return;
      onBand?.(band);
      const rows = this.#rows.build(band, this.#subtotals);
      if (startsPage(band) && rows[0]) rows[0].startsPage = true;
      for (const row of rows) yield row;
    }
  }

  #table(title: string, name: string, headBands: readonly Band[], rows: Table["rows"]): Table {
    const { run } = this.#context;
    const built = headBands.map((band) => ({ band, rows: this.#rows.build(band) }));
    const head = built.flatMap((each) => each.rows);
    return {
      title,
      name,
      widths: this.#columns.widths,
      head,
      repeatedRows: built.reduce((sum, each) => sum + (isColumnHeader(each.band) ? each.rows.length : 0), 0),
      frozen: heightOf(head) <= MAX_FROZEN_HEIGHT,
      outlineDepth: findOutlineDepth(run),
      parentsAbove: run.treeLines !== undefined,
      rows,
    };
  }

  whole(): Table {
    const { title } = this.#context.run.design;
    const rows = this.#rowsWhile(() => true);
    return this.#table(title, this.#workbook.names.claim(title), this.#head, rows);
  }

  /** A group's footers for the sheet of totals. Their label leads to its sheet, or else a row above them does. */
  #totalsRows(label: string, name: string, footers: readonly Band[]): SheetRow[] {
    const { base } = this.#context.run.design.report.theme;
    const { styles } = this.#workbook;
    const rows = footers.flatMap((band) => this.#rows.build(band));
    const location = `${sheetPrefix(name)}A1`;
    const cells = rows[0]?.cells ?? [];
    const labelled = cells.find(({ value }) => label !== "" && typeof value === "string" && value.includes(label));
    if (labelled) {
      cells[cells.indexOf(labelled)] = { ...labelled, styleIndex: styles.asLink(labelled.styleIndex), location };
      return rows;
    }
    const styleIndex = styles.asLink(styles.indexFor(inheritStyle(base, {}), base, "start", "General", false));
    return [{ cells: [{ column: 0, styleIndex, value: label || name, location }], outline: 0 }, ...rows];
  }

  /** Each table must be written before the next is taken. That of the totals comes last, and stands first. */
  *byGroup(): Generator<Table> {
    const { run } = this.#context;
    const { names } = this.#workbook;
    const totalsName = names.claim(run.design.title);
    const totals: (SheetRow | undefined)[] = [];
    const columnHeaders = this.#head.filter(isColumnHeader);
    while (!this.#next.done) {
      for (const row of this.#rowsWhile(({ rule }) => !isBody(rule))) if (row) totals.push(row);
      const position = this.#next.done ? undefined : this.#next.value?.position;
      if (!position) break;
      const group = position.groups[0] as GroupTotals;
      const label = formatGroupLabel(run, group, 0);
      const name = names.claim(label);
      const footers: Band[] = [];
      const rows = this.#rowsWhile(
        (band) => isBody(band.rule) && band.position?.groups[0] === group,
        (band) => {
          if (band.rule.kind === "groupFooter" && band.rule.level === 0) footers.push(band);
        },
      );
      yield this.#table(label, name, columnHeaders, rows);
      totals.push(...this.#totalsRows(label, name, footers));
    }
    yield { ...this.#table(run.design.title, totalsName, this.#head, totals.values()), outlineDepth: 0, leads: true };
  }
}

export function buildReportTables(context: RenderContext, workbook: Workbook): Iterable<Table> {
  const { report, subreports } = context.run.design;
  if (subreports.some((each) => each.report.groups[0]?.newSheet))
    context.problems.warn("A subreport stays on the sheet of the band that holds it, so its newSheet makes no sheets.");
  if (!report.groups[0]?.newSheet) return [new ReportTables(context, workbook).whole()];
  checkSheetCount(context.run);
  return new ReportTables(context, workbook).byGroup();
}
