// Lengths, colours, borders and texts as WordprocessingML takes them.

import { type IBorderOptions, ImportedXmlComponent, type IShadingAttributesProperties, type XmlComponent } from "docx";
import type { Stroke } from "../../define/computed-style.ts";
import { opaque } from "../plain-style.ts";

export const WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";

/** Twentieths of a point. */
export function twips(points: number): number {
  return Math.round(points * 20);
}

export function halfPoints(points: number): number {
  return Math.max(2, Math.round(points * 2));
}

export function hexColor(color: string): string {
  return opaque(color).slice(1);
}

export function toShading(color: string | null | undefined): IShadingAttributesProperties | undefined {
  return color ? { type: "clear", color: "auto", fill: hexColor(color) } : undefined;
}

/** A border's width is in eighths of a point, from 2 to 96. */
export function toBorder(stroke: Stroke | null): IBorderOptions | undefined {
  if (!stroke) return undefined;
  const size = Math.min(96, Math.max(2, Math.round(stroke.width * 8)));
  return { style: "single", size, color: hexColor(stroke.color) };
}

/** Replaces the characters that XML cannot hold. */
export function cleanText(text: string): string {
  return text.toWellFormed().replace(/[\ufffe\uffff]|(?![\t\n\r])\p{Cc}/gu, "\ufffd");
}

/** An element for which the library has no class. */
export function element(
  name: string,
  attributes?: Record<string, string | number>,
  children: readonly XmlComponent[] = [],
): ImportedXmlComponent {
  const made = new ImportedXmlComponent(name, attributes);
  for (const child of children) made.push(child);
  return made;
}
