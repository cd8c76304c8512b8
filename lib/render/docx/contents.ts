// Writes the table of contents: Word's own field, with an entry and a link for each heading.

import { Footer, Header, InternalHyperlink, type ISectionOptions, Paragraph } from "docx";
import { inheritStyle } from "../../define/computed-style.ts";
import { type Design, REPORT } from "../../define/design/model.ts";
import { bandStyle } from "../../define/theme.ts";
import { SPACER_STYLE, toChildren } from "./blocks.ts";
import type { DocumentState } from "./context.ts";
import { describePage } from "./sections.ts";
import { MAX_HEADING_LEVEL } from "./styles.ts";
import { fieldMarks, fieldRuns, textRuns } from "./text.ts";
import { twips } from "./values.ts";

/** For each level, in points. */
const INDENT = 12;

export function writeContents(design: Design, { headings, styles }: DocumentState): ISectionOptions {
  const { theme, paper } = design.report;
  const title = design.translate("Contents");
  const bidirectional = design.rightToLeft || undefined;
  const depth = headings.reduce((deepest, { level }) => Math.max(deepest, level), 1);
  // Only Word can know the page numbers, so the field is marked for it to update.
  const [opening, closing] = fieldMarks(`TOC \\o "1-${Math.min(MAX_HEADING_LEVEL, depth)}" \\h`, {}, true);
  const entries = headings.map(({ level, text, bookmark }, index) => {
    const children = [...textRuns(`${text}\t`), ...fieldRuns(`PAGEREF ${bookmark} \\h`, "")];
    return new Paragraph({
      style: styles.use(`TOC ${Math.min(MAX_HEADING_LEVEL, level)}`, theme.base).id,
      bidirectional,
      spacing: { after: twips(3) },
      indent: { left: twips(INDENT * (level - 1)) },
      tabStops: [{ type: "right", position: twips(paper.innerWidth), leader: "dot" }],
      children: [...(index === 0 ? opening : []), new InternalHyperlink({ anchor: bookmark, children })],
    });
  });
  const look = inheritStyle(theme.base, bandStyle("title", REPORT, theme));
  return {
    properties: { type: "nextPage", page: describePage(design) },
    headers: { default: new Header({ children: toChildren([]) }) },
    footers: { default: new Footer({ children: toChildren([]) }) },
    children: [
      new Paragraph({ style: styles.use("TOC Heading", look).id, bidirectional, children: textRuns(title) }),
      ...entries,
      new Paragraph({ style: SPACER_STYLE, children: [closing] }),
    ],
  };
}
