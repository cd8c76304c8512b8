// Has Typst draw a chart or a background by itself, as SVG, for formats that take it as a picture.
import { fitChart } from "../../charts/fit.ts";
import type { BandRule } from "../../define/design/model.ts";
import type { Paper } from "../../define/paper.ts";
import type { Cell } from "../../layout/band.ts";
import type { ChartData } from "../../layout/chart-data.ts";
import type { Page } from "../../layout/paper/page.ts";
import type { RenderContext } from "../renderer.ts";
import { Chunk } from "./chunk.ts";
import { describeMissingGlyphs } from "./missing-glyphs.ts";

/** Its text is in outlines of the report's fonts. Its size is in points. */
export interface Drawing {
  readonly svg: Uint8Array;
  readonly width: number;
  readonly height: number;
}

const NO_MARGIN = { top: 0, bottom: 0, start: 0, end: 0 };

export async function drawLonePage(page: Page, paper: Paper, context: RenderContext): Promise<Drawing> {
  const { run, typesetter, signal, problems } = context;
  const design = { ...run.design, report: { ...run.design.report, paper, watermark: undefined } };
  const chunk = new Chunk({ ...context, run: { ...run, design } }, "svg");
  chunk.add(page);
  await chunk.loadImages(typesetter, signal);
  for (const warning of describeMissingGlyphs(chunk.missing)) problems.warn(warning);
  const svg = await typesetter.compile(chunk.toTask("svg", true), signal);
  return { svg, width: paper.width, height: paper.height };
}

/** The chart is drawn as a page of its own size. `color` is what lies behind it. */
export function drawLoneChart(
  cell: Cell,
  data: ChartData,
  { room, color }: { room: number; color?: string },
  context: RenderContext,
): Promise<Drawing> {
  const { report, bands } = context.run.design;
  const { width, height } = fitChart(data, room, cell.style, context);
  const paper = {
    ...report.paper,
    width,
    height,
    margin: NO_MARGIN,
    background: { color },
    laterBackground: undefined,
  };
  const rule = bands[0] as BandRule;
  const band = { rule, style: cell.style, grid: { ...rule.grid, cells: [cell] }, repeated: false };
  const items = [{ cell, x: 0, y: 0, width, height }];
  const box = { height, items, shapes: [], rowEdges: [], tables: [], keeps: [], breaks: [] };
  return drawLonePage({ number: 1, bands: [{ band, box, y: 0 }], bookmarks: [] }, paper, context);
}
