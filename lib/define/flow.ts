// Checks a report's `.flow`, and says how wide its bands are.
import type { BandKind } from "./api/bands.ts";
import { type Flow, flowSchema } from "./api/flow-schema.ts";
import type { BuilderCalls } from "./builder-calls.ts";
import type { Diagnostics } from "./diagnostics.ts";
import type { Paper } from "./length.ts";

/** In points. */
const MIN_COLUMN_WIDTH = 20;

export function flowColumnWidth({ columns, gap }: Flow, { innerWidth }: Paper): number {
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
  if (isSubreport) at.fault("a subreport has no pages of its own to divide into columns.");
  else if (flow && flowColumnWidth(flow, paper) < MIN_COLUMN_WIDTH) at.fault("its columns do not fit the page.");
  else return flow;
  return undefined;
}

/** Whether a band stands in one of a flow's columns. Across, only the rows do, and their groups' bands span the page. */
export function isInFlow(kind: BandKind, { direction }: Flow): boolean {
  if (direction === "across") return kind === "detail" || kind.startsWith("column");
  return kind.startsWith("detail") || kind.startsWith("group") || kind.startsWith("column");
}

export function bandWidth(kind: BandKind, { flow, paper }: { flow: Flow | undefined; paper: Paper }): number {
  return flow && isInFlow(kind, flow) ? flowColumnWidth(flow, paper) : paper.innerWidth;
}
