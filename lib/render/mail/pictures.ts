// The charts and images of a mail's body. Each is an attachment that the HTML names by its content id.

import type { Cell, Image } from "../../layout/band.ts";
import type { ChartData } from "../../layout/chart-data.ts";
import { pictureSize } from "../../layout/paper/box.ts";
import { imageFrameSize, maxImageHeight } from "../../layout/paper/measure.ts";
import { type Bitmap, chartToBitmap, pictureToBitmap } from "../bitmap.ts";
import type { RenderContext } from "../renderer.ts";
import { escapeHtml, toPixels } from "./styles.ts";

export interface InlinePicture {
  readonly contentId: string;
  readonly fileName: string;
  readonly contentType: string;
  readonly base64: string;
}

interface PendingPicture {
  readonly contentId: string;
  readonly tag: string;
  readonly alt: string;
  draw(): Promise<Bitmap | undefined>;
}

/** Pictures are only noted while the HTML is written, so that none is drawn for a report that proves too long. */
export class MailPictures {
  readonly #context: RenderContext;
  readonly #pending = new Map<string, PendingPicture>();

  constructor(context: RenderContext) {
    this.#context = context;
  }

  get count(): number {
    return this.#pending.size;
  }

  #add(key: string, width: number, alt: string, draw: PendingPicture["draw"]): string {
    const known = this.#pending.get(key);
    if (known) return known.tag;
    const contentId = `picture-${this.count + 1}@greenbar`;
    const css = "max-width:100%;height:auto;vertical-align:top";
    const tag = `<img src="cid:${contentId}" alt="${escapeHtml(alt)}" width="${toPixels(width)}" style="${css}">`;
    this.#pending.set(key, { contentId, tag, alt, draw });
    return tag;
  }

  /** Returns its tag. A mail cannot crop an image, so it is shown whole. `room` is in points. */
  addImage(image: Image, room: number): string {
    const { picture, fit, alt = "" } = image;
    const frame = imageFrameSize(image, room, maxImageHeight(this.#context));
    const size = pictureSize({ ...image, fit: fit === "fill" ? "fit" : fit }, frame);
    const draw = () => pictureToBitmap(picture, size, this.#context);
    return this.#add(JSON.stringify([picture.fileName, size, alt]), size[0], alt, draw);
  }

  addChart(data: ChartData, cell: Cell, room: number): string {
    return this.#add(`chart ${this.count}`, room, data.alt, () => chartToBitmap(data, room, cell, this.#context));
  }

  /** Draws them all. In the HTML that it returns, an image that cannot be read has given way to its text. */
  async draw(html: string): Promise<{ html: string; pictures: InlinePicture[] }> {
    const pictures: InlinePicture[] = [];
    let finished = html;
    for (const { contentId, tag, alt, draw } of this.#pending.values()) {
      const bitmap = await draw();
      if (!bitmap) {
        finished = finished.replaceAll(tag, () => escapeHtml(alt));
        continue;
      }
      pictures.push({
        contentId,
        fileName: `picture-${pictures.length + 1}.${bitmap.type}`,
        contentType: `image/${bitmap.type}`,
        base64: Buffer.from(bitmap.bytes).toString("base64"),
      });
    }
    return { html: finished, pictures };
  }
}
