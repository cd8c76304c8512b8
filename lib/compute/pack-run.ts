// Makes the run of a pack, which holds the runs of its parts.
import { runAtOnce } from "../concurrency/steps.ts";
import { createYielder } from "../concurrency/yielder.ts";
import type { Limits } from "../define/limits.ts";
import type { Report } from "../define/report.ts";
import { type Closable, completeRun } from "./arrange/arrange.ts";
import { designFor } from "./read-statement.ts";
import {
  closerOf,
  closingOnFailure,
  flattenRuns,
  type Recording,
  type ReportToRun,
  type Run,
  type RunRequest,
  runRecorded,
  runReports,
} from "./run.ts";
import { RunBuilder } from "./run-builder.ts";

/** A part, with the values and conventions that it is run with. */
export interface PartToRun extends Pick<RunRequest, "parameters" | "conventions"> {
  readonly report: Report;
}

const NO_COLUMNS = {
  selection: { fields: [], optional: [], ordered: false },
  fields: [],
  keyFields: [],
  keyColumns: [],
};

/** A transaction has one set of limits. It gets the most that any part allows, so no part fails that runs alone. */
function widestLimits(pack: Report, parts: readonly PartToRun[]): Limits {
  const names = Object.keys(pack.limits) as (keyof Limits)[];
  const widest = names.map((name) => [name, Math.max(...parts.map(({ report }) => report.limits[name]))]);
  return Object.fromEntries(widest);
}

function toReportsToRun(parts: readonly PartToRun[], request: RunRequest): ReportToRun[] {
  const { debug } = request;
  return parts.map(({ report, parameters, conventions }, index) => ({
    report,
    request: {
      ...request,
      parameters,
      conventions,
      debug: debug && ((name, content) => debug(`part-${index + 1}/${name}`, content)),
    },
  }));
}

async function replayParts(parts: readonly ReportToRun[], recordings: readonly Recording[], opened: Closable[]) {
  const runs: Run[] = [];
  for (const { report, request } of parts) {
    const run = await runRecorded(report, request, recordings.slice(runs.flatMap(flattenRuns).length));
    opened.push(run);
    runs.push(run);
  }
  return runs;
}

/**
 * Reads the parts in one transaction for each source, or else from recordings. The pack's own run has no fields, and
 * a row for each of theirs, so that whatever counts a run's rows counts the whole pack's.
 */
export function runPack(
  pack: Report,
  parts: readonly PartToRun[],
  request: RunRequest,
  recordings?: readonly Recording[],
): Promise<Run> {
  const { parameters, conventions, now, viewer, signal } = request;
  const started = performance.now();
  const reports = toReportsToRun(parts, request);
  return closingOnFailure(async (opened) => {
    const packParts = recordings
      ? await replayParts(reports, recordings, opened)
      : await runReports(reports, { ...request, limits: widestLimits(pack, parts) }, opened);
    const design = designFor(pack, NO_COLUMNS, conventions);
    const builder = new RunBuilder({ ...NO_COLUMNS, design, params: parameters.values });
    opened.push(builder);
    const yielder = createYielder(signal);
    for (let left = packParts.reduce((sum, { rows }) => sum + rows.length, 0); left > 0; left--) {
      builder.add([]);
      if (yielder.shouldYield()) await yielder.yieldNow();
    }
    return {
      ...runAtOnce(completeRun(builder.finish(), opened)),
      parameters,
      now,
      user: viewer.user,
      parts: new Map(),
      packParts,
      relatedRanks: (packParts[0] as Run).relatedRanks,
      limited: false,
      milliseconds: performance.now() - started,
      close: closerOf(opened),
    };
  });
}
