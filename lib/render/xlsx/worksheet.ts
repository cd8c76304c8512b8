// Writes rows as the XML of one worksheet, within Excel's limits.
import type { Design } from "../../define/design/model.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import type { Cell, Content } from "../../layout/band.ts";
import type { ProblemLog } from "../../layout/problem-log.ts";
import { DataBars } from "./data-bars.ts";
import type { CellValue } from "./format-codes.ts";
import { printSetupXml } from "./print-setup.ts";
import { columnName, escapeXml, RELATIONSHIP, type Relationship, SPREADSHEET, XML_DECLARATION } from "./xml.ts";

/** An image or a chart. Lengths are the sheet's points, from the corner of its column and its cell's row. */
export interface Drawing {
  readonly content: Extract<Content, { kind: "image" | "chart" }>;
  readonly cell: Cell;
  readonly column: number;
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** The size of the whole picture, of which the middle is shown. */
  readonly uncropped: readonly [number, number];
  /** The sheet's points for each point on paper. */
  readonly scale: number;
}

export interface PlacedDrawing {
  readonly drawing: Drawing;
  /** From 1. */
  readonly row: number;
}

export interface SheetCell {
  readonly column: number;
  readonly styleIndex: number;
  /** Undefined for a cell that has only a style. */
  readonly value: CellValue | boolean | undefined;
  link?: string;
  /** A cell of the workbook that it leads to, in place of `link`. */
  readonly location?: string;
  /** Its text with the styles of rich text. */
  runsXml?: string;
  /** The cells that it is merged over, itself included. */
  merge?: { readonly columns: number; readonly rows: number };
  drawing?: Drawing;
  /** Called with the cell's row and sheet as it is written. It may return a formula for it. */
  onWrite?(row: number, sheet: number): string | undefined;
}

export interface SheetRow {
  /** In the order of their columns. */
  readonly cells: SheetCell[];
  /** How deep it is among the groups that can be folded; 0 for none. */
  readonly outline: number;
  /** In points. Default: one line. */
  height?: number;
  startsPage?: boolean;
}

/** What goes into a workbook, however many sheets it takes. */
export interface Table {
  /** The name of its first sheet, and what further ones are named after. */
  readonly name: string;
  readonly title: string;
  /** Whether it stands before the other sheets of its report, though it is written after them. */
  readonly leads?: boolean;
  /** In characters. */
  readonly widths: readonly number[];
  /** At the top of the first sheet. The last `repeatedRows` of them head every further one. */
  readonly head: readonly SheetRow[];
  readonly repeatedRows: number;
  readonly frozen: boolean;
  readonly outlineDepth: number;
  /** Whether the row that stands for a folded part is above it, as in a tree, rather than below it, as a subtotal is. */
  readonly parentsAbove?: boolean;
  /** Set if each of its sheets is an Excel table, with these headings. */
  readonly fieldNames?: readonly string[];
  /** Undefined means that no row is ready yet, and lets other work run. */
  readonly rows: Iterator<SheetRow | undefined>;
}

/** Excel's own limits. */
const MAX_ROWS = 1_048_576;
const MAX_COLUMNS = 16_384;
const MAX_CHARACTERS = 32_767;
const MAX_PAGE_BREAKS = 1023;
const MAX_LINKS = 65_000;
const MAX_LINK_LENGTH = 2079;
/** Of the part after `#`. */
const MAX_FRAGMENT_LENGTH = 255;

function isLinkTooLong(link: string): boolean {
  const hash = link.indexOf("#");
  return link.length > MAX_LINK_LENGTH || (hash >= 0 && link.length - hash - 1 > MAX_FRAGMENT_LENGTH);
}

/**
 * The start of a cell's XML, before and after the number of its row. These are made once, and joined rather than added,
 * because a string that was added together is gone through piece by piece each time it is written.
 */
const columnTags: string[] = [];
const styleTags: { readonly number: string; readonly text: string }[] = [];

function cellStart(column: number, row: string, styleIndex: number, type: "number" | "text"): string {
  columnTags[column] ??= ['<c r="', columnName(column)].join("");
  styleTags[styleIndex] ??= {
    number: ['" s="', styleIndex, '"><v>'].join(""),
    text: ['" s="', styleIndex, '" t="inlineStr"><is><t>'].join(""),
  };
  const tags = styleTags[styleIndex];
  return columnTags[column] + row + (type === "text" ? tags.text : tags.number);
}

/** One sheet, written as its rows come. */
export class Worksheet {
  readonly relationships: Relationship[] = [];
  readonly drawings: PlacedDrawing[] = [];
  /** The rows that head each printed page, as a reference. */
  printTitles: string | undefined;
  /** The row that did not fit, if one did not. */
  overflowRow: SheetRow | undefined;
  rowCount = 0;
  readonly #links: string[] = [];
  readonly #merges: string[] = [];
  /** The rows after which a page ends. */
  readonly #pageEnds: number[] = [];
  /** That of its file, from 1. */
  readonly #number: number;
  readonly #problems: ProblemLog;
  readonly #dataBars: DataBars;

  constructor(number: number, problems: ProblemLog) {
    this.#number = number;
    this.#problems = problems;
    this.#dataBars = new DataBars(problems);
  }

  /** Returns the id by which the sheet refers to the target. */
  #relate(type: string, target: string, external = false): string {
    return `r${this.relationships.push([`${RELATIONSHIP}/${type}`, target, external])}`;
  }

  #endPage(): void {
    if (this.#pageEnds.length < MAX_PAGE_BREAKS) this.#pageEnds.push(this.rowCount);
    else this.#problems.warn(`A sheet holds ${MAX_PAGE_BREAKS} page breaks, so those after them are left out.`);
  }

  #addLink(reference: string, link: string): void {
    if (isLinkTooLong(link))
      this.#problems.warn("Some links are too long for Excel, so their cells have only the text.");
    else if (this.#links.length < MAX_LINKS)
      this.#links.push(`<hyperlink ref="${reference}" r:id="${this.#relate("hyperlink", link, true)}"/>`);
    else this.#problems.warn(`A sheet holds ${MAX_LINKS} links, so the cells after those have only the text.`);
  }

  #cellXml(
    { column, styleIndex, value, link, location, runsXml, merge, drawing, onWrite }: SheetCell,
    row: string,
  ): string {
    const reference = () => columnName(column) + row;
    if (column >= MAX_COLUMNS)
      throw new GreenbarError(
        "render-failed",
        msg("xlsx.too-many-columns", "The report needs more than the {mostColumns} columns that Excel has.", {
          mostColumns: MAX_COLUMNS,
        }),
      );
    if (location) this.#links.push(`<hyperlink ref="${reference()}" location="${escapeXml(location)}"/>`);
    else if (link) this.#addLink(reference(), link);
    if (merge) {
      const lastRow = Math.min(MAX_ROWS, this.rowCount + merge.rows - 1);
      this.#merges.push(`<mergeCell ref="${reference()}:${columnName(column + merge.columns - 1)}${lastRow}"/>`);
    }
    if (drawing) this.drawings.push({ drawing, row: this.rowCount });
    const formula = onWrite?.(this.rowCount, this.#number);
    const start = () => `<c r="${reference()}" s="${styleIndex}"`;
    if (value === undefined || value === "") return `${start()}/>`;
    if (typeof value === "boolean") return `${start()} t="b"><v>${Number(value)}</v></c>`;
    if (typeof value !== "string") {
      this.#dataBars.addNumber(column, this.rowCount, value.barScale);
      if (formula) return `${start()}><f>${formula}</f><v>${value.number}</v></c>`;
      return `${cellStart(column, row, styleIndex, "number")}${value.number}</v></c>`;
    }
    if (value.length > MAX_CHARACTERS) {
      throw new GreenbarError(
        "render-failed",
        msg(
          "xlsx.text-too-long",
          "The text for cell {reference} has {length} characters, and Excel holds {mostCharacters}. Use CSV or PDF.",
          { reference: reference(), length: value.length, mostCharacters: MAX_CHARACTERS },
        ),
      );
    }
    if (runsXml) return `${start()} t="inlineStr"><is>${runsXml}</is></c>`;
    const keepsSpace = /^\s|\s$|\n/.test(value);
    const opening = keepsSpace
      ? `${start()} t="inlineStr"><is><t xml:space="preserve">`
      : cellStart(column, row, styleIndex, "text");
    return `${opening}${escapeXml(value)}</t></is></c>`;
  }

  #rowXml({ cells, outline, height, startsPage }: SheetRow): string {
    if (startsPage && this.rowCount > 0) this.#endPage();
    this.rowCount++;
    const size = height ? ` ht="${height.toFixed(1)}" customHeight="1"` : "";
    const row = String(this.rowCount);
    let xml = `<row r="${row}"${size}${outline > 0 ? ` outlineLevel="${outline}"` : ""}>`;
    for (const cell of cells) xml += this.#cellXml(cell, row);
    return `${xml}</row>`;
  }

  /** `first` is the row that did not fit on the sheet before. */
  *xml(table: Table, first: SheetRow | undefined, design: Design): Generator<string> {
    const head = first ? table.head.slice(table.head.length - table.repeatedRows) : table.head;
    if (table.repeatedRows > 0) this.printTitles = `$${head.length - table.repeatedRows + 1}:$${head.length}`;
    const pane =
      table.repeatedRows > 0 && (table.frozen || first)
        ? `<pane ySplit="${head.length}" topLeftCell="A${head.length + 1}" activePane="bottomLeft" state="frozen"/>`
        : "";
    const columns = table.widths.map(
      (width, index) => `<col min="${index + 1}" max="${index + 1}" width="${width.toFixed(1)}" customWidth="1"/>`,
    );
    const outline = table.parentsAbove ? '<outlinePr summaryBelow="0"/>' : "";
    yield `${XML_DECLARATION}<worksheet xmlns="${SPREADSHEET}" xmlns:r="${RELATIONSHIP}"><sheetPr>${outline}<pageSetUpPr fitToPage="1"/></sheetPr>`;
    yield `<sheetViews><sheetView${table.fieldNames ? "" : ' showGridLines="0"'}${design.rightToLeft ? ' rightToLeft="1"' : ""} workbookViewId="0">${pane}</sheetView></sheetViews>`;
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
    yield this.#closingXml(table, design);
  }

  /** What follows the rows, in the order that Excel insists on. */
  #closingXml(table: Table, design: Design): string {
    const list = (tag: string, items: readonly string[], attributes = "") =>
      items.length > 0 ? `<${tag}${attributes}>${items.join("")}</${tag}>` : "";
    const breaks = this.#pageEnds.map((row) => `<brk id="${row}" max="${MAX_COLUMNS - 1}" man="1"/>`);
    const drawing = this.drawings.length > 0 && this.#relate("drawing", `../drawings/drawing${this.#number}.xml`);
    const tablePart = table.fieldNames && this.#relate("table", `../tables/table${this.#number}.xml`);
    return [
      list("mergeCells", this.#merges),
      this.#dataBars.rulesXml(),
      list("hyperlinks", this.#links),
      printSetupXml(design),
      list("rowBreaks", breaks, ` count="${breaks.length}" manualBreakCount="${breaks.length}"`),
      drawing ? `<drawing r:id="${drawing}"/>` : "",
      tablePart ? `<tableParts count="1"><tablePart r:id="${tablePart}"/></tableParts>` : "",
      this.#dataBars.extensionXml(),
      "</worksheet>",
    ].join("");
  }
}

/** A column width in characters that suits a text of a length. */
export function columnWidth(length: number): number {
  return Math.min(60, Math.max(6, length * 1.1 + 2));
}
