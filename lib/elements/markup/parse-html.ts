// Reads HTML into blocks of runs. Only text and a few formats are taken from it, so no output ever holds its markup.
import { type DefaultTreeAdapterTypes, parse } from "parse5";
import type { RunFormat, TextBlock, TextRun } from "../../layout/rich-text.ts";
import { attribute, cssValue, formatOf, type HtmlElement } from "./html-formats.ts";

/** A block whose links are unchecked, and whose direction and alignment are as written. */
export interface ParsedBlock extends Omit<TextBlock, "rightToLeft" | "align"> {
  readonly rightToLeft?: boolean;
  readonly align?: (typeof ALIGNMENTS)[number];
}

/** What the elements around a node have set. */
interface Scope {
  readonly block: Omit<ParsedBlock, "runs" | "item">;
  readonly format: RunFormat;
  readonly preformatted?: boolean;
  /** The number of the next item, within a numbered list. */
  readonly counter?: { next: number };
  readonly depth: number;
}

const words = (list: string) => new Set(list.split(" "));
/** What these hold is not text for a reader. */
const SKIPPED = words("head script style template iframe object embed noembed noframes svg canvas audio video select");
const BLOCKS = words(
  "p div h1 h2 h3 h4 h5 h6 ul ol li blockquote pre hr table caption tr dl dt dd address article aside section header " +
    "footer main nav figure figcaption details summary center",
);
const ALIGNMENTS = ["left", "right", "center", "justify"] as const;
const MAX_LIST_LEVEL = 6;
const MAX_DEPTH = 500;

function numberIn(element: HtmlElement, name: string): number | undefined {
  const text = attribute(element, name) ?? "";
  return /^\d{1,9}$/.test(text) ? Number(text) : undefined;
}

function blockScope(element: HtmlElement, scope: Scope): Scope {
  const { tagName } = element;
  const { block } = scope;
  const direction = attribute(element, "dir")?.toLowerCase();
  const align = cssValue(element, "text-align") || attribute(element, "align");
  const isList = tagName === "ul" || tagName === "ol";
  const listLevel = Math.max(block.listLevel + Number(isList), Number(tagName === "li"));
  const counter = tagName === "ol" ? { next: numberIn(element, "start") ?? 1 } : undefined;
  return {
    ...scope,
    preformatted: scope.preformatted || tagName === "pre",
    counter: isList ? counter : scope.counter,
    block: {
      listLevel: Math.min(MAX_LIST_LEVEL, listLevel),
      heading: /^h\d$/.test(tagName) ? Number(tagName[1]) : block.heading,
      quoted: block.quoted || tagName === "blockquote",
      rightToLeft: direction === "rtl" || direction === "ltr" ? direction === "rtl" : block.rightToLeft,
      align: ALIGNMENTS.find((each) => each === align) ?? block.align,
    },
  };
}

function takeItem(element: HtmlElement, { counter }: Scope): TextBlock["item"] {
  // The Quill editor writes every list as a numbered one, and marks the items that have bullets.
  if (!counter || attribute(element, "data-list") === "bullet") return {};
  const number = numberIn(element, "value") ?? counter.next;
  counter.next = number + 1;
  return { number };
}

class BlockReader {
  readonly blocks: ParsedBlock[] = [];
  #runs: TextRun[] = [];
  /** The item whose first block is still to come. */
  #item: TextBlock["item"];

  #trimEnd(pattern: RegExp): void {
    const last = this.#runs.pop();
    const text = last?.text.replace(pattern, "");
    if (last && text) this.#runs.push({ ...last, text });
  }

  /** `keepsItem` gives an item that has no text a block all the same, for its marker. */
  endBlock({ block }: Scope, keepsItem: boolean): void {
    if (this.#runs.length === 0 && !(keepsItem && this.#item)) return;
    this.#trimEnd(/[ \n]$/);
    this.blocks.push({ ...block, item: this.#item, runs: this.#runs });
    this.#runs = [];
    this.#item = undefined;
  }

  #addText(written: string, { format, preformatted }: Scope): void {
    let text = preformatted ? written : written.replace(/[ \t\r\n\f]+/g, " ");
    const isAfterSpace = /[ \n]/.test(this.#runs.at(-1)?.text.at(-1) ?? " ");
    if (!preformatted && isAfterSpace) text = text.replace(/^ /, "");
    if (text) this.#runs.push({ ...format, text });
  }

  #readElement(element: HtmlElement, outer: Scope): void {
    const { tagName } = element;
    const isHidden = attribute(element, "hidden") !== undefined || cssValue(element, "display") === "none";
    if (SKIPPED.has(tagName) || isHidden) return;
    if (outer.depth > MAX_DEPTH) throw new Error(`The markup is nested more than ${MAX_DEPTH} deep.`);
    const scope = { ...outer, format: { ...outer.format, ...formatOf(element) }, depth: outer.depth + 1 };
    if (BLOCKS.has(tagName)) {
      this.#readBlock(element, scope);
    } else if (tagName === "br") {
      this.#trimEnd(/ $/);
      this.#runs.push({ text: "\n" });
    } else if (tagName === "img") {
      this.#addText(attribute(element, "alt") ?? "", scope);
    } else {
      if ((tagName === "td" || tagName === "th") && this.#runs.length > 0) this.#addText(" | ", outer);
      this.read(element, scope);
    }
  }

  #readBlock(element: HtmlElement, outer: Scope): void {
    const isItem = element.tagName === "li";
    const scope = blockScope(element, outer);
    this.endBlock(outer, isItem || scope.block.listLevel > outer.block.listLevel);
    if (isItem) this.#item = takeItem(element, scope);
    this.read(element, scope);
    this.endBlock(scope, isItem);
  }

  read({ childNodes }: DefaultTreeAdapterTypes.ParentNode, scope: Scope): void {
    for (const node of childNodes) {
      if ("tagName" in node) this.#readElement(node, scope);
      else if ("value" in node) this.#addText(node.value, scope);
    }
  }
}

export function parseHtml(html: string): ParsedBlock[] {
  const reader = new BlockReader();
  const scope = { block: { listLevel: 0 }, format: {}, depth: 0 };
  reader.read(parse(html, { scriptingEnabled: false }), scope);
  reader.endBlock(scope, false);
  // Editors leave empty paragraphs at the end.
  return reader.blocks.slice(0, reader.blocks.findLastIndex(({ runs, item }) => runs.length > 0 || item) + 1);
}
