// Joins the PDFs that Typst makes of a report's chunks into one file, as a stream.

import { PAGE_LINK } from "../../layout/paper/contents.ts";
import type { PagedDocument } from "../../layout/paper/document.ts";
import { type OutlineEntry, writeOutline } from "./outline.ts";
import { findReference, type PdfObject, pdfString, readPdf, shiftReferences } from "./syntax.ts";
import { PdfWriter } from "./writer.ts";

/** A link to another page goes through Typst as a made-up address, because that page may be in another chunk. */
const PAGE_ACTION = new RegExp(String.raw`/S /URI\s+/URI \(${PAGE_LINK}(\d+)\)`);

type PageCounts = Pick<PagedDocument, "pageCount" | "contentsPageCount">;

const XMP_TITLE = /(<dc:title>.*?<rdf:li[^>]*>).*?(?=<\/rdf:li>)/s;

/**
 * Joins Typst's PDFs into one as they come, and adds what spans them: bookmarks, page labels, and links to pages.
 * The libraries for this hold the whole document in memory. The first chunk's catalog and metadata are kept.
 */
export class Assembler {
  readonly #document: PageCounts;
  readonly #title: string | undefined;
  readonly #writer = new PdfWriter();
  readonly #pageTree = this.#writer.reserve();
  /** Each chunk's own page tree, which becomes a branch of the whole. */
  readonly #branches: number[] = [];
  readonly #pages: number[] = [];
  /** The objects that stand for linked pages, whose own numbers may not be known yet. */
  readonly #destinations = new Map<number, number>();
  #first: { root: number; catalog: string; info: number } | undefined;

  /** `title` takes the place of the first chunk's. */
  constructor(document: PageCounts, title?: string) {
    this.#title = title;
    this.#document = document;
  }

  #linkToPage(page: number): string {
    if (!this.#destinations.has(page)) this.#destinations.set(page, this.#writer.reserve());
    return `/S /GoTo /D ${this.#destinations.get(page)} 0 R`;
  }

  /** Corrects the page count, which Typst gave for one chunk. */
  #writeMetadata({ number, head, stream }: PdfObject): void {
    const counted = String(stream).replace(/(<xmpTPg:NPages>)\d+/, `$1${this.#document.pageCount}`);
    const title = this.#title?.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
    const xmp = Buffer.from(title === undefined ? counted : counted.replace(XMP_TITLE, (_, start) => start + title));
    this.#writer.writeObject(number, head.replace(/\/Length \d+/, `/Length ${xmp.length}`), xmp);
  }

  #writeBranch({ number, head }: PdfObject): void {
    this.#branches.push(number);
    for (const [, page] of head.matchAll(/(\d+) 0 R/g)) this.#pages.push(Number(page));
    this.#writer.writeObject(number, head.replace("<<", `<< /Parent ${this.#pageTree} 0 R`));
  }

  #writeWithPageLinks({ number, head, stream }: PdfObject): void {
    const linked = head.replace(PAGE_ACTION, (_, page) => this.#linkToPage(Number(page)));
    this.#writer.writeObject(number, linked, stream);
  }

  /** Adds a chunk's pages, and returns the bytes that can be sent now. */
  append(bytes: Uint8Array): Buffer {
    const writer = this.#writer;
    const { objects, trailer } = readPdf(bytes);
    // Each chunk numbers its objects from 1, so they are all shifted into a free range.
    const count = objects.reduce((most, { number }) => Math.max(most, number), 0);
    const shift = writer.reserve(count) - 1;
    const root = findReference(trailer, "Root");
    const info = findReference(trailer, "Info");
    const catalog = objects.find(({ number }) => number === root)?.head ?? "";
    const pageTree = findReference(catalog, "Pages");
    const metadata = findReference(catalog, "Metadata");
    const isFirst = !this.#first;
    this.#first ??= { root: root + shift, catalog: shiftReferences(catalog, shift), info: info + shift };

    for (const { number, head, stream } of objects) {
      const shifted = { number: number + shift, head: shiftReferences(head, shift), stream };
      const describesDocument = number === root || number === info || number === metadata;
      if (describesDocument && !isFirst) writer.writeObject(shifted.number, "null");
      else if (number === metadata) this.#writeMetadata(shifted);
      else if (number === info && this.#title !== undefined)
        writer.writeObject(shifted.number, `<< /Title ${pdfString(this.#title)} >>`);
      else if (number === pageTree) this.#writeBranch(shifted);
      // The catalog is written by `finish`.
      else if (number !== root) this.#writeWithPageLinks(shifted);
    }
    return writer.take();
  }

  finish(outline: readonly OutlineEntry[]): Buffer {
    const writer = this.#writer;
    const { contentsPageCount: frontPages, pageCount: length } = this.#document;
    if (!this.#first || this.#pages.length !== length)
      throw new Error(`Typst set ${this.#pages.length} pages of ${length}.`);
    writer.writeObject(
      this.#pageTree,
      `<< /Type /Pages /Count ${length} /Kids [${this.#branches.map((number) => `${number} 0 R`).join(" ")}] >>`,
    );
    for (const [page, number] of this.#destinations)
      writer.writeObject(number, `[${this.#pages[frontPages + page - 1]} 0 R /XYZ null null null]`);
    const bookmarks = outline.length > 0 ? ` /Outlines ${writeOutline(writer, outline, this.#pages)} 0 R` : "";
    const labels = frontPages > 0 ? ` /PageLabels << /Nums [0 << /S /r >> ${frontPages} << /S /D >>] >>` : "";
    const { root, catalog, info } = this.#first;
    const kept = bookmarks ? catalog.replace(/\/Outlines \d+ 0 R/, "") : catalog;
    // Poppler complains about this entry, and false is its default.
    writer.writeObject(
      root,
      kept
        .replace("/Suspects false", "")
        // A template's labels are for its own pages alone.
        .replace(/\/PageLabels\s*<<[^>]*>>/, "")
        .replace(/\/Pages \d+ 0 R/, `/Pages ${this.#pageTree} 0 R${bookmarks}${labels}`),
    );
    writer.end(root, info);
    return writer.take();
  }
}
