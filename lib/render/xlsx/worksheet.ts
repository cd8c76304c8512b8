// Writes rows as the XML of one worksheet, within Excel's limits.

import type { Design } from "../../define/design/model.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import type { ProblemLog } from "../../layout/problem-log.ts";
import { RELATIONSHIP, XML_DECLARATION } from "../office-xml.ts";
import { cellXml } from "./cell-xml.ts";
import { DataBars } from "./data-bars.ts";
import { printSetupXml } from "./print-setup.ts";
import type { PlacedDrawing, SheetCell, SheetRow, Table } from "./table.ts";
import { LINE_HEIGHT } from "./text-size.ts";
import { columnName, escapeXml, type Relationship, SPREADSHEET } from "./xml.ts";

/** Excel's own limits. */
const MAX_ROWS = 1_048_576;
const MAX_COLUMNS = 16_384;
const MAX_PAGE_BREAKS = 1023;
const MAX_LINKS = 65_000;
const MAX_LINK_LENGTH = 2079;
/** Of the part after `#`. */
const MAX_FRAGMENT_LENGTH = 255;

function isLinkTooLong(link: string): boolean {
  const hash = link.indexOf("#");
  return link.length > MAX_LINK_LENGTH || (hash >= 0 && link.length - hash - 1 > MAX_FRAGMENT_LENGTH);
}

function listXml(tag: string, items: readonly string[], attributes = ""): string {
  return items.length > 0 ? `<${tag}${attributes}>${items.join("")}</${tag}>` : "";
}

/** What comes before a sheet's rows. The first `frozenRows` stay in view. */
function openingXml(table: Table, frozenRows: number, { rightToLeft }: Design): string {
  const outline = table.parentsAbove ? '<outlinePr summaryBelow="0"/>' : "";
  const gridLines = table.fieldNames ? "" : ' showGridLines="0"';
  const direction = rightToLeft ? ' rightToLeft="1"' : "";
  const pane = `<pane ySplit="${frozenRows}" topLeftCell="A${frozenRows + 1}" activePane="bottomLeft" state="frozen"/>`;
  const columns = table.widths.map(
    (width, index) => `<col min="${index + 1}" max="${index + 1}" width="${width.toFixed(1)}" customWidth="1"/>`,
  );
  return [
    `${XML_DECLARATION}<worksheet xmlns="${SPREADSHEET}" xmlns:r="${RELATIONSHIP}">`,
    `<sheetPr>${outline}<pageSetUpPr fitToPage="1"/></sheetPr>`,
    `<sheetViews><sheetView${gridLines}${direction} workbookViewId="0">${frozenRows > 0 ? pane : ""}</sheetView></sheetViews>`,
    `<sheetFormatPr defaultRowHeight="${LINE_HEIGHT}" outlineLevelRow="${table.outlineDepth}"/>`,
    listXml("cols", columns),
    "<sheetData>",
  ].join("");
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

  /** Notes what the sheet lists of a cell after its rows, and returns the cell's own XML. */
  #addCell(cell: SheetCell, row: string): string {
    const { column, value, link, location, merge, drawing, onWrite } = cell;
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
    if (typeof value === "object") this.#dataBars.addNumber(column, this.rowCount, value.barScale);
    return cellXml(cell, row, onWrite?.(this.rowCount, this.#number));
  }

  #rowXml({ cells, outline, height, startsPage }: SheetRow): string {
    if (startsPage && this.rowCount > 0) this.#endPage();
    this.rowCount++;
    const size = height ? ` ht="${height.toFixed(1)}" customHeight="1"` : "";
    const row = String(this.rowCount);
    let xml = `<row r="${row}"${size}${outline > 0 ? ` outlineLevel="${outline}"` : ""}>`;
    for (const cell of cells) xml += this.#addCell(cell, row);
    return `${xml}</row>`;
  }

  /** `first` is the row that did not fit on the sheet before. */
  *xml(table: Table, first: SheetRow | undefined, design: Design): Generator<string> {
    const head = first ? table.head.slice(table.head.length - table.repeatedRows) : table.head;
    if (table.repeatedRows > 0) this.printTitles = `$${head.length - table.repeatedRows + 1}:$${head.length}`;
    const isFrozen = table.repeatedRows > 0 && (table.frozen || first !== undefined);
    yield openingXml(table, isFrozen ? head.length : 0, design);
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
    const breaks = this.#pageEnds.map((row) => `<brk id="${row}" max="${MAX_COLUMNS - 1}" man="1"/>`);
    const drawing = this.drawings.length > 0 && this.#relate("drawing", `../drawings/drawing${this.#number}.xml`);
    const tablePart = table.fieldNames && this.#relate("table", `../tables/table${this.#number}.xml`);
    return [
      listXml("mergeCells", this.#merges),
      this.#dataBars.rulesXml(),
      listXml("hyperlinks", this.#links),
      printSetupXml(design),
      listXml("rowBreaks", breaks, ` count="${breaks.length}" manualBreakCount="${breaks.length}"`),
      drawing ? `<drawing r:id="${drawing}"/>` : "",
      tablePart ? `<tableParts count="1"><tablePart r:id="${tablePart}"/></tableParts>` : "",
      this.#dataBars.extensionXml(),
      "</worksheet>",
    ].join("");
  }
}
