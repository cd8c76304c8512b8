// Makes the XMP metadata that Typst wrote for one chunk true of the whole file.

import type { PdfStandard } from "../../define/api/builder.ts";
import type { Design } from "../../define/design/model.ts";
import { describeFacturX, type FacturX } from "./factur-x.ts";

export interface DocumentFacts {
  readonly pageCount: number;
  /** In place of the first chunk's. */
  readonly title?: string;
  /** Set where the standard rests on tags that Typst did not write, and so does not claim. */
  readonly standard?: PdfStandard;
  readonly facturX?: FacturX;
}

const TITLE = /(<dc:title>.*?<rdf:li[^>]*>).*?(?=<\/rdf:li>)/s;
const END = "</rdf:RDF>";
const ACCESSIBLE = `<rdf:Description rdf:about="" xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/"><pdfuaid:part>1</pdfuaid:part></rdf:Description>`;

export function completeMetadata(original: string, { pageCount, title, standard, facturX }: DocumentFacts): string {
  let xmp = original.replace(/(<xmpTPg:NPages>)\d+/, `$1${pageCount}`);
  if (title !== undefined) {
    const escaped = title.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
    xmp = xmp.replace(TITLE, (_, start) => start + escaped);
  }
  if (standard === "a-2a") xmp = xmp.replace("<pdfaid:conformance>U", "<pdfaid:conformance>A");
  if (standard === "ua-1") xmp = xmp.replace(END, ACCESSIBLE + END);
  if (facturX) {
    const { schema, description } = describeFacturX(facturX);
    xmp = xmp.replace("<pdfaExtension:schemas><rdf:Bag>", `$&${schema}`).replace(END, description + END);
  }
  return xmp;
}

/** The author and keywords, as Typst's `document` takes them. */
export function describeAuthorship({ report, translate }: Design): { author: string[]; keywords: string[] } {
  const { author, keywords } = report.pdf;
  return {
    author: author === undefined ? [] : [author.toWellFormed()],
    keywords: keywords.map((keyword) => translate(keyword).toWellFormed()),
  };
}
