// Reads a PDF back in a test: its texts with their positions, and its pages as pictures.

import sharp from "sharp";
import { getDocument } from "./pdfjs.ts";

// pdf.js keeps one page count for the whole process, so read one document at a time.
const open = (bytes) => getDocument({ data: new Uint8Array(bytes), verbosity: 0 }).promise;

/** Reads a PDF back with pdf.js. Positions are in points from the top left; `y` is the baseline. */
export async function readPdf(bytes) {
  const document = await open(bytes);
  const pages = [];
  for (let number = 1; number <= document.numPages; number++) {
    const page = await document.getPage(number);
    const [, , width, height] = page.view;
    const { items: found } = await page.getTextContent({ disableNormalization: true });
    const items = found
      .filter(({ str }) => str.trim())
      .map(({ str, transform, width, fontName }) => ({
        text: str,
        x: transform[4],
        y: height - transform[5],
        width,
        size: Math.hypot(transform[0], transform[1]),
        fontName,
      }));
    const rows = [];
    for (const item of items) {
      if (Math.abs(item.y - rows.at(-1)?.[0].y) < 3) rows.at(-1).push(item);
      else rows.push([item]);
    }
    pages.push({ page, width, height, items, lines: rows.map((row) => row.map(({ text }) => text).join(" ")) });
  }
  return { document, pages, lines: pages.flatMap(({ lines }) => lines) };
}

export async function pageImage(bytes, number, scale) {
  const document = await open(bytes);
  const page = await document.getPage(number);
  const viewport = page.getViewport({ scale });
  const { canvas } = document.canvasFactory.create(viewport.width, viewport.height);
  await page.render({ canvas, viewport }).promise;
  const { width, height } = canvas;
  const picture = sharp(canvas.data(), { raw: { width, height, channels: 4 } });
  // The canvas's own encoder takes several times as long.
  const png = await picture.png({ compressionLevel: 1 }).toBuffer();
  await document.destroy();
  return png;
}

/** The box around the pixels of a colour, in pixels over `scale`; undefined if there are none. */
export async function boxOfColor(png, color, scale) {
  const { data, info } = await sharp(png).removeAlpha().raw().toBuffer({ resolveWithObject: true });
  const [red, green, blue] = Buffer.from(color.slice(1), "hex");
  const { abs } = Math;
  let left = Number.POSITIVE_INFINITY;
  let top = Number.POSITIVE_INFINITY;
  let right = -1;
  let bottom = -1;
  let count = 0;
  for (let at = 0; at < data.length; at += 3) {
    if (abs(data[at] - red) + abs(data[at + 1] - green) + abs(data[at + 2] - blue) > 4) continue;
    const x = (at / 3) % info.width;
    const y = Math.floor(at / 3 / info.width);
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + 1);
    bottom = Math.max(bottom, y + 1);
    count++;
  }
  if (count === 0) return undefined;
  return {
    x: left / scale,
    y: top / scale,
    width: (right - left) / scale,
    height: (bottom - top) / scale,
    area: count / scale ** 2,
  };
}
