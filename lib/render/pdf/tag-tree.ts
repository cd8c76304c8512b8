// Writes a PDF's structure tree page by page, so that a document of any length can be tagged in flat memory.
import type { Mark, PageLink, Tag } from "./page-marks.ts";
import { pdfString, reference } from "./syntax.ts";
import type { PdfWriter } from "./writer.ts";

export interface TaggedPage {
  /** The page's key in the parent tree, by which a reader finds the tag of a piece of content. */
  readonly key: number;
  readonly markIds: ReadonlyMap<Mark, number>;
  /** The key of each link's annotation. */
  readonly linkKeys: ReadonlyMap<PageLink, number>;
}

/** One page, as its tags are written. */
interface PageState {
  readonly page: number;
  readonly annotations: ReadonlyMap<PageLink, number>;
  readonly markIds: Map<Mark, number>;
  /** The tag of each mark, by the mark's id. */
  readonly parents: number[];
  readonly linkTags: Map<PageLink, number>;
}

/** PDF/UA demands a body of a table that has a head or a foot. Where a page has none, those rows make the body. */
function withBody(parts: readonly Tag[]): readonly Tag[] {
  if (parts.some(({ type }) => type === "TBody")) return parts;
  return parts.map((part) => ({ ...part, type: "TBody" }));
}

export class TagTree {
  readonly #writer: PdfWriter;
  readonly #root: number;
  readonly #document: number;
  /** The tags directly below the document. */
  readonly #topTags: number[] = [];
  /** By key: the object that lists a page's tags, or an annotation's tag. */
  readonly #parentTree: number[] = [];
  #headingLevel = 0;

  constructor(writer: PdfWriter) {
    this.#writer = writer;
    this.#root = writer.reserve();
    this.#document = writer.reserve();
  }

  /** PDF/UA lets no heading skip a level. */
  #typeOf({ type, level }: Tag): string {
    if (level === undefined) return type;
    this.#headingLevel = Math.min(level, this.#headingLevel + 1);
    return `H${this.#headingLevel}`;
  }

  #writeTag(tag: Tag, parent: number, state: PageState): number {
    const { alt, attributes, link } = tag;
    const children = tag.type === "Table" ? withBody(tag.children as Tag[]) : tag.children;
    const number = this.#writer.reserve();
    const type = this.#typeOf(tag);
    let kids = "";
    for (const child of children) {
      if (typeof child === "number") {
        state.markIds.set(child, state.parents.length);
        kids += `${state.parents.length} `;
        state.parents.push(number);
      } else {
        kids += `${this.#writeTag(child, number, state)} 0 R `;
      }
    }
    if (link) {
      kids += `<< /Type /OBJR /Obj ${state.annotations.get(link)} 0 R >>`;
      state.linkTags.set(link, number);
    }
    let entries = `/S/${type}/P ${parent} 0 R/Pg ${state.page} 0 R/K[${kids}]`;
    if (alt !== undefined) entries += `/Alt ${pdfString(alt)}`;
    if (attributes) entries += `/A << ${attributes} >>`;
    this.#writer.writeObject(number, `<<${entries}>>`);
    return number;
  }

  /** `page` and the values of `annotations` are numbers of objects. */
  addPage(page: number, tags: readonly Tag[], annotations: ReadonlyMap<PageLink, number>): TaggedPage {
    const state: PageState = { page, annotations, markIds: new Map(), parents: [], linkTags: new Map() };
    for (const tag of tags) this.#topTags.push(this.#writeTag(tag, this.#document, state));
    const parents = this.#writer.reserve();
    this.#writer.writeObject(parents, `[${state.parents.map(reference).join(" ")}]`);
    const addKey = (object: number) => this.#parentTree.push(object) - 1;
    const key = addKey(parents);
    const linkKeys = new Map([...state.linkTags].map(([link, tag]) => [link, addKey(tag)]));
    return { key, markIds: state.markIds, linkKeys };
  }

  /** Returns the catalog's entries. */
  finish(): string {
    const kids = this.#topTags.map(reference).join(" ");
    this.#writer.writeObject(this.#document, `<< /Type /StructElem /S /Document /P ${this.#root} 0 R /K [${kids}] >>`);
    const entries = this.#parentTree.map((object, key) => `${key} ${object} 0 R`).join(" ");
    const parentTree = `/ParentTree << /Nums [${entries}] >> /ParentTreeNextKey ${this.#parentTree.length}`;
    this.#writer.writeObject(this.#root, `<< /Type /StructTreeRoot /K [${this.#document} 0 R] ${parentTree} >>`);
    return `/StructTreeRoot ${this.#root} 0 R /MarkInfo << /Marked true >>`;
  }
}
