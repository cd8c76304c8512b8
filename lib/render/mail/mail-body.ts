// A short report as the body of a mail: HTML with inline styles, its pictures, and the same as plain text.
import type { Band, Grid } from "../../layout/band.ts";
import { RepeatFinder } from "../../layout/repeats.ts";
import { layoutSheet } from "../../layout/sheet.ts";
import type { RenderContext } from "../renderer.ts";
import { type InlinePicture, MailPictures } from "./pictures.ts";
import { writePlainText } from "./plain-text.ts";
import { escapeHtml, FONT_CSS, textToHtml, toPixels } from "./styles.ts";
import { TableWriter } from "./tables.ts";

/** It is plain JSON, so that it can be stored until its mails are sent. */
export interface MailBody {
  readonly title: string;
  readonly locale: string;
  readonly rightToLeft: boolean;
  /** In pixels. */
  readonly width: number;
  /** The report alone. `toMailDocument` makes a whole document of it. */
  readonly html: string;
  readonly text: string;
  readonly pictures: readonly InlinePicture[];
}

/** Gmail hides what follows the first 102 kB of a mail's HTML. This leaves room for a message. */
const MAX_HTML_BYTES = 90_000;
const MAX_PICTURES = 40;
const MAX_PICTURE_BYTES = 2_000_000;
/** No cell is shorter than `<td></td>`, so layout can stop once there are this many. */
const MAX_CELLS = MAX_HTML_BYTES / "<td></td>".length;

function countCells({ cells }: Grid): number {
  return cells.reduce((sum, { content }) => sum + 1 + (content.kind === "grid" ? countCells(content.grid) : 0), 0);
}

/** Undefined as soon as it is clear that they are too many. */
async function layoutShortSheet(context: RenderContext): Promise<Band[] | undefined> {
  const finder = new RepeatFinder();
  const bands: Band[] = [];
  let cells = 0;
  for (const band of layoutSheet(context)) {
    if (band) {
      cells += countCells(band.grid);
      if (cells > MAX_CELLS) return undefined;
      bands.push(finder.withoutRepeats(band));
    }
    if (context.shouldYield()) await context.yieldNow();
  }
  return bands;
}

/** Undefined if the report is too long for a mail's body. It is never cut short. */
export async function renderMailBody(context: RenderContext): Promise<MailBody | undefined> {
  const { report, title, conventions, rightToLeft, translate } = context.run.design;
  const bands = report.pack ? undefined : await layoutShortSheet(context);
  if (!bands) return undefined;
  const pending = new MailPictures(context);
  // Nothing can lie over a mail's text, so a watermark stands above it.
  const watermark = report.watermark ? translate(report.watermark) : "";
  const banner = watermark && `<p style="font-size:20px;font-weight:bold;color:#666">${escapeHtml(watermark)}</p>`;
  const draft = banner + new TableWriter(context, pending).draw(bands);
  if (Buffer.byteLength(draft) > MAX_HTML_BYTES || pending.count > MAX_PICTURES) return undefined;
  const { html, pictures } = await pending.draw(draft);
  const pictureBytes = pictures.reduce((sum, { base64 }) => sum + Buffer.byteLength(base64, "base64"), 0);
  if (pictureBytes > MAX_PICTURE_BYTES) return undefined;
  return {
    title,
    locale: conventions.locale,
    rightToLeft,
    width: toPixels(report.paper.innerWidth),
    html,
    text: [watermark, writePlainText(bands)].filter(Boolean).join("\n\n"),
    pictures,
  };
}

function drawParagraph(text: string | undefined, css: string): string {
  return text ? `<p dir="auto" style="${css}">${textToHtml(text)}</p>\n` : "";
}

/** The HTML part of a mail: a message, the report, and notes in small type. */
export function toMailDocument(body: MailBody, message: string | undefined, notes: readonly string[]): string {
  const language = `lang="${escapeHtml(body.locale)}" dir="${body.rightToLeft ? "rtl" : "ltr"}"`;
  const viewport = '<meta name="viewport" content="width=device-width, initial-scale=1">';
  const css = `max-width:${body.width}px;padding:12px;background:#ffffff;color:#1a211d;line-height:1.35;${FONT_CSS}`;
  return [
    `<!doctype html>\n<html ${language}>`,
    `<head><meta charset="utf-8">${viewport}<title>${escapeHtml(body.title)}</title></head>`,
    // Web mail drops the attributes of `html` and `body`.
    `<body style="margin:0"><div ${language} style="${css}">`,
    drawParagraph(message, "margin:0 0 24px;font-size:15px") + body.html,
    ...notes.map((note) => drawParagraph(note, "margin:16px 0 0;font-size:12px;color:#55615a")),
    "</div></body></html>",
  ].join("\n");
}
