// Writes a report as Word's sections: one for each page that it starts itself, and one for each stretch set in columns.

import { type ISectionOptions, type ISectionPropertiesOptions, Paragraph } from "docx";
import type { Design } from "../../define/design/model.ts";
import { isInFlow, tableWidth } from "../../define/flow.ts";
import type { Band } from "../../layout/band.ts";
import { writeBands } from "./bands.ts";
import { type Block, SPACER_STYLE, toChildren } from "./blocks.ts";
import type { ReportContext } from "./context.ts";
import { withSkippedPlaces, writeAcross } from "./flow.ts";
import { writeMargins } from "./margins.ts";
import { drawBackground } from "./pictures.ts";
import type { PageRun } from "./plan.ts";
import { twips } from "./values.ts";

/** In points. Heights are rounded, and rows that fill a sheet of labels exactly must still fit it. */
const BOTTOM_SLACK = 3;

interface Stretch {
  readonly inColumns: boolean;
  readonly blocks: Block[];
}

/**
 * The report's header and footer stand inside its margins. Word's begin at a distance from the edge and push the body
 * aside, so that distance is the margin. An empty one must not push, and so stands at the edge.
 */
export function describePage(
  { report: { paper }, rightToLeft }: Design,
  hasHeader = false,
  hasFooter = false,
): NonNullable<ISectionPropertiesOptions["page"]> {
  const { top, bottom, start, end } = paper.margin;
  return {
    // The library swaps the sides of a landscape page.
    size: {
      width: twips(Math.min(paper.width, paper.height)),
      height: twips(Math.max(paper.width, paper.height)),
      orientation: paper.width > paper.height ? "landscape" : "portrait",
    },
    margin: {
      top: twips(top),
      bottom: twips(Math.max(0, bottom - (hasFooter ? 0 : BOTTOM_SLACK))),
      left: twips(rightToLeft ? end : start),
      right: twips(rightToLeft ? start : end),
      header: hasHeader ? twips(top) : 0,
      footer: hasFooter ? twips(bottom) : 0,
    },
  };
}

async function writeStretches(bands: readonly Band[], context: ReportContext): Promise<Stretch[]> {
  const { report } = context.layout.run.design;
  const { flow, paper } = report;
  if (!flow) return [{ inColumns: false, blocks: await writeBands(bands, paper.innerWidth, context) }];
  const groups: { flows: boolean; bands: Band[] }[] = [];
  for (const band of withSkippedPlaces(bands, context)) {
    const flows = isInFlow(band.rule, flow);
    if (groups.at(-1)?.flows !== flows) groups.push({ flows, bands: [] });
    groups.at(-1)?.bands.push(band);
  }
  const stretches: Stretch[] = [];
  for (const { flows, bands: own } of groups) {
    const inColumns = flows && flow.direction === "down";
    const width = flows ? tableWidth(report) : paper.innerWidth;
    const blocks = await (flows && !inColumns ? writeAcross(own, context) : writeBands(own, width, context));
    const last = stretches.at(-1);
    if (last?.inColumns === inColumns) last.blocks.push(...blocks);
    else stretches.push({ inColumns, blocks });
  }
  return stretches.length > 0 ? stretches : [{ inColumns: false, blocks: [] }];
}

/** With `countsOwnPages`, numbers begin at 1 with the report, and with each group that restarts them. */
export async function writeSections(
  runs: readonly PageRun[],
  countsOwnPages: boolean,
  outer: ReportContext,
): Promise<ISectionOptions[]> {
  const { layout, document } = outer;
  const { design } = layout.run;
  const { flow, paper } = design.report;
  const firstBackground = await drawBackground(1, layout);
  const laterBackground = paper.laterBackground ? await drawBackground(2, layout) : firstBackground;
  const sections: ISectionOptions[] = [];
  let lastPage: string | undefined;
  for (const [index, pages] of runs.entries()) {
    if (countsOwnPages && pages.isFirst) lastPage = `_LastPage${document.nextId()}`;
    const context = { ...outer, lastPage };
    const later = await writeMargins(pages, 2, laterBackground, context);
    const first = pages.isFirst ? await writeMargins(pages, 1, firstBackground, context) : undefined;
    const page = describePage(design, later.hasHeader || first?.hasHeader, later.hasFooter || first?.hasFooter);
    const stretches = await writeStretches(pages.bands, context);
    for (const [position, { inColumns, blocks }] of stretches.entries()) {
      const column = inColumns && flow ? { count: flow.columns, space: twips(flow.gap) } : undefined;
      const endsCount = position === stretches.length - 1 && (runs[index + 1]?.isFirst ?? true);
      const marks = lastPage && endsCount ? document.bookmark(lastPage) : [];
      const children = [
        ...toChildren(blocks, { openEnded: true }),
        new Paragraph({ style: SPACER_STYLE, children: marks }),
      ];
      if (position > 0) {
        sections.push({ properties: { type: "continuous", page, column }, children });
        continue;
      }
      const pageNumbers = countsOwnPages && pages.isFirst ? { start: 1 } : undefined;
      sections.push({
        properties: {
          type: pages.newPage === "odd" ? "oddPage" : "nextPage",
          page: { ...page, pageNumbers },
          titlePage: pages.isFirst,
          column,
        },
        headers: { default: later.header, first: first?.header },
        footers: { default: later.footer, first: first?.footer },
        children,
      });
    }
  }
  return sections;
}
