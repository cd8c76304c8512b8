import type { FaceFile } from "../../layout/type/face.ts";
import type { Typeface } from "../../layout/type/typeface.ts";
import { aliasOf } from "./font-alias.ts";

/** Names the font of every stretch of text in a chart, since Typst would otherwise fall back on the machine's. */
export function withFonts(svg: string, typeface: Typeface, used: Set<FaceFile>, missing: Set<string>): string {
  return svg.replace(/(?<=>)[^<]+(?=<\/text>)/g, (text) =>
    typeface
      .stretches(text)
      .map((stretch) => {
        const file = stretch.file ?? typeface.main;
        used.add(file);
        if (!stretch.file) for (const character of stretch.text) missing.add(character);
        return `<tspan font-family="'${aliasOf(file)}'">${stretch.file ? stretch.text : "?".repeat([...stretch.text].length)}</tspan>`;
      })
      .join(""),
  );
}

/** A text of a chart. It is turned by `angle` degrees about `pivot`. */
export interface Caption {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly color: string;
  /** Which of left, centre and right is at `x`. */
  readonly side: number;
  readonly angle: number;
  readonly pivot: readonly number[];
}

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"' };

/**
 * Takes the texts out of a chart, for Typst to set. Into a page as SVG it copies a chart as it is, and whatever shows
 * that page would not have the fonts.
 */
export function liftText(svg: string): { drawing: string; captions: Caption[] } {
  const captions: Caption[] = [];
  const drawing = svg.replace(/<text( [^>]*)>([^<]*)<\/text>/g, (_, attributes: string, text: string) => {
    const of = (name: string) => new RegExp(` ${name}="([^"]*)"`).exec(attributes)?.[1];
    const [angle = 0, ...pivot] = /rotate\((.*)\)/
      .exec(of("transform") ?? "")?.[1]
      ?.split(" ")
      .map(Number) ?? [0, 0, 0];
    captions.push({
      text: text.replace(/&(\w+);/g, (entity, name) => ENTITIES[name] ?? entity).replace(/[\t\n\r ]+/g, " "),
      ...{ x: Number(of("x")), y: Number(of("y")), size: Number(of("font-size")), color: of("fill") ?? "#000000" },
      side: ["start", "middle", "end"].indexOf(of("text-anchor") ?? "start"),
      angle,
      pivot,
    });
    return "";
  });
  return { drawing, captions };
}
