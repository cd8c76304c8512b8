// A pack on paper: one PDF of all its sections, or one of its pages as a picture.
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import { Assembler } from "../pdf/assembler.ts";
import { checkPageExists, compileTemplate } from "../pdf/authored/pages.ts";
import type { OutlineEntry } from "../pdf/outline.ts";
import { type CompiledChunk, compileChunks } from "../pdf/pdf.ts";
import type { RenderContext, Renderer } from "../renderer.ts";
import { listSections, type Section } from "./pages.ts";

/** `total` is the pack's count of pages, which its progress goes by. */
async function* compileSection(section: Section, total: number): AsyncGenerator<CompiledChunk> {
  const { context, before } = section;
  const { template, standard } = context.run.design.report;
  if (standard) context.problems.warn(`It does not meet the PDF standard ${standard} inside a pack.`);
  if (template) {
    yield { ...(await compileTemplate(context, { tagged: false })), outline: [] };
    return;
  }
  const onProgress: RenderContext["onProgress"] = ({ pages = 0 }) =>
    context.onProgress?.({ pages: before + pages, pageCount: total });
  yield* compileChunks({ ...context, onProgress }, await section.layOut(), { tagged: false });
}

export async function* renderPackPdf(context: RenderContext): AsyncGenerator<Uint8Array> {
  if (context.settings.standard)
    throw new GreenbarError(
      "invalid-option",
      msg("pack.standard", "A pack is joined from several PDFs, so it cannot meet a PDF standard."),
    );
  context.typesetter.warm(1);
  const sections = await listSections(context);
  const pageCount = sections.reduce((sum, section) => sum + section.pageCount, 0);
  const assembler = new Assembler({ pageCount, contentsPageCount: 0 }, context.run.design.title);
  const outline: OutlineEntry[] = [];
  for (const section of sections) {
    const { bookmark, before } = section;
    if (bookmark !== undefined) outline.push({ depth: 0, label: bookmark, page: before });
    for await (const chunk of compileSection(section, pageCount)) {
      for (const entry of chunk.outline) outline.push({ ...entry, depth: entry.depth + 1, page: before + entry.page });
      yield assembler.append(chunk.bytes);
    }
  }
  yield assembler.finish(outline);
}

/** Has a format of single pages draw one of a pack's. */
export async function* renderPackPage(renderer: Renderer, context: RenderContext): AsyncGenerator<Uint8Array | string> {
  const { page = 1 } = context.settings;
  const sections = await listSections(context);
  checkPageExists(page, context.pages ?? 0);
  const section = sections.findLast(({ before }) => before < page) as Section;
  yield* renderer.render({ ...section.context, settings: { page: page - section.before } });
}
