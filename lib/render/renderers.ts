// The registry of built-in output formats, and the lookup of a format by name.
import { GreenbarError } from "../errors/greenbar-error.ts";
import { quote, suggestion } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import { csv } from "./csv.ts";
import { docx } from "./docx/docx.ts";
import { html } from "./html/html.tsx";
import { json } from "./json.ts";
import { png, svg } from "./pdf/page-image.ts";
import { pdf } from "./pdf/pdf.ts";
import type { Renderer } from "./renderer.ts";
import { xlsx } from "./xlsx/xlsx.ts";

/** In the order of the download buttons. */
export const BUILT_IN_RENDERERS: readonly Renderer[] = [pdf, xlsx, docx, csv, json, html, svg, png];

export function findRenderer(format: string, renderers: readonly Renderer[]): Renderer {
  const renderer = renderers.find((each) => each.format === String(format).toLowerCase());
  if (renderer) return renderer;
  const known = renderers.map((each) => each.format);
  throw new GreenbarError(
    "not-found",
    msg("request.unknown-format", "There is no format {format}.", { format: quote(format) }, suggestion(format, known)),
  );
}
