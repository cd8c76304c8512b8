// Writes one of Typst's pages into the joined file: with its content in reading order, its tags and its links.
import { deflateSync, inflateSync } from "node:zlib";
import { PAGE_LINK } from "../../layout/paper/contents.ts";
import { round } from "./geometry.ts";
import { arrangeContent } from "./page-content.ts";
import type { PageLink, PageMarks } from "./page-marks.ts";
import type { SharedObjects } from "./shared-objects.ts";
import { findDictionary, pdfString, reference } from "./syntax.ts";
import type { TaggedPage, TagTree } from "./tag-tree.ts";
import type { PdfWriter } from "./writer.ts";

/** Higher levels take much longer, and save little. */
const COMPRESSION_LEVEL = 4;

export interface DrawnPage {
  /** Its dictionary, whose resources have their numbers in the joined file. */
  readonly head: string;
  /** Compressed. */
  readonly content: Buffer;
  readonly marks: PageMarks;
}

/** A URI in a PDF is ASCII. */
function uriString(address: string): string {
  const encoded = address.toWellFormed().replace(/[^\x21-\x7e]+/g, encodeURI);
  return `(${encoded.replace(/[()\\]/g, "\\$&")})`;
}

function addXObjects(resources: string, entries: string): string {
  if (!entries) return resources;
  if (/\/XObject\s*<</.test(resources)) return resources.replace(/\/XObject\s*<</, `$& ${entries}`);
  return resources.replace("<<", `<< /XObject << ${entries} >>`);
}

export class PageWriter {
  /** For each page that a link leads to, by its printed number: the object that will name it once it is known. */
  readonly destinations: Map<number, number> = new Map();
  readonly #writer: PdfWriter;
  readonly #shared: SharedObjects;
  readonly #tagTree: TagTree | undefined;

  constructor(writer: PdfWriter, shared: SharedObjects, tagTree: TagTree | undefined) {
    this.#writer = writer;
    this.#shared = shared;
    this.#tagTree = tagTree;
  }

  #action(address: string): string {
    if (!address.startsWith(PAGE_LINK)) return `/S /URI /URI ${uriString(address)}`;
    const page = Number(address.slice(PAGE_LINK.length));
    if (!this.destinations.has(page)) this.destinations.set(page, this.#writer.reserve());
    return `/S /GoTo /D ${this.destinations.get(page)} 0 R`;
  }

  #writeLink(link: PageLink, number: number, pageHeight: number, tagged: TaggedPage | undefined): void {
    const { x, y, width, height } = link.frame;
    const corners = [x, pageHeight - y - height, x + width, pageHeight - y].map(round).join(" ");
    const key = tagged?.linkKeys.get(link);
    const tagEntries = key === undefined ? "" : ` /StructParent ${key} /Contents ${pdfString(link.text)}`;
    // The flag 4 lets it print, as PDF/A demands.
    const entries = `/Type /Annot /Subtype /Link /Rect [${corners}] /Border [0 0 0] /F 4`;
    this.#writer.writeObject(number, `<< ${entries} /A << ${this.#action(link.address)} >>${tagEntries} >>`);
  }

  /** Returns the number of the page's object. */
  write({ head, content, marks }: DrawnPage, parent: number): number {
    const writer = this.#writer;
    const page = writer.reserve();
    const annotations = new Map(marks.links.map((link) => [link, writer.reserve()]));
    const tagged = this.#tagTree?.addPage(page, marks.tags ?? [], annotations);
    for (const [link, number] of annotations) this.#writeLink(link, number, marks.height, tagged);

    const resources = findDictionary(head, "Resources");
    const box = /\/MediaBox (\[.*?\])/.exec(head)?.[1] as string;
    const drawings = new Set<number>();
    const share = (operations: string) => {
      const drawing = this.#shared.addDrawing(operations, resources, box);
      if (drawing === undefined) return operations;
      drawings.add(drawing);
      return `/shared${drawing} Do\n`;
    };
    const arranged = arrangeContent(inflateSync(content).toString("latin1"), marks, {
      markIds: tagged?.markIds,
      share,
    });
    const data = deflateSync(Buffer.from(arranged, "latin1"), { level: COMPRESSION_LEVEL });
    const contents = writer.reserve();
    writer.writeObject(contents, `<< /Filter /FlateDecode /Length ${data.length} >>`, data);

    const named = [...drawings].map((drawing) => `/shared${drawing} ${drawing} 0 R`).join(" ");
    const entries = [
      `/Type /Page /Parent ${parent} 0 R /MediaBox ${box} /Contents ${contents} 0 R`,
      `/Resources ${addXObjects(resources, named)}`,
    ];
    if (annotations.size > 0) entries.push(`/Annots [${[...annotations.values()].map(reference).join(" ")}]`);
    // The keyboard reaches the links in the order of the tags.
    if (tagged) entries.push(`/StructParents ${tagged.key} /Tabs /S`);
    writer.writeObject(page, `<< ${entries.join(" ")} >>`);
    return page;
  }
}
