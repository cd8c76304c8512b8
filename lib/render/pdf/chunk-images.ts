// The pictures and charts of a chunk of pages: their nodes for the Typst template, and the files that those name.

import { fitChart } from "../../charts/fit.ts";
import type { FittedChart } from "../../charts/fitted.ts";
import type { LoadedBackground } from "../../define/background.ts";
import type { ComputedStyle } from "../../define/computed-style.ts";
import type { Picture } from "../../define/picture.ts";
import type { Image } from "../../layout/band.ts";
import type { ChartData } from "../../layout/chart-data.ts";
import type { LayoutContext } from "../../layout/context.ts";
import { pictureSize, type Rectangle } from "../../layout/paper/box.ts";
import { Interner } from "../interner.ts";
import { type ScaledPicture, scalePicture } from "../scale-picture.ts";
import { assignFonts, extractText } from "./chart-text.ts";
import type { Typesetter } from "./pool.ts";
import type { Node } from "./text-nodes.ts";
import type { TextStyles } from "./text-styles.ts";

const chartFile = (index: number) => `chart-${index}.svg`;

export class ChunkImages {
  /** By name. `load` fills it. */
  readonly files: Map<string, Uint8Array> = new Map();
  /** The texts that were taken out of each chart, by its file. */
  readonly captions: Record<string, unknown[]> = {};
  readonly #layout: LayoutContext;
  readonly #styles: TextStyles;
  readonly #charts = new Interner<{ chart: FittedChart; style: ComputedStyle }>();
  /** Those that are yet to be scaled, by their file. */
  readonly #pictures = new Map<string, ScaledPicture>();

  constructor(layout: LayoutContext, styles: TextStyles) {
    this.#layout = layout;
    this.#styles = styles;
  }

  /** Whether a drawing may hold text, which can be of any script. */
  get mayHoldText(): boolean {
    return [...this.files].some(([name, bytes]) => name.endsWith(".svg") && Buffer.from(bytes).includes("text"));
  }

  /** Returns the name of its file. */
  #addPicture(picture: Picture, drawn: [number, number]): string {
    const scaled = scalePicture(picture, drawn);
    this.#pictures.set(scaled.fileName, scaled);
    return scaled.fileName;
  }

  imageNode(image: Image, frame: Rectangle): Node {
    const drawn = pictureSize(image, frame);
    return { kind: "image", ...frame, file: this.#addPicture(image.picture, drawn), drawn, alt: image.alt ?? null };
  }

  chartNode(data: ChartData, style: ComputedStyle, frame: Rectangle): Node {
    const chart = fitChart(data, frame.width, style, this.#layout);
    const file = chartFile(this.#charts.intern(JSON.stringify(chart), { chart, style }));
    const { width, height, alt } = chart;
    return { kind: "image", ...frame, width, file, drawn: [width, height], alt: alt.toWellFormed() };
  }

  backgroundNodes({ picture, page, fit = "fit" }: LoadedBackground): Node[] | undefined {
    if (!picture) return undefined;
    const { width, height } = this.#layout.run.design.report.paper;
    const drawn = pictureSize({ picture, fit }, { width, height });
    return [{ kind: "image", x: 0, y: 0, width, height, file: this.#addPicture(picture, drawn), page, drawn }];
  }

  /** Scales the pictures, and draws the charts all at once. With `separateText`, their texts become captions. */
  async load(typesetter: Typesetter, signal: AbortSignal, separateText: boolean): Promise<void> {
    for (const [file, picture] of this.#pictures) {
      signal.throwIfAborted();
      this.files.set(file, await picture.load());
      this.#pictures.delete(file);
    }
    const svgs = await Promise.all(this.#charts.items.map(({ chart }) => typesetter.drawChart(chart, signal)));
    const { fonts, missing } = this.#styles;
    for (const [index, item] of this.#charts.items.entries()) {
      const file = chartFile(index);
      const style = { ...item.style, weight: 400, italic: false };
      const svg = svgs[index] ?? "";
      const { drawing, captions } = separateText ? extractText(svg) : { drawing: svg, captions: [] };
      const typeface = this.#layout.typeface(style, false);
      this.files.set(file, Buffer.from(assignFonts(drawing, typeface, fonts, missing)));
      this.captions[file] = captions.map(({ text, size, color, ...position }) => ({
        ...position,
        text,
        style: this.#styles.indexForText({ ...style, size, color }, text, false),
      }));
    }
  }
}
