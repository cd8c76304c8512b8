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
import { isLatin } from "./latin-fonts.ts";
import { describeAuthorship } from "./metadata.ts";
import { PageBackgrounds } from "./page-backgrounds.ts";
import type { Mark, PageLink, PageMarks, Segment } from "./page-marks.ts";
import type { CompileTask, Typesetter } from "./pool.ts";
import { StripFinder } from "./strips.ts";
import { buildStructure, type MarkedItem } from "./structure.ts";
import { type Node, TextNodes } from "./text-nodes.ts";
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

/** In a picture of a page, Typst makes the links. In a PDF they are added afterwards, as the tags are. */
export type ChunkKind = "svg" | "pdf" | "tagged";

/** A page's nodes, as they are gathered. */
interface Drawing {
  readonly nodes: unknown[];
  /** One for each node. */
  readonly segments: Segment[];
  readonly strips: StripFinder;
}

function findAddress({ cell, fragment }: BoxItem): string | undefined {
  if (cell.content.kind === "chart") return undefined;
  if (!fragment) return cell.link;
  return fragment.text.trim() ? (fragment.run.link ?? cell.link) : undefined;
}

export class Chunk {
  /** For each page. */
  readonly marks: PageMarks[] = [];
  readonly #layout: LayoutContext;
  readonly #kind: ChunkKind;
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

  constructor(layout: LayoutContext, kind: ChunkKind) {
    this.#layout = layout;
    this.#kind = kind;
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

  #backgroundNodes({ picture, page, fit = "fit" }: LoadedBackground): Node[] | undefined {
    if (!picture) return undefined;
    const { width, height } = this.#layout.run.design.report.paper;
    const drawn = pictureSize({ kind: "image", picture, fit, width, height, alt: undefined }, { width, height });
    const file = this.#addPicture(picture, drawn);
    return [{ kind: "image", x: 0, y: 0, width, height, file, page, drawn }];
  }

  #imageNode(mark: BoxItem, image: Image, top: number): Node {
    const drawn = pictureSize(image, mark);
    return {
      kind: "image",
      ...this.#frame(mark, top),
      file: this.#addPicture(image.picture, drawn),
      drawn,
      alt: image.alt ?? null,
    };
  }

  #node(mark: BoxItem, top: number): Node {
    const { content } = mark.cell;
    switch (content.kind) {
      case "text":
        return mark.fragment ? this.#texts.fragmentNode(mark, content, top) : this.#texts.lineNode(mark, content, top);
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

  /** Returns its node, unless it is a line in a strip. */
  #draw(item: BoxItem, mark: Mark, top: number, { nodes, segments, strips }: Drawing): Node | undefined {
    const { content } = item.cell;
    const link = this.#kind === "svg" ? findAddress(item) : undefined;
    if (content.kind === "text" && !item.fragment && !link) {
      const strip = strips.add(this.#texts.placeLine(item, content, top), mark);
      if (strip) {
        nodes.push(strip);
        segments.push(strip);
      }
      return undefined;
    }
    const node = this.#node(item, top);
    nodes.push({ ...node, link, alt: undefined });
    segments.push({ marks: [mark], isImage: content.kind === "image" });
    return node;
  }

  #link(item: BoxItem, top: number): PageLink | undefined {
    const address = findAddress(item);
    if (!address) return undefined;
    const { content } = item.cell;
    const frame = this.#frame(item, top);
    if (content.kind !== "text") return { address, frame, text: (content as Image).alt ?? address };
    const text = (item.fragment ?? item.line)?.text ?? address;
    return { address, frame: this.#texts.narrowFrame(frame, item, content), text };
  }

  #figure(node: Node | undefined): MarkedItem["figure"] {
    if (!node?.alt) return undefined;
    const { x, y, width, height } = node as Node & Rectangle;
    const top = this.#layout.run.design.report.paper.height - y;
    const corners = [x, top - height, x + width, top].map(round).join(" ");
    return { alt: String(node.alt), attributes: `/O /Layout /Placement /Block /BBox [${corners}]` };
  }

  /** Each as `[x, y, width, height, color]`. Rules come last, so that they are drawn over every fill. */
  #listShapes(bands: readonly PlacedBand[]): number[][] {
    const { design } = this.#layout.run;
    const fills: number[][] = [];
    const rules: number[][] = [];
    for (const { box, y } of bands) {
      const top = design.report.paper.margin.top + y;
      for (const shape of box.shapes) {
        const color = this.#colors.intern(shape.color, shape.color);
        const layer = shape.isRule ? rules : fills;
        layer.push([
          round(leftEdge(shape, design)),
          round(top + shape.y),
          round(shape.width),
          round(shape.height),
          color,
        ]);
      }
    }
    return [...fills, ...rules];
  }

  add(page: Page): void {
    const bands = withoutRepeats(page);
    const { paper, watermark } = this.#layout.run.design.report;
    const isTagged = this.#kind === "tagged";
    const drawing: Drawing = { nodes: [], segments: [], strips: new StripFinder() };
    const { nodes, segments } = drawing;
    const links: PageLink[] = [];
    const itemsByBand: MarkedItem[][] = [];
    let mark = 0;
    for (const { box, y } of bands) {
      const top = paper.margin.top + y;
      const items: MarkedItem[] = [];
      for (const item of box.items) {
        const node = this.#draw(item, mark, top, drawing);
        const link = this.#link(item, top);
        if (link) links.push(link);
        if (isTagged) items.push({ item, mark, link, figure: this.#figure(node) });
        mark++;
      }
      itemsByBand.push(items);
    }
    if (watermark?.trim() && !page.blank) {
      nodes.push(this.#watermarkNode(watermark));
      segments.push({ marks: [mark] });
    }
    const { tags, furniture } = isTagged
      ? buildStructure(bands, itemsByBand)
      : { tags: undefined, furniture: undefined };
    // The marks are kept until the chunk is compiled, so they must not hold on to the strips' texts.
    const kept = segments.map(({ marks, y, step, isImage }) => ({ marks, y, step, isImage }));
    this.marks.push({ height: paper.height, segments: kept, links, tags, furniture });
    const chosen = this.#backgrounds.of(page);
    const background = this.#backgroundNodes(chosen);
    this.#pages.push(JSON.stringify({ fill: chosen.color, background, shapes: this.#listShapes(bands), nodes }));
  }

  async #scalePictures(signal: AbortSignal): Promise<void> {
    for (const [file, picture] of this.#pictures) {
      signal.throwIfAborted();
      this.#images.set(file, await picture.load());
      this.#pictures.delete(file);
    }
  }

  /** Scales the pages' pictures, and draws their charts all at once. It must come before `toTask`. */
  async drawCharts(typesetter: Typesetter, signal: AbortSignal): Promise<void> {
    await this.#scalePictures(signal);
    const svgs = await Promise.all(this.#charts.items.map(({ chart }) => typesetter.drawChart(chart, signal)));
    const { fonts, missing } = this.#styles;
    for (const [index, item] of this.#charts.items.entries()) {
      const file = `chart-${index}.svg`;
      const style = { ...item.style, weight: 400, italic: false };
      const svg = svgs[index] ?? "";
      const { drawing, captions } = this.#kind === "svg" ? extractText(svg) : { drawing: svg, captions: [] };
      const typeface = this.#layout.typeface(style, false);
      this.#images.set(file, Buffer.from(assignFonts(drawing, typeface, fonts, missing)));
      this.#captions[file] = captions.map(({ text, size, color, ...position }) => ({
        ...position,
        text,
        style: this.#styles.indexForText({ ...style, size, color }, text, false),
      }));
    }
  }

  checkStandard(standard: string): void {
    this.#backgrounds.checkStandard(standard);
  }

  toTask(output: CompileTask["output"], keepCache: boolean): CompileTask {
    const { design } = this.#layout.run;
    const { paper, description } = design.report;
    const { language, region } = new Intl.Locale(design.conventions.locale);
    const { base, styles } = this.#styles.toData();
    const data = {
      title: design.title.toWellFormed(),
      description: description ? design.translate(description).toWellFormed() : null,
      ...describeAuthorship(design),
      separated: this.#kind !== "svg",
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
    const images = [...this.#images];
    // A drawing may hold text of any script. Cutting fonts down does not pay for a page or two.
    const hasText = ([name, bytes]: [string, Uint8Array]) =>
      name.endsWith(".svg") && Buffer.from(bytes).includes("text");
    const latinOnly = !keepCache && isLatin(json) && !images.some(hasText);
    return { data: json, fonts: [...this.#styles.fonts], latinOnly, images, output, keepCache };
  }
}
