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
