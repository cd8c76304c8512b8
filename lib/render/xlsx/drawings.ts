// Places images and charts on a sheet. They can be written only after its rows, so their number and size are bounded.

import type { Cell, Content, Image } from "../../layout/band.ts";
import { HORIZONTAL_SHARE, pictureSize } from "../../layout/paper/box.ts";
import { imageFrameSize, maxImageHeight } from "../../layout/paper/measure.ts";
import { type Bitmap, chartToBitmap, pictureToBitmap } from "../bitmap.ts";
import { DRAWING, emus, RELATIONSHIP, XML_DECLARATION } from "../office-xml.ts";
import type { RenderContext } from "../renderer.ts";
import { planChart } from "./chart-plan.ts";
import type { ChartSheet } from "./chart-sheet.ts";
import { chartXml } from "./chart-xml.ts";
import { OFFICE_TYPE, type Package } from "./package.ts";
import type { Drawing, PlacedDrawing } from "./table.ts";
import { CHARACTER_WIDTH } from "./text-size.ts";
import { CHART, escapeXml, type Relationship } from "./xml.ts";

/** For a whole workbook. An image that is shown many times counts once towards the megabytes. */
const MAX_IMAGES = 10_000;
const MAX_IMAGE_MEGABYTES = 64;
const MAX_CHARTS = 1000;
const MAX_MARKS = 200_000;

/** At each side of a drawing, in points. */
const SIDE_PADDING = 3;
const SHEET_DRAWING = "http://schemas.openxmlformats.org/drawingml/2006/spreadsheetDrawing";

/** The columns that a drawing stands in. Lengths are the sheet's points, of which `scale` make one on paper. */
interface Frame {
  readonly column: number;
  readonly room: number;
  readonly top: number;
  readonly scale: number;
}

function anchorXml({ drawing, row }: PlacedDrawing, widths: readonly number[], shape: string): string {
  let { column, left } = drawing;
  // An offset cannot reach past its own column.
  while (left >= (widths[column] ?? Number.POSITIVE_INFINITY) * CHARACTER_WIDTH) {
    left -= (widths[column] ?? 0) * CHARACTER_WIDTH;
    column++;
  }
  const across = `<xdr:col>${column}</xdr:col><xdr:colOff>${emus(Math.max(0, left))}</xdr:colOff>`;
  const down = `<xdr:row>${row - 1}</xdr:row><xdr:rowOff>${emus(drawing.top)}</xdr:rowOff>`;
  const size = `<xdr:ext cx="${emus(drawing.width)}" cy="${emus(drawing.height)}"/>`;
  return `<xdr:oneCellAnchor><xdr:from>${across}${down}</xdr:from>${size}${shape}<xdr:clientData/></xdr:oneCellAnchor>`;
}

function identityXml({ content }: Drawing, id: number): string {
  const [name, alt] = content.kind === "image" ? ["Picture", content.alt] : ["Chart", content.data.alt];
  return `<xdr:cNvPr id="${id + 1}" name="${name} ${id}" descr="${escapeXml(alt ?? "")}"/>`;
}

function pictureXml(drawing: Drawing, id: number): string {
  const { width, height, uncropped } = drawing;
  // What is cut from each of two sides, in thousandths of a percent.
  const cut = (shown: number, whole: number) => Math.round((1 - shown / whole) * 50_000);
  const across = cut(width, uncropped[0]);
  const down = cut(height, uncropped[1]);
  const crop = `<a:srcRect l="${across}" t="${down}" r="${across}" b="${down}"/>`;
  const frame = `<a:xfrm><a:off x="0" y="0"/><a:ext cx="${emus(width)}" cy="${emus(height)}"/></a:xfrm>`;
  return [
    `<xdr:pic><xdr:nvPicPr>${identityXml(drawing, id)}<xdr:cNvPicPr/></xdr:nvPicPr>`,
    `<xdr:blipFill><a:blip r:embed="r${id}"/>${crop}<a:stretch><a:fillRect/></a:stretch></xdr:blipFill>`,
    `<xdr:spPr>${frame}<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></xdr:spPr></xdr:pic>`,
  ].join("");
}

function chartFrameXml(drawing: Drawing, id: number): string {
  return [
    `<xdr:graphicFrame><xdr:nvGraphicFramePr>${identityXml(drawing, id)}<xdr:cNvGraphicFramePr/></xdr:nvGraphicFramePr>`,
    '<xdr:xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xdr:xfrm>',
    `<a:graphic><a:graphicData uri="${CHART}"><c:chart xmlns:c="${CHART}" r:id="r${id}"/></a:graphicData></a:graphic>`,
    "</xdr:graphicFrame>",
  ].join("");
}

export class Drawings {
  readonly #package: Package;
  readonly #chartSheet: ChartSheet;
  /** By name, so that the copies of a picture which each row brings are not all kept. */
  readonly #pictures = new Map<string, Image["picture"]>();
  /** The files of the pictures that have been written, by name and size. */
  readonly #media = new Map<string, string>();
  #images = 0;
  #imageBytes = 0;
  #charts = 0;
  #marks = 0;
  #files = 0;

  constructor(file: Package, chartSheet: ChartSheet) {
    this.#package = file;
    this.#chartSheet = chartSheet;
  }

  #admitImage(image: Image, { problems }: RenderContext): Image | undefined {
    const { fileName, bytes } = image.picture;
    const known = this.#pictures.get(fileName);
    const total = this.#imageBytes + (known ? 0 : bytes.length);
    if (this.#images === MAX_IMAGES || total > MAX_IMAGE_MEGABYTES * 2 ** 20) {
      problems.warn(
        `A workbook holds ${MAX_IMAGES} images and barcodes, of ${MAX_IMAGE_MEGABYTES} MB in all, so some are left out.`,
      );
      return undefined;
    }
    this.#images++;
    this.#imageBytes = total;
    if (!known) this.#pictures.set(fileName, image.picture);
    return known ? { ...image, picture: known } : image;
  }

  #admitChart(chart: Extract<Content, { kind: "chart" }>, { problems }: RenderContext): typeof chart | undefined {
    const total = chart.data.series.reduce((sum, { marks }) => sum + marks.length, this.#marks);
    if (this.#charts === MAX_CHARTS || total > MAX_MARKS) {
      problems.warn(
        `A workbook holds ${MAX_CHARTS} charts and sparklines, of ${MAX_MARKS} points in all, so some are left out.`,
      );
      return undefined;
    }
    this.#charts++;
    this.#marks = total;
    return chart;
  }

  /** Undefined if the workbook has no more room for it. */
  place(given: Drawing["content"], cell: Cell, frame: Frame, context: RenderContext): Drawing | undefined {
    const content = given.kind === "image" ? this.#admitImage(given, context) : this.#admitChart(given, context);
    if (!content) return undefined;
    const { column, top, scale } = frame;
    const room = Math.max(1, frame.room - 2 * SIDE_PADDING);
    const box =
      content.kind === "image"
        ? imageFrameSize(content, room / scale, maxImageHeight(context))
        : { width: room / scale, height: content.data.height };
    const whole = content.kind === "image" ? pictureSize(content, box) : ([box.width, box.height] as const);
    const width = Math.min(box.width, whole[0]) * scale;
    const height = Math.min(box.height, whole[1]) * scale;
    const left = SIDE_PADDING + (room - width) * HORIZONTAL_SHARE[cell.align];
    return {
      content,
      cell: { ...cell, content },
      column,
      left,
      top,
      width,
      height,
      uncropped: [whole[0] * scale, whole[1] * scale],
      scale,
    };
  }

  async #addMedia({ bytes, type }: Bitmap, { signal }: RenderContext): Promise<string> {
    const file = `media/image${++this.#files}.${type}`;
    await this.#package.add(`xl/${file}`, `image/${type}`, [bytes], signal);
    return file;
  }

  /** Writes what a drawing shows. Returns its file, or undefined for an image that cannot be read. */
  async #addContent(drawing: Drawing, context: RenderContext): Promise<string | undefined> {
    const { content, cell, width, uncropped, scale } = drawing;
    if (content.kind === "image") {
      const key = `${content.picture.fileName} ${uncropped.map(Math.round)}`;
      if (!this.#media.has(key)) {
        const bitmap = await pictureToBitmap(content.picture, uncropped, context);
        if (bitmap) this.#media.set(key, await this.#addMedia(bitmap, context));
      }
      return this.#media.get(key);
    }
    const plan = planChart(content.data);
    if (!plan) return this.#addMedia(await chartToBitmap(content.data, width / scale, cell, context), context);
    const file = `charts/chart${++this.#files}.xml`;
    const xml = chartXml(content.data, plan, this.#chartSheet, context.run.design.report.theme);
    await this.#package.add(`xl/${file}`, `${OFFICE_TYPE}.drawingml.chart+xml`, [xml], context.signal);
    return file;
  }

  /** Writes the drawings of the sheet with this number. `widths` are those of its columns, in characters. */
  async write(
    number: number,
    placed: readonly PlacedDrawing[],
    widths: readonly number[],
    context: RenderContext,
  ): Promise<void> {
    const relationships: Relationship[] = [];
    const anchors: string[] = [];
    for (const each of placed) {
      if (context.shouldYield()) await context.yieldNow();
      const file = await this.#addContent(each.drawing, context);
      if (!file) continue;
      const isChart = file.startsWith("charts/");
      const id = relationships.push([`${RELATIONSHIP}/${isChart ? "chart" : "image"}`, `../${file}`]);
      anchors.push(anchorXml(each, widths, isChart ? chartFrameXml(each.drawing, id) : pictureXml(each.drawing, id)));
    }
    const path = `xl/drawings/drawing${number}.xml`;
    const start = `${XML_DECLARATION}<xdr:wsDr xmlns:xdr="${SHEET_DRAWING}" xmlns:a="${DRAWING}" xmlns:r="${RELATIONSHIP}">`;
    await this.#package.add(
      path,
      `${OFFICE_TYPE}.drawing+xml`,
      [`${start}${anchors.join("")}</xdr:wsDr>`],
      context.signal,
    );
    this.#package.relate(path, relationships);
  }
}
