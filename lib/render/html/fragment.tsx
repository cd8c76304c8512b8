// Renders a report as a piece of HTML for another application's page, as `greenbar/react` does.

import { randomBytes } from "node:crypto";
import { layoutSheetPart } from "../../layout/sheet.ts";
import type { SheetIndex } from "../../layout/sheet-index.ts";
import type { Renderer } from "../renderer.ts";
import { cssLength } from "./css.ts";
import { EmbeddedFonts } from "./embedded-fonts.ts";
import { type DrawBands, renderBands } from "./markup.ts";
import { Sheet } from "./sheet.tsx";
import { createSheetView } from "./view.ts";

/** A part of the sheet, or all of it, as markup for another page. It brings its styles, its fonts and its charts. */
export function fragment(lines: SheetIndex, part: number | undefined): Renderer {
  return {
    format: "html",
    label: undefined,
    contentType: "text/html",
    settings: [],
    async *render(context) {
      const bands = await layoutSheetPart(context, lines, part);
      const view = createSheetView(context, bands);
      const fonts = new EmbeddedFonts(context);
      const prefix = `gb${randomBytes(3).toString("hex")}-`;
      const draw: DrawBands = (scaled, drawChart) => (
        <div style={{ minWidth: cssLength(view.width) }}>
          <Sheet view={view} bands={scaled} prefix={prefix} drawChart={drawChart} />
        </div>
      );
      const markup = await renderBands(bands, draw, fonts, context);
      yield `<style>${await fonts.css()}</style>`;
      yield markup;
    },
  };
}
