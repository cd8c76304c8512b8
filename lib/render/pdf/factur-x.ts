// What makes a PDF/A-3 file a Factur-X (ZUGFeRD) e-invoice: its attached XML, and the metadata that announces it.
import type { Attachment } from "../../define/api/attachments.ts";

export interface FacturX {
  readonly fileName: string;
  /** As the metadata names it. */
  readonly profile: string;
}

const NAMESPACE = "urn:factur-x:pdfa:CrossIndustryDocument:invoice:1p0#";
const GUIDELINE = /GuidelineSpecifiedDocumentContextParameter>\s*<(?:\w+:)?ID>\s*([^<\s]+)/;

/** By the end of the guideline's identifier. Those that are no whole invoice are data beside the pages. */
const PROFILES = [
  { guideline: /:minimum$/, profile: "MINIMUM", relationship: "data" },
  { guideline: /:basicwl$/, profile: "BASIC WL", relationship: "data" },
  { guideline: /:basic$/, profile: "BASIC", relationship: "alternative" },
  { guideline: /:extended$/, profile: "EXTENDED", relationship: "alternative" },
  { guideline: /:xrechnung_[\d.]+$/, profile: "XRECHNUNG", relationship: "alternative" },
  { guideline: /^urn:cen\.eu:en16931:2017$/, profile: "EN 16931", relationship: "alternative" },
] as const;

/** Throws if the XML is no Cross Industry Invoice of a known profile. */
export function readFacturX(xml: string): { facturX: FacturX; attachment: Attachment } {
  const guideline = GUIDELINE.exec(xml)?.[1];
  if (!guideline) throw new Error("its XML is no Cross Industry Invoice: it names no guideline.");
  const found = PROFILES.find((each) => each.guideline.test(guideline));
  if (!found) throw new Error(`its XML follows the guideline ${guideline}, which is no profile of Factur-X.`);
  const { profile, relationship } = found;
  const name = profile === "XRECHNUNG" ? "xrechnung.xml" : "factur-x.xml";
  return {
    facturX: { fileName: name, profile },
    attachment: { name, content: xml, mediaType: "text/xml", description: "Factur-X invoice", relationship },
  };
}

/** The XMP properties, and the schema that PDF/A demands for properties that it does not know. */
export function describeFacturX({ fileName, profile }: FacturX): { schema: string; description: string } {
  const properties = [
    ["DocumentType", "INVOICE", "The kind of document"],
    ["DocumentFileName", fileName, "The name of the attached XML file"],
    ["Version", "1.0", "The version of the Factur-X XML schema"],
    ["ConformanceLevel", profile, "The profile of the attached XML file"],
  ];
  const element = (name: string, content: string | undefined) => `<${name}>${content}</${name}>`;
  const item = (...contents: string[]) => `<rdf:li rdf:parseType="Resource">${contents.join("")}</rdf:li>`;
  const declarations = properties.map(([name, , meaning]) =>
    item(
      element("pdfaProperty:name", name),
      element("pdfaProperty:valueType", "Text"),
      element("pdfaProperty:category", "external"),
      element("pdfaProperty:description", meaning),
    ),
  );
  const values = properties.map(([name, value]) => element(`fx:${name}`, value)).join("");
  return {
    schema: item(
      element("pdfaSchema:schema", "Factur-X PDFA Extension Schema"),
      element("pdfaSchema:namespaceURI", NAMESPACE),
      element("pdfaSchema:prefix", "fx"),
      element("pdfaSchema:property", element("rdf:Seq", declarations.join(""))),
    ),
    description: `<rdf:Description rdf:about="" xmlns:fx="${NAMESPACE}">${values}</rdf:Description>`,
  };
}
