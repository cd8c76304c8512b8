// Decides who may open a job's files, and with whose rights a job runs.

import { eq } from "drizzle-orm";
import type { Account } from "../access/accounts.ts";
import { accountAsCaller, type Caller, mayOpen } from "../access/caller.ts";
import { accounts } from "../access/schema.ts";
import { isTreatedAlike, meetsRequirements } from "../data/requirements.ts";
import { collectScopes, computeRights, rightsCover } from "../data/rights.ts";
import { buildQuery } from "../data/statement.ts";
import { forbiddenError } from "../define/access.ts";
import type { User } from "../define/api/user.ts";
import { sampleValue } from "../define/params/sample-values.ts";
import type { Report } from "../define/report.ts";
import type { Engine } from "../engine/engine.ts";
import { createViewer } from "../engine/prepare-request.ts";
import { msg } from "../errors/message.ts";
import type { Store } from "../store/store.ts";
import { readStoredFile } from "./files.ts";
import type { Job } from "./job.ts";
import type { JobOutcome } from "./stored.ts";

type Params = Readonly<Record<string, unknown>>;

/** A job runs with the rights that its owner has at that moment. */
export function ownerAsCaller({ databases }: Engine, account: Account | undefined): Caller {
  if (!account || account.disabled || (account.demo && !databases.isDemo))
    throw forbiddenError(msg("job.owner-disabled", "Its owner's account is disabled."));
  return accountAsCaller(account);
}

/** The values that a job ran with. A parameter that was added since needs some value for the query to be built. */
function restoreParams(report: Report, { values }: JobOutcome): Params {
  const parseContext = { ...report.conventions, now: new Date() };
  return Object.fromEntries(
    report.parameters.map((parameter) => {
      if (Object.hasOwn(values, parameter.name)) return [parameter.name, values[parameter.name] ?? undefined];
      return [parameter.name, parameter.optional ? undefined : sampleValue(parameter, parseContext)];
    }),
  );
}

/** The names in the header of a snapshot's CSV file. */
async function readStoredFieldNames(store: Store, { files }: JobOutcome): Promise<string[] | undefined> {
  const csv = files.find(({ format }) => format === "csv");
  if (!csv) return undefined;
  const { value: firstChunk } = await readStoredFile(store, csv.id).next();
  const [header = ""] = String(firstChunk).split("\r\n", 1);
  const cells = header.match(/"(?:[^"]|"")*"|[^,]+/g) ?? [];
  return cells.map((cell) => cell.replace(/^"(.*)"$/s, "$1").replaceAll('""', '"'));
}

/**
 * For a snapshot without stored rules: whether the report's current rules can stand in for them. They can if it still
 * selects every stored field, and still has a scope if the snapshot had one.
 */
async function isStillGuarded(store: Store, report: Report, outcome: JobOutcome, user: User): Promise<boolean> {
  if (outcome.rights.scopes.length > 0 && !report.scoped) return false;
  const { selection } = buildQuery(report, restoreParams(report, outcome), user);
  const selected = selection?.fields.map(({ name }) => name) ?? [];
  const stored = await readStoredFieldNames(store, outcome);
  return stored?.every((name) => selected.includes(name)) ?? false;
}

async function isOwner(store: Store, { user }: Caller, { accountId }: Job): Promise<boolean> {
  const [owner] = await store.select({ email: accounts.email }).from(accounts).where(eq(accounts.id, accountId));
  return owner !== undefined && owner.email === user.id;
}

async function passesStoredAndCurrentRules(
  engine: Engine,
  caller: Caller,
  job: Job,
  outcome: JobOutcome,
): Promise<boolean> {
  const viewer = createViewer(engine.project, caller);
  const { user } = viewer;
  const { rights, requirements } = outcome;
  const report = await engine.catalogue.findUnchecked(job.spec.report);
  const values = report ? restoreParams(report, outcome) : {};
  if (report) {
    const passesCurrentRules =
      mayOpen(caller, report.id, report) && rightsCover(user, computeRights(report, values, viewer), rights);
    if (!passesCurrentRules) return false;
  }

  if (requirements) {
    const currentScopes = report ? collectScopes(report, values, user) : [];
    return isTreatedAlike(viewer, rights, requirements.sources) && meetsRequirements(user, requirements, currentScopes);
  }
  // An older outcome does not record its rules. Only its owner may open it, unless today's report still guards it.
  const store = await engine.databases.store();
  if (await isOwner(store, caller, job)) return true;
  return report !== undefined && isStillGuarded(store, report, outcome, user);
}

/**
 * Whether a caller may see all that a job has read, both by the rules it was made under and by its report's current
 * ones.
 */
export async function mayOpenJob(engine: Engine, caller: Caller, job: Job): Promise<boolean> {
  if (!job.outcome) return false;
  // If the rules cannot be evaluated, access is refused.
  return passesStoredAndCurrentRules(engine, caller, job, job.outcome).catch(() => false);
}
