// Embeds fonts in an HTML file, cut down to the characters that it uses.

import { readFile } from "node:fs/promises";
import type { FittedChart } from "../../charts/fitted.ts";
import type { ComputedStyle } from "../../define/computed-style.ts";
import type { Cell } from "../../layout/band.ts";
import type { LayoutContext } from "../../layout/context.ts";
import { runStyle } from "../../layout/rich-text.ts";
import type { FaceFile } from "../../layout/type/face.ts";
import type { RenderContext } from "../renderer.ts";
import { subsetFont } from "../subset-font.ts";
import { fontFaceCss } from "./css.ts";

/** Notes which characters are set in which font, so that a file can carry just those. */
export class EmbeddedFonts {
  readonly #layout: LayoutContext;
  readonly #used = new Map<FaceFile, Set<string>>();

  constructor(layout: LayoutContext) {
    this.#layout = layout;
  }

  observe(cells: readonly Cell[]): void {
    for (const { content, style } of cells) {
      switch (content.kind) {
        case "text":
          this.#addCharacters(content.text, style);
          for (const block of content.blocks ?? [])
            for (const run of block.runs) this.#addCharacters(run.text, runStyle(style, block, run));
          break;
        case "grid":
          this.observe(content.grid.cells);
          break;
        case "chart":
          // Its labels are known only once it is drawn, so `drawChart` adds them.
          break;
        case "image":
        case "line":
        case "empty":
          // These use no font.
          break;
        default:
          content satisfies never;
      }
    }
  }

  /** A chart as SVG, with the characters of its labels noted. */
  async drawChart(chart: FittedChart, style: ComputedStyle, { typesetter, signal }: RenderContext): Promise<string> {
    const svg = await typesetter.drawChart(chart, signal);
    this.#addCharacters(svg, { ...style, weight: 400, italic: false });
    return svg;
  }

  #addCharacters(text: string, style: ComputedStyle): void {
    for (const file of this.#layout.typeface(style, false).coverage(text).files) {
      // The browser adds an ellipsis to a text that it cuts short, and a hyphen to a word that it divides.
      const characters = this.#used.get(file) ?? new Set("…-‐");
      for (const character of text) characters.add(character);
      this.#used.set(file, characters);
    }
  }

  async css(): Promise<string> {
    const faces = [...this.#used].map(async ([file, characters]) => {
      const font = await subsetFont(await readFile(file.path), characters);
      return fontFaceCss(file, `data:font/ttf;base64,${font.toString("base64")}`);
    });
    return (await Promise.all(faces)).join("\n");
  }
}
