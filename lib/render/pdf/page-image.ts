// The SVG and PNG formats: one page of a report as a picture.
import { layoutDocument, type PagedDocument } from "../../layout/paper/document.ts";
import type { RenderContext, Renderer } from "../renderer.ts";
import { checkPageExists, templatePages } from "./authored/pages.ts";
import { Chunk } from "./chunk.ts";
import { writeDebugFiles } from "./debug-files.ts";
import { describeMissingGlyphs } from "./missing-glyphs.ts";

const PIXELS_PER_POINT = 2;

/** `wanted` counts from 1. `layOut` gives the pages, unless a template makes them. */
export async function renderPageAsSvg(
  context: RenderContext,
  wanted = 1,
  layOut: () => Promise<PagedDocument> = () => layoutDocument(context),
): Promise<Uint8Array> {
  if (context.run.design.report.template) return (await templatePages(context)).svg(wanted);
  context.typesetter.warm(1);
  const document = await layOut();
  context.pages = document.pageCount;
  checkPageExists(wanted, document.pageCount);
  const chunk = new Chunk(context, "svg");
  for (const page of document.pages(wanted)) {
    if (page) {
      chunk.add(page);
      break;
    }
    if (context.shouldYield()) await context.yieldNow();
  }
  await chunk.loadImages(context.typesetter, context.signal);
  for (const warning of describeMissingGlyphs(chunk.missing)) context.problems.warn(warning);
  const task = chunk.toTask("svg", true);
  writeDebugFiles(context, task);
  return context.typesetter.compile(task, context.signal);
}

/** Sharp loads while the page is being drawn. */
export async function toPng(page: Promise<Uint8Array>): Promise<Uint8Array> {
  const [{ default: sharp }, drawing] = await Promise.all([import("sharp"), page]);
  // A template chooses the size of each of its pages.
  const opening = Buffer.from(drawing.subarray(0, 200)).toString();
  const points = Number(/viewBox="0 0 ([\d.]+)/.exec(opening)?.[1]);
  const width = Math.round(points * PIXELS_PER_POINT);
  return sharp(drawing, { unlimited: true }).resize({ width }).flatten({ background: "white" }).png().toBuffer();
}

export const svg: Renderer = {
  format: "svg",
  label: undefined,
  contentType: "image/svg+xml",
  settings: ["page"],
  async *render(context) {
    yield await renderPageAsSvg(context, context.settings.page);
  },
};

export const png: Renderer = {
  format: "png",
  label: undefined,
  contentType: "image/png",
  settings: ["page"],
  async *render(context) {
    yield await toPng(renderPageAsSvg(context, context.settings.page));
  },
};
