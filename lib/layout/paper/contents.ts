// Builds the table of contents: the pages at the front that list a report's groups.

import { type ComputedStyle, HAIRLINE, inheritStyle, type StylePatch } from "../../define/computed-style.ts";
import { type Design, REPORT } from "../../define/design/model.ts";
import { parseColumns } from "../../define/length.ts";
import { bandStyle, CELL_PADDING } from "../../define/theme.ts";
import { digitWriter } from "../../format/locale.ts";
import { shorten } from "../../format/text.ts";
import type { Band, Cell } from "../band.ts";
import { createCell } from "../compose.ts";
import type { LayoutContext } from "../context.ts";
import { textContent } from "../text.ts";
import { drawBand } from "./box.ts";
import type { Measurer } from "./measure.ts";
import type { Page, PlacedBand } from "./page.ts";
import type { ContentsEntry } from "./pagination.ts";

/** The scheme of a link to a page of the same report. */
export const PAGE_LINK = "greenbar-page:";

const COLUMNS = { tracks: parseColumns("1fr 48pt"), gutter: 0 };
const INDENT = 12;
/** An entry is cut to this many characters, so that it always fits a page. */
const MAX_LABEL_LENGTH = 200;

/** A band of one text across both columns, or of a label and a page number. */
function buildBand(design: Design, kind: "title" | "detail", patch: StylePatch, texts: string[], link?: string): Band {
  const style: ComputedStyle = inheritStyle(design.report.theme.base, patch);
  const cells = texts.map((text, column): Cell => {
    const isPageNumber = column === 1;
    const position = { column, span: texts.length === 1 ? 2 : 1 };
    const content = textContent(text, isPageNumber, design.rightToLeft);
    const align = isPageNumber ? "end" : "start";
    return { ...createCell(position, "contents", inheritStyle(style, CELL_PADDING), content, align), link };
  });
  const rule = {
    kind,
    place: "contents",
    level: REPORT,
    tabular: false,
    height: undefined,
    canGrow: true,
    canShrink: false,
    keepTogether: true,
    repeat: false,
  };
  return { rule, style, repeated: false, grid: { columns: COLUMNS, rows: 1, rowGutter: 0, table: undefined, cells } };
}

/** These pages come first, and are not counted in "Page X of Y". */
export function buildContentsPages(
  entries: readonly ContentsEntry[],
  layout: LayoutContext,
  measurer: Measurer,
): Page[] {
  const { design } = layout.run;
  const { theme, paper } = design.report;
  const pages: PlacedBand[][] = [[]];
  let y = 0;
  const add = (band: Band) => {
    const box = drawBand(measurer.band(band, paper.innerWidth), layout);
    if (y > 0 && y + box.height > paper.innerHeight) {
      pages.push([]);
      y = 0;
    }
    pages.at(-1)?.push({ band, box, y });
    y += box.height;
  };
  add(buildBand(design, "title", bandStyle("title", REPORT, theme), [design.translate("Contents")]));
  const nested = entries.some(({ depth }) => depth > 0);
  for (const { depth, label, page } of entries) {
    const patch = {
      paddingStart: depth * INDENT,
      weight: nested && depth === 0 ? 600 : 400,
      borderBottom: { width: HAIRLINE, color: theme.rule },
    };
    const texts = [shorten(label, MAX_LABEL_LENGTH, "…"), digitWriter(design.conventions.locale)(String(page))];
    add(buildBand(design, "detail", patch, texts, PAGE_LINK + page));
  }
  return pages.map((bands) => ({ bands, bookmarks: [] }));
}
