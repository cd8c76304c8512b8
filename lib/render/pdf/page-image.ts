import { layoutDocument } from "../../layout/paper/document.ts";
import type { RenderContext, Renderer } from "../renderer.ts";
import { checkPageExists, templatePages } from "./authored/pages.ts";
import { Chunk } from "./chunk.ts";
import { writeDebugFiles } from "./debug-files.ts";
import { describeMissingGlyphs } from "./missing-glyphs.ts";

const PIXELS_PER_POINT = 2;

async function renderPageAsSvg(context: RenderContext): Promise<Uint8Array> {
  const { page: wanted = 1 } = context.settings;
  if (context.run.design.report.template) return (await templatePages(context)).svg(wanted);
  context.typesetter.warm(1);
  const document = await layoutDocument(context);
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
  await chunk.drawCharts(context.typesetter, context.signal);
  for (const warning of describeMissingGlyphs(chunk.missing)) context.problems.warn(warning);
  const task = chunk.toTask("svg", true);
  writeDebugFiles(context, task);
  return context.typesetter.compile(task, context.signal);
}

export const svg: Renderer = {
  format: "svg",
  label: undefined,
  contentType: "image/svg+xml",
  settings: ["page"],
  async *render(context) {
    yield await renderPageAsSvg(context);
  },
};

export const png: Renderer = {
  format: "png",
  label: undefined,
  contentType: "image/png",
  settings: ["page"],
  async *render(context) {
    const [{ default: sharp }, drawing] = await Promise.all([import("sharp"), renderPageAsSvg(context)]);
    // A template chooses the size of each of its pages.
    const points = Number(/viewBox="0 0 ([\d.]+)/.exec(Buffer.from(drawing.subarray(0, 200)).toString())?.[1]);
    const width = Math.round(points * PIXELS_PER_POINT);
    yield await sharp(drawing, { unlimited: true }).resize({ width }).flatten({ background: "white" }).png().toBuffer();
  },
};
