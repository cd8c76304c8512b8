// The command `greenbar check`: loads the reports, and checks their queries against the database.
import type { Report } from "../define/report.ts";
import type { CatalogueEntry } from "../engine/catalogue.ts";
import { Engine } from "../engine/engine.ts";
import { verifyReport } from "../engine/verify.ts";
import { GreenbarError, isGreenbarError } from "../errors/greenbar-error.ts";
import { quote, suggestion } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";

export interface CheckFlags {
  readonly offline?: boolean;
}

const countReports = (count: number) => (count === 1 ? "1 report" : `${count} reports`);

/** The reports with these ids, or all of them if there are no ids. */
function selectReports(entries: readonly CatalogueEntry[], ids: readonly string[]): CatalogueEntry[] {
  const known = entries.map(({ id }) => id);
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown !== undefined)
    throw new GreenbarError(
      "not-found",
      msg("report.unknown", "There is no report {id}.", { id: quote(unknown) }, suggestion(unknown, known)),
    );
  const chosen = entries.filter(({ id }) => ids.length === 0 || ids.includes(id));
  if (chosen.length === 0)
    throw new GreenbarError("invalid-project", msg("cli.no-reports", "There are no reports in reports/ to check."));
  return chosen;
}

async function verifyWithParts(report: Report, engine: Engine, stop: AbortSignal): Promise<string[]> {
  if (!report.pack) return verifyReport(report, engine, stop);
  // A pack's scopes only describe its parts' rules, and are no conditions for a query.
  const warnings = await verifyReport({ ...report, scopes: [] }, engine, stop);
  for (const part of report.pack.parts) warnings.push(...(await verifyReport(part.report, engine, stop)));
  return warnings;
}

export async function checkCommand(ids: readonly string[], { offline }: CheckFlags, stop: AbortSignal): Promise<void> {
  const engine = await Engine.open(".", process.env, console.error);
  try {
    const chosen = selectReports(await engine.catalogue.loadAll(), ids);
    let failed = 0;
    for (const { id, report, error } of chosen) {
      try {
        if (!report) throw error;
        const warnings = offline ? [] : await verifyWithParts(report, engine, stop);
        console.log(`ok    ${id}`);
        for (const warning of warnings) console.error(`Warning: ${warning}`);
      } catch (fault) {
        if (!isGreenbarError(fault) || fault.code !== "invalid-definition") throw fault;
        failed++;
        console.log(`FAIL  ${id}`);
        console.error(fault.message);
      }
    }
    if (failed > 0)
      throw new GreenbarError(
        "invalid-definition",
        msg("cli.check-failed", "{failed} of {total} failed.", { failed, total: countReports(chosen.length) }),
      );
    console.log(`${countReports(chosen.length)} checked${offline ? ", without the database" : ""}.`);
  } finally {
    await engine.close();
  }
}
