// Writes rows as the XML of one worksheet, within Excel's limits.
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import type { ProblemLog } from "../../layout/problem-log.ts";
import { DataBars } from "./data-bars.ts";
import type { CellValue } from "./format-codes.ts";
import { columnName, escapeXml, RELATIONSHIP, SPREADSHEET, XML_DECLARATION } from "./xml.ts";

export interface SheetCell {
  readonly column: number;
  readonly styleIndex: number;
  /** Undefined for a cell that has only a style. */
  readonly value: CellValue | boolean | undefined;
  readonly link?: string;
  /** Called with the cell's row and sheet as it is written. It may return a formula for it. */
  onWrite?(row: number, sheet: number): string | undefined;
}

export interface SheetRow {
  /** In the order of their columns. */
  readonly cells: readonly SheetCell[];
  /** How deep it is among the groups that can be folded; 0 for none. */
  readonly outline: number;
}

/** What goes into a workbook, however many sheets it takes. */
export interface Table {
  /** In characters. */
  readonly widths: readonly number[];
  /** At the top of the first sheet. The last `repeatedRows` of them head every further one. */
  readonly head: readonly SheetRow[];
  readonly repeatedRows: number;
  readonly frozen: boolean;
  readonly outlineDepth: number;
  /** Whether the row that stands for a folded part is above it, as in a tree, rather than below it, as a subtotal is. */
  readonly parentsAbove?: boolean;
  readonly filtered: boolean;
  /** Undefined means that no row is ready yet, and lets other work run. */
  readonly rows: Iterator<SheetRow | undefined>;
}

/** Excel's own limits. */
const MAX_ROWS = 1_048_576;
const MAX_COLUMNS = 16_384;
const MAX_CHARACTERS = 32_767;
const MAX_LINKS = 65_000;
const MAX_LINK_LENGTH = 2079;
/** Of the part after `#`. */
const MAX_FRAGMENT_LENGTH = 255;

function isLinkTooLong(link: string): boolean {
  const hash = link.indexOf("#");
  return link.length > MAX_LINK_LENGTH || (hash >= 0 && link.length - hash - 1 > MAX_FRAGMENT_LENGTH);
}

/** One sheet, written as its rows come. */
export class Worksheet {
  readonly links: [reference: string, address: string][] = [];
  /** The row that did not fit, if one did not. */
  overflowRow: SheetRow | undefined;
  rowCount = 0;
  readonly #index: number;
  readonly #problems: ProblemLog;
  readonly #dataBars: DataBars;

  constructor(index: number, problems: ProblemLog) {
    this.#index = index;
    this.#problems = problems;
    this.#dataBars = new DataBars(problems);
  }

  #addLink(reference: string, link: string): void {
    if (isLinkTooLong(link))
      this.#problems.warn("Some links are too long for Excel, so their cells have only the text.");
    else if (this.links.length < MAX_LINKS) this.links.push([reference, link]);
    else this.#problems.warn(`A sheet holds ${MAX_LINKS} links, so the cells after those have only the text.`);
  }

  #cellXml({ column, styleIndex, value, link, onWrite }: SheetCell): string {
    const reference = columnName(column) + this.rowCount;
    if (column >= MAX_COLUMNS)
      throw new GreenbarError(
        "render-failed",
        msg("xlsx.too-many-columns", "The report needs more than the {mostColumns} columns that Excel has.", {
          mostColumns: MAX_COLUMNS,
        }),
      );
    if (link) this.#addLink(reference, link);
    const formula = onWrite?.(this.rowCount, this.#index);
    const start = `<c r="${reference}" s="${styleIndex}"`;
    if (value === undefined || value === "") return `${start}/>`;
    if (typeof value === "boolean") return `${start} t="b"><v>${Number(value)}</v></c>`;
    if (typeof value !== "string") {
      this.#dataBars.addNumber(column, this.rowCount, value.barScale);
      const formulaXml = formula ? `<f>${formula}</f>` : "";
      return `${start}>${formulaXml}<v>${value.number}</v></c>`;
    }
    if (value.length > MAX_CHARACTERS) {
      throw new GreenbarError(
        "render-failed",
        msg(
          "xlsx.text-too-long",
          "The text for cell {reference} has {length} characters, and Excel holds {mostCharacters}. Use CSV or PDF.",
          { reference, length: value.length, mostCharacters: MAX_CHARACTERS },
        ),
      );
    }
    const space = /^\s|\s$|\n/.test(value) ? ' xml:space="preserve"' : "";
    return `${start} t="inlineStr"><is><t${space}>${escapeXml(value)}</t></is></c>`;
  }

  #rowXml({ cells, outline }: SheetRow): string {
    this.rowCount++;
    let xml = `<row r="${this.rowCount}"${outline > 0 ? ` outlineLevel="${outline}"` : ""}>`;
    for (const cell of cells) xml += this.#cellXml(cell);
    return `${xml}</row>`;
  }

  /** `first` is the row that did not fit on the sheet before. */
  *xml(
    table: Table,
    first: SheetRow | undefined,
    { rightToLeft, landscape }: { rightToLeft: boolean; landscape: boolean },
  ): Generator<string> {
    const head = this.#index === 0 ? table.head : table.head.slice(table.head.length - table.repeatedRows);
    const pane =
      table.repeatedRows > 0 && (table.frozen || this.#index > 0)
        ? `<pane ySplit="${head.length}" topLeftCell="A${head.length + 1}" activePane="bottomLeft" state="frozen"/>`
        : "";
    const columns = table.widths.map(
      (width, index) => `<col min="${index + 1}" max="${index + 1}" width="${width.toFixed(1)}" customWidth="1"/>`,
    );
    const outline = table.parentsAbove ? '<outlinePr summaryBelow="0"/>' : "";
    yield `${XML_DECLARATION}<worksheet xmlns="${SPREADSHEET}" xmlns:r="${RELATIONSHIP}"><sheetPr>${outline}<pageSetUpPr fitToPage="1"/></sheetPr>`;
    yield `<sheetViews><sheetView${table.filtered ? "" : ' showGridLines="0"'}${rightToLeft ? ' rightToLeft="1"' : ""} workbookViewId="0">${pane}</sheetView></sheetViews>`;
    yield `<sheetFormatPr defaultRowHeight="15" outlineLevelRow="${table.outlineDepth}"/>${columns.length > 0 ? `<cols>${columns.join("")}</cols>` : ""}<sheetData>`;
    for (const row of head) yield this.#rowXml(row);
    if (first) yield this.#rowXml(first);
    for (let next = table.rows.next(); !next.done; next = table.rows.next()) {
      if (next.value && this.rowCount === MAX_ROWS) {
        this.overflowRow = next.value;
        break;
      }
      yield next.value ? this.#rowXml(next.value) : "";
    }
    yield "</sheetData>";
    if (table.filtered) yield `<autoFilter ref="A1:${columnName(table.widths.length - 1)}${this.rowCount}"/>`;
    yield this.#dataBars.rulesXml();
    if (this.links.length > 0) {
      const links = this.links.map(([reference], index) => `<hyperlink ref="${reference}" r:id="r${index + 1}"/>`);
      yield `<hyperlinks>${links.join("")}</hyperlinks>`;
    }
    yield `<pageSetup orientation="${landscape ? "landscape" : "portrait"}" fitToHeight="0"/>`;
    yield `${this.#dataBars.extensionXml()}</worksheet>`;
  }
}

/** A column width in characters that suits a text of a length. */
export function columnWidth(length: number): number {
  return Math.min(60, Math.max(6, length * 1.1 + 2));
}
