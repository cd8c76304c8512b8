// Turns bands into markup that needs no script: with their charts drawn, and their photographs scaled.
import type { ReactElement } from "react";
import type { Band } from "../../layout/band.ts";
import type { RenderContext } from "../renderer.ts";
import type { DrawContext } from "./draw-context.ts";
import type { EmbeddedFonts } from "./embedded-fonts.ts";
import { withScaledPhotos } from "./photos.ts";
import { PLACEHOLDER, splitAtPlaceholders } from "./placeholder.tsx";

export type DrawBands = (bands: Band[], drawChart: DrawContext["drawChart"]) => ReactElement;

/** An element's markup, cut at its placeholders. React's server renderer is loaded when it is first needed. */
export async function renderInPieces(element: ReactElement): Promise<string[]> {
  const { renderToStaticMarkup } = await import("react-dom/server");
  return splitAtPlaceholders(renderToStaticMarkup(element));
}

/** The markup of what `draw` makes of the bands. `fonts` is told of their characters. */
export async function renderBands(
  bands: readonly Band[],
  draw: DrawBands,
  fonts: EmbeddedFonts,
  context: RenderContext,
): Promise<string> {
  const charts: Parameters<DrawContext["drawChart"]>[] = [];
  const element = draw(await withScaledPhotos(bands, context), (chart, style) => {
    charts.push([chart, style]);
    return PLACEHOLDER;
  });
  const pieces = await renderInPieces(element);
  for (const { grid } of bands) fonts.observe(grid.cells);
  const drawn = await Promise.all(charts.map(([chart, style]) => fonts.drawChart(chart, style, context)));
  return pieces.map((piece, index) => piece + (drawn[index] ?? "")).join("");
}
