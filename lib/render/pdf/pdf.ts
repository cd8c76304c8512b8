// The PDF format: lays out the pages, has Typst compile them in chunks, and joins those into one file.

import type { PdfStandard } from "../../define/api/builder.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { type Message, msg, verbatim } from "../../errors/message.ts";
import { layoutDocument, type PagedDocument } from "../../layout/paper/document.ts";
import type { RenderContext, Renderer } from "../renderer.ts";
import { Assembler } from "./assembler.ts";
import { compileTemplate } from "./authored/pages.ts";
import { Chunk } from "./chunk.ts";
import { writeDebugFiles } from "./debug-files.ts";
import { describeMissingGlyphs } from "./missing-glyphs.ts";
import type { OutlineEntry } from "./outline.ts";

/** A report up to this long is compiled in one piece, and so can keep its tags. */
const MAX_TAGGED_PAGES = 100;
const CHUNK_PAGES = 20;
const STANDARD_NAMES = { "a-2b": "PDF/A-2b", "ua-1": "PDF/UA-1" };

function standardNotMet(standard: PdfStandard, reason: Message): GreenbarError {
  return new GreenbarError(
    "invalid-option",
    msg(
      "pdf.standard-not-met",
      "This report cannot be made as {standard}.",
      { standard: STANDARD_NAMES[standard] },
      reason,
    ),
  );
}

/** Some pages of a run, as a PDF of their own. */
export interface CompiledChunk {
  readonly bytes: Uint8Array;
  readonly pageCount: number;
  /** The bookmarks on its pages. Their pages count from the run's first, and not the chunk's. */
  readonly outline: readonly OutlineEntry[];
}

export interface ChunkOptions {
  /** Tags cannot be joined, so a tagged document is one chunk. */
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
  const output = { pdfTags: tagged, pdfStandard: standard, creationTimestamp: Math.floor(run.now.getTime() / 1000) };
  const missing = new Set<string>();
  const compiling: Promise<CompiledChunk>[] = [];
  let chunk = new Chunk(context, tagged);
  let outline: OutlineEntry[] = [];
  let pages = 0;
  let pagesBefore = 0;
  for (const page of document.pages()) {
    if (context.shouldYield()) await context.yieldNow();
    if (!page) continue;
    chunk.add(page);
    for (const { depth, label, y } of page.bookmarks)
      outline.push({ depth, label, page: pages, top: paper.height - paper.margin.top - y });
    pages++;
    const endsChunk = pages === document.pageCount || (!tagged && pages % CHUNK_PAGES === 0);
    if (!endsChunk) continue;

    context.onProgress?.({ pages, pageCount: document.pageCount });
    await chunk.drawCharts(typesetter, signal, "pdf");
    for (const character of chunk.missing) missing.add(character);
    if (standard && missing.size > 0)
      throw standardNotMet(standard, verbatim(describeMissingGlyphs(missing).join(" ")));
    const task = chunk.toTask(output, document.pageCount <= 2);
    writeDebugFiles(context, task);
    const contents = { pageCount: pages - pagesBefore, outline };
    const compiled = typesetter.compile(task, signal).then((bytes) => ({ bytes, ...contents }));
    // It is awaited in its turn; this only keeps an early failure from counting as unhandled.
    compiled.catch(() => undefined);
    compiling.push(compiled);
    // One chunk more than there are processes keeps them all busy, and memory flat.
    if (compiling.length > typesetter.size + 1) yield await (compiling.shift() as Promise<CompiledChunk>);
    chunk = new Chunk(context, tagged);
    outline = [];
    pagesBefore = pages;
  }
  for (const compiled of compiling) yield await compiled;
  for (const warning of describeMissingGlyphs(missing)) problems.warn(warning);
}

async function* renderPdf(context: RenderContext): AsyncGenerator<Uint8Array> {
  const { run, typesetter } = context;
  const standard = context.settings.standard ?? run.design.report.standard;
  if (run.design.report.template) {
    const { bytes } = await compileTemplate(context, { standard });
    yield bytes;
    return;
  }
  typesetter.warm(run.rows.length > 3000 ? typesetter.size : 1);
  const document = await layoutDocument(context);
  context.pages = document.pageCount;
  const tagged = document.pageCount <= MAX_TAGGED_PAGES;
  if (standard && !tagged)
    throw standardNotMet(
      standard,
      msg("pdf.too-long-for-standard", "It has {length} pages, and a standard can be met only up to {taggedPages}.", {
        length: document.pageCount,
        taggedPages: MAX_TAGGED_PAGES,
      }),
    );

  const assembler = new Assembler(document);
  const outline: OutlineEntry[] = [];
  for await (const chunk of compileChunks(context, document, { tagged, standard })) {
    outline.push(...chunk.outline);
    yield assembler.append(chunk.bytes);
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
