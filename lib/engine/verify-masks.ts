// The part of `greenbar check` that tells an author what masked readers would be refused.
import { guardMasks, maskedReports } from "../data/mask-guard.ts";
import type { Viewer } from "../data/masks.ts";
import { findLeakInOptions, OptionGuard } from "../data/option-guard.ts";
import { traceOptions } from "../data/options.ts";
import { listReportsToRun } from "../data/queries.ts";
import type { Params } from "../data/statement.ts";
import { withTransactions } from "../data/transactions.ts";
import { isOpenTo } from "../define/access.ts";
import type { Diagnostics } from "../define/diagnostics.ts";
import type { Parameter } from "../define/params/parameter.ts";
import { readQuery } from "../define/query/query.ts";
import type { Report } from "../define/report.ts";
import { isGreenbarError } from "../errors/greenbar-error.ts";
import { inEnglish } from "../errors/message.ts";
import type { Databases } from "./databases.ts";

/** The made-up values and readers that a report's queries are checked with. */
export interface Trials {
  readonly params: readonly Params[];
  readonly viewers: readonly Viewer[];
  readonly timeZone: string;
  readonly limits: Report["limits"];
  readonly signal: AbortSignal | undefined;
  /** Gathers what could not be checked, or fails only for some. */
  readonly warnings: Set<string>;
}

interface MaskCheck {
  readonly report: Report;
  readonly databases: Databases;
  readonly viewer: Viewer;
  readonly trials: Trials;
  readonly diagnostics: Diagnostics;
}

function describeReader({ user }: Viewer): string {
  return user.roles.length === 0 ? "a reader without roles" : `a reader with the role ${user.roles.join(" and ")}`;
}

/** A refusal is a fault if it holds for all values, and else a warning: a filter may be meant for other roles. */
async function verifyRun({ report, databases, viewer, trials, diagnostics }: MaskCheck): Promise<void> {
  const at = diagnostics.at("mask").from(report.findOrigin("mask") ?? report.findOrigin());
  const refusals = new Set<string>();
  let runsForSome = false;
  for (const params of trials.params) {
    try {
      const request = { ...trials, viewer, discreet: () => false };
      const sources = listReportsToRun(report, viewer.user).map(({ source }) => source);
      await withTransactions(sources, databases.source, request, (inTransaction) =>
        guardMasks(report, params, viewer.user, inTransaction),
      );
      runsForSome = true;
    } catch (error) {
      if (!isGreenbarError(error) || error.code === "database-unreachable") throw error;
      if (error.code === "forbidden") refusals.add(error.message);
      // One with problems is from a query that throws on the made-up values, which has had its warning.
      else if (error.problems.length === 0) at.fault(error.message);
    }
  }
  for (const reason of refusals) {
    const message = `${describeReader(viewer)} is refused${runsForSome ? " for some values" : ""}: ${reason}`;
    if (runsForSome) trials.warnings.add(`${at.name}: ${message}`);
    else at.fault(message);
  }
}

/** An option list's query, from the first values that it can be built with. */
function buildOptionsQuery(parameter: Parameter, { viewer, trials }: MaskCheck) {
  if (typeof parameter.options !== "function") return undefined;
  for (const params of trials.params) {
    try {
      return readQuery(parameter.options({ params, user: viewer.user }));
    } catch {
      // A list that throws on made-up values has had its warning.
    }
  }
  return undefined;
}

/** A list that is withheld is a fault if the report cannot run without a value from it, and else a warning. */
async function verifyOptions(check: MaskCheck): Promise<void> {
  const { report, databases, viewer, trials, diagnostics } = check;
  const request = { ...trials, viewer };
  const guard = new OptionGuard({
    report,
    viewer,
    timeZone: trials.timeZone,
    source: databases.source,
    trials: trials.params,
    // A real value would take reading rows, which a check never does.
    realValues: async () => ({}),
  });
  const secrets = await guard.secrets();
  if (!secrets) return;
  for (const parameter of report.parameters) {
    const query = buildOptionsQuery(parameter, check);
    if (!query) continue;
    const traced = await traceOptions(parameter, query, await databases.source(parameter.source), request);
    const leak = findLeakInOptions(traced, secrets);
    if (!leak) continue;
    const at = diagnostics
      .at("params")
      .from(report.findOrigin("params", parameter.name))
      .at(`"${parameter.name}" > options`);
    const message = `${describeReader(viewer)} is offered none: ${inEnglish(leak)}`;
    if (parameter.optional) trials.warnings.add(`${at.name}: ${message}`);
    else at.fault(message);
  }
}

export async function verifyMasks(
  report: Report,
  databases: Databases,
  trials: Trials,
  diagnostics: Diagnostics,
): Promise<void> {
  for (const viewer of trials.viewers) {
    if (!isOpenTo(viewer.user, report) || maskedReports(report, viewer.user).length === 0) continue;
    const check = { report, databases, viewer, trials, diagnostics };
    await verifyRun(check);
    await verifyOptions(check);
  }
}
