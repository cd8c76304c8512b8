// Writes one cell of a worksheet as XML. It runs for every cell, so the usual numbers and texts take a short way.

import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import type { SheetCell } from "./table.ts";
import { columnName, escapeXml } from "./xml.ts";

/** Excel's own limit. */
const MAX_CHARACTERS = 32_767;

/**
 * The start of a cell's XML, before and after the number of its row. These are made once, and joined rather than added,
 * because a string that was added together is gone through piece by piece each time it is written.
 */
const columnTags: string[] = [];
const styleTags: { readonly number: string; readonly text: string }[] = [];

function cellStart(column: number, row: string, styleIndex: number, type: "number" | "text"): string {
  columnTags[column] ??= ['<c r="', columnName(column)].join("");
  styleTags[styleIndex] ??= {
    number: ['" s="', styleIndex, '"><v>'].join(""),
    text: ['" s="', styleIndex, '" t="inlineStr"><is><t>'].join(""),
  };
  const tags = styleTags[styleIndex];
  return columnTags[column] + row + (type === "text" ? tags.text : tags.number);
}

/** The opening tag of any other cell, without its closing bracket. */
function openTag({ column, styleIndex }: SheetCell, row: string): string {
  return `<c r="${columnName(column)}${row}" s="${styleIndex}"`;
}

function textXml(cell: SheetCell, text: string, row: string): string {
  const { column, styleIndex, runsXml } = cell;
  if (text.length > MAX_CHARACTERS) {
    throw new GreenbarError(
      "render-failed",
      msg(
        "xlsx.text-too-long",
        "The text for cell {reference} has {length} characters, and Excel holds {mostCharacters}. Use CSV or PDF.",
        { reference: columnName(column) + row, length: text.length, mostCharacters: MAX_CHARACTERS },
      ),
    );
  }
  if (runsXml) return `${openTag(cell, row)} t="inlineStr"><is>${runsXml}</is></c>`;
  const keepsSpace = /^\s|\s$|\n/.test(text);
  const opening = keepsSpace
    ? `${openTag(cell, row)} t="inlineStr"><is><t xml:space="preserve">`
    : cellStart(column, row, styleIndex, "text");
  return `${opening}${escapeXml(text)}</t></is></c>`;
}

/** `row` is the number of its row. Only a number can have a formula. */
export function cellXml(cell: SheetCell, row: string, formula: string | undefined): string {
  const { column, styleIndex, value } = cell;
  if (value === undefined || value === "") return `${openTag(cell, row)}/>`;
  if (typeof value === "string") return textXml(cell, value, row);
  if (typeof value === "boolean") return `${openTag(cell, row)} t="b"><v>${Number(value)}</v></c>`;
  if (formula) return `${openTag(cell, row)}><f>${formula}</f><v>${value.number}</v></c>`;
  return `${cellStart(column, row, styleIndex, "number")}${value.number}</v></c>`;
}
