// Writes rich text as the runs of one cell, with a line for each block.
import type { ComputedStyle } from "../../define/computed-style.ts";
import { runStyle, type TextBlock, type TextRun, toPlainText } from "../../layout/rich-text.ts";
import { fontProperties } from "./styles.ts";
import { escapeXml } from "./xml.ts";

function runXml(run: TextRun, block: TextBlock, cell: ComputedStyle, baseSize: number): string {
  if (run.text === "") return "";
  // Excel shrinks raised and lowered text itself.
  const { emphasis, sizeAndColor } = fontProperties(runStyle(cell, block, { ...run, script: undefined }), baseSize);
  const strike = run.strike ? "<strike/>" : "";
  const underline = run.underline || run.link ? "<u/>" : "";
  const script = run.script ? `<vertAlign val="${run.script}script"/>` : "";
  const properties = `${emphasis}${strike}${underline}${script}${sizeAndColor}<rFont val="Calibri"/>`;
  return `<r><rPr>${properties}</rPr><t xml:space="preserve">${escapeXml(run.text)}</t></r>`;
}

export function richTextXml(blocks: readonly TextBlock[], cell: ComputedStyle, baseSize: number): string {
  const lines = blocks.map((block, index) => {
    const indentAndMarker = toPlainText([{ ...block, runs: [] }]);
    const lineEnd = index < blocks.length - 1 ? "\n" : "";
    const runs = [{ text: indentAndMarker }, ...block.runs, { text: lineEnd }];
    return runs.map((run) => runXml(run, block, cell, baseSize)).join("");
  });
  return lines.join("");
}

/** A cell has one link, so the first in its text stands for all. */
export function firstLink(blocks: readonly TextBlock[]): string | undefined {
  return blocks.flatMap(({ runs }) => runs).find(({ link }) => link)?.link;
}
