// Measures the bands that a page adds to its items: its headers, those that it repeats, and its footers.
import type { RowPosition } from "../../compute/replay.ts";
import type { BandKind } from "../../define/api/bands.ts";
import type { BandRule, Design } from "../../define/design/model.ts";
import { findBands, findRepeatedHeaders, isBody } from "../band-sequence.ts";
import { repeatAcross } from "./across.ts";
import type { PageItem } from "./page-item.ts";
import { measureBand, type PageContext, type PendingBand, totalHeight } from "./pending-band.ts";

export interface Footers {
  readonly columnFooters: readonly PendingBand[];
  readonly pageFooters: readonly PendingBand[];
}

function measureAll(rules: readonly BandRule[], position: RowPosition, context: PageContext, repeated = false) {
  return rules.map((rule) => measureBand(rule, position, { repeated }, context));
}

function findRepeating(design: Design, kind: BandKind): BandRule[] {
  return findBands(design, kind).filter(({ repeat }) => repeat);
}

/** Whether a band is a line of the table, which the table's header explains, and not a note or a slip after it. */
function isTableLine({ instance: { rule } }: PageItem, { bands }: Design): boolean {
  if (rule.kind.startsWith("detail") || !bands.some(({ kind }) => kind === "detail")) return true;
  return rule.tabular && rule.grid.cells.filter(({ content }) => content.kind !== "empty").length > 1;
}

/** The headers across the top of a page. `first` is its first item, unless the report begins on it. */
export function measurePageHeaders(
  first: PageItem | undefined,
  position: RowPosition,
  context: PageContext,
): PendingBand[] {
  const { design } = context.layout.run;
  const rules = context.page.number === 1 ? findBands(design, "pageHeader") : findRepeating(design, "pageHeader");
  const titles = first && first.instance.rule.kind !== "title" ? findRepeating(design, "title") : [];
  return [...measureAll(rules, position, context), ...measureAll(titles, position, context, true)];
}

/** The headers of the table and of the open groups, above items that go on from another page or column. */
export function measureRepeatedHeaders(
  items: readonly PageItem[],
  position: RowPosition,
  context: PageContext,
): PendingBand[] {
  const { design } = context.layout.run;
  const { paper } = design.report;
  const first = items.find(({ pending }) => pending.shown) ?? items[0];
  if (!first || !isBody(first.instance.rule)) return [];
  const hasLines = items.some((item) => isTableLine(item, design));
  const columnHeaders = hasLines ? measureAll(findRepeating(design, "columnHeader"), position, context, true) : [];
  const headers = columnHeaders.map((header) => repeatAcross(header, design));
  const rules = findRepeatedHeaders(design, first.instance).filter(
    ({ kind }) => kind !== "detailHeader" || isTableLine(first, design),
  );
  const groupHeaders = measureAll(rules, position, context, true);
  // Headers that would crowd out the rows are not repeated.
  return totalHeight(groupHeaders) <= paper.innerHeight / 2 ? [...headers, ...groupHeaders] : headers;
}

export function measureFooters(position: RowPosition, withRows: boolean, context: PageContext): Footers {
  const measure = (kind: BandKind) => measureAll(findBands(context.layout.run.design, kind), position, context);
  return { columnFooters: withRows ? measure("columnFooter") : [], pageFooters: measure("pageFooter") };
}
