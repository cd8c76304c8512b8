// Fills bands for pages that Word has yet to break. A page's number and the count of pages become fields. To find them
// in a formatted text, the band is filled again with numbers that no page has.

import type { RowPosition } from "../../compute/replay.ts";
import type { BandRule } from "../../define/design/model.ts";
import type { Band, Cell, Grid, Text } from "../../layout/band.ts";
import { NO_CONTENT } from "../../layout/compose.ts";
import type { LayoutContext } from "../../layout/context.ts";
import { Evaluator } from "../../layout/evaluator.ts";
import { type FillOptions, fillBand } from "../../layout/fill.ts";
import { type PageInfo, singlePageInfo } from "../../layout/page-info.ts";
import { ProblemLog } from "../../layout/problem-log.ts";
import type { TextRun } from "../../layout/rich-text.ts";
import { blocksOf } from "../../layout/text.ts";

export interface FieldRun extends TextRun {
  readonly field?: "number" | "count";
}

const MARKS = { number: 7_391_537, count: 8_264_719 };

/** The ways in which a mark may be printed, each with the field that it stands for. */
function listSpellings(locale: string): Map<string, FieldRun["field"]> {
  const spellings = new Map<string, FieldRun["field"]>();
  for (const field of ["number", "count"] as const) {
    const mark = MARKS[field];
    const ungrouped = mark.toLocaleString(locale, { useGrouping: false });
    for (const text of [String(mark), ungrouped, mark.toLocaleString(locale)]) spellings.set(text, field);
  }
  return spellings;
}

/** Undefined if the text has no mark. */
function withFields(content: Text, locale: string): Text | undefined {
  const spellings = listSpellings(locale);
  const pattern = new RegExp(`(${[...spellings.keys()].join("|").replaceAll(".", "\\.")})`);
  if (!pattern.test(content.text)) return undefined;
  const split = (run: TextRun) =>
    run.text.split(pattern).map((text): FieldRun => {
      const field = spellings.get(text);
      return { ...run, text: field ? "1" : text, field };
    });

  return {
    ...content,
    // Columns are sized by this text, so it has room for a long number.
    text: content.text.replace(new RegExp(pattern, "g"), "999"),
    blocks: blocksOf(content).map((block) => ({ ...block, runs: block.runs.flatMap(split) })),
  };
}

/** Changes each cell that is not a grid, given the cell at its place in other fillings of the same band. */
function mapCells(
  grid: Grid,
  others: readonly (Grid | undefined)[],
  change: (cell: Cell, others: (Cell | undefined)[]) => Cell,
): Grid {
  const cells = grid.cells.map((cell, index): Cell => {
    const twins = others.map((other) => other?.cells[index]);
    if (cell.content.kind !== "grid") return change(cell, twins);
    const grids = twins.map((twin) => (twin?.content.kind === "grid" ? twin.content.grid : undefined));
    return { ...cell, content: { kind: "grid", grid: mapCells(cell.content.grid, grids, change) } };
  });
  return { ...grid, cells };
}

const textOf = (cell: Cell | undefined) => (cell?.content.kind === "text" ? cell.content : undefined);

/** A failure here comes from the made-up page, and is not the report's. */
function fillMarked(rule: BandRule, position: RowPosition, page: PageInfo, layout: LayoutContext): Grid | undefined {
  const evaluator = new Evaluator(layout.run, position, { ...page, ...MARKS });
  return fillBand(rule, evaluator, { ...layout, problems: new ProblemLog("collect") })?.grid;
}

/** A band of the body, as on screen but for its page numbers. A column footer that needs its page is left out. */
export function fillBodyBand(
  rule: BandRule,
  position: RowPosition,
  layout: LayoutContext,
  options?: FillOptions,
): Band | undefined {
  const page = singlePageInfo(layout.run);
  const evaluator = new Evaluator(layout.run, position, page);
  const band = fillBand(rule, evaluator, layout, options);
  if (!band?.grid.cells.some(({ paged }) => paged)) return band;
  if (rule.kind === "columnFooter") return undefined;
  const grid = mapCells(band.grid, [fillMarked(rule, position, page, layout)], (cell, [marked]) => {
    const text = cell.paged ? textOf(marked) : undefined;
    return { ...cell, content: (text && withFields(text, layout.run.design.conventions.locale)) ?? cell.content };
  });
  return { ...band, grid };
}

/**
 * A band for the header or footer of a section's first page, or of its later ones. Word prints the same on each page, so
 * a text is left out if it depends on the page's rows, or differs between the start and the end of the section.
 */
export function fillPageBand(
  rule: BandRule,
  { start, end }: { readonly start: RowPosition; readonly end: RowPosition },
  pageNumber: number,
  layout: LayoutContext,
): Band | undefined {
  const page = { ...singlePageInfo(layout.run), paged: true, number: pageNumber, count: MARKS.count };
  const band = fillBand(rule, new Evaluator(layout.run, start, page), layout);
  if (!band) return undefined;
  const atStart = fillMarked(rule, start, page, layout);
  const atEnd = fillMarked(rule, end, { ...page, total: () => null }, layout);
  const grid = mapCells(band.grid, [atStart, atEnd], (cell, [first, last]) => {
    const text = textOf(first);
    const isSteady = text?.text === textOf(last)?.text;
    if (isSteady && !cell.paged) return cell;
    const content = isSteady && text ? withFields(text, layout.run.design.conventions.locale) : undefined;
    return { ...cell, content: content ?? NO_CONTENT };
  });
  return { ...band, grid };
}
