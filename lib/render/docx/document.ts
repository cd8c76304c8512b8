// Puts a Word document together from a report, or from the cover and the parts of a pack.

import { Document, type ISectionOptions, Packer } from "docx";
import { ColumnWidths } from "../../layout/column-widths.ts";
import { restartsPageNumbers } from "../../layout/paper/page-state.ts";
import { XML_DECLARATION } from "../office-xml.ts";
import type { RenderContext } from "../renderer.ts";
import { writeContents } from "./contents.ts";
import { DocumentState, type ReportContext } from "./context.ts";
import { fontTableXml, loadFonts } from "./fonts.ts";
import { Lists } from "./lists.ts";
import { type PageRun, planPages } from "./plan.ts";
import { writeSections } from "./sections.ts";
import { checkSize, countCells } from "./size.ts";
import { Styles } from "./styles.ts";
import { cleanText, WORD } from "./values.ts";

/** Added to each text's width, in points: Word sets medium and semibold type as regular and bold, and rounds sizes. */
const TEXT_ALLOWANCE = 3;

/** The library has no options for mirrored margins or for keeping embedded fonts. */
function settingsXml(mirrorMargins: boolean): string {
  const mode =
    '<w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>';
  const mirror = mirrorMargins ? "<w:mirrorMargins/>" : "";
  return `<w:settings xmlns:w="${WORD}"><w:embedTrueTypeFonts/>${mirror}<w:compat>${mode}</w:compat></w:settings>`;
}

async function writeBody(context: RenderContext, document: DocumentState): Promise<ISectionOptions[]> {
  const { design } = context.run;
  const { pack, contents } = design.report;
  const hasCover = Boolean(pack?.cover);
  const layouts = context.parts ? [...(hasCover ? [context] : []), ...context.parts] : [context];
  // All is laid out before anything is drawn, so that a report which is too large is refused early.
  const reports: { report: ReportContext; runs: PageRun[] }[] = [];
  let cells = 0;
  for (const layout of layouts) {
    const widths = new ColumnWidths(layout, TEXT_ALLOWANCE);
    const runs = await planPages(layout, ({ grid }) => {
      cells += countCells(grid);
      checkSize(cells);
      widths.observe(grid);
    });
    reports.push({ report: { layout, document, widths, headingOffset: layout === context ? 0 : 1 }, runs });
  }
  // Word cannot take up the pack's numbers again after a group has restarted them.
  const countsOwnPages = layouts.some(({ run }) => restartsPageNumbers(run.design.report));
  const written: ISectionOptions[][] = [];
  for (const { report, runs } of reports) {
    written.push(await writeSections(runs, countsOwnPages, report));
    report.layout.problems.throwIfCollected();
  }
  if ((pack ? pack.contents : contents) && document.headings.length > 0)
    written.splice(hasCover ? 1 : 0, 0, [writeContents(design, document)]);
  return written.flat();
}

export async function writeDocument(context: RenderContext): Promise<Uint8Array> {
  const { design } = context.run;
  const { theme, description } = design.report;
  const document = new DocumentState(new Styles(design), new Lists(theme.base.size));
  const sections = await writeBody(context, document);
  const fonts = await loadFonts(document.families, context.fonts);
  context.signal.throwIfAborted();
  const file = new Document({
    title: cleanText(design.title),
    description: description ? cleanText(design.translate(description)) : undefined,
    creator: "Greenbar",
    lastModifiedBy: "Greenbar",
    styles: document.styles.toOptions(),
    numbering: document.lists.toOptions(),
    fonts,
    sections,
  });
  const keys = file.FontTable.fontOptionsWithKey.map(({ fontKey }) => fontKey);
  const mirrorMargins = (context.parts ?? [context]).every(({ run }) => run.design.report.paper.mirrorMargins);
  return Packer.toBuffer(file, false, [
    { path: "word/settings.xml", data: XML_DECLARATION + settingsXml(mirrorMargins) },
    { path: "word/fontTable.xml", data: XML_DECLARATION + fontTableXml(document.families, fonts, keys) },
  ]);
}
