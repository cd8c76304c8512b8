// Builds the "Report" tab of a report's page: one part of the report as HTML, with its outline and search.

import { renderToStaticMarkup } from "react-dom/server";
import type { FittedChart } from "../../charts/fitted.ts";
import { ordinalOf } from "../../compute/group-walk.ts";
import { humanize } from "../../define/humanize.ts";
import { cachedMatches, cachedOutline } from "../../engine/cached-results.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import { searchable } from "../../format/text.ts";
import type { Band } from "../../layout/band.ts";
import { formatGroupLabel } from "../../layout/outline.ts";
import { containsText } from "../../layout/search.ts";
import { layoutSheetPart } from "../../layout/sheet.ts";
import { SheetIndex } from "../../layout/sheet-index.ts";
import { cssLength } from "../../render/html/css.ts";
import type { Attributes } from "../../render/html/draw-context.ts";
import { Sheet } from "../../render/html/sheet.tsx";
import { createSheetView } from "../../render/html/view.ts";
import { parseCount } from "../http/query.ts";
import { type Pagination, resolvePage, type ViewRequest } from "./view.ts";

export interface Search {
  readonly text: string;
  readonly matches: number;
  /** From 1. */
  readonly match: number;
}

/** One part of the report itself. */
export interface SheetScreen extends Pagination {
  readonly kind: "report";
  /** Markup is several times quicker to send than a tree of elements. React wrote it, so data in it is only text. */
  readonly html: string;
  /** Each is drawn by the browser, into the element whose `data-chart` is its index. */
  readonly charts: readonly FittedChart[];
  /** As a CSS length. */
  readonly width: string;
  /** The names of the groups, outermost first, and how many of them are shown without their rows. */
  readonly groups: readonly string[];
  readonly depth: number | undefined;
  readonly outline: readonly { level: number; label: string; page: number; line: number }[];
  readonly search: Search | undefined;
}

async function findMatch({ held, layout, query }: ViewRequest): Promise<(Search & { line?: number }) | undefined> {
  const text = query.get("_find")?.trim().slice(0, 200);
  if (!text) return undefined;
  const wanted = parseCount(query, "_match") ?? 1;
  const { value: found, release } = await cachedMatches(held, searchable(text), layout.fonts, layout);
  try {
    const match = Math.min(wanted, found.length);
    return { text, matches: found.length, match, line: found.range(Math.max(0, match - 1)).next().value };
  } finally {
    release();
  }
}

/** The target of a link: the current match of a search, or a group's header for the outline. */
function anchorId({ line }: Band, opensGroup: boolean, matchLine: number | undefined): string | undefined {
  if (line === undefined) return undefined;
  if (line === matchLine) return "found";
  return opensGroup ? `line-${line}` : undefined;
}

/** How deep a band lies among the groups, by which the browser collapses them. Details lie below the innermost. */
function nestingLevel({ rule, position }: Band, groupCount: number): number | undefined {
  if (rule.kind.startsWith("group")) return rule.level;
  return rule.kind.startsWith("detail") ? groupCount + (position?.treeLine?.depth ?? 0) : undefined;
}

/** Names a line of a tree on its button. */
function findFirstWords({ grid }: Band): string | undefined {
  const texts = grid.cells.flatMap(({ content }) => (content.kind === "text" && !content.numeric ? content.text : []));
  return texts.find(Boolean);
}

export async function buildSheetScreen(request: ViewRequest): Promise<SheetScreen> {
  const { held, layout, query } = request;
  const { run } = held;
  const groups = run.design.report.groups.map(({ name }) => run.design.translate(humanize(name)));
  const search = await findMatch(request);
  const depth = search ? undefined : parseCount(query, "_depth");
  if (depth && depth > groups.length)
    throw new GreenbarError(
      "invalid-option",
      msg("request.depth-too-great", "_depth can be at most {length} for this report.", { length: groups.length }),
    );
  const lines = new SheetIndex(run, depth);
  const { page, pages } = resolvePage(
    { held, page: request.page ?? lines.findPart(search?.line ?? 0) },
    lines.partCount,
  );
  const bands = await layoutSheetPart(layout, lines, page);

  const marksOf = (band: Band): Attributes => {
    const { rule, position } = band;
    const group = rule.kind === "groupHeader" ? position?.groups[rule.level] : undefined;
    const treeLine = position?.treeLine;
    return {
      id: anchorId(band, group !== undefined, search?.line),
      // A line of a tree ends the branches before it, as a group's header does, but only a parent can be folded.
      "data-leaf": treeLine && !treeLine.hasChildren ? "" : undefined,
      "data-level": nestingLevel(band, groups.length),
      "data-group": group ? `group ${ordinalOf(group, rule.level)}` : treeLine && `line ${treeLine.index}`,
      "data-label": group ? formatGroupLabel(run, group, rule.level, position) : treeLine && findFirstWords(band),
    };
  };
  const view = createSheetView(layout, bands);
  const wanted = searchable(search?.text ?? "");
  const charts: FittedChart[] = [];
  const drawChartSlot = (chart: FittedChart) => {
    const index = charts.length;
    charts.push(chart);
    return <div data-chart={index} />;
  };
  const html = renderToStaticMarkup(
    <Sheet
      view={view}
      bands={bands}
      bandAttributes={marksOf}
      isFound={search && ((cell) => containsText(cell, wanted))}
      drawChart={drawChartSlot}
    />,
  );
  const outline = (await cachedOutline(held, layout))
    .filter(({ level }) => level < (depth ?? groups.length))
    .map(({ level, label, group }) => {
      const line = lines.findLine(group, level);
      return { level, label, line, page: lines.findPart(line) };
    });
  return { kind: "report", page, pages, html, charts, width: cssLength(view.width), groups, depth, outline, search };
}
