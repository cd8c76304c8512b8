import type { Account } from "../access/accounts.ts";
import { type Caller, callerOf } from "../access/gate.ts";
import { covers, rightsFor } from "../data/rights.ts";
import { refusal } from "../define/access.ts";
import { sampleOf } from "../define/params/parameter.ts";
import { viewerFor } from "../project/asking.ts";
import type { Engine } from "../project/engine.ts";
import type { Job } from "./job.ts";

/** A job runs with the rights that its owner has at that moment. */
export function ownerAsCaller({ databases }: Engine, account: Account | undefined): Caller {
  if (!account || account.disabled || (account.demo && !databases.isDemo))
    throw refusal("Its owner's account is disabled.");
  return callerOf(account);
}

/** Whether a caller may, by the present definition and their present rights, see all that a job has read. */
export async function isEntitled(engine: Engine, caller: Caller, { brief, outcome }: Job): Promise<boolean> {
  if (!outcome) return false;
  try {
    const report = await engine.catalogue.report(brief.report, caller);
    const viewer = viewerFor(engine.setup, caller);
    // A parameter that was added since needs some value for the query to be built.
    const values = report.parameters.map((parameter) => [
      parameter.name,
      Object.hasOwn(outcome.values, parameter.name)
        ? (outcome.values[parameter.name] ?? undefined)
        : parameter.optional
          ? undefined
          : sampleOf(parameter, { ...report.conventions, now: new Date() }),
    ]);
    return covers(viewer.user, rightsFor(report, Object.fromEntries(values), viewer), outcome.rights);
  } catch {
    // Rights that cannot be worked out are none.
    return false;
  }
}
