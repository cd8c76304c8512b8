// The document's named styles. Each takes the look of the first text that uses it, and later texts state only how they differ.

import type { IParagraphStyleOptions, IRunStylePropertiesOptions, ISpacingProperties, IStylesOptions } from "docx";
import type { ComputedStyle } from "../../define/computed-style.ts";
import type { Design } from "../../define/design/model.ts";
import { isBold } from "../plain-style.ts";
import { SPACER_STYLE } from "./blocks.ts";
import { element, halfPoints, hexColor, twips } from "./values.ts";

const styleId = (name: string) => name.replaceAll(" ", "");

/** Word has no styles for deeper headings. */
export const MAX_HEADING_LEVEL = 9;

export function headingStyle(level: number): string {
  return `Heading ${Math.min(MAX_HEADING_LEVEL, level)}`;
}

/** The properties in which a style differs from another. */
export function runDifferences(style: ComputedStyle, from: ComputedStyle): IRunStylePropertiesOptions {
  return {
    ...(style.family !== from.family && { font: style.family }),
    ...(halfPoints(style.size) !== halfPoints(from.size) && { size: halfPoints(style.size) }),
    ...(isBold(style) !== isBold(from) && { bold: isBold(style) }),
    ...(style.italic !== from.italic && { italics: style.italic }),
    ...(style.color !== from.color && { color: hexColor(style.color) }),
  };
}

export function lineSpacing({ size, lineHeight }: ComputedStyle): ISpacingProperties {
  return { line: twips(size * lineHeight), lineRule: "atLeast" };
}

export class Styles {
  readonly #design: Design;
  readonly #normal: ComputedStyle;
  readonly #looks = new Map<string, ComputedStyle>();

  constructor(design: Design) {
    this.#design = design;
    this.#normal = { ...design.report.theme.base, weight: 400, italic: false };
  }

  /** The id of the style with a name, and how it looks. */
  use(name: string, look: ComputedStyle): { id: string; look: ComputedStyle } {
    if (name === "Normal") return { id: name, look: this.#normal };
    if (!this.#looks.has(name)) this.#looks.set(name, look);
    return { id: styleId(name), look: this.#looks.get(name) as ComputedStyle };
  }

  #defaults() {
    const { family, size, color } = this.#normal;
    const { locale } = this.#design.conventions;
    const run = element("w:rPr", undefined, [
      element("w:rFonts", { "w:ascii": family, "w:hAnsi": family, "w:cs": family }),
      element("w:color", { "w:val": hexColor(color) }),
      element("w:sz", { "w:val": halfPoints(size) }),
      element("w:szCs", { "w:val": halfPoints(size) }),
      element("w:lang", { [this.#design.rightToLeft ? "w:bidi" : "w:val"]: new Intl.Locale(locale).baseName }),
      element("w14:numSpacing", { "w14:val": "tabular" }),
    ]);
    const spacing = element("w:spacing", { "w:line": lineSpacing(this.#normal).line ?? 0, "w:lineRule": "atLeast" });
    return element("w:docDefaults", undefined, [
      element("w:rPrDefault", undefined, [run]),
      element("w:pPrDefault", undefined, [element("w:pPr", undefined, [element("w:widowControl"), spacing])]),
    ]);
  }

  #paragraphStyle(name: string, look: ComputedStyle): IParagraphStyleOptions {
    const level = Number(/^Heading (\d)$/.exec(name)?.[1] ?? 0);
    const asHeading = level > 0 && { outlineLevel: level - 1, keepNext: true };
    return {
      id: styleId(name),
      name,
      basedOn: "Normal",
      next: level > 0 || name === "Title" ? "Normal" : undefined,
      quickFormat: true,
      run: runDifferences(look, this.#normal),
      paragraph: { spacing: lineSpacing(look), ...asHeading },
    };
  }

  toOptions(): IStylesOptions {
    const normal = element("w:style", { "w:type": "paragraph", "w:default": 1, "w:styleId": "Normal" }, [
      element("w:name", { "w:val": "Normal" }),
      element("w:qFormat"),
    ]);
    const spacer: IParagraphStyleOptions = {
      id: SPACER_STYLE,
      name: SPACER_STYLE,
      basedOn: "Normal",
      next: "Normal",
      run: { size: 2 },
      paragraph: { spacing: { line: twips(1), lineRule: "exact" } },
    };
    return {
      // These take the place of the library's own styles, whose headings are blue.
      importedStyles: [this.#defaults(), normal],
      paragraphStyles: [spacer, ...[...this.#looks].map(([name, look]) => this.#paragraphStyle(name, look))],
    };
  }
}
