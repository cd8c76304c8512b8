// A pack as HTML: one self-contained file with a heading, links to the parts, and each part's sheet.

import type { ReactElement } from "react";
import { layoutSheetPart } from "../../layout/sheet.ts";
import { SheetIndex } from "../../layout/sheet-index.ts";
import { cssLength, StyleSheet } from "../html/css.ts";
import { EmbeddedFonts } from "../html/embedded-fonts.ts";
import { drawHead } from "../html/head.tsx";
import { type DrawBands, renderBands, renderInPieces } from "../html/markup.ts";
import { PLACEHOLDER } from "../html/placeholder.tsx";
import { Sheet } from "../html/sheet.tsx";
import { createSheetView } from "../html/view.ts";
import type { RenderContext } from "../renderer.ts";

/** Each sheet brings these rules. They are written once, since a later copy would override an earlier sheet's classes. */
const SHARED_CSS = String(new StyleSheet());

function drawDocument(context: RenderContext): ReactElement {
  const { title, conventions, rightToLeft, report, translate } = context.run.design;
  const { parts = [] } = context;
  const width = cssLength(Math.max(...parts.map(({ run }) => run.design.report.paper.innerWidth)));
  const css = [
    `body{margin:2.5rem auto;padding:0 1rem;width:${width};background:#fff}`,
    `body>header{font-family:system-ui,sans-serif;color:${report.theme.base.color}}body>header a{color:inherit}`,
    SHARED_CSS,
    "main>section{margin-top:4rem;break-before:page}",
  ];
  return (
    <html lang={conventions.locale} dir={rightToLeft ? "rtl" : "ltr"}>
      {drawHead(title, css.join(""))}
      <body>
        <header>
          <h1>{title}</h1>
          {report.pack?.contents && (
            <ol aria-label={translate("Contents")}>
              {parts.map(({ run }, index) => (
                <li key={index}>
                  <a href={`#part-${index + 1}`}>{run.design.title}</a>
                </li>
              ))}
            </ol>
          )}
        </header>
        <main>{PLACEHOLDER}</main>
      </body>
    </html>
  );
}

/** A long part is drawn in the stretches that the screen shows it in, so that memory stays flat. */
async function* writePart(part: RenderContext, name: string, fonts: EmbeddedFonts): AsyncGenerator<string> {
  const lines = new SheetIndex(part.run);
  for (let stretch = 1; stretch <= lines.partCount; stretch++) {
    const bands = await layoutSheetPart(part, lines, stretch);
    const view = createSheetView(part, bands);
    const draw: DrawBands = (scaled, drawChart) => (
      <div style={{ width: cssLength(view.width) }}>
        <Sheet view={view} bands={scaled} prefix={`${name}-${stretch}-`} drawChart={drawChart} />
      </div>
    );
    const markup = await renderBands(bands, draw, fonts, part);
    yield markup.replace(SHARED_CSS, "");
  }
}

export async function* renderPackHtml(context: RenderContext): AsyncGenerator<string> {
  const [openPage, closePage] = await renderInPieces(drawDocument(context));
  const fonts = new EmbeddedFonts(context);
  yield `<!doctype html>${openPage}`;
  for (const [index, part] of (context.parts ?? []).entries()) {
    const name = `part-${index + 1}`;
    yield `<section id="${name}">`;
    yield* writePart(part, name, fonts);
    yield "</section>";
  }
  yield `<style>${await fonts.css()}</style>${closePage}\n`;
}
