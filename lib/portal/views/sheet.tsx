// Builds the "Report" tab of a report's page: one part of the report as HTML, with its outline and search.

import { renderToStaticMarkup } from "react-dom/server";
import type { FittedChart } from "../../charts/fitted.ts";
import { type FluidChart, fitToWidths } from "../../charts/fluid.ts";
import { ordinalOf } from "../../compute/group-walk.ts";
import type { Design } from "../../define/design/model.ts";
import { humanize } from "../../define/humanize.ts";
import { cachedMatches, cachedOutline } from "../../engine/cached-results.ts";
import { invalidOptionError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import { searchable } from "../../format/text.ts";
import type { Band } from "../../layout/band.ts";
import { formatGroupLabel } from "../../layout/outline.ts";
import { containsText } from "../../layout/search.ts";
import { layoutSheetPart } from "../../layout/sheet.ts";
import { SheetIndex } from "../../layout/sheet-index.ts";
import { cssLength } from "../../render/html/css.ts";
import type { Attributes } from "../../render/html/draw-context.ts";
import { withScaledPhotos } from "../../render/html/photos.ts";
import { Sheet } from "../../render/html/sheet.tsx";
import { createSheetView, type SheetView } from "../../render/html/view.ts";
import { parseCount } from "../http/query.ts";
import { withoutTitle } from "./sheet-title.ts";
import { fillsScreen, findFlow, type ScreenFlow, withoutStripes } from "./sheet-width.ts";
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
  readonly charts: readonly FluidChart[];
  /** The paper's, as a CSS length. */
  readonly width: string;
  /** Whether it takes the screen's width. A letter or a form keeps the paper's. */
  readonly fills: boolean;
  /** Set if its rows stand in several columns. */
  readonly flow: ScreenFlow | undefined;
  /** Whether all its rows are taken in at a glance, so that it needs no search or outline. */
  readonly isShort: boolean;
  /** The groups that can be shown without their rows, outermost first. */
  readonly depths: readonly { readonly depth: number; readonly name: string }[];
  readonly depth: number | undefined;
  readonly outline: readonly { level: number; label: string; page: number; line: number }[];
  readonly search: Search | undefined;
}

const MAX_SHORT_BANDS = 20;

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

/** A group is offered if it has a band of its own, and there are bands below it to leave out. */
function listDepths({ report, bands, translate }: Design): SheetScreen["depths"] {
  const groupLevels = bands.filter(({ kind }) => kind.startsWith("group")).map(({ level }) => level);
  const hasDetails = bands.some(({ kind }) => kind.startsWith("detail"));
  return report.groups.flatMap(({ name }, level) => {
    const hidesRows = hasDetails || groupLevels.some((other) => other > level);
    return groupLevels.includes(level) && hidesRows ? { depth: level + 1, name: translate(humanize(name)) } : [];
  });
}

export async function buildSheetScreen(request: ViewRequest): Promise<SheetScreen> {
  const { held, layout, query } = request;
  const { run } = held;
  const { design } = run;
  const { groups } = design.report;
  const search = await findMatch(request);
  const depth = search ? undefined : parseCount(query, "_depth");
  if (depth && depth > groups.length)
    throw invalidOptionError(
      msg("request.depth-too-great", "_depth can be at most {length} for this report.", { length: groups.length }),
    );
  const lines = new SheetIndex(run, depth);
  const { page, pages } = resolvePage(
    { held, page: request.page ?? lines.findPart(search?.line ?? 0) },
    lines.partCount,
  );
  const flow = findFlow(design);
  const part = withoutTitle(await layoutSheetPart(layout, lines, page), run);
  const bands = await withScaledPhotos(flow?.direction === "across" ? withoutStripes(part, design) : part, layout);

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
  const wanted = searchable(search?.text ?? "");
  const onPaper = createSheetView(layout, bands);
  const charts: FluidChart[] = [];
  const slots = new Map<FittedChart, number>();
  const view: SheetView = {
    ...onPaper,
    width: flow?.width ?? onPaper.width,
    fit(data, _, style) {
      const chart = fitToWidths((width) => onPaper.fit(data, width, style));
      slots.set(chart.narrowest, charts.length);
      charts.push(chart);
      return chart.narrowest;
    },
  };
  const html = renderToStaticMarkup(
    <Sheet
      fluid
      view={view}
      bands={bands}
      bandAttributes={marksOf}
      isFound={search && ((cell) => containsText(cell, wanted))}
      drawChart={(chart) => <div data-chart={slots.get(chart)} />}
    />,
  );
  const outline = (await cachedOutline(held, layout))
    .filter(({ level }) => level < (depth ?? groups.length))
    .map(({ level, label, group }) => {
      const line = lines.findLine(group, level);
      return { level, label, line, page: lines.findPart(line) };
    });
  return {
    kind: "report",
    page,
    pages,
    html,
    charts,
    width: cssLength(onPaper.width),
    fills: flow !== undefined || fillsScreen(design, bands),
    flow,
    isShort: depth === undefined && pages === 1 && bands.length <= MAX_SHORT_BANDS,
    depths: listDepths(design),
    depth,
    outline,
    search,
  };
}
