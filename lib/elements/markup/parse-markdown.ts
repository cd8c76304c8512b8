// Reads Markdown into blocks of runs, by way of HTML.
import { createRequire } from "node:module";
import type { MarkdownIt, StateInline } from "markdown-it";
import { type ParsedBlock, parseHtml } from "./parse-html.ts";

/** Markdown has no signs for these, so their tags are read. Any other tag is text. */
const INLINE_TAG = /<(?:\/?(?:u|sup|sub)|br ?\/?)>/iy;

function readInlineTag(state: StateInline, silent: boolean): boolean {
  INLINE_TAG.lastIndex = state.pos;
  const tag = INLINE_TAG.exec(state.src)?.[0];
  if (!tag) return false;
  if (!silent) state.push("html_inline", "", 0).content = tag;
  state.pos += tag.length;
  return true;
}

function createParser(): MarkdownIt {
  const Parser = createRequire(import.meta.url)("markdown-it") as typeof import("markdown-it").default;
  const created = new Parser();
  created.inline.ruler.before("autolink", "inline_tag", readInlineTag);
  // An address is checked and encoded later, once its placeholders are filled in.
  created.validateLink = () => true;
  created.normalizeLink = (address) => address;
  return created;
}

/** Loaded when a report first needs it. */
let parser: MarkdownIt | undefined;

export function parseMarkdown(text: string): ParsedBlock[] {
  parser ??= createParser();
  return parseHtml(parser.render(text));
}
