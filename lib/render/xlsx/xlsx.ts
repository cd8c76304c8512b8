// The Excel format: streams the worksheets, and then the parts that describe them, into a ZIP file.
import { PassThrough, type Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { ZipFile } from "yazl";
import { shorten } from "../../format/text.ts";
import { inBatches, type RenderContext, type Renderer } from "../renderer.ts";
import { buildDataTable } from "./data-table.ts";
import { buildReportTable } from "./report-table.ts";
import { Styles } from "./styles.ts";
import { type SheetRow, Worksheet } from "./worksheet.ts";
import { escapeXml, RELATIONSHIP, relationshipsXml, SPREADSHEET, XML_DECLARATION } from "./xml.ts";

const SPREADSHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";
const PACKAGE = "http://schemas.openxmlformats.org/package/2006";

/** Excel allows 31 characters in a sheet's name. This leaves room for a number. */
const MAX_NAME_LENGTH = 26;

/** `taken` has the names of the earlier sheets, which Excel tells apart without regard to case. */
function sheetName(title: string, taken: readonly string[]): string {
  const allowed = title.replace(/[\\/?*[\]:'\p{Cc}]/gu, " ");
  const oneLine = allowed.replace(/\s+/g, " ").trim();
  // Excel counts UTF-16 code units, of which one character can have several.
  const stem = shorten(oneLine, MAX_NAME_LENGTH, "").slice(0, MAX_NAME_LENGTH).toWellFormed();
  const isTaken = (name: string) => taken.some((other) => other.toLowerCase() === name.toLowerCase());
  const numbered = (number: number) => `${stem} (${number})`.trim();
  // Excel keeps the name "History" for itself.
  let name = stem === "" || stem.toLowerCase() === "history" ? numbered(1) : stem;
  for (let number = 2; isTaken(name); number++) name = numbered(number);
  return name;
}

/** The files that describe the workbook. They go last, when the number of sheets is known. */
function buildWorkbookParts({ run }: RenderContext, names: readonly string[], styles: Styles): Record<string, string> {
  const numbers = names.map((_, index) => index + 1);
  const overrides = [
    ["/xl/workbook.xml", `${SPREADSHEET_TYPE}.sheet.main+xml`],
    ["/xl/styles.xml", `${SPREADSHEET_TYPE}.styles+xml`],
    ["/docProps/core.xml", "application/vnd.openxmlformats-package.core-properties+xml"],
    ...numbers.map((number) => [`/xl/worksheets/sheet${number}.xml`, `${SPREADSHEET_TYPE}.worksheet+xml`]),
  ];
  const sheets = numbers.map(
    (number) => `<sheet name="${escapeXml(names[number - 1] ?? "")}" sheetId="${number}" r:id="r${number}"/>`,
  );
  return {
    "xl/styles.xml": styles.xml(),
    "xl/workbook.xml": `${XML_DECLARATION}<workbook xmlns="${SPREADSHEET}" xmlns:r="${RELATIONSHIP}"><bookViews><workbookView/></bookViews><sheets>${sheets.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relationshipsXml([
      ...numbers.map((number) => [`${RELATIONSHIP}/worksheet`, `worksheets/sheet${number}.xml`] as const),
      [`${RELATIONSHIP}/styles`, "styles.xml"],
    ]),
    "docProps/core.xml": `${XML_DECLARATION}<cp:coreProperties xmlns:cp="${PACKAGE}/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>${escapeXml(run.design.title)}</dc:title></cp:coreProperties>`,
    "_rels/.rels": relationshipsXml([
      [`${RELATIONSHIP}/officeDocument`, "xl/workbook.xml"],
      [`${PACKAGE}/relationships/metadata/core-properties`, "docProps/core.xml"],
    ]),
    "[Content_Types].xml": `${XML_DECLARATION}<Types xmlns="${PACKAGE}/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${overrides.map(([name, type]) => `<Override PartName="${name}" ContentType="${type}"/>`).join("")}</Types>`,
  };
}

/** A pack has a sheet for each part. A report with more rows than a sheet holds goes on over further ones. */
async function writeWorkbook(context: RenderContext, zip: ZipFile): Promise<void> {
  const styles = new Styles(context.run.design.report.theme.base.size, context.run.design.rightToLeft);
  const entry = { mtime: context.run.now, compressionLevel: 3, forceDosTimestamp: true };
  const addText = (name: string, text: string) => zip.addBuffer(Buffer.from(text), name, entry);
  const names: string[] = [];

  async function writeSheets(part: RenderContext): Promise<void> {
    const { title, rightToLeft, report } = part.run.design;
    const table = part.settings.data ? buildDataTable(part.run, styles) : buildReportTable(part, styles);
    const firstIndex = names.length;
    let overflowRow: SheetRow | undefined;
    do {
      const sheet = new Worksheet(names.length - firstIndex, part.problems);
      names.push(sheetName(title, names));
      const xml = sheet.xml(table, overflowRow, { rightToLeft, landscape: report.paper.width > report.paper.height });
      const through = new PassThrough();
      zip.addReadStream(through, `xl/worksheets/sheet${names.length}.xml`, entry);
      await pipeline(inBatches(xml, part), through, { signal: part.signal });
      if (sheet.links.length > 0)
        addText(
          `xl/worksheets/_rels/sheet${names.length}.xml.rels`,
          relationshipsXml(sheet.links.map(([, address]) => [`${RELATIONSHIP}/hyperlink`, address, true])),
        );
      overflowRow = sheet.overflowRow;
    } while (overflowRow);
  }

  for (const part of context.parts ?? [context]) await writeSheets(part);
  for (const [name, text] of Object.entries(buildWorkbookParts(context, names, styles))) addText(name, text);
  zip.end();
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
    writeWorkbook(context, zip).catch((error) => output.destroy(error));
    return output;
  },
};
