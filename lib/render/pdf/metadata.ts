// A PDF's metadata: what Typst is told of a report, and making what it wrote for one chunk true of the whole file.

import type { PdfStandard } from "../../define/api/builder.ts";
import type { Design } from "../../define/design/model.ts";
import { describeFacturX, type FacturX } from "./factur-x.ts";
import { pdfString } from "./syntax.ts";

interface PackFacts {
  readonly title: string;
  readonly description: string | undefined;
}

export interface DocumentFacts {
  readonly pageCount: number;
  /** In place of all that the first chunk says of its own report. */
  readonly pack?: PackFacts;
  /** Set where the standard rests on tags that Typst did not write, and so does not claim. */
  readonly standard?: PdfStandard;
  readonly facturX?: FacturX;
}

/** What the XMP says of one report. */
const DESCRIPTIONS = /<(dc:title|dc:creator|dc:description|dc:subject|pdf:Keywords)>.*?<\/\1>/gs;
/** The same in the Info dictionary, where Typst writes one entry on a line. */
const INFO_ENTRIES = /^ *\/(Title|Author|Subject|Keywords) .*\n/gm;
const END = "</rdf:RDF>";
const ACCESSIBLE = `<rdf:Description rdf:about="" xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/"><pdfuaid:part>1</pdfuaid:part></rdf:Description>`;

function textProperty(name: string, text: string): string {
  const escaped = text.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<${name}><rdf:Alt><rdf:li xml:lang="x-default">${escaped}</rdf:li></rdf:Alt></${name}>`;
}

function describePack({ title, description }: PackFacts): string {
  return textProperty("dc:title", title) + (description ? textProperty("dc:description", description) : "");
}

export function completeMetadata(original: string, { pageCount, pack, standard, facturX }: DocumentFacts): string {
  let xmp = original.replace(/(<xmpTPg:NPages>)\d+/, `$1${pageCount}`);
  if (pack) xmp = xmp.replace(DESCRIPTIONS, (_, name) => (name === "dc:title" ? describePack(pack) : ""));
  if (standard === "a-2a") xmp = xmp.replace("<pdfaid:conformance>U", "<pdfaid:conformance>A");
  if (standard === "ua-1") xmp = xmp.replace(END, ACCESSIBLE + END);
  if (facturX) {
    const { schema, description } = describeFacturX(facturX);
    xmp = xmp.replace("<pdfaExtension:schemas><rdf:Bag>", `$&${schema}`).replace(END, description + END);
  }
  return xmp;
}

/** Keeps the Info dictionary equal to the XMP. */
export function completeInfo(original: string, { pack }: DocumentFacts): string {
  if (!pack) return original;
  const subject = pack.description ? ` /Subject ${pdfString(pack.description)}` : "";
  return original.replace(INFO_ENTRIES, "").replace("<<", `<< /Title ${pdfString(pack.title)}${subject}`);
}

/** As Typst's `document` and `text` take it. */
interface DocumentSettings {
  readonly title: string;
  readonly description: string | null;
  readonly author: readonly string[];
  readonly keywords: readonly string[];
  readonly language: string;
  readonly region: string | null;
}

export function describeDocument({ title, report, conventions, translate }: Design): DocumentSettings {
  const { author, keywords } = report.pdf;
  const { language, region } = new Intl.Locale(conventions.locale);
  return {
    title: title.toWellFormed(),
    description: report.description ? translate(report.description).toWellFormed() : null,
    author: author === undefined ? [] : [author.toWellFormed()],
    keywords: keywords.map((keyword) => translate(keyword).toWellFormed()),
    language,
    // Typst takes only a country, and no wider region such as the 419 of Latin America.
    region: region?.length === 2 ? region : null,
  };
}
