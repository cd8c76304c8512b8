// The paper, orientation and theme that a run may choose. A report is defined anew for each such choice.
import { GreenbarError, isGreenbarError } from "../errors/greenbar-error.ts";
import { quote, suggestion } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import type { Draft } from "./api/builder.ts";
import type { SharedOptions } from "./api/report-schema.ts";
import { checkReport } from "./check.ts";
import type { Paper } from "./paper.ts";
import type { Report } from "./report.ts";
import type { ProjectContext } from "./settings.ts";

export type PaperName = "a4" | "letter";
export type Orientation = "portrait" | "landscape";

/** What is left out stays as the report has it. */
export interface Appearance {
  readonly paper?: PaperName;
  readonly orientation?: Orientation;
  /** One of the project's `themes`. */
  readonly theme?: string;
}

/** Each size's shorter and longer side, in whole points. */
const PAPER_SIDES: Record<PaperName, string> = { a4: "595 842", letter: "612 792" };

/** Undefined for a size that a run cannot choose. */
export function findPaperName({ width, height }: Paper): PaperName | undefined {
  const sides = [Math.min(width, height), Math.max(width, height)].map(Math.round).join(" ");
  return (Object.keys(PAPER_SIDES) as PaperName[]).find((name) => PAPER_SIDES[name] === sides);
}

function getOrientation({ width, height }: Paper): Orientation {
  return width > height ? "landscape" : "portrait";
}

/** Whether a report is made for one sheet: a size of its own, labels, a letterhead, or a template that sets its own pages. */
export function hasFixedPaper(report: Report, { page }: SharedOptions): boolean {
  const { size } = { ...report.projectContext.shared.page, ...page };
  const hasOwnSize = typeof size === "object";
  const { background, laterBackground } = report.paper;
  const isLabels = report.flow?.direction === "across";
  const hasLetterhead = [background, laterBackground].some((each) => /\.pdf$/i.test(each?.file ?? ""));
  return hasOwnSize || isLabels || hasLetterhead || report.template !== undefined;
}

function changesPaper({ paper }: Report, chosen: Appearance): boolean {
  const changesSize = chosen.paper !== undefined && chosen.paper !== findPaperName(paper);
  const turns = chosen.orientation !== undefined && chosen.orientation !== getOrientation(paper);
  return changesSize || turns;
}

export function checkThemeName(name: string | undefined, { themes }: ProjectContext): void {
  if (name === undefined || Object.hasOwn(themes, name)) return;
  const hint = suggestion(name, Object.keys(themes));
  throw new GreenbarError(
    "invalid-option",
    msg("theme.unknown", "There is no theme {name}.", { name: quote(name) }, hint),
  );
}

/** A chosen theme takes the place of one that the report names, and is laid over one that it spells out. */
export function applyAppearance<Options extends SharedOptions>(
  options: Options,
  { paper, orientation, theme }: Appearance,
  { themes }: ProjectContext,
): Options {
  const page = { ...options.page, ...(paper && { size: paper }), ...(orientation && { orientation }) };
  if (theme === undefined) return { ...options, page };
  const own = typeof options.theme === "string" ? {} : options.theme;
  return { ...options, page, theme: { ...own, ...themes[theme] } };
}

/** `report` is what `draft` gives without a choice. A definition that does not suit the choice is a refusal of it. */
export function defineWithAppearance(report: Report, draft: Draft, chosen: Appearance): Report {
  const { id, projectContext } = report;
  if (changesPaper(report, chosen) && hasFixedPaper(report, draft.options))
    throw new GreenbarError(
      "invalid-option",
      msg("paper.fixed", "The report {id} is made for one paper, so its size and orientation cannot be chosen.", {
        id: quote(id),
      }),
    );
  try {
    return checkReport(
      id,
      { ...draft, options: applyAppearance(draft.options, chosen, projectContext) },
      projectContext,
    );
  } catch (cause) {
    if (!isGreenbarError(cause) || cause.code !== "invalid-definition") throw cause;
    const message = msg("paper.unsuited", "The report {id} does not fit the chosen paper or theme.", { id: quote(id) });
    throw new GreenbarError("invalid-option", message, { problems: cause.problems, cause });
  }
}
