// The PDF format: lays out the pages, has Typst compile them in chunks, and joins those into one file.

import type { PdfStandard } from "../../define/api/builder.ts";
import { msg, verbatim } from "../../errors/message.ts";
import { layoutDocument, type PagedDocument } from "../../layout/paper/document.ts";
import type { RenderContext, Renderer } from "../renderer.ts";
import { Assembler } from "./assembler.ts";
import { type Attachments, collectAttachments } from "./attachments.ts";
import { compileTemplate } from "./authored/pages.ts";
import { Chunk } from "./chunk.ts";
import { writeDebugFiles } from "./debug-files.ts";
import { describeMissingGlyphs } from "./missing-glyphs.ts";
import type { OutlineEntry } from "./outline.ts";
import type { PageMarks } from "./page-marks.ts";
import { STANDARDS, shouldTag, standardNotMet } from "./standards.ts";

const CHUNK_PAGES = 20;
/** Typst keeps its cache for a document of up to this many pages. */
const MAX_CACHED_PAGES = 2;
/** More rows than this are likely to fill a chunk, so all of the typesetter's processes are started. */
const MANY_ROWS = 1000;

/** Some pages of a run, as a PDF of their own. */
export interface CompiledChunk {
  readonly bytes: Uint8Array;
  /** For each page. */
  readonly marks: readonly PageMarks[];
  /** The bookmarks on its pages. Their pages count from the run's first, and not the chunk's. */
  readonly outline: readonly OutlineEntry[];
}

export interface ChunkOptions {
  readonly tagged: boolean;
  readonly standard?: PdfStandard;
}

/** Has Typst compile a run's laid-out pages, and yields them in order. For a report with a template, see `compileTemplate`. */
export async function* compileChunks(
  context: RenderContext,
  document: PagedDocument,
  { tagged, standard }: ChunkOptions,
): AsyncGenerator<CompiledChunk> {
  const { run, typesetter, problems, signal } = context;
  const { paper } = run.design.report;
  const pdfStandard = standard && STANDARDS[standard].forChunks;
  const output = { pdfTags: false, pdfStandard, creationTimestamp: Math.floor(run.now.getTime() / 1000) };
  const kind = tagged ? "tagged" : "pdf";
  const missing = new Set<string>();
  const compiling: Promise<CompiledChunk>[] = [];
  let chunk = new Chunk(context, kind);
  let outline: OutlineEntry[] = [];
  let pages = 0;
  if (standard) chunk.checkStandard(standard);
  for (const page of document.pages()) {
    if (context.shouldYield()) await context.yieldNow();
    if (!page) continue;
    chunk.add(page);
    for (const { depth, label, y } of page.bookmarks)
      outline.push({ depth, label, page: pages, top: paper.height - paper.margin.top - y });
    pages++;
    const endsChunk = pages === document.pageCount || pages % CHUNK_PAGES === 0;
    if (!endsChunk) continue;

    context.onProgress?.({ pages, pageCount: document.pageCount });
    await chunk.loadImages(typesetter, signal);
    for (const character of chunk.missing) missing.add(character);
    if (standard && missing.size > 0)
      throw standardNotMet(standard, verbatim(describeMissingGlyphs(missing).join(" ")));
    const task = chunk.toTask(output, document.pageCount <= MAX_CACHED_PAGES);
    writeDebugFiles(context, task);
    const contents = { marks: chunk.marks, outline };
    const compiled = typesetter.compile(task, signal).then((bytes) => ({ bytes, ...contents }));
    // It is awaited in its turn; this only keeps an early failure from counting as unhandled.
    compiled.catch(() => undefined);
    compiling.push(compiled);
    // One chunk more than there are processes keeps them all busy, and memory flat.
    if (compiling.length > typesetter.size + 1) yield await (compiling.shift() as Promise<CompiledChunk>);
    chunk = new Chunk(context, kind);
    outline = [];
  }
  for (const compiled of compiling) yield await compiled;
  for (const warning of describeMissingGlyphs(missing)) problems.warn(warning);
}

/** Throws if the standard cannot hold them. */
async function collectAllowedAttachments({ run }: RenderContext, standard?: PdfStandard): Promise<Attachments> {
  const attachments = await collectAttachments(run);
  if (standard && attachments.facturX && standard !== "a-3b")
    throw standardNotMet(standard, msg("pdf.invoice-standard", "It is a Factur-X invoice, which must be PDF/A-3b."));
  if (standard && attachments.files.length > 0 && !STANDARDS[standard].takesAttachments)
    throw standardNotMet(standard, msg("pdf.attachments-standard", "It has attachments, which need PDF/A-3b."));
  return attachments;
}

/** Typst tags an author's template and holds it to its standard. Only attachments are added afterwards. */
async function* renderTemplate(context: RenderContext, standard?: PdfStandard): AsyncGenerator<Uint8Array> {
  const attachments = await collectAllowedAttachments(context, standard);
  // A template is tagged by default at any length, so its pages need not be known.
  const tagged = shouldTag(0, standard, context.run.design.report.pdf.tags);
  const { bytes, pageCount } = await compileTemplate(context, { standard, tagged });
  if (attachments.files.length === 0) {
    yield bytes;
    return;
  }
  const assembler = new Assembler({ pageCount, attachments });
  yield assembler.appendWhole(bytes);
  yield assembler.finish([]);
}

async function* renderPdf(context: RenderContext): AsyncGenerator<Uint8Array> {
  const { run, typesetter } = context;
  const { template, pdf: options } = run.design.report;
  const standard = context.settings.standard ?? options.standard;
  if (template) return yield* renderTemplate(context, standard);
  typesetter.warm(run.rows.length > MANY_ROWS ? typesetter.size : 1);
  const attachments = await collectAllowedAttachments(context, standard);
  const document = await layoutDocument(context);
  const { pageCount, contentsPageCount } = document;
  context.pages = pageCount;
  const tagged = shouldTag(pageCount, standard, options.tags);
  const assembler = new Assembler({ pageCount, contentsPageCount, tagged, standard, attachments });
  const outline: OutlineEntry[] = [];
  for await (const chunk of compileChunks(context, document, { tagged, standard })) {
    outline.push(...chunk.outline);
    yield assembler.append(chunk.bytes, chunk.marks);
  }
  yield assembler.finish(outline);
}

export const pdf: Renderer = {
  format: "pdf",
  label: "PDF",
  contentType: "application/pdf",
  settings: ["standard"],
  render: renderPdf,
};
