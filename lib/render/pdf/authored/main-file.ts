// The Typst file that is compiled for an author's template: it sets the report's defaults, and includes the template.

import type { Design } from "../../../define/design/model.ts";
import { describeDocument } from "../metadata.ts";

export const MAIN_FILE = "greenbar.typ";
export const RUN_FILE = "run.json";
export const DEFAULTS_FILE = "greenbar.json";

/** Every value comes in as JSON, so that none of it is ever markup. */
export const MAIN_SOURCE: string = `#let defaults = json("/${DEFAULTS_FILE}")
#set document(title: defaults.title, description: defaults.description, author: defaults.author, keywords: defaults.keywords)
#set text(font: defaults.font, lang: defaults.language, region: defaults.region)
#set page(
  width: defaults.width * 1pt,
  height: defaults.height * 1pt,
  margin: defaults.margin.pairs().map(((side, length)) => (side, length * 1pt)).to-dict(),
  foreground: if defaults.watermark != none {
    layout(size => {
      let mark = text.with(weight: 700, fill: rgb("#0000001a"), defaults.watermark)
      let fit = 0.7 * calc.norm(size.width.pt(), size.height.pt()) / measure(mark(size: 10pt)).width.pt() * 10pt
      let line = mark(size: calc.min(fit, calc.min(size.width, size.height) / 5))
      let angle = -calc.atan2(size.width.pt(), size.height.pt())
      pdf.artifact(rotate(angle, box(width: measure(line).width + 1pt, line)))
    })
  },
)
#include "/" + defaults.template
`;

/** What the report's options mean for a template that does not set them itself. */
export function describeDefaults(design: Design, fileName: string): string {
  const { paper, theme, watermark } = design.report;
  const { top, bottom, start, end } = paper.margin;
  const [left, right] = design.rightToLeft ? [end, start] : [start, end];
  const sides = paper.mirrorMargins ? { inside: start, outside: end } : { left, right };
  return JSON.stringify({
    template: fileName,
    ...describeDocument(design),
    watermark: watermark?.trim() ? design.translate(watermark).toWellFormed() : null,
    font: theme.base.family,
    width: paper.width,
    height: paper.height,
    margin: { top, bottom, ...sides },
  });
}
