// Refuses the characters that an accessible standard forbids. Typst checks them only where it writes the tags itself.
import { inflateSync } from "node:zlib";
import type { PdfStandard } from "../../define/api/builder.ts";
import { msg } from "../../errors/message.ts";
import { STANDARDS, standardNotMet } from "./standards.ts";
import { findReference, type PdfFile } from "./syntax.ts";

/** The texts that a font's glyphs stand for. Typst lists each as `<glyph> <UTF-16>`. */
function readGlyphTexts(map: string): string {
  const entries = map.slice(map.indexOf("endcodespacerange")).matchAll(/^<\w+> <(\w+)>/gm);
  return Array.from(entries, ([, hex = ""]) => Buffer.from(hex, "hex").swap16().toString("utf16le")).join("");
}

/** It reads the fonts of a chunk, which also covers the text in its charts and vector images. */
export function checkCharacters(objects: PdfFile["objects"], standard: PdfStandard): void {
  const { forbiddenCharacters } = STANDARDS[standard];
  if (!forbiddenCharacters) return;
  for (const { head } of objects.values()) {
    const map = objects.get(findReference(head, "ToUnicode"));
    if (!map?.stream) continue;
    const data = map.head.includes("/FlateDecode") ? inflateSync(map.stream) : map.stream;
    const found = forbiddenCharacters.exec(readGlyphTexts(data.toString("latin1")))?.[0];
    const code = found?.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
    if (code)
      throw standardNotMet(
        standard,
        msg("pdf.unreadable-character", "It has the character U+{code}, which a screen reader cannot read.", { code }),
      );
  }
}
