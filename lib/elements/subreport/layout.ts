// Lays out a subreport: fills its bands, and works out where a page may break between them.

import { type Run, runRelated } from "../../compute/run.ts";
import { isOpenTo } from "../../define/access.ts";
import type { Report } from "../../define/report.ts";
import type { Content, RowBreak } from "../../layout/band.ts";
import { iterateBands } from "../../layout/band-sequence.ts";
import { NO_CONTENT } from "../../layout/compose.ts";
import { Evaluator } from "../../layout/evaluator.ts";
import { fillBand } from "../../layout/fill.ts";
import type { FillContext } from "../../layout/fill-context.ts";
import { type PageInfo, singlePageInfo } from "../../layout/page-info.ts";
import { avoidsBreak, type BreakSide, findForcedBreak, inSameGroup } from "../../layout/paper/breaks.ts";
import { readNewPage } from "../../layout/paper/new-page.ts";
import { type Line, stackLines } from "./join.ts";

function findRowBreak(above: BreakSide, below: BreakSide, { groups }: Report): RowBreak | undefined {
  const forced = findForcedBreak(above, below, groups);
  if (forced) return forced === "odd" ? "odd" : "page";
  const isKept = groups.some(
    (group, level) => group.keepTogether && inSameGroup(above.instance, below.instance, level + 1),
  );
  return isKept || avoidsBreak(above.instance, below.instance) ? "avoid" : undefined;
}

/** A subreport's page is the one on which the band around it begins. */
function createPageInfo(run: Run, parent: Evaluator): PageInfo {
  return {
    ...singlePageInfo(run),
    paged: parent.paged,
    get number() {
      return parent.context.page;
    },
    get count() {
      return parent.context.pages;
    },
  };
}

function fillLines(run: Run, { evaluator: parent, layout }: FillContext): Line[] {
  const page = createPageInfo(run, parent);
  const lines: Line[] = [];
  let above: BreakSide | undefined;
  for (const instance of iterateBands(run)) {
    if (!instance) continue;
    const evaluator = new Evaluator(run, instance.position, page);
    const band = fillBand(instance.rule, evaluator, layout, instance);
    if (!band) continue;
    const side = { instance, pending: { newPage: readNewPage(instance.rule, evaluator, layout) } };
    lines.push({ band, instance, rowBreak: above && findRowBreak(above, side, run.design.report) });
    above = side;
  }
  return lines;
}

/** `field` is the index of the field with its related rows; undefined if it has a query of its own. */
export function layOutSubreport(report: Report, field: number | undefined, fill: FillContext, place: string): Content {
  const { run: parent, position } = fill.evaluator;
  if (!isOpenTo(parent.user, report)) return NO_CONTENT;
  if (fill.evaluator.paged && report.groups.some(({ asksForBookmark }) => asksForBookmark))
    fill.layout.problems.warn(`${place}: a subreport's groups get no bookmarks. Take out bookmark: true.`);
  const run =
    field === undefined ? (parent.parts.get(report) as Run) : runRelated(report, parent, field, position.runRow);
  try {
    return stackLines(fillLines(run, fill), run, place);
  } finally {
    if (field !== undefined) run.close();
  }
}
