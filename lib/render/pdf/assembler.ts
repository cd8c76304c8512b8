// Joins the PDFs that Typst makes of a report's chunks into one file, as a stream.
import { msg } from "../../errors/message.ts";
import { type Attachments, embedAttachments } from "./attachments.ts";
import { completeInfo, completeMetadata, type DocumentFacts } from "./metadata.ts";
import { type OutlineEntry, writeOutline } from "./outline.ts";
import type { PageMarks } from "./page-marks.ts";
import { PageWriter } from "./page-writer.ts";
import { SharedObjects } from "./shared-objects.ts";
import { MAX_ARCHIVAL_OBJECTS, standardNotMet } from "./standards.ts";
import {
  findDictionary,
  findReference,
  mapReferences,
  type PdfFile,
  type PdfObject,
  readPdf,
  reference,
} from "./syntax.ts";
import { TagTree } from "./tag-tree.ts";
import { checkCharacters } from "./unreadable-characters.ts";
import { PdfWriter } from "./writer.ts";

export interface DocumentPlan extends Omit<DocumentFacts, "facturX"> {
  /** How many pages at the front are numbered i, ii. */
  readonly contentsPageCount?: number;
  readonly tagged?: boolean;
  readonly attachments?: Attachments;
}

/** A chunk's objects, and those that describe it as a document. */
interface ReadChunk {
  readonly objects: PdfFile["objects"];
  readonly root: number;
  readonly info: number;
  readonly metadata: number;
  readonly pageTree: number;
  headOf(number: number): string;
}

function readChunk(bytes: Uint8Array): ReadChunk {
  const { objects, trailer } = readPdf(bytes);
  const headOf = (number: number) => objects.get(number)?.head ?? "";
  const root = findReference(trailer, "Root");
  const metadata = findReference(headOf(root), "Metadata");
  const pageTree = findReference(headOf(root), "Pages");
  return { objects, root, info: findReference(trailer, "Info"), metadata, pageTree, headOf };
}

function listPages({ pageTree, headOf }: ReadChunk): number[] {
  return Array.from(headOf(pageTree).matchAll(/(\d+) 0 R/g), ([, page]) => Number(page));
}

/**
 * Joins Typst's PDFs into one as they come, and adds what spans them: tags, links, bookmarks and page labels.
 * The libraries for this hold the whole document in memory. The first chunk's catalog and metadata are kept.
 */
export class Assembler {
  readonly #plan: DocumentPlan;
  readonly #writer = new PdfWriter();
  readonly #shared = new SharedObjects(this.#writer);
  readonly #tagTree: TagTree | undefined;
  readonly #pageWriter: PageWriter;
  readonly #pageTree = this.#writer.reserve();
  /** Each chunk's pages make a branch of the page tree. */
  readonly #branches: number[] = [];
  readonly #pages: number[] = [];
  #first: { catalog: string; info: number } | undefined;

  constructor(plan: DocumentPlan) {
    this.#plan = plan;
    this.#tagTree = plan.tagged ? new TagTree(this.#writer) : undefined;
    this.#pageWriter = new PageWriter(this.#writer, this.#shared, this.#tagTree);
  }

  #writeMetadata({ head, stream }: PdfObject): number {
    const number = this.#writer.reserve();
    const xmp = Buffer.from(
      completeMetadata(String(stream), { ...this.#plan, facturX: this.#plan.attachments?.facturX }),
    );
    this.#writer.writeObject(number, head.replace(/\/Length \d+/, `/Length ${xmp.length}`), xmp);
    return number;
  }

  /** Takes the document's description from its first chunk. `renumber` gives the place of another of its objects. */
  #describe(chunk: ReadChunk, renumber: (number: number) => number): void {
    if (this.#first) return;
    const info = this.#writer.reserve();
    this.#writer.writeObject(info, completeInfo(chunk.headOf(chunk.info), this.#plan));
    const catalog = mapReferences(chunk.headOf(chunk.root), (number) => {
      if (number === chunk.pageTree) return this.#pageTree;
      return number === chunk.metadata ? this.#writeMetadata(chunk.objects.get(number) as PdfObject) : renumber(number);
    });
    this.#first = { catalog, info };
  }

  #writeBranch(branch: number, pages: readonly number[]): void {
    this.#branches.push(branch);
    for (const page of pages) this.#pages.push(page);
    const kids = `/Count ${pages.length} /Kids [${pages.map(reference).join(" ")}]`;
    this.#writer.writeObject(branch, `<< /Type /Pages /Parent ${this.#pageTree} 0 R ${kids} >>`);
  }

  /** Adds the pages that Greenbar's own template drew, and returns the bytes that can be sent now. */
  append(bytes: Uint8Array, marks: readonly PageMarks[]): Buffer {
    const chunk = readChunk(bytes);
    const drawn = listPages(chunk);
    if (drawn.length !== marks.length) throw new Error(`Typst set ${drawn.length} pages of ${marks.length}.`);
    if (this.#plan.standard) checkCharacters(chunk.objects, this.#plan.standard);
    const copy = this.#shared.createCopier(chunk.objects);
    const branch = this.#writer.reserve();
    this.#describe(chunk, copy);
    const pages = drawn.map((number, index) => {
      const head = chunk.headOf(number);
      const resources = findDictionary(head, "Resources");
      const page = {
        head: head.replace(resources, () => mapReferences(resources, copy)),
        content: chunk.objects.get(findReference(head, "Contents"))?.stream as Buffer,
        marks: marks[index] as PageMarks,
      };
      return this.#pageWriter.write(page, branch);
    });
    this.#writeBranch(branch, pages);
    return this.#writer.take();
  }

  /** Adds all that an author's template made, as it is, and returns the bytes that can be sent now. */
  appendWhole(bytes: Uint8Array): Buffer {
    const chunk = readChunk(bytes);
    // Its objects are numbered from 1, so they are all shifted into a free range.
    const shift = this.#writer.reserve(chunk.objects.size) - 1;
    const renumber = (number: number) => number + shift;
    const described = [chunk.root, chunk.info, chunk.metadata];
    this.#describe(chunk, renumber);
    for (const [number, { head, stream }] of chunk.objects) {
      if (described.includes(number)) this.#writer.writeObject(renumber(number), "null");
      else if (number !== chunk.pageTree)
        this.#writer.writeObject(renumber(number), mapReferences(head, renumber), stream);
    }
    this.#writeBranch(renumber(chunk.pageTree), listPages(chunk).map(renumber));
    return this.#writer.take();
  }

  #completeCatalog(first: string, outline: readonly OutlineEntry[]): string {
    const { contentsPageCount = 0, attachments } = this.#plan;
    // Poppler complains about this entry, and false is its default.
    let catalog = first.replace("/Suspects false", "");
    const add = (entries: string) => {
      catalog = catalog.replace("<<", `<< ${entries}`);
    };
    // A template's labels are for its own pages alone.
    if (this.#branches.length > 1) catalog = catalog.replace(/\/PageLabels\s*<<[^>]*>>/, "");
    if (contentsPageCount > 0) add(`/PageLabels << /Nums [0 << /S /r >> ${contentsPageCount} << /S /D >>] >>`);
    if (outline.length > 0) {
      catalog = catalog.replace(/\/Outlines \d+ 0 R/, "");
      add(`/Outlines ${writeOutline(this.#writer, outline, this.#pages)} 0 R`);
    }
    if (this.#tagTree) {
      add(this.#tagTree.finish());
      if (!catalog.includes("/ViewerPreferences")) add("/ViewerPreferences << >>");
      catalog = catalog.replace(/\/ViewerPreferences\s*<</, "$& /DisplayDocTitle true");
    }
    return attachments ? embedAttachments(this.#writer, catalog, attachments) : catalog;
  }

  finish(outline: readonly OutlineEntry[]): Buffer {
    const writer = this.#writer;
    const { contentsPageCount = 0, pageCount, standard } = this.#plan;
    if (!this.#first || this.#pages.length !== pageCount)
      throw new Error(`Typst set ${this.#pages.length} pages of ${pageCount}.`);
    const kids = this.#branches.map(reference).join(" ");
    writer.writeObject(this.#pageTree, `<< /Type /Pages /Count ${pageCount} /Kids [${kids}] >>`);
    for (const [page, number] of this.#pageWriter.destinations)
      writer.writeObject(number, `[${this.#pages[contentsPageCount + page - 1]} 0 R /XYZ null null null]`);
    const catalog = this.#completeCatalog(this.#first.catalog, outline);
    const root = writer.reserve();
    if (standard?.startsWith("a-") && root >= MAX_ARCHIVAL_OBJECTS)
      throw standardNotMet(
        standard,
        msg("pdf.too-many-objects", "It has more tags than PDF/A allows. Split it, or leave out the tags."),
      );
    writer.writeObject(root, catalog);
    writer.end(root, this.#first.info);
    return writer.take();
  }
}
