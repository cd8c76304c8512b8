// Embeds the report's fonts, since its readers seldom have them and columns are sized for them.

import { readFile } from "node:fs/promises";
import * as hb from "harfbuzzjs";
import type { Fonts } from "../../layout/type/fonts.ts";
import { RELATIONSHIP } from "../office-xml.ts";
import { WORD } from "./values.ts";

/** A font for Chinese or Japanese would make each document many megabytes. */
const MAX_FONT_BYTES = 2 ** 20;
/** Where OpenType's `OS/2` table says how a font may be embedded, and the values that allow editing. */
const EMBEDDING_OFFSET = 8;
const EDITABLE = [0, 8];
const VARIANTS = [
  { tag: "embedRegular", weight: 400, italic: false },
  { tag: "embedBold", weight: 700, italic: false },
  { tag: "embedItalic", weight: 400, italic: true },
];

export interface EmbeddedFont {
  /** Of its family. */
  readonly name: string;
  readonly tag: string;
  readonly data: Buffer;
}

/** Word embeds only TrueType outlines. */
function canEmbed(data: Buffer): boolean {
  if (data.length > MAX_FONT_BYTES || data.toString("latin1", 0, 4) === "OTTO") return false;
  const metrics = new hb.Face(new hb.Blob(data)).referenceTable("OS/2");
  return metrics !== undefined && EDITABLE.includes(Buffer.from(metrics).readUInt16BE(EMBEDDING_OFFSET));
}

export async function loadFonts(families: Iterable<string>, fonts: Fonts): Promise<EmbeddedFont[]> {
  const embedded: EmbeddedFont[] = [];
  for (const name of families) {
    for (const { tag, weight, italic } of VARIANTS) {
      const file = fonts.nearest(name, weight, italic);
      if (file.italic !== italic || Math.abs(file.weight - weight) > 100) continue;
      const data = await readFile(file.path);
      if (canEmbed(data)) embedded.push({ name, tag, data });
    }
  }
  return embedded;
}

/** The library's own font table knows only regular fonts. `keys` are those with which it scrambled each file. */
export function fontTableXml(
  families: Iterable<string>,
  embedded: readonly EmbeddedFont[],
  keys: readonly string[],
): string {
  const entries = [...families].map((family) => {
    const files = embedded.map(({ name, tag }, index) =>
      name === family ? `<w:${tag} r:id="rId${index + 1}" w:fontKey="{${keys[index]?.toUpperCase()}}"/>` : "",
    );
    const name = family.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);
    return `<w:font w:name="${name}"><w:altName w:val="Arial"/><w:family w:val="swiss"/>${files.join("")}</w:font>`;
  });
  return `<w:fonts xmlns:w="${WORD}" xmlns:r="${RELATIONSHIP}">${entries.join("")}</w:fonts>`;
}
