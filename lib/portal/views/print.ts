// Builds the "Print preview" tab of a report's page: how many pages the PDF has, and which of them to show.

import { cachedPackPagination, cachedPagination, cachedTemplatePageCount } from "../../engine/cached-results.ts";
import { layoutDocument } from "../../layout/paper/document.ts";
import { buildPackMetadata } from "../../render/pack/metadata.ts";
import { listSections } from "../../render/pack/pages.ts";
import { type Pagination, resolvePage, type ViewRequest } from "./view.ts";

/** A few of the PDF's pages, from `page` on. The browser fetches each as a picture. */
export interface PrintScreen extends Pagination {
  readonly kind: "print";
  /** How many are shown at a time. */
  readonly step: number;
  /** Those that are shown, with their sizes in points. */
  readonly shown: readonly { readonly page: number; readonly width: number; readonly height: number }[];
  /** Where each part of a pack begins. */
  readonly contents: readonly { readonly label: string; readonly page: number }[];
}

/** Pages of one size. */
interface Stretch {
  readonly before: number;
  readonly pageCount: number;
  readonly paper: { readonly width: number; readonly height: number };
  readonly label?: string;
}

const STEP = 4;

async function measureReport({ held, outputs, layout }: ViewRequest): Promise<Stretch[]> {
  const { paper, template } = held.run.design.report;
  if (template) return [{ before: 0, pageCount: await cachedTemplatePageCount(held, outputs, layout), paper }];
  const { pageCount } = await layoutDocument({
    ...layout,
    loadPagination: () => cachedPagination(held, layout.fonts, layout),
  });
  return [{ before: 0, pageCount, paper }];
}

async function measurePack({ held, outputs, layout }: ViewRequest): Promise<Stretch[]> {
  const pack = outputs.createContext(held.run, {
    signal: layout.signal,
    trace: held.trace,
    loadPackPagination: () => cachedPackPagination(held, outputs, layout),
  });
  const sections = await listSections(pack);
  for (const warning of buildPackMetadata(pack).warnings) layout.problems.warn(warning);
  return sections.map(({ before, pageCount, context, bookmark }) => ({
    before,
    pageCount,
    paper: context.run.design.report.paper,
    label: bookmark,
  }));
}

export async function buildPrintScreen(request: ViewRequest): Promise<PrintScreen> {
  const stretches = await (request.held.run.packParts ? measurePack(request) : measureReport(request));
  const total = stretches.reduce((sum, { pageCount }) => sum + pageCount, 0);
  const { page: first, pages } = resolvePage(request, total);
  const shown = Array.from({ length: Math.min(STEP, pages - first + 1) }, (_, index) => {
    const page = first + index;
    const { width, height } = (stretches.findLast(({ before }) => before < page) as Stretch).paper;
    return { page, width, height };
  });
  const contents = stretches.flatMap(({ label, before }) => (label === undefined ? [] : { label, page: before + 1 }));
  return { kind: "print", page: first, pages, step: STEP, shown, contents };
}
