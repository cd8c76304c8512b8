// Turns images, barcodes and charts into PNG or JPEG, for Word, Excel and mail, whose readers can all show those.

import type { Picture } from "../define/picture.ts";
import { messageOf } from "../errors/greenbar-error.ts";
import type { Cell } from "../layout/band.ts";
import type { ChartData } from "../layout/chart-data.ts";
import { drawLoneChart } from "./pdf/lone-page.ts";
import type { RenderContext } from "./renderer.ts";
import { PRINT_PIXELS_PER_POINT, scalePicture } from "./scale-picture.ts";

export interface Bitmap {
  readonly bytes: Uint8Array;
  readonly type: "png" | "jpeg";
}

const MAX_SIDE_PIXELS = 4000;

interface RasterOptions {
  /** Pixels to the point. Default: what print needs. */
  readonly density?: number;
  /** Lifts the limits on the SVG's size. It is for Typst's own drawings, which may embed large pictures. */
  readonly unlimited?: boolean;
}

/** `size` is in points. */
export async function rasterize(
  svg: Uint8Array,
  size: readonly [number, number],
  { density = PRINT_PIXELS_PER_POINT, unlimited = false }: RasterOptions = {},
): Promise<Bitmap> {
  const { default: sharp } = await import("sharp");
  const bounded = Math.min(density, MAX_SIDE_PIXELS / Math.max(...size));
  const [width, height] = size.map((points) => Math.max(1, Math.round(points * bounded)));
  return {
    bytes: await sharp(svg, { unlimited }).resize(width, height, { fit: "fill" }).png().toBuffer(),
    type: "png",
  };
}

/** `size` is in points. Throws for an image that cannot be decoded. */
export async function convertPicture(picture: Picture, size: readonly [number, number]): Promise<Bitmap> {
  if (picture.mediaType === "image/svg+xml") return rasterize(picture.bytes, size);
  const { default: sharp } = await import("sharp");
  const bytes = await scalePicture(picture, size).load();
  const type = picture.mediaType === "image/jpeg" ? "jpeg" : "png";
  // Not every program turns a photograph as its metadata says.
  const pixels = sharp(bytes, { autoOrient: true });
  const { format, orientation = 1 } = await pixels.metadata();
  if (format === type && orientation === 1) return { bytes, type };
  return { bytes: await pixels.toFormat(type).toBuffer(), type };
}

/** `size` is in points. Undefined, with a warning, for an image that cannot be decoded. */
export async function pictureToBitmap(
  picture: Picture,
  size: readonly [number, number],
  { problems }: RenderContext,
): Promise<Bitmap | undefined> {
  try {
    return await convertPicture(picture, size);
  } catch (error) {
    problems.warn(`An image cannot be read, so it is left out: ${messageOf(error)}`);
    return undefined;
  }
}

/** Typst draws the chart as a page of its own size, so that its text has the report's fonts and not the machine's. */
export async function chartToBitmap(
  data: ChartData,
  room: number,
  cell: Cell,
  context: RenderContext,
): Promise<Bitmap> {
  const { svg, width, height } = await drawLoneChart(cell, data, { room }, context);
  return rasterize(svg, [width, height]);
}
