// The formats that a pack can be made in. A project's own format knows one report's rows, so it is not among them.

import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import { docx } from "../docx/docx.ts";
import type { Renderer } from "../renderer.ts";
import { xlsx } from "../xlsx/xlsx.ts";
import { renderPackHtml } from "./html.tsx";
import { renderPackPdf, renderPackPng, renderPackSvg } from "./pdf.ts";
import { renderPackCsv, renderPackJson } from "./records.ts";

const PACK_FORMATS = new Map<string, Renderer["render"]>([
  ["pdf", renderPackPdf],
  ["xlsx", xlsx.render],
  ["docx", docx.render],
  ["csv", renderPackCsv],
  ["json", renderPackJson],
  ["html", renderPackHtml],
  ["svg", renderPackSvg],
  ["png", renderPackPng],
]);

export function rendersPacks({ format }: Renderer): boolean {
  return PACK_FORMATS.has(format);
}

export function requirePackFormat({ format }: Renderer): Renderer["render"] {
  const render = PACK_FORMATS.get(format);
  if (render) return render;
  throw new GreenbarError(
    "invalid-option",
    msg("pack.format", "A pack cannot be made as {format}. Ask for each of its reports alone.", { format }),
  );
}
