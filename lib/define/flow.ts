// Checks a report's `.flow`, and says how wide its bands are.
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import type { BandKind } from "./api/bands.ts";
import { type Flow, flowSchema } from "./api/flow-schema.ts";
import type { BuilderCalls } from "./builder-calls.ts";
import type { Diagnostics } from "./diagnostics.ts";
import type { Paper } from "./paper.ts";

interface OnPaper {
  readonly flow: Flow | undefined;
  readonly paper: Paper;
}

/** `tabular` is whether it has the columns of the report's table. */
interface BandFacts {
  readonly kind: BandKind;
  readonly tabular: boolean;
}

const MAX_SKIPPED_PLACES = 10_000;
/** In points. */
const MIN_COLUMN_WIDTH = 20;

function flowColumnWidth({ columns, gap }: Flow, { innerWidth }: Paper): number {
  return (innerWidth - gap * (columns - 1)) / columns;
}

export function defineFlow(
  calls: BuilderCalls,
  paper: Paper,
  isSubreport: boolean,
  diagnostics: Diagnostics,
): Flow | undefined {
  if (!calls.has("flow")) return undefined;
  const at = diagnostics.at("flow").from(calls.origin("flow"));
  const flow = at.parse(flowSchema, calls.single("flow") ?? {});
  if (isSubreport) {
    at.fault("a subreport has no pages of its own to divide into columns.");
    return undefined;
  }
  if (flow && flowColumnWidth(flow, paper) < MIN_COLUMN_WIDTH) {
    at.fault("its columns do not fit the page.");
    return undefined;
  }
  return flow;
}

/** Whether a band stands in one of a flow's columns. Across, only the rows do, and their groups' bands span the page. */
export function isInFlow({ kind, tabular }: BandFacts, { direction }: Flow): boolean {
  if (kind === "detail" || kind === "columnHeader") return true;
  if (direction === "across") return false;
  return kind.startsWith("detail") || kind.startsWith("group") || (kind === "summary" && tabular);
}

/** The width of the report's rows. */
export function tableWidth({ flow, paper }: OnPaper): number {
  return flow ? flowColumnWidth(flow, paper) : paper.innerWidth;
}

export function bandWidth(band: BandFacts, report: OnPaper): number {
  return report.flow && isInFlow(band, report.flow) ? tableWidth(report) : report.paper.innerWidth;
}

/** How far a column of the flow is from the start margin. */
export function flowColumnOffset(column: number, report: OnPaper): number {
  return column * (tableWidth(report) + (report.flow?.gap ?? 0));
}

export function countSkippedPlaces({ flow }: OnPaper, params: object): number {
  const skip = (typeof flow?.skip === "function" ? flow.skip({ params }) : flow?.skip) ?? 0;
  if (typeof skip === "number" && Number.isInteger(skip) && skip >= 0 && skip <= MAX_SKIPPED_PLACES) return skip;
  const values = { skip: String(skip), most: MAX_SKIPPED_PLACES };
  throw new GreenbarError(
    "render-failed",
    msg("flow.bad-skip", "The places to skip must be a whole number from 0 to {most}, and not {skip}.", values),
  );
}
