// The HTML format: one self-contained file with its fonts, images and charts, written as the bands come.

import type { ReactElement } from "react";
import type { Band } from "../../layout/band.ts";
import { layoutSheet } from "../../layout/sheet.ts";
import { sampleLength } from "../../layout/sheet-index.ts";
import { inBatches, type RenderContext, type Renderer } from "../renderer.ts";
import { cssLength, StyleSheet } from "./css.ts";
import { EmbeddedFonts } from "./embedded-fonts.ts";
import { drawHead } from "./head.tsx";
import { type DrawBands, renderBands, renderInPieces } from "./markup.ts";
import { PLACEHOLDER } from "./placeholder.tsx";
import { drawSection, type Section, splitIntoSections } from "./sections.tsx";
import { drawFrame, drawMainTable } from "./sheet.tsx";
import { createSheetView, type SheetView } from "./view.ts";

function drawDocument(view: SheetView): ReactElement {
  return (
    <html lang={view.locale}>
      {drawHead(
        view.title,
        `body{margin:2.5rem auto;padding:0 1rem;width:${cssLength(view.width)};background:#fff}@media print{body{margin:0;padding:0;width:auto}}`,
      )}
      <body>
        <main>{PLACEHOLDER}</main>
      </body>
    </html>
  );
}

/** Takes the first bands, from which the columns are sized. `for…of` would close the iterator, which goes on after them. */
async function takeSample(sheet: Iterator<Band | undefined>, context: RenderContext): Promise<Band[]> {
  const sample: Band[] = [];
  for (let next = sheet.next(); !next.done; next = sheet.next()) {
    if (next.value) {
      sample.push(next.value);
      if (sample.length >= sampleLength(context.run.design)) break;
    }
    if (context.shouldYield()) await context.yieldNow();
  }
  return sample;
}

async function* renderHtml(context: RenderContext): AsyncGenerator<string> {
  const sheet = layoutSheet(context);
  const leading = await takeSample(sheet, context);
  const view = createSheetView(context, leading);
  const styles = new StyleSheet();
  const fonts = new EmbeddedFonts(context);
  const [openFrame, closeFrame] = await renderInPieces(drawFrame({ view, styles, children: PLACEHOLDER }));
  const [openTable = "", closeTable = ""] = await renderInPieces(
    drawMainTable({ view, styles, children: PLACEHOLDER }),
  );
  const [openPage, closePage] = await renderInPieces(drawDocument(view));

  function renderSection({ tag, bands }: Section): Promise<string> {
    const draw: DrawBands = (scaled, drawChart) => drawSection({ tag, bands: scaled }, { view, styles, drawChart });
    return renderBands(bands, draw, fonts, context);
  }

  function* pieces(): Generator<string | Promise<string>> {
    let inTable = false;
    function* bands() {
      yield* leading;
      yield* sheet;
    }
    for (const section of splitIntoSections(bands(), view)) {
      if (!section) {
        // No section yet. The empty piece lets other requests have a turn.
        yield "";
        continue;
      }
      const belongsInTable = section.tag !== "div";
      if (belongsInTable !== inTable) yield belongsInTable ? openTable : closeTable;
      inTable = belongsInTable;
      yield renderSection(section);
    }
    if (inTable) yield closeTable;
  }

  yield `<!doctype html>${openPage}${openFrame}`;
  yield* inBatches(pieces(), context);
  // Styles and fonts come last, because only now is it known which were used.
  yield `${closeFrame}<style>${styles}\n${await fonts.css()}</style>${closePage}\n`;
}

export const html: Renderer = {
  format: "html",
  label: "HTML",
  contentType: "text/html; charset=utf-8",
  settings: [],
  render: renderHtml,
};
