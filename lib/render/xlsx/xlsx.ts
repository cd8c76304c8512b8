// The Excel format: streams the worksheets, and then the parts that describe them, into a ZIP file.

import type { Readable } from "node:stream";
import { ZipFile } from "yazl";
import { RELATIONSHIP, XML_DECLARATION } from "../office-xml.ts";
import { inBatches, type RenderContext, type Renderer } from "../renderer.ts";
import { ChartSheet } from "./chart-sheet.ts";
import { buildDataTable, tableXml } from "./data-table.ts";
import { Drawings } from "./drawings.ts";
import { CodeBudget } from "./format-codes.ts";
import { PACKAGE, Package, SPREADSHEET_TYPE } from "./package.ts";
import { buildReportTables } from "./report-table.ts";
import { SheetNames, sheetPrefix } from "./sheet-names.ts";
import { Styles } from "./styles.ts";
import type { SheetRow, Table } from "./table.ts";
import type { Workbook } from "./workbook.ts";
import { Worksheet } from "./worksheet.ts";
import { escapeXml, type Relationship, SPREADSHEET } from "./xml.ts";

interface WrittenSheet {
  readonly name: string;
  /** That of its file, from 1. */
  readonly number: number;
  /** The rows that head each printed page, as a reference. */
  readonly printTitles: string | undefined;
}

function workbookXml(sheets: readonly WrittenSheet[]): string {
  const entries = sheets.map(
    ({ name }, index) => `<sheet name="${escapeXml(name)}" sheetId="${index + 1}" r:id="r${index + 1}"/>`,
  );
  const titles = sheets.flatMap(({ name, printTitles }, index) =>
    printTitles
      ? `<definedName name="_xlnm.Print_Titles" localSheetId="${index}">${escapeXml(sheetPrefix(name) + printTitles)}</definedName>`
      : [],
  );
  const names = titles.length > 0 ? `<definedNames>${titles.join("")}</definedNames>` : "";
  return `${XML_DECLARATION}<workbook xmlns="${SPREADSHEET}" xmlns:r="${RELATIONSHIP}"><bookViews><workbookView/></bookViews><sheets>${entries.join("")}</sheets>${names}</workbook>`;
}

function propertiesXml(title: string): string {
  return `${XML_DECLARATION}<cp:coreProperties xmlns:cp="${PACKAGE}/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>${escapeXml(title)}</dc:title></cp:coreProperties>`;
}

class WorkbookWriter {
  readonly #context: RenderContext;
  readonly #package: Package;
  readonly #chartSheet: ChartSheet;
  readonly #workbook: Workbook;
  /** In the order of their tabs. */
  readonly #sheets: WrittenSheet[] = [];

  constructor(context: RenderContext, zip: ZipFile) {
    const styles = new Styles();
    const budget = new CodeBudget();
    const names = new SheetNames();
    this.#context = context;
    this.#package = new Package(zip, context.run.now);
    this.#chartSheet = new ChartSheet(context.run.design, styles, budget, names);
    this.#workbook = { styles, budget, names, drawings: new Drawings(this.#package, this.#chartSheet) };
  }

  /** A pack has the sheets of each part in turn. */
  async write(): Promise<void> {
    const context = this.#context;
    const workbook = this.#workbook;
    for (const part of context.parts ?? [context]) {
      const firstTab = this.#sheets.length;
      workbook.styles.setDesign(part.run.design);
      const tables = part.settings.data ? [buildDataTable(part.run, workbook)] : buildReportTables(part, workbook);
      for (const table of tables) await this.#writeTable(table, part, table.leads ? firstTab : this.#sheets.length);
    }
    workbook.styles.setDesign(context.run.design);
    const chartTable = this.#chartSheet.toTable();
    if (chartTable) await this.#writeTable(chartTable, context, this.#sheets.length);
    await this.#finish();
  }

  /** A table with more rows than a sheet holds goes on over further ones. */
  async #writeTable(table: Table, part: RenderContext, firstTab: number): Promise<void> {
    const { signal } = part;
    let tab = firstTab;
    let overflowRow: SheetRow | undefined;
    do {
      const number = this.#sheets.length + 1;
      const path = `xl/worksheets/sheet${number}.xml`;
      const name = overflowRow ? this.#workbook.names.claim(table.title) : table.name;
      const sheet = new Worksheet(number, part.problems);
      const xml = inBatches(sheet.xml(table, overflowRow, part.run.design), part);
      await this.#package.add(path, `${SPREADSHEET_TYPE}.worksheet+xml`, xml, signal);
      if (sheet.drawings.length > 0) await this.#workbook.drawings.write(number, sheet.drawings, table.widths, part);
      if (table.fieldNames) {
        const definition = tableXml(number, table.fieldNames, sheet.rowCount);
        await this.#package.add(`xl/tables/table${number}.xml`, `${SPREADSHEET_TYPE}.table+xml`, [definition], signal);
      }
      this.#package.relate(path, sheet.relationships);
      this.#sheets.splice(tab++, 0, { name, number, printTitles: sheet.printTitles });
      overflowRow = sheet.overflowRow;
    } while (overflowRow);
  }

  /** The parts that describe the workbook go last, when its sheets and styles are known. */
  async #finish(): Promise<void> {
    const { signal, run } = this.#context;
    const add = (path: string, type: string, xml: string) => this.#package.add(path, type, [xml], signal);
    await add("xl/styles.xml", `${SPREADSHEET_TYPE}.styles+xml`, this.#workbook.styles.xml());
    await add("xl/workbook.xml", `${SPREADSHEET_TYPE}.sheet.main+xml`, workbookXml(this.#sheets));
    const propertiesType = "application/vnd.openxmlformats-package.core-properties+xml";
    await add("docProps/core.xml", propertiesType, propertiesXml(run.design.title));
    this.#package.relate("xl/workbook.xml", [
      ...this.#sheets.map(({ number }): Relationship => [`${RELATIONSHIP}/worksheet`, `worksheets/sheet${number}.xml`]),
      [`${RELATIONSHIP}/styles`, "styles.xml"],
    ]);
    this.#package.relate("", [
      [`${RELATIONSHIP}/officeDocument`, "xl/workbook.xml"],
      [`${PACKAGE}/relationships/metadata/core-properties`, "docProps/core.xml"],
    ]);
    this.#package.end();
  }
}

export const xlsx: Renderer = {
  format: "xlsx",
  label: "Excel",
  contentType: `${SPREADSHEET_TYPE}.sheet`,
  settings: ["data"],
  render(context) {
    const zip = new ZipFile();
    const output = zip.outputStream as Readable;
    zip.on("error", (error) => output.destroy(error));
    new WorkbookWriter(context, zip).write().catch((error) => output.destroy(error));
    return output;
  },
};
