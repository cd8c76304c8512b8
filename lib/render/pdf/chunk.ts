// Turns laid-out pages into the JSON that the Typst template draws. A chunk is the pages that are compiled together.

import type { Image } from "../../layout/band.ts";
import type { LayoutContext } from "../../layout/context.ts";
import type { BoxItem, Rectangle } from "../../layout/paper/box.ts";
import type { Page, PlacedBand } from "../../layout/paper/page.ts";
import { RepeatFinder } from "../../layout/repeats.ts";
import { Interner } from "../interner.ts";
import { ChunkImages } from "./chunk-images.ts";
import { leftEdge, round } from "./geometry.ts";
import { isLatin } from "./latin-fonts.ts";
import { describeDocument } from "./metadata.ts";
import { PageBackgrounds } from "./page-backgrounds.ts";
import type { Mark, PageLink, PageMarks, Segment } from "./page-marks.ts";
import type { CompileTask, Typesetter } from "./pool.ts";
import { StripFinder } from "./strips.ts";
import { buildStructure, type MarkedItem } from "./structure.ts";
import { type Node, TextNodes } from "./text-nodes.ts";
import { TextStyles } from "./text-styles.ts";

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
type ChunkKind = "svg" | "pdf" | "tagged";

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
  readonly #images: ChunkImages;
  readonly #backgrounds: PageBackgrounds;

  constructor(layout: LayoutContext, kind: ChunkKind) {
    this.#layout = layout;
    this.#kind = kind;
    this.#backgrounds = new PageBackgrounds(layout.run.design.report);
    this.#styles = new TextStyles(layout);
    this.#texts = new TextNodes(layout, this.#styles);
    this.#images = new ChunkImages(layout, this.#styles);
  }

  /** The characters that no font has. */
  get missing(): ReadonlySet<string> {
    return this.#styles.missing;
  }

  #frame(item: BoxItem, top: number): Rectangle {
    return { x: leftEdge(item, this.#layout.run.design), y: top + item.y, width: item.width, height: item.height };
  }

  #node(item: BoxItem, top: number): Node {
    const { content, style } = item.cell;
    switch (content.kind) {
      case "text":
        return item.fragment ? this.#texts.fragmentNode(item, content, top) : this.#texts.lineNode(item, content, top);
      case "chart":
        return this.#images.chartNode(content.data, style, this.#frame(item, top));
      case "image":
        return this.#images.imageNode(content, this.#frame(item, top));
      default:
        // Layout makes a shape of a line, items of a grid's own cells, and nothing of an empty cell.
        throw new Error(`A cell of the kind "${content.kind}" cannot be an item on a page.`);
    }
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
      nodes.push(this.#texts.watermarkNode(watermark));
      segments.push({ marks: [mark] });
    }
    const { tags, furniture } = isTagged
      ? buildStructure(bands, itemsByBand)
      : { tags: undefined, furniture: undefined };
    // The marks are kept until the chunk is compiled, so they must not hold on to the strips' texts.
    const kept = segments.map(({ marks, y, step, isImage }) => ({ marks, y, step, isImage }));
    this.marks.push({ height: paper.height, segments: kept, links, tags, furniture });
    const chosen = this.#backgrounds.of(page);
    const background = this.#images.backgroundNodes(chosen);
    this.#pages.push(JSON.stringify({ fill: chosen.color, background, shapes: this.#listShapes(bands), nodes }));
  }

  /** Makes the files of the pages' pictures and charts. It must come before `toTask`. */
  loadImages(typesetter: Typesetter, signal: AbortSignal): Promise<void> {
    return this.#images.load(typesetter, signal, this.#kind === "svg");
  }

  checkStandard(standard: string): void {
    this.#backgrounds.checkStandard(standard);
  }

  toTask(output: CompileTask["output"], keepCache: boolean): CompileTask {
    const { design } = this.#layout.run;
    const { paper } = design.report;
    const { base, styles } = this.#styles.toData();
    const data = {
      ...describeDocument(design),
      separated: this.#kind !== "svg",
      width: paper.width,
      height: paper.height,
      base,
      styles,
      colors: this.#colors.items,
      captions: this.#images.captions,
    };
    // The pages are JSON already, so they are put in before the closing brace.
    const json = `${JSON.stringify(data).slice(0, -1)},"pages":[${this.#pages.join()}]}`;
    const images = [...this.#images.files];
    // Only a short document keeps Typst's cache, and cutting fonts down does not pay for a page or two.
    const latinOnly = !keepCache && isLatin(json) && !this.#images.mayHoldText;
    return { data: json, fonts: [...this.#styles.fonts], latinOnly, images, output, keepCache };
  }
}
