// Turns laid-out pages into the JSON that the Typst template draws. A chunk is the pages that are compiled together.
import { fitChart } from "../../charts/fit.ts";
import type { FittedChart } from "../../charts/fitted.ts";
import type { LoadedBackground } from "../../define/background.ts";
import { type ComputedStyle, inheritStyle } from "../../define/computed-style.ts";
import type { Picture } from "../../define/picture.ts";
import type { Image } from "../../layout/band.ts";
import type { ChartData } from "../../layout/chart-data.ts";
import type { LayoutContext } from "../../layout/context.ts";
import { type BoxItem, pictureSize, type Rectangle } from "../../layout/paper/box.ts";
import type { Page, PlacedBand } from "../../layout/paper/page.ts";
import { RepeatFinder } from "../../layout/repeats.ts";
import { splitParagraphs } from "../../layout/type/wrap.ts";
import { Interner } from "../interner.ts";
import { type ScaledPicture, scalePicture } from "../scale-picture.ts";
import { assignFonts, extractText } from "./chart-text.ts";
import { leftEdge, round } from "./geometry.ts";
import { PageBackgrounds } from "./page-backgrounds.ts";
import type { CompileTask, Typesetter } from "./pool.ts";
import { buildStructure, type Node } from "./structure.ts";
import { TextNodes } from "./text-nodes.ts";
import { TextStyles } from "./text-styles.ts";

const WATERMARK = { weight: 700, color: "#0000001a" };

function withoutRepeats({ bands }: Page): PlacedBand[] {
  const finder = new RepeatFinder();
  return bands.map((placed) => {
    const repeats = finder.find(placed.band);
    if (repeats.length === 0) return placed;
    const items = placed.box.items.filter(({ cell }) => !repeats.includes(cell));
    return { ...placed, box: { ...placed.box, items } };
  });
}

export class Chunk {
  readonly #layout: LayoutContext;
  readonly #tagged: boolean;
  /** As JSON. Objects that lived until the chunk is full would double the time spent collecting garbage. */
  readonly #pages: string[] = [];
  readonly #colors = new Interner<string>();
  readonly #styles: TextStyles;
  readonly #texts: TextNodes;
  readonly #charts = new Interner<{ chart: FittedChart; style: ComputedStyle }>();
  /** By the file of their chart. */
  readonly #captions: Record<string, unknown[]> = {};
  readonly #backgrounds: PageBackgrounds;
  /** Those that are yet to be scaled, by their file. */
  readonly #pictures = new Map<string, ScaledPicture>();
  readonly #images = new Map<string, Uint8Array>();

  constructor(layout: LayoutContext, tagged: boolean) {
    this.#layout = layout;
    this.#tagged = tagged;
    this.#backgrounds = new PageBackgrounds(layout.run.design.report);
    this.#styles = new TextStyles(layout);
    this.#texts = new TextNodes(layout, this.#styles);
  }

  /** The characters that no font has. */
  get missing(): ReadonlySet<string> {
    return this.#styles.missing;
  }

  #frame(mark: BoxItem, top: number): Rectangle {
    return { x: leftEdge(mark, this.#layout.run.design), y: top + mark.y, width: mark.width, height: mark.height };
  }

  #chartNode(mark: BoxItem, data: ChartData, top: number): Node {
    const { style } = mark.cell;
    const chart = fitChart(data, mark.width, style, this.#layout);
    const index = this.#charts.intern(JSON.stringify(chart), { chart, style });
    return {
      kind: "image",
      ...this.#frame(mark, top),
      width: chart.width,
      file: `chart-${index}.svg`,
      drawn: [chart.width, chart.height],
      alt: chart.alt.toWellFormed(),
    };
  }

  /** Returns the name of its file. */
  #addPicture(picture: Picture, drawn: [number, number]): string {
    const scaled = scalePicture(picture, drawn);
    this.#pictures.set(scaled.fileName, scaled);
    return scaled.fileName;
  }

  /** It has no `alt`, which makes it an artifact in a tagged PDF. */
  #backgroundNodes({ picture, page, fit = "fit" }: LoadedBackground): Node[] | undefined {
    if (!picture) return undefined;
    const { width, height } = this.#layout.run.design.report.paper;
    const drawn = pictureSize({ kind: "image", picture, fit, width, height, alt: undefined }, { width, height });
    const file = this.#addPicture(picture, drawn);
    return [{ kind: "image", x: 0, y: 0, width, height, file, page, drawn, alt: null }];
  }

  #imageNode(mark: BoxItem, image: Image, top: number): Node {
    const drawn = pictureSize(image, mark);
    return {
      kind: "image",
      ...this.#frame(mark, top),
      file: this.#addPicture(image.picture, drawn),
      drawn,
      alt: image.alt ?? null,
      link: mark.cell.link,
    };
  }

  #node(mark: BoxItem, top: number): Node {
    const { content } = mark.cell;
    switch (content.kind) {
      case "text":
        return this.#texts.node(mark, content, top);
      case "chart":
        return this.#chartNode(mark, content.data, top);
      case "image":
        return this.#imageNode(mark, content, top);
      default:
        // Layout makes a shape of a line, marks of a grid's own cells, and nothing of an empty cell.
        throw new Error(`A cell of the kind "${content.kind}" cannot be a mark on a page.`);
    }
  }

  #watermarkNode(label: string): Node {
    const { design } = this.#layout.run;
    const { paper, theme } = design.report;
    const text = splitParagraphs(design.translate(label)).join(" ");
    const widthInEms = this.#layout.typeface(inheritStyle(theme.base, WATERMARK), false).width(text);
    const maxSize = Math.min(paper.width, paper.height) / 5;
    const diagonal = Math.hypot(paper.innerWidth, paper.innerHeight);
    const size = Math.min(maxSize, (0.7 * diagonal) / widthInEms);
    const style = inheritStyle(theme.base, { ...WATERMARK, size });
    const styleIndex = this.#styles.indexForText(style, text, design.rightToLeft);
    return { kind: "watermark", style: styleIndex, text, angle: -Math.atan2(paper.height, paper.width) };
  }

  add(page: Page): void {
    const bands = withoutRepeats(page);
    const { paper, watermark } = this.#layout.run.design.report;
    // Kept apart so that rules are drawn over every fill.
    const fills: number[][] = [];
    const rules: number[][] = [];
    const nodes: unknown[] = this.#tagged
      ? buildStructure(bands, (mark, y) => this.#node(mark, paper.margin.top + y))
      : [];
    for (const { box, y } of bands) {
      const top = paper.margin.top + y;
      for (const shape of box.shapes) {
        const color = this.#colors.intern(shape.color, shape.color);
        const layer = shape.isRule ? rules : fills;
        layer.push([
          round(leftEdge(shape, this.#layout.run.design)),
          round(top + shape.y),
          round(shape.width),
          round(shape.height),
          color,
        ]);
      }
      if (this.#tagged) continue;
      for (const mark of box.items) if (!this.#texts.addShared(nodes, mark, top)) nodes.push(this.#node(mark, top));
    }
    if (watermark?.trim()) nodes.push(this.#watermarkNode(watermark));
    const chosen = this.#backgrounds.of(page);
    const background = this.#backgroundNodes(chosen);
    this.#pages.push(JSON.stringify({ fill: chosen.color, background, shapes: [...fills, ...rules], nodes }));
  }

  async #scalePictures(signal: AbortSignal): Promise<void> {
    for (const [file, picture] of this.#pictures) {
      signal.throwIfAborted();
      this.#images.set(file, await picture.load());
      this.#pictures.delete(file);
    }
  }

  /** Scales the pages' pictures, and draws their charts all at once. It must come before `toTask`. */
  async drawCharts(typesetter: Typesetter, signal: AbortSignal, output: "pdf" | "svg"): Promise<void> {
    await this.#scalePictures(signal);
    const svgs = await Promise.all(this.#charts.items.map(({ chart }) => typesetter.drawChart(chart, signal)));
    const { fonts, missing } = this.#styles;
    for (const [index, item] of this.#charts.items.entries()) {
      const file = `chart-${index}.svg`;
      const style = { ...item.style, weight: 400, italic: false };
      const svg = svgs[index] ?? "";
      const { drawing, captions } = output === "svg" ? extractText(svg) : { drawing: svg, captions: [] };
      const typeface = this.#layout.typeface(style, false);
      this.#images.set(file, Buffer.from(assignFonts(drawing, typeface, fonts, missing)));
      this.#captions[file] = captions.map(({ text, size, color, ...position }) => ({
        ...position,
        text,
        style: this.#styles.indexForText({ ...style, size, color }, text, false),
      }));
    }
  }

  toTask(output: CompileTask["output"], keepCache: boolean): CompileTask {
    if (output !== "svg" && output.pdfStandard) this.#backgrounds.checkStandard(output.pdfStandard);
    const { design } = this.#layout.run;
    const { paper, description } = design.report;
    const { language, region } = new Intl.Locale(design.conventions.locale);
    const { base, styles } = this.#styles.toData(this.#tagged);
    const data = {
      title: design.title.toWellFormed(),
      description: description ? design.translate(description).toWellFormed() : null,
      language,
      region: region?.length === 2 ? region : null,
      width: paper.width,
      height: paper.height,
      base,
      styles,
      colors: this.#colors.items,
      captions: this.#captions,
    };
    // The pages are JSON already, so they are put in before the closing brace.
    const json = `${JSON.stringify(data).slice(0, -1)},"pages":[${this.#pages.join()}]}`;
    return { data: json, fonts: [...this.#styles.fonts], images: [...this.#images], output, keepCache };
  }
}
