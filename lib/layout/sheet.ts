// Lays a run out as one continuous sheet without pages, as the screen, HTML and Excel show it.

import type { RowPosition } from "../compute/replay.ts";
import type { Run } from "../compute/run.ts";
import type { Checkpoint } from "../compute/run-builder.ts";
import type { BandRule } from "../define/design/model.ts";
import { type Band, type Cell, isBlank } from "./band.ts";
import { type BandInstance, findBands, findRepeatedHeaders, isBody, iterateBands } from "./band-sequence.ts";
import { NO_CONTENT } from "./compose.ts";
import type { LayoutContext } from "./context.ts";
import { Evaluator } from "./evaluator.ts";
import { type FillOptions, fillBand } from "./fill.ts";
import { singlePageInfo } from "./page-info.ts";
import type { SheetIndex } from "./sheet-index.ts";

/** A caller gets a chance to yield after this many bands that lie before the range. */
const SKIPPED_PER_YIELD = 1000;

function withoutPageFacts(cell: Cell): Cell {
  const { content } = cell;
  switch (content.kind) {
    case "grid": {
      const cells = content.grid.cells.map(withoutPageFacts);
      return { ...cell, content: { kind: "grid", grid: { ...content.grid, cells } } };
    }
    case "text":
    case "image":
    case "chart":
    case "line":
    case "empty":
      return cell.paged ? { ...cell, content: NO_CONTENT } : cell;
  }
}

/** On one long sheet, "This page" would repeat the grand total, and "Page 1 of 1" would say nothing. */
function adaptToSheet(band: Band): Band | undefined {
  const { kind } = band.rule;
  if (kind === "columnFooter") return band.grid.cells.some(({ paged }) => paged) ? undefined : band;
  if (kind !== "pageHeader" && kind !== "pageFooter") return band;
  const cells = band.grid.cells.map(withoutPageFacts);
  return cells.every(isBlank) ? undefined : { ...band, grid: { ...band.grid, cells } };
}

/** Some of a sheet's lines: from `from` up to, but without, `to`. */
export interface LineRange {
  readonly lines: SheetIndex;
  readonly from: number;
  readonly to: number;
}

/**
 * The bands at the top of the sheet, and then those after a checkpoint. If nothing stands above the body, the page
 * headers are taken out of `pageHeaders` here, so that they are filled at the first row and not at the checkpoint.
 */
function* resumeAt(
  run: Run,
  checkpoint: Checkpoint,
  pageHeaders: BandRule[],
): Generator<BandInstance | undefined, RowPosition> {
  for (const instance of iterateBands(run)) {
    if (instance && instance.rule.kind !== "title" && instance.rule.kind !== "columnHeader") {
      for (const rule of pageHeaders.splice(0)) yield { ...instance, rule, position: instance.before };
      break;
    }
    yield instance;
  }
  return yield* iterateBands(run, undefined, checkpoint);
}

/**
 * The bands of the whole sheet, or a range of them under the title and headers. Undefined stands for a band that is left
 * out, so that a caller can yield to other requests even while many are skipped.
 */
export function* layoutSheet(layout: LayoutContext, range?: LineRange): Generator<Band | undefined> {
  const { run, problems } = layout;
  const { design } = run;
  const pageInfo = singlePageInfo(run);
  const fill = (rule: BandRule, position: RowPosition, options?: FillOptions) => {
    const band = fillBand(rule, new Evaluator(run, position, pageInfo), layout, options);
    return band && adaptToSheet(band);
  };
  const numbered = (band: Band | undefined, line: number) => (band && range ? { ...band, line } : band);
  const { lines, from = 0, to = Number.POSITIVE_INFINITY } = range ?? {};
  const isShown = (rule: BandRule) => lines?.shows(rule) ?? true;
  const start = from > 0 ? lines?.checkpointBefore(from) : undefined;
  // Each of these is printed once, and then taken out of its list.
  const columnFooters = run.rows.length > 0 ? findBands(design, "columnFooter") : [];
  const pageHeaders = findBands(design, "pageHeader");
  let nextLine = start?.line ?? 0;
  let skipped = 0;

  const instances = start ? resumeAt(run, start.checkpoint, pageHeaders) : iterateBands(run);
  let next = instances.next();
  for (; !next.done; next = instances.next()) {
    const instance = next.value;
    if (!instance) {
      yield undefined;
      continue;
    }
    const { rule, position, before } = instance;
    if (pageHeaders.length > 0) for (const header of pageHeaders.splice(0)) yield fill(header, before);
    if (rule.kind === "summary") {
      for (const footer of columnFooters.splice(0)) yield fill(footer, position);
      yield numbered(fill(rule, position), nextLine);
      nextLine++;
      continue;
    }
    if (!isBody(rule)) {
      yield fill(rule, position);
      continue;
    }
    const line = nextLine;
    const hasLine = isShown(rule);
    if (hasLine) nextLine++;
    if (!hasLine || line < from) {
      skipped++;
      if (skipped % SKIPPED_PER_YIELD === 0) yield undefined;
      continue;
    }
    if (nextLine > to) return problems.throwIfCollected();
    if (line === from && from > 0) {
      for (const header of findRepeatedHeaders(design, instance).filter(isShown))
        yield fill(header, before, { repeated: true });
    }
    yield numbered(fill(rule, position, instance), line);
  }
  for (const rule of [...pageHeaders, ...columnFooters, ...findBands(design, "pageFooter")])
    yield fill(rule, next.value);
  problems.throwIfCollected();
}

/** The bands of one part, counted from 1; of all parts if none is given. */
export async function layoutSheetPart(layout: LayoutContext, lines: SheetIndex, part?: number): Promise<Band[]> {
  const bands: Band[] = [];
  const range =
    part === undefined ? undefined : { lines, from: (part - 1) * lines.partLength, to: part * lines.partLength };
  for (const band of layoutSheet(layout, range)) {
    if (band) bands.push(band);
    if (layout.shouldYield()) await layout.yieldNow();
  }
  return bands;
}
