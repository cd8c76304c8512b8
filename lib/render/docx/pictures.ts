// Makes the pictures of a document: images, barcodes, charts and page backgrounds, each as PNG or JPEG.
import { type IFloating, ImageRun } from "docx";
import sharp from "sharp";
import { POINTS_PER_PIXEL } from "../../define/picture.ts";
import type { Cell, Image } from "../../layout/band.ts";
import type { ChartData } from "../../layout/chart-data.ts";
import { pictureSize } from "../../layout/paper/box.ts";
import { imageFrameSize, maxImageHeight } from "../../layout/paper/measure.ts";
import { type Drawing, drawLoneChart, drawLonePage } from "../pdf/lone-page.ts";
import type { RenderContext } from "../renderer.ts";
import { scalePicture } from "../scale-picture.ts";
import type { Bitmap, Place, ReportContext } from "./context.ts";
import { cleanText } from "./values.ts";

const PIXELS_PER_POINT = 300 / 72;
const BACKGROUND_PIXELS_PER_POINT = 200 / 72;

const toPixels = (points: number, density = PIXELS_PER_POINT) => Math.max(1, Math.round(points * density));

export function toImageRun(
  { type, data, width, height }: Bitmap,
  alt: string | undefined,
  { document }: ReportContext,
  floating?: IFloating,
): ImageRun {
  const id = String(document.nextId());
  return new ImageRun({
    type,
    data,
    transformation: { width: width / POINTS_PER_PIXEL, height: height / POINTS_PER_PIXEL },
    altText: { id, name: `Picture ${id}`, description: cleanText(alt ?? "") },
    floating,
  });
}

async function convertImage(image: Image, frame: { width: number; height: number }): Promise<Bitmap> {
  const { picture } = image;
  const drawn = pictureSize(image, frame);
  const width = Math.min(frame.width, drawn[0]);
  const height = Math.min(frame.height, drawn[1]);
  const isCropped = drawn[0] - width > 0.5 || drawn[1] - height > 0.5;
  const type = picture.mediaType === "image/jpeg" ? "jpg" : "png";
  let data = await scalePicture(picture, drawn).load();
  if (picture.mediaType === "image/svg+xml")
    data = await sharp(data).resize(toPixels(drawn[0]), toPixels(drawn[1]), { fit: "fill" }).png().toBuffer();
  // Word does not turn a photograph as its metadata says.
  const pixels = sharp(data, { autoOrient: true });
  const { format, orientation = 1, autoOrient: size } = await pixels.metadata();
  if (!isCropped && orientation === 1 && (format === "png" || format === "jpeg")) return { type, data, width, height };
  const kept = { width: toPixels(width, size.width / drawn[0]), height: toPixels(height, size.height / drawn[1]) };
  const left = Math.floor((size.width - kept.width) / 2);
  const top = Math.floor((size.height - kept.height) / 2);
  pixels.extract({ left, top, ...kept }).toFormat(type === "jpg" ? "jpeg" : "png");
  return { type, data: await pixels.toBuffer(), width, height };
}

/** A logo is drawn for every letter of a run, and converted once. */
export async function drawImage(image: Image, { width, layout, document }: Place): Promise<Bitmap> {
  const frame = imageFrameSize(image, width, maxImageHeight(layout));
  const key = `${image.picture.fileName} ${image.fit} ${frame.width} ${frame.height}`;
  const bitmap = document.bitmaps.get(key) ?? (await convertImage(image, frame));
  document.bitmaps.set(key, bitmap);
  return bitmap;
}

async function rasterize({ svg, width, height }: Drawing, density: number): Promise<Bitmap> {
  const pixels = sharp(svg, { unlimited: true }).resize({ width: toPixels(width, density) });
  return { type: "png", data: await pixels.png().toBuffer(), width, height };
}

export async function drawChart(cell: Cell, data: ChartData, { width, layout, background }: Place): Promise<Bitmap> {
  const drawing = await drawLoneChart(cell, data, { room: width, color: background ?? undefined }, layout);
  return rasterize(drawing, PIXELS_PER_POINT);
}

/** The background of the page with a number, if it has one. */
export async function drawBackground(number: number, layout: RenderContext): Promise<Bitmap | undefined> {
  const { paper } = layout.run.design.report;
  const { color, file } = number === 1 ? paper.background : (paper.laterBackground ?? paper.background);
  if (!color && !file) return undefined;
  return rasterize(
    await drawLonePage({ number, bands: [], bookmarks: [] }, paper, layout),
    BACKGROUND_PIXELS_PER_POINT,
  );
}
