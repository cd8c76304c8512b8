// Scales the photographs of a sheet down as for print, since each is written into the markup wherever it is shown.
import type { Band, Cell, Grid, Image } from "../../layout/band.ts";
import type { LayoutContext } from "../../layout/context.ts";
import { pictureSize } from "../../layout/paper/box.ts";
import { imageFrameSize } from "../../layout/paper/measure.ts";
import { scalePicture } from "../scale-picture.ts";

function hasImage({ content }: Cell): boolean {
  return content.kind === "image" || (content.kind === "grid" && content.grid.cells.some(hasImage));
}

/** A browser decides the widths of the columns, so the picture keeps the pixels for the most room that it could get. */
async function scaleImage(image: Image, { run, signal }: LayoutContext): Promise<Image> {
  signal?.throwIfAborted();
  const frame = imageFrameSize(image, run.design.report.paper.innerWidth, Number.POSITIVE_INFINITY);
  const bytes = await scalePicture(image.picture, pictureSize(image, frame)).load();
  return { ...image, picture: { ...image.picture, bytes } };
}

async function scaleGrid(grid: Grid, layout: LayoutContext): Promise<Grid> {
  const cells: Cell[] = [];
  for (const cell of grid.cells) {
    let { content } = cell;
    if (content.kind === "image") content = await scaleImage(content, layout);
    if (content.kind === "grid") content = { kind: "grid", grid: await scaleGrid(content.grid, layout) };
    cells.push({ ...cell, content });
  }
  return { ...grid, cells };
}

export async function withScaledPhotos(bands: readonly Band[], layout: LayoutContext): Promise<Band[]> {
  const scaled: Band[] = [];
  for (const band of bands)
    scaled.push(band.grid.cells.some(hasImage) ? { ...band, grid: await scaleGrid(band.grid, layout) } : band);
  return scaled;
}
