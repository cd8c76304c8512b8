import type { Book } from "../../layout/paper/book.ts";
import { PAGE_LINK } from "../../layout/paper/contents.ts";
import { readPdf, referenceIn, shiftReferences } from "./objects.ts";
import { type OutlineEntry, writeOutline } from "./outline.ts";
import { PdfWriter } from "./writer.ts";

const PAGE_ACTION = new RegExp(String.raw`/S /URI\s+/URI \(${PAGE_LINK}(\d+)\)`);

/**
 * Joins Typst's PDFs into one as they come, and adds what spans them: bookmarks, page labels, and links to pages.
 * The libraries for this hold the whole document in memory. The first chunk's catalogue and metadata are kept.
 */
export class Assembler {
  readonly #book: Book;
  readonly #writer = new PdfWriter();
  readonly #pageTree = this.#writer.reserve();
  /** Each chunk's own page tree, which becomes a branch of the whole. */
  readonly #branches: number[] = [];
  readonly #pages: number[] = [];
  /** The objects that stand for linked pages, whose own numbers may not be known yet. */
  readonly #destinations = new Map<number, number>();
  #first: { root: number; catalogue: string; info: number } | undefined;

  constructor(book: Book) {
    this.#book = book;
  }

  #linkToPage(page: number): string {
    if (!this.#destinations.has(page)) this.#destinations.set(page, this.#writer.reserve());
    return `/S /GoTo /D ${this.#destinations.get(page)} 0 R`;
  }

  append(bytes: Uint8Array): Buffer {
    const writer = this.#writer;
    const { objects, trailer } = readPdf(bytes);
    const count = objects.reduce((most, { number }) => Math.max(most, number), 0);
    const shift = writer.reserve(count) - 1;
    const [root, info] = [referenceIn(trailer, "Root"), referenceIn(trailer, "Info")];
    const catalogue = objects.find(({ number }) => number === root)?.head ?? "";
    const [tree, metadata] = [referenceIn(catalogue, "Pages"), referenceIn(catalogue, "Metadata")];
    const leading = !this.#first;
    this.#first ??= { root: root + shift, catalogue: shiftReferences(catalogue, shift), info: info + shift };

    for (const { number, head, stream } of objects) {
      const shifted = shiftReferences(head, shift);
      if (!leading && (number === root || number === info || number === metadata))
        writer.object(number + shift, "null");
      else if (number === metadata) {
        const xmp = Buffer.from(String(stream).replace(/(<xmpTPg:NPages>)\d+/, `$1${this.#book.length}`));
        writer.object(number + shift, shifted.replace(/\/Length \d+/, `/Length ${xmp.length}`), xmp);
      } else if (number === tree) {
        this.#branches.push(number + shift);
        for (const [, page] of shifted.matchAll(/(\d+) 0 R/g)) this.#pages.push(Number(page));
        writer.object(number + shift, shifted.replace("<<", `<< /Parent ${this.#pageTree} 0 R`));
      } else if (number !== root) {
        writer.object(
          number + shift,
          shifted.replace(PAGE_ACTION, (_, page) => this.#linkToPage(Number(page))),
          stream,
        );
      }
    }
    return writer.take();
  }

  finish(outline: readonly OutlineEntry[]): Buffer {
    const writer = this.#writer;
    const { frontPages, length } = this.#book;
    if (!this.#first || this.#pages.length !== length)
      throw new Error(`Typst set ${this.#pages.length} pages of ${length}.`);
    writer.object(
      this.#pageTree,
      `<< /Type /Pages /Count ${length} /Kids [${this.#branches.map((number) => `${number} 0 R`).join(" ")}] >>`,
    );
    for (const [page, number] of this.#destinations)
      writer.object(number, `[${this.#pages[frontPages + page - 1]} 0 R /XYZ null null null]`);
    const bookmarks = outline.length > 0 ? ` /Outlines ${writeOutline(writer, outline, this.#pages)} 0 R` : "";
    const labels = frontPages > 0 ? ` /PageLabels << /Nums [0 << /S /r >> ${frontPages} << /S /D >>] >>` : "";
    const { root, catalogue, info } = this.#first;
    const kept = bookmarks ? catalogue.replace(/\/Outlines \d+ 0 R/, "") : catalogue;
    // Poppler complains about this entry, and false is its default.
    writer.object(
      root,
      kept
        .replace("/Suspects false", "")
        .replace(/\/Pages \d+ 0 R/, `/Pages ${this.#pageTree} 0 R${bookmarks}${labels}`),
    );
    writer.end(root, info);
    return writer.take();
  }
}
