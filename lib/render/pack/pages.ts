// Counts the pages of a pack's cover, contents and parts, and gives each its place in the running numbers.

import { limitExceededError } from "../../define/limits.ts";
import { ColumnWidths } from "../../layout/column-widths.ts";
import { buildContentsPages } from "../../layout/paper/contents.ts";
import { computePagination, layoutDocument, type PagedDocument } from "../../layout/paper/document.ts";
import { Measurer } from "../../layout/paper/measure.ts";
import { asksForOddPages } from "../../layout/paper/new-page.ts";
import { BLANK_PAGE, type Page } from "../../layout/paper/page.ts";
import type { ContentsEntry } from "../../layout/paper/pagination.ts";
import { templatePages } from "../pdf/authored/pages.ts";
import type { PackPagination, PlacedRun, RenderContext } from "../renderer.ts";

/** The cover, the contents, a part, or the blank page that lets a part begin on an odd one. */
export interface Section {
  readonly context: RenderContext;
  /** The cover and a blank page have none. */
  readonly bookmark: string | undefined;
  /** How many of the pack's pages come before it. */
  readonly before: number;
  readonly pageCount: number;
  layOut(): Promise<PagedDocument>;
}

function layOutContents(context: RenderContext, entries: readonly ContentsEntry[]): Page[] {
  if (!context.run.design.report.pack?.contents) return [];
  return buildContentsPages(entries, context, new Measurer(context, new ColumnWidths(context)));
}

/** The total is not known yet, and breaking into pages does not depend on it. */
async function placeRun(context: RenderContext, before: number): Promise<PlacedRun> {
  if (context.run.design.report.template) {
    const { pageCount } = await templatePages({ ...context, debug: undefined });
    return { before, pageCount, pagination: undefined };
  }
  const pagination = await computePagination({ ...context, pageNumbering: { before, total: before } });
  return { before, pageCount: pagination.pageCount, pagination };
}

async function placeParts(parts: readonly RenderContext[], frontPages: number) {
  const placed: PlacedRun[] = [];
  const contents: ContentsEntry[] = [];
  let pageCount = frontPages;
  for (const part of parts) {
    const { report } = part.run.design;
    if (pageCount % 2 === 1 && !report.template && asksForOddPages(report)) pageCount++;
    const place = await placeRun(part, pageCount);
    contents.push({ depth: 0, label: part.run.design.title, page: pageCount + 1 });
    for (const { depth, label, page } of place.pagination?.contents ?? [])
      contents.push({ depth: depth + 1, label, page: pageCount + page });
    placed.push(place);
    pageCount += place.pageCount;
  }
  return { parts: placed, contents, pageCount };
}

export async function paginatePack(context: RenderContext): Promise<PackPagination> {
  const { parts = [] } = context;
  const { pack, limits } = context.run.design.report;
  const cover = pack?.cover ? await placeRun(context, 0) : undefined;
  const coverPages = cover?.pageCount ?? 0;
  const guessedPages = pack?.contents ? 1 : 0;
  let placed = await placeParts(parts, coverPages + guessedPages);
  const contentsPageCount = layOutContents(context, placed.contents).length;
  // Where a part's pages break may depend on their numbers, so longer contents mean counting again.
  if (contentsPageCount !== guessedPages) placed = await placeParts(parts, coverPages + contentsPageCount);
  if (placed.pageCount > limits.pages) throw limitExceededError(limits, "pages", "There are too many pages");
  return { ...placed, cover, contentsPageCount };
}

/** A part's own table of contents is left out, since the pack's has its entries. */
function toSection(own: RenderContext, place: PlacedRun, total: number, bookmark?: string): Section {
  const { before, pageCount, pagination } = place;
  const loadPagination = pagination && (async () => ({ ...pagination, contents: [] }));
  const context = { ...own, pageNumbering: { before, total }, loadPagination };
  return { context, bookmark, before, pageCount, layOut: () => layoutDocument(context) };
}

/** A section whose pages are laid out without a run. */
function toFixedSection(place: Omit<Section, "layOut">, layOutPages: () => Page[]): Section {
  function* pages(first = 1): Generator<Page | undefined> {
    yield* layOutPages().map((page, index) => (index + 1 < first ? undefined : page));
  }
  return { ...place, layOut: async () => ({ pageCount: place.pageCount, contentsPageCount: 0, pages }) };
}

/** In the order of their pages. It also notes the count of pages in the context. */
export async function listSections(context: RenderContext): Promise<Section[]> {
  const pagination = await (context.loadPackPagination?.() ?? paginatePack(context));
  const { cover, contents, pageCount, contentsPageCount } = pagination;
  context.pages = pageCount;
  const sections = cover ? [toSection(context, cover, pageCount)] : [];
  let pagesSoFar = cover?.pageCount ?? 0;
  if (contentsPageCount > 0) {
    const bookmark = context.run.design.translate("Contents");
    const place = { context, bookmark, before: pagesSoFar, pageCount: contentsPageCount };
    sections.push(toFixedSection(place, () => layOutContents(context, contents)));
    pagesSoFar += contentsPageCount;
  }
  for (const [index, part] of (context.parts ?? []).entries()) {
    const place = pagination.parts[index] as PlacedRun;
    if (place.before > pagesSoFar) {
      const blank = { context: part, bookmark: undefined, before: pagesSoFar, pageCount: 1 };
      sections.push(toFixedSection(blank, () => [BLANK_PAGE]));
    }
    sections.push(toSection(part, place, pageCount, part.run.design.title));
    pagesSoFar = place.before + place.pageCount;
  }
  return sections;
}
