import type { Spot } from "../compute/replay.ts";
import type { Run } from "../compute/run.ts";
import type { BandRule, Design, GridRule } from "../define/design/model.ts";
import { type Band, type Cell, isBlank } from "./band.ts";
import { type FillOptions, fillBand } from "./fill.ts";
import type { Printing } from "./printing.ts";
import { Reader, wholeSheet } from "./reader.ts";
import { bandsOf, headersAbove, isBody, stepsOf } from "./steps.ts";

/** About how many cells a part of the sheet holds. A browser is quick with that many, and their HTML stays under 1 MB. */
const PART_CELLS = 5000;

function cellsIn({ cells }: GridRule): number {
  return cells.reduce((sum, { content }) => sum + (content.kind === "grid" ? cellsIn(content.grid) : 1), 0);
}

/** How many body bands a part of the sheet holds. */
export function partLength({ bands }: Design): number {
  return Math.ceil(PART_CELLS / Math.max(5, ...bands.filter(isBody).map(({ grid }) => cellsIn(grid))));
}

/** How many parts the sheet comes in when it is not shown whole. */
export function partCount({ design, rows, groups }: Run): number {
  const innermost = groups.at(-1)?.length ?? 1;
  const times = ({ kind, level }: BandRule) => (kind === "detail" ? rows.length : (groups[level]?.length ?? innermost));
  return Math.max(
    1,
    Math.ceil(design.bands.filter(isBody).reduce((sum, band) => sum + times(band), 0) / partLength(design)),
  );
}

function withoutPageFacts(cell: Cell): Cell {
  if (cell.content.kind !== "grid") return cell.paged ? { ...cell, content: { kind: "empty", height: 0 } } : cell;
  return {
    ...cell,
    content: { kind: "grid", grid: { ...cell.content.grid, cells: cell.content.grid.cells.map(withoutPageFacts) } },
  };
}

/** On one long sheet, "This page" would repeat the grand total, and "Page 1 of 1" would say nothing. */
function forScreen(band: Band): Band | undefined {
  const { kind } = band.rule;
  if (kind === "columnFooter") return band.grid.cells.some(({ paged }) => paged) ? undefined : band;
  if (kind !== "pageHeader" && kind !== "pageFooter") return band;
  const cells = band.grid.cells.map(withoutPageFacts);
  return cells.every(isBlank) ? undefined : { ...band, grid: { ...band.grid, cells } };
}

/**
 * The report as one continuous sheet, or one part of that, counted from 1. Undefined stands for a band that is left
 * out, so that a caller gets its turn even while many are skipped.
 */
export function* sheetOf(printing: Printing, part?: number): Generator<Band | undefined> {
  const { run, notes } = printing;
  const { design } = run;
  const facts = wholeSheet(run);
  const fill = (rule: BandRule, spot: Spot, options?: FillOptions) => {
    const band = fillBand(rule, new Reader(run, spot, facts), printing, options);
    return band && forScreen(band);
  };
  const [from, to] =
    part === undefined ? [0, Number.POSITIVE_INFINITY] : [(part - 1) * partLength(design), part * partLength(design)];
  let columnFooters = run.rows.length > 0 ? bandsOf(design, "columnFooter") : [];
  let pageHeaders = bandsOf(design, "pageHeader");
  let index = 0;

  const steps = stepsOf(run);
  let next = steps.next();
  for (; !next.done; next = steps.next()) {
    const step = next.value;
    for (const rule of pageHeaders) yield fill(rule, step.before);
    pageHeaders = [];
    if (isBody(step.rule)) {
      if (index === to) return notes.settle();
      if (index === from && from > 0)
        for (const rule of headersAbove(design, step)) yield fill(rule, step.before, { repeated: true });
      if (index++ >= from) yield fill(step.rule, step.spot, step);
      else if (index % 1000 === 0) yield undefined;
      continue;
    }
    if (step.rule.kind === "summary") {
      for (const rule of columnFooters) yield fill(rule, step.spot);
      columnFooters = [];
    }
    yield fill(step.rule, step.spot);
  }
  for (const rule of [...pageHeaders, ...columnFooters, ...bandsOf(design, "pageFooter")]) yield fill(rule, next.value);
  notes.settle();
}
