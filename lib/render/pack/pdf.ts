// A pack on paper: one PDF of all its sections, or one of its pages as a picture.

import type { PdfStandard } from "../../define/api/builder.ts";
import { msg } from "../../errors/message.ts";
import { Assembler } from "../pdf/assembler.ts";
import { checkPageExists, compileTemplate } from "../pdf/authored/pages.ts";
import type { OutlineEntry } from "../pdf/outline.ts";
import { renderPageAsSvg, toPng } from "../pdf/page-image.ts";
import { type ChunkOptions, type CompiledChunk, compileChunks } from "../pdf/pdf.ts";
import { shouldTag, standardNotMet } from "../pdf/standards.ts";
import type { RenderContext } from "../renderer.ts";
import { listSections, type Section } from "./pages.ts";

/** `total` is the pack's count of pages, which its progress goes by. */
async function* compileSection(section: Section, total: number, options: ChunkOptions): AsyncGenerator<CompiledChunk> {
  const { context, before } = section;
  const onProgress: RenderContext["onProgress"] = ({ pages = 0 }) =>
    context.onProgress?.({ pages: before + pages, pageCount: total });
  yield* compileChunks({ ...context, onProgress }, await section.layOut(), options);
}

/** What a part asks of a PDF of its own does not hold for the pack's. */
function warnOfOwnOptions({ run, problems }: RenderContext, packStandard: PdfStandard | undefined): void {
  const { pdf, attach, facturX } = run.design.report;
  if (pdf.standard && pdf.standard !== packStandard)
    problems.warn(`It does not meet the PDF standard ${pdf.standard} inside a pack.`);
  if (attach.length > 0 || facturX) problems.warn("Its attachments are left out of a pack.");
}

export async function* renderPackPdf(context: RenderContext): AsyncGenerator<Uint8Array> {
  const { standard } = context.settings;
  const hasTemplate = context.parts?.some(({ run }) => run.design.report.template);
  if (standard && hasTemplate)
    throw standardNotMet(
      standard,
      msg("pack.standard", "A part is made from a template, whose PDF cannot be checked once it is joined."),
    );
  context.typesetter.warm(1);
  const sections = await listSections(context);
  const pageCount = sections.reduce((sum, section) => sum + section.pageCount, 0);
  const tagged = !hasTemplate && shouldTag(pageCount, standard, undefined);
  const { title, report, translate } = context.run.design;
  const pack = { title, description: report.description && translate(report.description) };
  const assembler = new Assembler({ pageCount, pack, tagged, standard });
  const outline: OutlineEntry[] = [];
  for (const section of sections) {
    const { bookmark, before } = section;
    warnOfOwnOptions(section.context, standard);
    if (bookmark !== undefined) outline.push({ depth: 0, label: bookmark, page: before });
    if (section.context.run.design.report.template) {
      yield assembler.appendWhole((await compileTemplate(section.context, { tagged: false })).bytes);
      continue;
    }
    for await (const chunk of compileSection(section, pageCount, { tagged, standard })) {
      for (const entry of chunk.outline) outline.push({ ...entry, depth: entry.depth + 1, page: before + entry.page });
      yield assembler.append(chunk.bytes, chunk.marks);
    }
  }
  yield assembler.finish(outline);
}

async function drawPage(context: RenderContext): Promise<Uint8Array> {
  const { page = 1 } = context.settings;
  const sections = await listSections(context);
  checkPageExists(page, context.pages ?? 0);
  const section = sections.findLast(({ before }) => before < page) as Section;
  // A copy, since drawing notes the section's count of pages in its context.
  return renderPageAsSvg({ ...section.context }, page - section.before, section.layOut);
}

export async function* renderPackSvg(context: RenderContext): AsyncGenerator<Uint8Array> {
  yield await drawPage(context);
}

export async function* renderPackPng(context: RenderContext): AsyncGenerator<Uint8Array> {
  yield await toPng(drawPage(context));
}
