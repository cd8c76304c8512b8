// The contender that prints an HTML table to PDF in Chromium.
import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { findChromium, findHeadlessShell } from "../../scripts/chromium.js";
import { ALIGNS, connect, FONTS, HEADERS, linesOf, PAGE, queryText, WIDTHS } from "../ledger.js";

const face = (weight, path) =>
  `@font-face{font-family:Inter;font-weight:${weight};src:url(data:font/ttf;base64,${readFileSync(path, "base64")})}`;
const STYLE = `${face(400, FONTS.normal)}${face(600, FONTS.bold)}
  @page{size:A4;margin:${PAGE.margin}pt;@bottom-right{font:8pt Inter;content:"Page " counter(page) " of " counter(pages)}}
  body{margin:0;font:9pt/1.3 Inter} h1,th,.group,.total{font-weight:600} table{width:100%;table-layout:fixed;border-collapse:collapse}
  td,th{padding:2pt 4pt;box-sizing:border-box} .detail:nth-child(even){background:#f0f6f1} .total{border-top:.5pt solid #c3cec7} .total td+td{text-align:right}
  ${ALIGNS.map((align, index) => `th:nth-child(${index + 1}){width:${WIDTHS[index]}pt} th:nth-child(${index + 1}),.detail td:nth-child(${index + 1}){text-align:${align}}`).join("")}`;
const PARTIES =
  '<div style="display:flex;gap:80pt"><p>Larkspur Provisions<br>Havenkade 12<br>3511 Utrecht<p>Kaffeehaus Alte Mühle<br>Am Markt 4<br>23552 Lübeck<p>Invoice INV-12027<br>Issued Dec 1, 2025<br>Due Dec 31, 2025</div>';

/** As warm as Chromium gets: one page stays open with its fonts loaded, and only its body is replaced. */
export async function prepare({ invoice = false, shell = false }) {
  const sql = connect();
  const executablePath = shell ? findHeadlessShell() : findChromium();
  const browser = await chromium.launch({ executablePath, args: ["--disable-background-networking"] });
  const page = await browser.newPage();
  await page.setContent(`<!doctype html><style>${STYLE}</style><body><h1>a</h1>b</body>`);
  await page.evaluate(() => document.fonts.ready);
  const row = ({ kind, cells }) =>
    `<tr class="${kind}">${cells.map((text, index) => `<td${index === 0 ? ` colspan="${7 - cells.length}"` : ""}>${text}`).join("")}`;
  return {
    async write(rows, path) {
      const body = Array.from(linesOf(await sql.unsafe(queryText(rows))), row).join("");
      const html = `<h1>${invoice ? "Invoice" : "Ledger"}</h1>${invoice ? PARTIES : ""}<table><thead><tr><th>${HEADERS.join("<th>")}<tbody>${body}</table>`;
      await page.evaluate((content) => {
        document.body.innerHTML = content;
      }, html);
      await page.pdf({ path, preferCSSPageSize: true, printBackground: true, tagged: invoice });
    },
    close: () => Promise.all([browser.close(), sql.end()]),
  };
}
