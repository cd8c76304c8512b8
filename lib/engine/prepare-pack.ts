// Prepares a pack for one caller: its own parameters, and then those of each part that the caller may open.
import { withQueryDiagnostics } from "../data/statement.ts";
import { forbiddenError, isOpenTo } from "../define/access.ts";
import type { Pack } from "../define/pack.ts";
import { msg } from "../errors/message.ts";
import { type KeyedCaller, type PreparedRequest, type PrepareOptions, prepareRequest } from "./prepare-request.ts";

/** A part with roles that the caller lacks is left out, as a subreport is. */
export async function prepareParts(
  services: Parameters<typeof prepareRequest>[0],
  { parts }: Pack,
  prepared: PreparedRequest,
  caller: KeyedCaller,
  { signal, continues }: PrepareOptions,
): Promise<PreparedRequest> {
  const { report: pack, conventions, parameters, viewer, now } = prepared;
  const open = parts.filter(({ report }) => isOpenTo(viewer.user, report));
  if (open.length === 0) throw forbiddenError(msg("pack.no-parts", "You may open none of this pack's reports."));
  if (parameters.problems.length > 0) return prepared;

  // A link leaves out a locale or zone that is the pack's own, so only another one counts as asked for.
  const locale = conventions.locale === pack.conventions.locale ? undefined : conventions.locale;
  const timeZone = conventions.timeZone === pack.conventions.timeZone ? undefined : conventions.timeZone;
  const packParts: PreparedRequest[] = [];
  for (const { report, params } of open) {
    const given = withQueryDiagnostics(pack, () => params(parameters.values));
    const options = { locale, timeZone, now, signal, continues };
    packParts.push(await prepareRequest(services, report, caller, options, given));
  }
  const problems = packParts.flatMap((part) =>
    part.parameters.problems.map((problem) => ({ ...problem, place: `${part.report.id} > ${problem.place}` })),
  );
  return { ...prepared, packParts, parameters: { ...parameters, problems } };
}
