// Text boxes, for what stands at a fixed place on the page or at its foot.

import { TextRun } from "docx";
import type { Band } from "../../layout/band.ts";
import { drawBand } from "../../layout/paper/box.ts";
import { Measurer } from "../../layout/paper/measure.ts";
import { DRAWING, emus } from "../office-xml.ts";
import { type Block, SPACER_STYLE, toChildren } from "./blocks.ts";
import type { ReportContext } from "./context.ts";
import { element } from "./values.ts";

const SHAPE = "http://schemas.microsoft.com/office/word/2010/wordprocessingShape";

/** In points from the top left corner of the page. */
export interface Frame {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** How tall bands are in the PDF, which is near enough to what Word makes of them. */
export function measureHeight(bands: readonly Band[], width: number, { layout, widths }: ReportContext): number {
  const measurer = new Measurer(layout, widths);
  return bands.reduce((sum, band) => sum + drawBand(measurer.band(band, width), layout).height, 0);
}

function position(name: string, points: number) {
  const offset = element("wp:posOffset");
  offset.push(String(emus(points)));
  return element(name, { relativeFrom: "page" }, [offset]);
}

/** A paragraph that anchors a box, which grows with its content. With `keepsClear`, the body's text avoids it. */
export function writeTextBox(
  blocks: readonly Block[],
  { x, y, width, height }: Frame,
  keepsClear: boolean,
  { document }: ReportContext,
): Block {
  const id = document.nextId();
  const size = { cx: emus(width), cy: emus(height) };
  const shape = element("wps:wsp", undefined, [
    element("wps:cNvSpPr", { txBox: 1 }),
    element("wps:spPr", undefined, [
      element("a:xfrm", undefined, [element("a:off", { x: 0, y: 0 }), element("a:ext", size)]),
      element("a:prstGeom", { prst: "rect" }),
      element("a:noFill"),
      element("a:ln", undefined, [element("a:noFill")]),
    ]),
    element("wps:txbx", undefined, [element("w:txbxContent", undefined, toChildren(blocks))]),
    element("wps:bodyPr", { wrap: "square", lIns: 0, tIns: 0, rIns: 0, bIns: 0 }, [element("a:spAutoFit")]),
  ]);
  const anchor = element(
    "wp:anchor",
    { simplePos: 0, relativeHeight: id, behindDoc: 0, locked: 0, layoutInCell: 0, allowOverlap: 1 },
    [
      element("wp:simplePos", { x: 0, y: 0 }),
      position("wp:positionH", x),
      position("wp:positionV", y),
      element("wp:extent", size),
      element(keepsClear ? "wp:wrapTopAndBottom" : "wp:wrapNone"),
      element("wp:docPr", { id, name: `Text Box ${id}` }),
      element("a:graphic", { "xmlns:a": DRAWING }, [element("a:graphicData", { uri: SHAPE }, [shape])]),
    ],
  );
  const run = new TextRun({ children: [element("w:drawing", undefined, [anchor])] });
  return { kind: "paragraph", options: { style: SPACER_STYLE, children: [run] } };
}
