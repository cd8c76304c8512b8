// The pieces of Office Open XML that a workbook's parts share: namespaces, escaping, relationships and column names.
import { XML_DECLARATION } from "../office-xml.ts";
import { opaque } from "../plain-style.ts";

export const SPREADSHEET = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
export const CHART = "http://schemas.openxmlformats.org/drawingml/2006/chart";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const UNSAFE = /[&<>"\ufffe\uffff]|(?![\t\n])\p{Cc}|_(?=x[0-9a-fA-F]{4}_)/gu;
/** Quicker to look for than `UNSAFE`, and found in every text that has one of those. */
const MAYBE_UNSAFE = /[^ !#-%'-;=?-^`-~\u00a0-\ufffd]/;

/** Characters that XML cannot hold are written as `_x0007_`, and so text that looks like that must be escaped too. */
export function escapeXml(text: string): string {
  if (!MAYBE_UNSAFE.test(text)) return text;
  return text.replace(
    UNSAFE,
    (character) => ENTITIES[character] ?? `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  );
}

export type Relationship = readonly [type: string, target: string, external?: boolean];

/** Their ids are `r1`, `r2` and so on. */
export function relationshipsXml(targets: readonly Relationship[]): string {
  const elements = targets.map(
    ([type, target, external], index) =>
      `<Relationship Id="r${index + 1}" Type="${type}" Target="${escapeXml(target)}"${external ? ' TargetMode="External"' : ""}/>`,
  );
  return `${XML_DECLARATION}<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${elements.join("")}</Relationships>`;
}

const columnNames: string[] = [];

/** A, B, … Z, AA, from 0. */
export function columnName(index: number): string {
  if (columnNames[index] === undefined) {
    const prefix = index >= 26 ? columnName(Math.floor(index / 26) - 1) : "";
    columnNames[index] = prefix + String.fromCharCode(65 + (index % 26));
  }
  return columnNames[index];
}

/** A colour as six hexadecimal digits. */
export function hexColor(color: string): string {
  return opaque(color).slice(1).toUpperCase();
}
