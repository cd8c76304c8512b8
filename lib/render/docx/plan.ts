// Lays a run out as bands, and divides them wherever the report itself asks for a new page.
import type { RowPosition } from "../../compute/replay.ts";
import type { NewPage } from "../../define/api/group-schema.ts";
import type { Band } from "../../layout/band.ts";
import { type BandInstance, findBands, findRepeatedHeaders, isBody, iterateBands } from "../../layout/band-sequence.ts";
import type { LayoutContext } from "../../layout/context.ts";
import { Evaluator } from "../../layout/evaluator.ts";
import { endsSection, findForcedBreak } from "../../layout/paper/breaks.ts";
import { asksForOddPages, readNewPage } from "../../layout/paper/new-page.ts";
import { RepeatFinder } from "../../layout/repeats.ts";
import { fillBodyBand } from "./page-fields.ts";

/** Bands that start a page, and run on over as many as they need. */
export interface PageRun {
  readonly newPage: NewPage;
  /** Whether it is the report's first, or begins a group that counts its own pages. */
  readonly isFirst: boolean;
  readonly bands: Band[];
  readonly start: RowPosition;
  end: RowPosition;
}

/** The headers of the table, for a band that starts a page in the midst of it. */
function repeatHeaders(instance: BandInstance, layout: LayoutContext): Band[] {
  const { design } = layout.run;
  if (!isBody(instance.rule)) return [];
  const rules = [
    ...findBands(design, "columnHeader").filter(({ repeat }) => repeat),
    ...findRepeatedHeaders(design, instance).filter(({ kind }) => kind === "detailHeader" && instance.rule.tabular),
  ];
  return rules.flatMap((rule) => fillBodyBand(rule, instance.before, layout) ?? []);
}

/** `onBand` is told of each band as it is made, and may refuse to go on. */
export async function planPages(layout: LayoutContext, onBand: (band: Band) => void): Promise<PageRun[]> {
  const { run } = layout;
  const { groups, flow } = run.design.report;
  const columnFooters = run.rows.length > 0 ? findBands(run.design, "columnFooter") : [];
  const firstPage = asksForOddPages(run.design.report) ? "odd" : true;
  const runs: PageRun[] = [];
  let finder = new RepeatFinder();
  let above: BandInstance | undefined;
  function add(band: Band | undefined): void {
    if (!band) return;
    onBand(band);
    runs.at(-1)?.bands.push(finder.withoutRepeats(band));
  }
  function addColumnFooters(position: RowPosition): void {
    for (const rule of columnFooters.splice(0)) add(fillBodyBand(rule, position, layout));
  }

  const instances = iterateBands(run);
  let next = instances.next();
  for (; !next.done; next = instances.next()) {
    if (layout.shouldYield()) await layout.yieldNow();
    const instance = next.value;
    if (!instance) continue;
    const { rule, position } = instance;
    if (rule.kind === "summary") addColumnFooters(position);
    const band = fillBodyBand(rule, position, layout, { striped: instance.striped && flow?.direction !== "across" });
    if (!band) continue;
    const asked = readNewPage(rule, new Evaluator(run, position), layout);
    const below = { instance, pending: { newPage: asked } };
    const newPage = above ? findForcedBreak({ instance: above, pending: {} }, below, groups) : firstPage;
    const isFirst = !above || endsSection(above, instance, groups);
    if (newPage || isFirst) {
      runs.push({ newPage, isFirst, bands: [], start: position, end: position });
      finder = new RepeatFinder();
      if (above) for (const header of repeatHeaders(instance, layout)) add(header);
    }
    add(band);
    (runs.at(-1) as PageRun).end = position;
    above = instance;
  }
  const end = next.value;
  if (runs.length === 0) runs.push({ newPage: firstPage, isFirst: true, bands: [], start: end, end });
  addColumnFooters(end);
  return runs;
}
