// Makes the pictures of a document: images, barcodes, charts and page backgrounds, each as PNG or JPEG.

import { type IFloating, ImageRun } from "docx";
import sharp from "sharp";
import { POINTS_PER_PIXEL } from "../../define/picture.ts";
import type { Cell, Image } from "../../layout/band.ts";
import type { ChartData } from "../../layout/chart-data.ts";
import { pictureSize } from "../../layout/paper/box.ts";
import { imageFrameSize, maxImageHeight } from "../../layout/paper/measure.ts";
import { type Bitmap, convertPicture, rasterize } from "../bitmap.ts";
import { type Drawing, drawLoneChart, drawLonePage } from "../pdf/lone-page.ts";
import type { RenderContext } from "../renderer.ts";
import type { Place, ReportContext, SizedBitmap } from "./context.ts";
import { cleanText } from "./values.ts";

const BACKGROUND_PIXELS_PER_POINT = 200 / 72;
/** In points. A picture that sticks out of its frame by no more is not cropped. */
const CROP_TOLERANCE = 0.5;

export function toImageRun(
  { type, bytes, width, height }: SizedBitmap,
  alt: string | undefined,
  { document }: ReportContext,
  floating?: IFloating,
): ImageRun {
  const id = String(document.nextId());
  return new ImageRun({
    type: type === "jpeg" ? "jpg" : type,
    data: bytes,
    transformation: { width: width / POINTS_PER_PIXEL, height: height / POINTS_PER_PIXEL },
    altText: { id, name: `Picture ${id}`, description: cleanText(alt ?? "") },
    floating,
  });
}

/** Keeps the middle of a bitmap. `across` and `down` are the shares of its width and height that stay. */
async function crop({ bytes, type }: Bitmap, across: number, down: number): Promise<Bitmap> {
  const pixels = sharp(bytes);
  const whole = await pixels.metadata();
  const width = Math.max(1, Math.round(whole.width * across));
  const height = Math.max(1, Math.round(whole.height * down));
  const left = Math.floor((whole.width - width) / 2);
  const top = Math.floor((whole.height - height) / 2);
  return { type, bytes: await pixels.extract({ left, top, width, height }).toFormat(type).toBuffer() };
}

async function convertImage(image: Image, frame: { width: number; height: number }): Promise<SizedBitmap> {
  const drawn = pictureSize(image, frame);
  const width = Math.min(frame.width, drawn[0]);
  const height = Math.min(frame.height, drawn[1]);
  const isCropped = Math.max(drawn[0] - width, drawn[1] - height) > CROP_TOLERANCE;
  const whole = await convertPicture(image.picture, drawn);
  const shown = isCropped ? await crop(whole, width / drawn[0], height / drawn[1]) : whole;
  return { ...shown, width, height };
}

async function convertDrawing({ svg, width, height }: Drawing, density?: number): Promise<SizedBitmap> {
  return { ...(await rasterize(svg, [width, height], { density, unlimited: true })), width, height };
}

/** A logo is drawn for every letter of a run, and converted once. */
export async function drawImage(image: Image, { width, layout, document }: Place): Promise<SizedBitmap> {
  const frame = imageFrameSize(image, width, maxImageHeight(layout));
  const key = `${image.picture.fileName} ${image.fit} ${frame.width} ${frame.height}`;
  const bitmap = document.bitmaps.get(key) ?? (await convertImage(image, frame));
  document.bitmaps.set(key, bitmap);
  return bitmap;
}

export async function drawChart(
  cell: Cell,
  data: ChartData,
  { width, layout, background }: Place,
): Promise<SizedBitmap> {
  const drawing = await drawLoneChart(cell, data, { room: width, color: background ?? undefined }, layout);
  return convertDrawing(drawing);
}

/** The background of the page with a number, if it has one. */
export async function drawBackground(number: number, layout: RenderContext): Promise<SizedBitmap | undefined> {
  const { paper } = layout.run.design.report;
  const { color, file } = number === 1 ? paper.background : (paper.laterBackground ?? paper.background);
  if (!color && !file) return undefined;
  const drawing = await drawLonePage({ number, bands: [], bookmarks: [] }, paper, layout);
  return convertDrawing(drawing, BACKGROUND_PIXELS_PER_POINT);
}
