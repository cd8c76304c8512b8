// Writes a section's page header and footer. The header also holds the page's background and its watermark.

import { Footer, Header, type IFloating, type ParagraphChild, TextRun } from "docx";
import type { Design } from "../../define/design/model.ts";
import { type Band, isBlank } from "../../layout/band.ts";
import { findBands } from "../../layout/band-sequence.ts";
import { watermarkSize } from "../watermark.ts";
import { writeBands } from "./bands.ts";
import { type Block, SPACER_STYLE, toChildren } from "./blocks.ts";
import type { ReportContext, SizedBitmap } from "./context.ts";
import { fillPageBand } from "./page-fields.ts";
import { toImageRun } from "./pictures.ts";
import type { PageRun } from "./plan.ts";
import { cleanText, element } from "./values.ts";

const BEHIND_PAGE: IFloating = {
  horizontalPosition: { relative: "page", offset: 0 },
  verticalPosition: { relative: "page", offset: 0 },
  behindDocument: true,
  zIndex: 1,
};

/** In ems. Word stretches the letters of a watermark to fill its shape. */
const CAPITAL_HEIGHT = 0.75;

export interface Margins {
  readonly header: Header;
  readonly footer: Footer;
  readonly hasHeader: boolean;
  readonly hasFooter: boolean;
}

/** Word knows a watermark by the start of its shape's id, and then lets Design > Watermark change or remove it. */
function writeWatermark(label: string, { layout, document }: ReportContext): ParagraphChild {
  const { report, translate } = layout.run.design;
  const { paper, theme } = report;
  const text = cleanText(translate(label)).replace(/\s+/g, " ");
  const ems = layout.typeface(theme.base, false).width(text);
  const size = watermarkSize(ems, paper);
  const style = [
    `position:absolute;width:${Math.round(size * ems)}pt;height:${Math.round(size * CAPITAL_HEIGHT)}pt;rotation:315;z-index:-1`,
    "mso-position-horizontal:center;mso-position-horizontal-relative:margin",
    "mso-position-vertical:center;mso-position-vertical-relative:margin",
  ].join(";");
  // Shape type 136 is text along a straight line.
  const shapeType = element(
    "v:shapetype",
    { id: "_x0000_t136", coordsize: "21600,21600", "o:spt": 136, path: "m0,0l21600,0m0,21600l21600,21600e" },
    [element("v:path", { textpathok: "t" }), element("v:textpath", { on: "t", fitshape: "t" })],
  );
  const id = `PowerPlusWaterMarkObject${document.nextId()}`;
  const shape = element("v:shape", { id, type: "#_x0000_t136", style, fillcolor: "silver", stroked: "f" }, [
    element("v:fill", { opacity: ".5" }),
    element("v:textpath", { style: 'font-family:"Arial";font-size:1pt', string: text }),
  ]);
  return new TextRun({ children: [element("w:pict", undefined, [shapeType, shape])] });
}

function findHeaderRules(design: Design, pageNumber: number) {
  const headers = findBands(design, "pageHeader");
  return pageNumber === 1 ? headers : [...headers, ...findBands(design, "title")].filter(({ repeat }) => repeat);
}

/** For the first page if `pageNumber` is 1, and for all later ones if it is 2. */
export async function writeMargins(
  pages: PageRun,
  pageNumber: number,
  background: SizedBitmap | undefined,
  context: ReportContext,
): Promise<Margins> {
  const { layout, widths } = context;
  const { design } = layout.run;
  const { paper, watermark } = design.report;
  async function write(rules: Design["bands"]): Promise<Block[]> {
    const bands = rules
      .flatMap((rule): Band | Band[] => fillPageBand(rule, pages, pageNumber, layout) ?? [])
      .filter(({ grid }) => !grid.cells.every(isBlank));
    for (const { grid } of bands) widths.observe(grid);
    return writeBands(bands, paper.innerWidth, context, true);
  }
  const header = await write(findHeaderRules(design, pageNumber));
  const footer = await write(findBands(design, "pageFooter"));
  const children = [
    ...(background ? [toImageRun(background, undefined, context, BEHIND_PAGE)] : []),
    ...(watermark?.trim() ? [writeWatermark(watermark, context)] : []),
  ];
  const behind: Block[] =
    children.length > 0 ? [{ kind: "paragraph", options: { style: SPACER_STYLE, children } }] : [];
  return {
    header: new Header({ children: toChildren([...behind, ...header]) }),
    footer: new Footer({ children: toChildren(footer) }),
    hasHeader: header.length > 0,
    hasFooter: footer.length > 0,
  };
}
